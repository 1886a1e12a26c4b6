/**
 * The fingerprint of a configuration: 96 bits that are equal for states that differ only in the numbering of their
 * blocks, in dead blocks, or in blocks that nothing can reach. Blocks are named in the order in which a walk from the
 * frames and the static objects finds them. Only what has changed is hashed again, but the walk visits every block.
 */
import type { Block } from "../memory-model/block.js";
import { Hasher } from "../memory-model/hasher.js";
import { itemsOf } from "../memory-model/list.js";
import type { Memory } from "../memory-model/memory.js";
import type { Digest } from "../memory-model/page.js";
import type { Configuration } from "../semantics/dynamic/configuration.js";
import type { Executable } from "../semantics/dynamic/executable.js";
import type { Footprint } from "../semantics/dynamic/footprint.js";
import { Digests } from "./digest.js";

export class Fingerprinter {
  private readonly digests: Digests;
  private hash = new Hasher();
  private memory!: Memory;
  /** The live blocks that have been found, in order, and by slot their place in that order counting from 1. */
  private found: Block[] = [];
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
    const { memory, cells, restrictions } = configuration;
    const stack = this.walk(configuration);
    const { hash } = this;
    for (const { block, address } of memory.addresses.live()) {
      this.name(block);
      hash.number(address);
    }
    for (const { pointer, callDepth, target, shadow } of itemsOf(restrictions)) {
      hash.text(pointer.name);
      hash.word(callDepth);
      this.name(target);
      this.name(shadow);
    }
    this.followFrom(stack);
    for (let open = configuration.footprint; open; open = open.outer) this.footprint(open);
    for (let rest = configuration.frame.digest?.footprints; rest; rest = rest.tail) this.footprint(rest.head);
    configuration.stdout.addTo(hash);
    configuration.stderr.addTo(hash);
    hash.word(2 * cells.size + Number(configuration.atFork));
    return hash;
  }

  /** The live blocks that the program can no longer reach through any pointer, and has not exposed. */
  unreachable(configuration: Configuration): Block[] {
    const { memory } = configuration;
    const reached = this.walk(configuration);
    for (const { block } of memory.addresses.live()) this.name(block);
    this.followFrom(reached);
    return memory
      .liveBlocks()
      .filter((block) => block.serial >= this.executable.firstDynamicSerial && this.names[block.slot] === 0);
  }

  /** Hashes the frames, the static objects and the cells, and all that they reach. Returns how many blocks that is. */
  private walk({ memory, frame, cells }: Configuration): number {
    for (const block of this.found) this.names[block.slot] = 0;
    if (this.names.length < memory.slotCount) this.names = new Int32Array(2 * memory.slotCount);
    this.found = [];
    if (this.dead.size > 0) this.dead = new Map();
    this.memory = memory;
    this.hash = new Hasher();
    this.digests.work = 0;
    const stack = this.digests.stack(frame);
    this.hash.include(stack.hash);
    for (let rest = stack.targets; rest; rest = rest.tail) for (const block of rest.head) this.name(block);
    for (const block of this.executable.variables) this.contents(block);
    for (const name of cells.size > 0 ? [...cells.keys()].sort() : []) {
      this.hash.text(name);
      this.include(this.digests.cell(cells.get(name)));
    }
    return this.followFrom(0);
  }

  private followFrom(start: number): number {
    for (let index = start; index < this.found.length; index++) this.contents(this.found[index]);
    return this.found.length;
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
      add(named, -1, whole);
      for (const [chunk, bits] of chunks ?? []) add(named, chunk, bits);
    }
    for (const lane of sum) this.hash.word(lane);
  }
}
