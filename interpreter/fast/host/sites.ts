/** The places in generated code that may need a rule. Each has a record in the arena, and a task that applies the rule. */
import type { Value } from "../../../memory-model/values.js";
import type { Operation } from "../../../semantics/dynamic/code/operation.js";
import type { Draft } from "../../../semantics/dynamic/machine/draft.js";
import type { Access } from "../../../semantics/dynamic/objects/access.js";
import type { Transfer } from "../../../semantics/library/interface.js";
import type { Arena } from "../arena/arena.js";
import { type Held, Manner, SiteRecord } from "../arena/layout.js";

export interface Task {
  /** The operation that it is part of; null for the end of whichever instruction is running. */
  readonly operation: Operation | null;
  /** How many cells of operands it has. */
  readonly operands: number;
  /** For a call through a pointer, which is in the cell before the arguments. */
  readonly hasPointer?: boolean;
  readonly result: Held;
  /**
   * - "again": it may be done twice, so that walk.ts can take over from before it if the result is of another kind.
   * - "once": the code looks at the result itself.
   * - "unsettling": the same, and it may change what listeners need to hear.
   */
  readonly manner: "again" | "once" | "unsettling";
  /** `cells` is the address of the operands. */
  apply(machine: Draft, values: Value[], site: number, cells: number): Value | Transfer;
}

/** No block's state, and no function's reference. */
const NO_KEY = -1;

/** Whether a scalar access may clash with the stamps that it finds, or for a struct, whether `checkMembers` looks at them. */
export function heedsStamps({ path, indirect, isAggregate }: Access, writes: boolean, strictUnions: boolean): boolean {
  if (path === null || (writes && !strictUnions)) return false;
  return isAggregate ? indirect : !(path.throughUnion && (!indirect || path.claim?.hasCharacters));
}

/** Whether it is of the whole of a scalar that the lvalue says is at the pointer, and so must start where one does. */
export function claimsScalar({ claim, indirect, size }: Access): boolean {
  return indirect && claim?.kind === "scalar" && claim.size === size;
}

export class Sites {
  private readonly tasks: Task[] = [];
  /** The address and the size of each record. */
  private readonly records: (readonly [number, number])[] = [];

  constructor(
    private readonly arena: Arena,
    private readonly strictUnions: boolean,
  ) {}

  add(task: Task, size: number = SiteRecord.fewestBytes): number {
    const site = this.arena.reserve(size);
    this.arena.setWord(site + SiteRecord.number, this.tasks.push(task) - 1);
    this.arena.setWord(site + SiteRecord.key, NO_KEY);
    this.records.push([site, size]);
    return site;
  }

  addAccess(task: Task, access: Access, writes: boolean, hasUnion: boolean): number {
    const { arena } = this;
    const { offset, size, alignment, indirect, bitField, isAggregate, stamp } = access;
    const site = this.add(task, SiteRecord.bytes);
    const manner =
      (writes ? Manner.writes : 0) |
      (heedsStamps(access, writes, this.strictUnions) ? Manner.heedsStamps : 0) |
      (hasUnion ? Manner.hasUnion : 0) |
      (isAggregate ? Manner.isRecord : 0) |
      (bitField ? Manner.isBitField : 0) |
      (claimsScalar(access) ? Manner.claimsScalar : 0);
    arena.setWord(site + SiteRecord.offset, offset);
    arena.setWord(site + SiteRecord.size, size);
    arena.setWord(site + SiteRecord.misaligning, indirect ? alignment - 1 : 0);
    arena.setWord(site + SiteRecord.manner, manner);
    for (const half of [0, 4]) arena.setWord(site + SiteRecord.stamp + half, stamp * 0x10001);
    arena.setWord(site + SiteRecord.firstBit, bitField?.start ?? 0);
    arena.setWord(site + SiteRecord.width, bitField?.width ?? 0);
    return site;
  }

  taskAt(site: number): Task {
    return this.tasks[this.arena.word(site + SiteRecord.number)];
  }

  /** Leaves each as it was before anything had passed there. */
  forget(): void {
    const { arena } = this;
    for (const [site, size] of this.records) {
      arena.setWord(site + SiteRecord.leniency, 0);
      arena.setWord(site + SiteRecord.key, NO_KEY);
      if (size > SiteRecord.passed) arena.bytes.fill(0, site + SiteRecord.passed, site + size);
    }
  }
}
