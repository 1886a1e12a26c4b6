/** Tuned: pointer arithmetic, conversion and comparison, and the selection of members. */
import { NULL, type Pointer } from "../../../memory-model/pointer.js";
import type { IntegerType, PointerType } from "../../../memory-model/types.js";
import type { Integer, Value } from "../../../memory-model/values.js";
import { selectionOf } from "../../../semantics/core/lvalues.js";
import type { Comparison, Place } from "../../../semantics/core/terms.js";
import type { Term } from "../../../semantics/core/traverse.js";
import type { Operation } from "../../../semantics/dynamic/code/operation.js";
import { alignmentToCheck } from "../../../semantics/dynamic/expressions/conversions.js";
import { isTrailingArray, leastExtent } from "../../../semantics/dynamic/expressions/places.js";
import { addToPointer, orderPointers, pointersEqual } from "../../../semantics/dynamic/expressions/pointers.js";
import type { Draft } from "../../../semantics/dynamic/machine/draft.js";
import { usePointer } from "../../../semantics/dynamic/objects/lifetimes.js";
import {
  BARE_REFERENCE,
  Descriptor,
  FURTHEST,
  Global,
  Held,
  Leniency,
  NULL_REFERENCE,
  OriginRecord,
  State,
  TRAILING,
} from "../arena/layout.js";
import { blockOf, global, isLenient, named, sizeOf, stateOf } from "../runtime/pieces.js";
import {
  addSlowly,
  areEqual,
  computeByRule,
  order,
  pointsSomewhere,
  subtract,
  UNDECIDED,
  use,
} from "../runtime/pointers.js";
import { heldAs, partsOfResult } from "../runtime/values.js";
import * as w from "../wasm/code.js";
import { RELATIONS } from "./arithmetic.js";
import { type Assembly, type Computed, isNarrow, isWide, type Operand, UNSUITED } from "./assembly.js";

export class Pointers {
  constructor(
    private readonly assembly: Assembly,
    private readonly operation: Operation,
  ) {}

  private take(operand: Operand): readonly w.Code[] {
    return this.assembly.bind(Held.pointer, ...this.assembly.as(operand, Held.pointer)).parts;
  }

  private site(
    operands: number,
    result: Held,
    apply: (machine: Draft, values: never[], site: number) => Value,
  ): number {
    return this.assembly.site({ operation: this.operation, operands, result, manner: "again", apply });
  }

  private ownRule(result: Held): number {
    const { operation } = this;
    return this.site(operation.operands.length, result, (machine, values) => operation.apply(machine, values) as Value);
  }

  /** The pointer is `quick`, unless `slow` must leave it in `Global.result`. */
  private unless(isOdd: (miss: w.Label) => w.Code, quick: readonly w.Code[], slow: w.Code): Computed {
    const parts = this.assembly.temporaries(Held.pointer);
    const taking = (from: readonly w.Code[]): w.Code => parts.map((part, index) => w.set(part, from[index]));
    this.assembly.emit(
      w.block((done) => [
        w.block((miss) => [isOdd(miss), taking(quick), w.br(done)]),
        slow,
        taking(partsOfResult(Held.pointer)),
      ]),
    );
    return { held: Held.pointer, parts };
  }

  /** A size that is known only at run time, if it is small enough. */
  private size(operand: Operand): w.Code {
    const { assembly } = this;
    if (operand.held === null && Math.abs(operand.value as number) < FURTHEST) return operand.value as number;
    const size = assembly.once(assembly.as(operand, Held.uint64)[0], w.I64);
    assembly.declineIf(w.i64.geU(size, BigInt(FURTHEST)));
    return assembly.once(w.lowHalf(size));
  }

  /** Equivalent to `usePointer`. */
  use([reference]: readonly w.Code[], source: Term): void {
    const { listeners, residence } = this.assembly.runner;
    const site = this.site(1, Held.nothing, (machine, [pointer]: Pointer[], at) => {
      usePointer(machine, pointer, source);
      if (machine.memory.isAlive(pointer.block))
        listeners.heardUse(at, residence.descriptors.descriptorOf(pointer.block));
      return undefined;
    });
    this.assembly.emit(w.when(w.not(w.and(stateOf(named(reference)), global(Global.usable))), use(site, reference)));
  }

  /** Equivalent to `addToPointer`. */
  sum(operator: "+" | "-", [pointer, index, stride]: readonly Operand[], source: Term): Operand {
    const { assembly } = this;
    const [reference, offset, low, high] = this.take(pointer);
    const indexHeld =
      index.held === Held.uint64 || (index.held === null && (index.value as Integer) >= 2n ** 63n)
        ? Held.uint64
        : Held.int64;
    const count = assembly.once(assembly.as(index, indexHeld)[0], w.I64);
    const size = this.size(stride);
    const signed =
      typeof size === "number"
        ? BigInt(operator === "-" ? -size : size)
        : w.widen(operator === "-" ? w.sub(0, size) : size);
    const isSmall = isNarrow(index.held) || (typeof count === "bigint" && count > -FURTHEST && count < FURTHEST);
    const sum = assembly.temporary(w.I64);
    const site = this.site(3, Held.pointer, (machine, [start, by, bytes]) =>
      addToPointer(machine, start, by, bytes, source),
    );
    const isOdd = (miss: w.Label): w.Code => [
      isSmall
        ? null
        : w.brIf(
            miss,
            indexHeld === Held.uint64 ? w.i64.geU(count, 1n << 31n) : w.i64.ne(count, w.widen(w.lowHalf(count))),
          ),
      typeof reference === "number" && reference >>> 0 > BARE_REFERENCE
        ? null
        : w.brIf(miss, w.leU(reference, BARE_REFERENCE)),
      w.brIf(miss, w.i64.lt(w.tee(sum, w.i64.add(w.widenU(offset), w.i64.mul(count, signed))), w.widenU(low))),
      w.brIf(miss, w.i64.gt(sum, w.widenU(high))),
    ];
    if (!assembly.machine.executable.settings.policy.isStrict)
      return this.unless(
        isOdd,
        [reference, w.lowHalf(sum), low, high],
        addSlowly(indexHeld)(site, reference, offset, low, high, count, signed),
      );
    assembly.emit(isOdd(assembly.declining));
    return assembly.bind(Held.pointer, reference, w.lowHalf(sum), low, high);
  }

  /** Equivalent to the rules of `designate`. */
  confinement(place: Place, holder: Operand, extent: Operand): Operand {
    const { assembly } = this;
    const { base, offset: distance } = selectionOf(place);
    if (distance >= FURTHEST) throw UNSUITED;
    const pointer = this.take(holder);
    const [reference, offset, low, high] = pointer;
    const size = this.size(extent);
    const start = distance === 0 ? offset : assembly.once(w.add(offset, distance));
    const isOpen = typeof size === "number" && size < 0;
    const end = isOpen ? null : assembly.once(w.add(start, size));
    const bounds = isOpen
      ? [start, sizeOf(named(reference))]
      : [w.select(w.gt(start, low), start, low), w.select(w.lt(end, high), end, high)];
    if (base.kind !== "dereference") return assembly.bind(Held.pointer, named(reference), start, ...bounds);
    const state = stateOf(blockOf(reference));
    const runsOn = w.select(
      w.and(state, State.declared),
      w.and(state, State.runsOn),
      w.or(w.and(reference, TRAILING), w.eq(high, sizeOf(named(reference)))),
    );
    const quick = [
      isTrailingArray(place) ? w.or(named(reference), w.select(runsOn, TRAILING, 0)) : named(reference),
      start,
      ...bounds,
    ];
    const isOdd = (miss: w.Label): w.Code => [
      w.brIf(miss, w.leU(reference, BARE_REFERENCE)),
      w.brIf(miss, w.gt(w.add(offset, leastExtent(place)), high)),
    ];
    if (!assembly.machine.executable.settings.policy.isStrict)
      return this.unless(
        isOdd,
        quick,
        computeByRule([Held.pointer, Held.pointer, Held.int32])(this.ownRule(Held.pointer), ...pointer, size),
      );
    assembly.emit(isOdd(assembly.declining));
    return assembly.bind(Held.pointer, ...quick);
  }

  /** Equivalent to `Pointer.widened`. */
  widened(operand: Operand): Computed {
    const { assembly } = this;
    const [given, offset, givenLow, givenHigh] = this.take(operand);
    const [reference, low, high] = [given, givenLow, givenHigh].map((part) => {
      const local = assembly.temporary();
      assembly.emit(w.set(local, part));
      return local;
    });
    const size = sizeOf(named(reference));
    assembly.emit(
      w.when(
        w.or(low, w.ne(high, size)),
        w.when(pointsSomewhere(reference), [w.set(low, 0), w.set(high, size), w.set(reference, named(reference))]),
      ),
    );
    return { held: Held.pointer, parts: [reference, offset, low, high] };
  }

  /** Equivalent to `pointerToPointer`. */
  conversion(from: PointerType, to: PointerType, operand: Operand): Operand {
    const pointer = this.take(operand);
    const [reference, offset] = pointer;
    const misaligning = alignmentToCheck(from, to) - 1;
    if (misaligning > 0) {
      const site = this.ownRule(Held.nothing);
      const alignment = w.load(w.load(blockOf(reference), Descriptor.origin), OriginRecord.alignment);
      const checking = w.when(
        w.not(isLenient(site, Leniency.misaligned)),
        computeByRule([Held.nothing, Held.pointer])(site, ...pointer),
      );
      // A null pointer's origin is at the address 0, where there are only zeros.
      this.assembly.emit(w.when(w.and(w.or(offset, alignment), misaligning), checking));
    }
    return this.widened({ held: Held.pointer, parts: pointer });
  }

  isNotNull(operand: Operand): w.Code {
    return w.ne(this.take(operand)[0], NULL_REFERENCE);
  }

  /** Equivalent to `pointersEqual` and `orderPointers`. */
  comparison(operator: Comparison, left: Operand, right: Operand): Operand {
    const { assembly } = this;
    const isEquality = operator === "==" || operator === "!=";
    const relation = w.i32[RELATIONS[operator]];
    if (isEquality && right.held === null && right.value === NULL)
      return assembly.bind(Held.int32, relation(this.take(left)[0], NULL_REFERENCE));
    const [a, b] = [this.take(left), this.take(right)];
    const result = assembly.temporary();
    const inOneBlock = w.and(w.eq(a[0], b[0]), pointsSomewhere(a[0]));
    if (isEquality) {
      const site = this.site(2, Held.int32, (machine, [one, other]) => Number(pointersEqual(machine, one, other)));
      const slowly = w.brIf(assembly.declining, w.eq(w.tee(result, areEqual(site, ...a, ...b)), UNDECIDED));
      assembly.emit(w.when(inOneBlock, w.set(result, w.eq(a[1], b[1])), slowly));
      return assembly.bind(Held.int32, operator === "==" ? result : w.not(result));
    }
    const site = this.site(2, Held.int32, (machine, [one, other]) =>
      Math.sign(orderPointers(machine, one, other, operator)),
    );
    assembly.emit(w.when(inOneBlock, w.set(result, w.sub(a[1], b[1])), w.set(result, order(site, ...a, ...b))));
    return assembly.bind(Held.int32, relation(result, 0));
  }

  /** Null for a type that is too narrow for every difference. */
  difference(type: IntegerType, [left, right, stride]: readonly Operand[]): Operand | null {
    const held = heldAs(type);
    if (type.width < 32 || !(isNarrow(held) || isWide(held))) return null;
    const [a, b, size] = [this.take(left), this.take(right), this.size(stride)];
    return this.assembly.bind(
      held,
      subtract(held)(this.ownRule(held), ...a, ...b, typeof size === "number" ? size || 1 : w.select(size, size, 1)),
    );
  }
}
