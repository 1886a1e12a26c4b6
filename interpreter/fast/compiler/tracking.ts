/**
 * Tuned: 6.5p2 and 6.5.16.1p3 for the tracked operations of a full expression. sequencing.ts has nothing to say of two
 * accesses unless they share a bit, so the code only notes where each is made, and leaves the rest to walk.ts if two meet.
 * A call may meet anything, so before the first one sequencing.ts is told of the accesses so far, and from then on of each.
 */

import { mayAlias, shapeOf } from "../../../memory-model/shape.js";
import type { Value } from "../../../memory-model/values.js";
import type { AccessEffect, Operation } from "../../../semantics/dynamic/code/operation.js";
import { assignsFrom, recordAccess, relation } from "../../../semantics/dynamic/expressions/sequencing.js";
import type { Draft } from "../../../semantics/dynamic/machine/draft.js";
import type { Access } from "../../../semantics/dynamic/objects/access.js";
import { mayBeginPromise } from "../../reduction/effect-analysis.js";
import { Cell, Held } from "../arena/layout.js";
import { blockOf } from "../runtime/pieces.js";
import * as w from "../wasm/code.js";
import type { Assembly, Operand } from "./assembly.js";
import { NOTHING } from "./assembly.js";

const MOST_TRACKED = 12;

/** Where an access was made: its block, or 0 until then, and its pointer's offset. */
interface Made {
  readonly block: w.Local;
  readonly offset: w.Local;
  readonly cell: number;
}

const accessOf = ({ effect }: Operation): Access => (effect as AccessEffect).storage.access as Access;

/** From its pointer's offset. */
function bitsOf({ offset, size, bitField }: Access): [number, number] {
  const start = 8 * offset + (bitField?.start ?? 0);
  return [start, start + (bitField?.width ?? 8 * size)];
}

function mayBeSkipped(operation: Operation): boolean {
  const { parent, position } = operation;
  return parent !== null && ((parent.form === "conditional" && position > 0) || mayBeSkipped(parent));
}

export class Tracking {
  private readonly made = new Map<Operation, Made>();
  /** Whether sequencing.ts is being told: known by now, or only as the code runs. */
  private isTold: 0 | 1 | w.Local;
  private readonly isIdle: boolean = true;
  private readonly hasCalled: w.Local | null = null;

  constructor(
    private readonly assembly: Assembly,
    operations: readonly Operation[],
  ) {
    const tracked = operations.filter((operation) => assembly.plan.tracks(operation));
    const accesses = tracked.filter(({ isCall }) => !isCall);
    const arePlain = accesses.length <= MOST_TRACKED && accesses.every(({ access }) => access?.storage.access);
    this.isTold = tracked.length > 0 && (!arePlain || operations.some(mayBeginPromise)) ? 1 : 0;
    if (this.isTold || tracked.length === 0) return;
    const calls = operations.filter(({ isCall }) => isCall);
    if (calls.some(mayBeSkipped)) this.hasCalled = assembly.temporary();
    if (this.hasCalled) assembly.emit(w.set(this.hasCalled, 0));
    for (const operation of accesses) {
      const made = {
        block: assembly.temporary(),
        offset: assembly.temporary(),
        cell: assembly.reserve(2 * Cell.bytes),
      };
      this.made.set(operation, made);
      if (mayBeSkipped(operation)) assembly.emit(w.set(made.block, 0), this.emptying(made));
    }
    this.isIdle = false;
  }

  private emptying({ cell }: Made): w.Code {
    return w.store(this.assembly.frame, cell + Cell.tag, Held.nothing);
  }

  /** `told` if sequencing.ts is being told, and otherwise `untold`. Each is made only if it may be needed. */
  either(told: () => w.Code, untold: () => w.Code = () => null): void {
    const { isTold, assembly } = this;
    assembly.emit(isTold === 1 ? told() : isTold === 0 ? untold() : w.when(isTold, told(), untold()));
  }

  /** Precedes a tracked access at `place`. */
  before(operation: Operation, place: Operand): void {
    const { assembly } = this;
    if (this.isTold === 1) return;
    const parts = assembly.as(place, Held.pointer);
    this.either(
      () => null,
      () => this.meeting(operation, parts),
    );
  }

  /** Follows it. Says whether the access must now not be made again. */
  after(operation: Operation, place: Operand, value: Operand): boolean {
    const { assembly } = this;
    const read = (operation.effect as AccessEffect).readsPointer ? value : NOTHING;
    const apply = (machine: Draft, [at, yielded]: Value[]): Value => void recordAccess(machine, operation, at, yielded);
    const noting = (): w.Code => {
      const { cell } = this.made.get(operation) as Made;
      assembly.spots = [...assembly.spots, { operation, cell }];
      return [place, read].map((operand, index) => assembly.toCell(assembly.frame, cell + index * Cell.bytes, operand));
    };
    this.either(
      () => assembly.byRule({ operation, operands: 2, result: Held.nothing, manner: "once", apply }, [place, read]),
      () => (operation.parent ? noting() : null),
    );
    return this.isTold !== 0;
  }

  /** Precedes any call. */
  beforeCall(operation: Operation): void {
    const { assembly } = this;
    const { spots } = assembly;
    const apply = (machine: Draft): Value => void assembly.runner.activations.recordSpots(machine, spots);
    const telling = (): w.Code =>
      assembly.byRule({ operation, operands: 0, result: Held.nothing, manner: "once", apply }, []);
    if (spots.length > 0) this.either(() => null, telling);
  }

  /** Follows the place where the code can be entered after it. */
  afterCall(operation: Operation): void {
    const { assembly, hasCalled } = this;
    if (this.isTold === 1 || this.isIdle) return;
    if (hasCalled && mayBeSkipped(operation)) {
      assembly.emit(
        w.set(hasCalled, 1),
        [...this.made.values()].map((made) => this.emptying(made)),
      );
      this.isTold = hasCalled;
    } else [this.isTold, assembly.spots] = [1, []];
  }

  /** Declines if an access meets an earlier one in a way that sequencing.ts must hear of. */
  private meeting(later: Operation, parts: readonly w.Code[]): w.Code {
    const { block, offset } = this.made.get(later) as Made;
    const code = [w.set(block, blockOf(parts[0])), w.set(offset, parts[1])];
    const [start, end] = bitsOf(accessOf(later));
    for (const [earlier, spot] of this.made) {
      if (earlier.id >= later.id || (earlier.effect?.kind === "read" && later.effect?.kind === "read")) continue;
      const isSequenced = relation(earlier, later) === "sequenced";
      if (isSequenced && !assignsFrom(later, earlier)) continue;
      const [first, last] = bitsOf(accessOf(earlier));
      const [least, most] = [Math.floor((first - end) / 8) + 1, Math.ceil((last - start) / 8) - 1];
      const distance = w.sub(offset, spot.offset);
      const meet = [w.eq(block, spot.block), w.leU(w.sub(distance, least), most - least)];
      const [from, to] = [earlier, later].map(({ effect }) => shapeOf((effect as AccessEffect).place.type));
      const mayBeExact = isSequenced && last - first === end - start && (first - start) % 8 === 0 && mayAlias(from, to);
      if (mayBeExact) meet.push(w.ne(distance, (first - start) / 8));
      if (least <= most) code.push(w.brIf(this.assembly.declining, meet.reduce(w.and)));
    }
    return code;
  }
}
