/**
 * The shortcut `fingerprints`: a state is known by a hash of 96 bits.
 *
 * It assumes that no two states collide; among ten million, the chance that any do is below 10^-15. Blocks are named in
 * the order in which a walk from the frames and the static objects finds them. Only what has changed is hashed again,
 * and in a large heap only what has changed is walked again (heap-names.ts).
 */

import type { Block } from "../../memory-model/block.js";
import { NOWHERE } from "../../memory-model/block.js";
import { Hasher } from "../../memory-model/hasher.js";
import { itemsOf } from "../../memory-model/list.js";
import type { Digest } from "../../memory-model/paged/page.js";
import type { PagedBlock, PagedMemory } from "../../memory-model/paged/paged-memory.js";
import { Pointer } from "../../memory-model/pointer.js";
import { bearsOnSeqCst } from "../../semantics/concurrency/models/forgetting.js";
import type { Concurrency, History, Shared } from "../../semantics/concurrency/state.js";
import type { Executable } from "../../semantics/dynamic/code/executable.js";
import type { Cells, Parked } from "../../semantics/dynamic/machine/configuration.js";
import { type Configuration, type Strand, strandsOf } from "../../semantics/dynamic/machine/configuration.js";
import type { Frame } from "../../semantics/dynamic/machine/frame.js";
import { hashOfOutput } from "../../semantics/dynamic/machine/output.js";
import { localsInScope } from "../../semantics/dynamic/statements/scopes.js";
import { observedIn } from "../reduction/observed.js";
import type { Parties } from "../reduction/operand-order.js";
import type { Reductions } from "../reduction/reductions.js";
import type { Kinship } from "../reduction/symmetry.js";
import { Digests } from "./digest.js";
import { FingerprintTable } from "./fingerprint-table.js";
import { HeapNames, LARGE_HEAP } from "./heap-names.js";
import type { StateIdentity, States } from "./identity.js";
import { layoutFacts, readablePart } from "./identity.js";
import { digestThreads, digestValues, hashKnowledge, type NamedShared, traceOf } from "./thread-fingerprint.js";
import { inOrderOfNumbers, withKinSorted } from "./thread-order.js";

const slotOf = (block: Block): number => (block as PagedBlock).slot;

const FIRST_IN_HEAP = 2 ** 28;
const LONG_LIST = 8;

/** How far from a thread's variables its key looks. */
const GLANCE = { depth: 3, targets: 4 };

export class Fingerprinter implements StateIdentity {
  private readonly digests: Digests;
  private hash = new Hasher();
  private memory!: PagedMemory;
  /** The allocated blocks that have been found, in order, and by slot their place in that order counting from 1. */
  private found: Block[] = [];
  private followed = 0;
  /** Names the allocated blocks instead, in a large heap. */
  private heap: HeapNames | null = null;
  private readonly largeHeap: HeapNames;
  private names = new Int32Array(1024);
  private readonly processes = new WeakMap<Configuration, Hasher>();
  private dead = new Map<Block, number>();
  private order = inOrderOfNumbers(0);
  private readonly arrangements = new Map<string, number>();

  constructor(
    private readonly executable: Executable,
    private readonly reductions: Reductions,
  ) {
    this.digests = new Digests(executable, reductions);
    this.largeHeap = new HeapNames(this.digests);
  }

  newTable(): States {
    const table = new FingerprintTable();
    return {
      get size() {
        return table.size;
      },
      numberOf: (configuration, ...also) => {
        const fingerprint = this.of(configuration);
        for (const word of also) fingerprint.number(word);
        return table.numberOf(fingerprint);
      },
    };
  }

  get work(): number {
    return this.digests.work;
  }

  get arrangement(): number {
    const { threads } = this.order;
    if (this.order === inOrderOfNumbers(threads.length)) return 0;
    const key = String.fromCharCode(...threads);
    if (!this.arrangements.has(key)) this.arrangements.set(key, this.arrangements.size + 1);
    return this.arrangements.get(key) as number;
  }

  private of(configuration: Configuration): Hasher {
    const { cells, concurrency } = configuration;
    const others = configuration.parked.size > 0 ? this.ofParked(configuration.parked) : null;
    const shared = this.walk(configuration, true);
    const { hash, order } = this;
    if (others) hash.include(others);
    for (const fact of layoutFacts(
      configuration.memory,
      () => [...this.found, ...(this.heap?.named ?? [])],
      this.executable,
    ))
      if (typeof fact === "number") hash.word(fact);
      else this.name(fact);
    this.follow();
    const observed = observedIn(configuration);
    const { parties, continues, kinship, joiner } = observed;
    if (concurrency) hashKnowledge(hash, concurrency, order, shared, observed, this.reductions);
    if (concurrency && continues) hash.word(order.places[concurrency.current]);
    for (const thread of concurrency ? order.threads : [0])
      if (parties[thread]) this.parties(parties[thread], order.places[thread] ?? 0);
    for (let thread = 1; thread < kinship.length; thread++) hash.word(kinship[thread]);
    hash.word(joiner);
    if (!this.reductions.shortcuts.has("edge-output")) hash.include(hashOfOutput(configuration));
    hash.word(4 * cells.size + 2 * Number(configuration.afterUndefined) + Number(configuration.atFork));
    return hash;
  }

  private ofParked(parked: Parked): Hasher {
    const hash = new Hasher();
    for (const [id, process] of parked.sortBy((_, id) => id)) {
      if (!this.processes.has(process)) this.processes.set(process, this.of(process));
      hash.word(id);
      hash.include(this.processes.get(process) as Hasher);
    }
    return hash;
  }

  unreachable(configuration: Configuration): Block[] {
    const allocated = configuration.memory.liveBlocks().filter(({ origin }) => origin.storage === "allocated");
    if (allocated.length === 0) return [];
    const strands = strandsOf(configuration);
    this.walk(configuration, false);
    // The walk leaves out the variables that will not be read again, but what they point to has not been lost.
    for (const strand of this.executable.startsThreads ? strands : []) {
      for (let frame: Frame | null = strand.frame; frame; frame = frame.caller) {
        const { slots } = frame;
        for (const { slot } of localsInScope(frame)) if (slots[slot] instanceof Pointer) this.name(slots[slot].block);
      }
    }
    this.follow();
    return allocated.filter((block) => this.nameOf(block) === 0);
  }

  /** Hashes all that can hold a pointer, and the blocks that it reaches. Returns those of them that threads have used. */
  private walk(configuration: Configuration, withLost: boolean): NamedShared[] {
    const { memory, cells, concurrency } = configuration;
    for (const block of this.found) this.names[slotOf(block)] = 0;
    this.memory = memory as PagedMemory;
    if (this.names.length < this.memory.slotCount) this.names = new Int32Array(2 * this.memory.slotCount);
    this.found = [];
    this.followed = 0;
    if (this.dead.size > 0) this.dead = new Map();
    this.hash = new Hasher();
    this.digests.work = 0;
    this.heap = memory.liveCount > LARGE_HEAP.blocks ? this.largeHeap : null;
    this.heap?.begin(this.memory);
    this.statics();
    this.cells(cells);
    this.order = inOrderOfNumbers(0);
    if (concurrency) this.threads(concurrency, observedIn(configuration).kinship);
    else this.strand(configuration);
    for (const { block, address, isExposed } of memory.addresses.live()) {
      this.name(block);
      this.hash.number(isExposed ? address : -address);
    }
    this.follow();
    return concurrency && concurrency.shared.size > 0 ? this.sharedBlocks(concurrency, withLost) : [];
  }

  private statics(): void {
    const { hash, targets } = this.digests.statics(this.memory);
    this.hash.include(hash);
    for (const some of targets) this.nameAll(some);
  }

  private threads(concurrency: Concurrency, kinship: Kinship): void {
    const { threads } = concurrency;
    // What kin share gets its names first, so that those can tell the kin apart.
    threads.forEach((thread, number) => void (thread.state === "running" && !kinship[number] && this.strand(thread)));
    if (kinship.length > 0) this.follow();
    this.order = withKinSorted(threads, kinship, (number) => this.keyOf(concurrency, number));
    for (const number of this.order.threads) {
      const thread = threads[number];
      if (thread.state === "running" && kinship[number]) this.strand(thread);
      if (thread.cells.size > 0) this.cells(thread.cells);
    }
    this.include(digestThreads(this.digests, concurrency, this.order));
  }

  /** Tells a thread from most of its kin, without naming a block. */
  private keyOf({ threads, shared }: Concurrency, number: number): number {
    const { state, frame, asleepOn, held } = threads[number];
    const key = new Hasher();
    const glance = (block: Block, depth: number): void => {
      const contents = this.memory.contents(block as PagedBlock);
      key.word(contents ? this.nameOf(block) : -1);
      if (!contents || depth === 0 || this.nameOf(block) !== 0) return;
      const { hash, targets } = this.digests.contents(contents);
      key.word(hash.c);
      for (const target of targets.slice(0, GLANCE.targets)) glance(target, depth - 1);
    };
    if (state === "running") {
      const stack = this.digests.stack(frame);
      key.word(stack.hash.c + 2 * held.length + Number(asleepOn !== null));
      for (let rest = stack.targets; rest; rest = rest.tail) for (const block of rest.head) glance(block, GLANCE.depth);
    }
    let sum = 0;
    shared.forEach(({ block, segments }) => {
      const name = block.serial < this.executable.firstDynamicSerial ? -block.serial : this.nameOf(block);
      sum = (sum + traceOf(segments, name, number, threads[number])) | 0;
    });
    key.word(sum);
    return key.c;
  }

  private cells(cells: Cells): void {
    for (const name of cells.size > 0 ? [...cells.keys()].sort() : []) {
      this.hash.include(this.digests.name(name));
      this.include(this.digests.cell(cells.get(name)));
    }
  }

  private strand({ frame, restrictions }: Strand): void {
    const stack = this.digests.stack(frame);
    this.hash.include(stack.hash);
    // The outermost variables change least, and a region is kept only if those before it are.
    if (this.heap)
      for (const targets of itemsOf(stack.targets).reverse())
        for (const block of targets.toReversed()) this.name(block);
    else for (let rest = stack.targets; rest; rest = rest.tail) for (const block of rest.head) this.name(block);
    for (let rest = restrictions; rest; rest = rest.tail) {
      this.hash.text(rest.head.pointer.name);
      this.hash.word(rest.head.callDepth);
      this.name(rest.head.target);
      this.name(rest.head.shadow);
      this.name(rest.head.mark);
      this.name(rest.head.home?.block ?? NOWHERE);
      this.hash.number(rest.head.home?.offset ?? 0);
      this.hash.word(rest.head.scopeDepth);
    }
  }

  /** Those that are reached, in the order of their names. An old value of an atomic object may be all that reaches one. */
  private sharedBlocks(concurrency: Concurrency, withLost: boolean): NamedShared[] {
    const { shared } = concurrency;
    const { firstDynamicSerial } = this.executable;
    const nameOf = ({ block }: Shared): number =>
      block.serial < firstDynamicSerial ? block.serial : this.nameOf(block) && firstDynamicSerial + this.nameOf(block);
    const ordered: NamedShared[] = [];
    let rest: Shared[] = [];
    shared.forEach((one) => void rest.push(one));
    const all = rest;
    const histories = (): History[] => all.flatMap((one) => one.histories);
    // The order of `seq_cst` events can lead through the stores to an object that is out of reach.
    const ordersOthers = (one: Shared): boolean =>
      one.histories.some(
        (history) =>
          bearsOnSeqCst(history) && readablePart(history, concurrency, histories, this.reductions).messages.length > 1,
      );
    for (;;) {
      const named = rest.filter(nameOf).sort((a, b) => nameOf(a) - nameOf(b));
      if (named.length === 0) {
        const [lost] = rest.filter(ordersOthers).sort((a, b) => a.block.serial - b.block.serial);
        if (!lost || !withLost) return ordered;
        this.name(lost.block);
        continue;
      }
      rest = named.length === rest.length ? [] : rest.filter((one) => !nameOf(one));
      for (const one of named) {
        const readable = one.histories.map((history) => readablePart(history, concurrency, histories, this.reductions));
        ordered.push({ name: nameOf(one), block: one.block, segments: one.segments, histories: readable });
        for (const history of readable)
          if (history.messages.length > 1) this.include(digestValues(this.digests, history));
      }
      this.follow();
    }
  }

  private follow(): void {
    for (; this.followed < this.found.length; this.followed++) this.contents(this.found[this.followed]);
  }

  private contents(block: Block): void {
    const contents = this.memory.contents(block as PagedBlock);
    if (contents) this.include(this.digests.contents(contents));
    else this.hash.word(0);
  }

  private include({ hash, targets }: Digest): void {
    this.hash.include(hash);
    this.digests.work += 8;
    this.nameAll(targets);
  }

  private nameAll(blocks: readonly Block[]): void {
    if (this.heap && blocks.length > LONG_LIST) this.open(this.heap, blocks);
    else for (const block of blocks) this.name(block);
  }

  private open(heap: HeapNames, roots: readonly Block[]): void {
    const { hash, exits } = heap.open(roots);
    this.hash.include(hash);
    for (const block of exits) this.name(block);
  }

  /** Of a live block that is not permanent; 0 if it has none yet. */
  private nameOf(block: Block): number {
    const inHeap = this.heap?.nameOf(block) ?? 0;
    return inHeap === 0 ? this.names[slotOf(block)] : FIRST_IN_HEAP + inHeap;
  }

  private name(block: Block): void {
    this.digests.work += 2;
    if (block.serial < this.executable.firstDynamicSerial) this.hash.word(2 ** 30 + block.serial);
    else if (this.heap?.isInHeap(block)) {
      if (this.heap.nameOf(block) === 0) this.open(this.heap, [block]);
      this.hash.word(this.nameOf(block));
    } else if (this.memory.isAlive(block as PagedBlock)) {
      this.names[slotOf(block)] ||= this.found.push(block);
      this.hash.word(this.names[slotOf(block)]);
    } else {
      if (!this.dead.has(block)) this.dead.set(block, -1 - this.dead.size);
      this.hash.word(2 * (this.dead.get(block) as number) + Number(block.origin.storage === "allocated"));
    }
  }

  /**
   * The marks of a thread's footprints are summed, which ignores the order in which they were made. A mark on a block
   * that is dead or out of reach can conflict with nothing that is still to come.
   */
  private parties({ open, finished }: Parties, thread: number): void {
    if (open === null && finished === null) return;
    const sum = new Hasher();
    const add = (subject: Hasher, key: number, bits: number): void => {
      const entry = subject.copy();
      for (const word of [key, bits]) entry.word(word);
      sum.add(entry, 1);
      this.digests.work += 16;
    };
    for (const { operation, depth, footprint } of [...itemsOf(open), ...itemsOf(finished)]) {
      for (const [subject, { whole, chunks }] of footprint.marks) {
        const named = new Hasher();
        named.word(depth);
        named.word(operation.id);
        if (typeof subject === "string") named.text(subject);
        else if (subject.serial < this.executable.firstDynamicSerial) named.word(-subject.serial);
        else if (this.memory.isAlive(subject as PagedBlock) && this.nameOf(subject) !== 0)
          named.word(2 ** 30 + this.nameOf(subject));
        else continue;
        add(named, 2 ** 30, whole);
        for (const [chunk, bits] of chunks ?? []) add(named, chunk, bits);
      }
    }
    this.hash.word(thread);
    this.hash.include(sum);
  }
}
