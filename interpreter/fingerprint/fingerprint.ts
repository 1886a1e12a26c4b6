/**
 * The fingerprint of a configuration: 96 bits that are equal for states that differ only in the numbering of their
 * blocks, in dead blocks, or in blocks that nothing can reach. Blocks are named in the order in which a walk from the
 * frames and the static objects finds them. Only what has changed is hashed again, but the walk visits every block.
 */
import type { Block } from "../../memory-model/block.js";
import { Hasher } from "../../memory-model/hasher.js";
import type { Memory } from "../../memory-model/memory.js";
import type { Digest } from "../../memory-model/paged/page.js";
import { Pointer } from "../../memory-model/pointer.js";
import { withoutUnreadable } from "../../semantics/concurrency/models/forgetting.js";
import type { Concurrency, History, Shared } from "../../semantics/concurrency/state.js";
import type { Executable } from "../../semantics/dynamic/code/executable.js";
import type { Footprint } from "../../semantics/dynamic/footprint.js";
import { type Configuration, type Strand, strandsOf } from "../../semantics/dynamic/machine/configuration.js";
import type { Frame } from "../../semantics/dynamic/machine/frame.js";
import { localsInScope } from "../../semantics/dynamic/statements/scopes.js";
import { Digests } from "./digest.js";
import { digestThreads, digestValues, hashKnowledge, type NamedShared } from "./thread-fingerprint.js";

export class Fingerprinter {
  private readonly digests: Digests;
  private hash = new Hasher();
  private memory!: Memory;
  /** The allocated blocks that have been found, in order, and by slot their place in that order counting from 1. */
  private found: Block[] = [];
  private followed = 0;
  private names = new Int32Array(1024);
  private dead = new Map<Block, number>();

  constructor(private readonly executable: Executable) {
    this.digests = new Digests(executable);
  }

  /** What the last fingerprint cost, in no particular unit. */
  get work(): number {
    return this.digests.work;
  }

  /** The configuration must be published. */
  of(configuration: Configuration): Hasher {
    const { cells, concurrency } = configuration;
    const strands = strandsOf(configuration);
    const shared = this.walk(configuration, strands);
    const { hash } = this;
    if (concurrency) hashKnowledge(hash, concurrency, shared);
    for (const { frame, footprint } of strands) {
      for (let open = footprint; open; open = open.outer) this.footprint(open);
      for (let rest = frame.digest?.footprints; rest; rest = rest.tail) this.footprint(rest.head);
    }
    configuration.stdout.addTo(hash);
    configuration.stderr.addTo(hash);
    hash.word(2 * cells.size + Number(configuration.atFork));
    return hash;
  }

  /** The allocated blocks that the program can no longer reach through any pointer, and has not exposed. */
  unreachable(configuration: Configuration): Block[] {
    const allocated = configuration.memory.liveBlocks().filter(({ origin }) => origin.storage === "allocated");
    if (allocated.length === 0) return [];
    const strands = strandsOf(configuration);
    this.walk(configuration, strands);
    // The walk leaves out the variables that will not be read again, but what they point to has not been lost.
    for (const strand of this.executable.startsThreads ? strands : []) {
      for (let frame: Frame | null = strand.frame; frame; frame = frame.caller) {
        const { slots } = frame;
        for (const { slot } of localsInScope(frame)) if (slots[slot] instanceof Pointer) this.name(slots[slot].block);
      }
    }
    this.follow();
    return allocated.filter((block) => this.names[block.slot] === 0);
  }

  /** Hashes all that can hold a pointer, and the blocks that it reaches. Returns those of them that threads have used. */
  private walk({ memory, cells, concurrency }: Configuration, strands: readonly Strand[]): NamedShared[] {
    for (const block of this.found) this.names[block.slot] = 0;
    if (this.names.length < memory.slotCount) this.names = new Int32Array(2 * memory.slotCount);
    this.found = [];
    this.followed = 0;
    if (this.dead.size > 0) this.dead = new Map();
    this.memory = memory;
    this.hash = new Hasher();
    this.digests.work = 0;
    for (const strand of strands) this.strand(strand);
    if (concurrency) this.include(digestThreads(this.digests, concurrency));
    for (const block of this.executable.variables) this.contents(block);
    for (const name of cells.size > 0 ? [...cells.keys()].sort() : []) {
      this.hash.text(name);
      this.include(this.digests.cell(cells.get(name)));
    }
    for (const { block, address } of memory.addresses.live()) {
      this.name(block);
      this.hash.number(address);
    }
    this.follow();
    return concurrency && concurrency.shared.size > 0 ? this.sharedBlocks(concurrency) : [];
  }

  private strand({ frame, restrictions }: Strand): void {
    const stack = this.digests.stack(frame);
    this.hash.include(stack.hash);
    for (let rest = stack.targets; rest; rest = rest.tail) for (const block of rest.head) this.name(block);
    for (let rest = restrictions; rest; rest = rest.tail) {
      this.hash.text(rest.head.pointer.name);
      this.hash.word(rest.head.callDepth);
      this.name(rest.head.target);
      this.name(rest.head.shadow);
    }
  }

  /** Those that are reached, in the order of their names. An old value of an atomic object may be all that reaches one. */
  private sharedBlocks({ threads, shared }: Concurrency): NamedShared[] {
    const { firstDynamicSerial } = this.executable;
    const nameOf = ({ block }: Shared): number =>
      block.serial < firstDynamicSerial
        ? block.serial
        : this.names[block.slot] && firstDynamicSerial + this.names[block.slot];
    const ordered: NamedShared[] = [];
    let rest: Shared[] = [];
    shared.forEach((one) => void rest.push(one));
    const all = rest;
    const histories = (): History[] => all.flatMap((one) => one.histories);
    for (;;) {
      const named = rest.filter(nameOf).sort((a, b) => nameOf(a) - nameOf(b));
      if (named.length === 0) return ordered;
      rest = named.length === rest.length ? [] : rest.filter((one) => !nameOf(one));
      for (const one of named) {
        const readable = one.histories.map((history) =>
          history.messages.length > 1 ? withoutUnreadable(history, threads, histories) : history,
        );
        ordered.push({ name: nameOf(one), block: one.block, segments: one.segments, histories: readable });
        for (const { messages } of readable)
          if (messages.length > 1) this.include(digestValues(this.digests, messages));
      }
      this.follow();
    }
  }

  private follow(): void {
    for (; this.followed < this.found.length; this.followed++) this.contents(this.found[this.followed]);
  }

  private contents(block: Block): void {
    const contents = this.memory.contents(block);
    if (contents) this.include(this.digests.contents(contents));
    else this.hash.word(0);
  }

  private include({ hash, targets }: Digest): void {
    this.hash.include(hash);
    this.digests.work += 8;
    for (const block of targets) this.name(block);
  }

  private name(block: Block): void {
    this.digests.work += 2;
    if (block.serial < this.executable.firstDynamicSerial) this.hash.word(2 ** 30 + block.serial);
    else if (this.memory.isAlive(block)) {
      this.names[block.slot] ||= this.found.push(block);
      this.hash.word(this.names[block.slot]);
    } else {
      if (!this.dead.has(block)) this.dead.set(block, -1 - this.dead.size);
      this.hash.word(2 * (this.dead.get(block) as number) + Number(block.origin.storage === "allocated"));
    }
  }

  /**
   * Footprints are part of the state, or merging could hide a conflict. Their marks are summed, which ignores their
   * order; a mark on a block that is dead or out of reach can conflict with nothing that is still to come.
   */
  private footprint({ marks }: Footprint): void {
    const sum = [0, 0, 0];
    const add = (subject: Hasher, key: number, bits: number): void => {
      const entry = subject.copy();
      for (const word of [key, bits, 0]) entry.word(word);
      [entry.a, entry.b, entry.c].forEach((lane, index) => {
        sum[index] = (sum[index] + lane) | 0;
      });
      this.digests.work += 16;
    };
    for (const [subject, { whole, chunks }] of marks) {
      const named = new Hasher();
      if (typeof subject === "string") named.text(subject);
      else if (subject.serial < this.executable.firstDynamicSerial) named.word(-subject.serial);
      else if (this.memory.isAlive(subject) && this.names[subject.slot] !== 0)
        named.word(2 ** 30 + this.names[subject.slot]);
      else continue;
      add(named, 2 ** 30, whole);
      for (const [chunk, bits] of chunks ?? []) add(named, chunk, bits);
    }
    for (const lane of sum) this.hash.word(lane);
  }
}
