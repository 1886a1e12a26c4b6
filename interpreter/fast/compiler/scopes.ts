/** Tuned: `changeScope` and `bindParameters`. */
import { PAGE_SIZE } from "../../../memory-model/paged/page.js";
import { Pointer } from "../../../memory-model/pointer.js";
import type { Value } from "../../../memory-model/values.js";
import type { Local, Routine, Scope } from "../../../semantics/dynamic/code/routine.js";
import type { Draft } from "../../../semantics/dynamic/machine/draft.js";
import { allocateObject, releaseObject } from "../../../semantics/dynamic/objects/lifetimes.js";
import { mayPromise } from "../../../semantics/dynamic/objects/restricted-pointers.js";
import { initializingAccess } from "../../../semantics/dynamic/statements/initialization.js";
import { scopesBetween } from "../../../semantics/dynamic/statements/scopes.js";
import { Cell, Held } from "../arena/layout.js";
import { heldInSlot, type SlotCell } from "../host/points.js";
import { beginLocal, endLocal } from "../runtime/locals.js";
import { heldAs, lacks, partsOfCell } from "../runtime/values.js";
import * as w from "../wasm/code.js";
import type { Assembly } from "./assembly.js";
import { Objects } from "./objects.js";

/** Whether entering or leaving a scope does nothing but begin or end lifetimes. */
const isPlain = ({ suspends, locals }: Scope): boolean => !suspends && !locals.some(mayPromise);

export class Scopes {
  private readonly sites = new Map<Local, readonly [begins: number, ends: number]>();

  constructor(private readonly assembly: Assembly) {}

  /** Whether `change` can be used. */
  static arePlain(from: Scope, to: Scope | null): boolean {
    const { left, entered } = scopesBetween(from, to);
    return left.every(isPlain) && entered.every(isPlain);
  }

  private sitesOf(local: Local, { end }: Scope): readonly [number, number] {
    const { assembly } = this;
    const site = (operands: number, result: Held, apply: (machine: Draft, values: Value[]) => Value): number =>
      assembly.siteOf(local, () =>
        assembly.runner.sites.add({ operation: null, operands, result, manner: "once", apply }),
      );
    if (!this.sites.has(local))
      this.sites.set(local, [
        site(0, Held.pointer, (machine) =>
          Pointer.to(
            allocateObject(machine, local.size as number, local.origin as NonNullable<Local["origin"]>, false),
          ),
        ),
        site(1, Held.nothing, (machine, [pointer]) => void releaseObject(machine, (pointer as Pointer).block, end)),
      ]);
    return this.sites.get(local) as readonly [number, number];
  }

  private cellOf({ slot }: Local, scope: Scope): number {
    return (this.assembly.lasting.slots.cellOf(slot, scope) as SlotCell).cell;
  }

  private beginning(local: Local, scope: Scope): w.Code {
    const { frame, runner } = this.assembly;
    const { origin, size } = local;
    if (origin === null || size === null) return null;
    const record = size <= PAGE_SIZE ? runner.residence.descriptors.origins.recordOf(origin) | 0 : 0;
    return beginLocal(this.sitesOf(local, scope)[0], w.add(frame, this.cellOf(local, scope)), record, record && size);
  }

  private ending(local: Local, scope: Scope): w.Code {
    const { frame, runner } = this.assembly;
    if (local.origin === null) return null;
    const ending = local.escapes ? runner.residence.descriptors.numberOfEnding(scope.end) : 0;
    return endLocal(this.sitesOf(local, scope)[1], w.add(frame, this.cellOf(local, scope)), ending);
  }

  change(from: Scope, to: Scope | null): w.Code {
    const { left, entered } = scopesBetween(from, to);
    const each = (scopes: Scope[], code: (local: Local, scope: Scope) => w.Code): w.Code[] =>
      scopes.flatMap((scope) => scope.locals.map((local) => code(local, scope)));
    const emptying = (local: Local, scope: Scope): w.Code =>
      w.store(this.assembly.frame, this.cellOf(local, scope) + Cell.tag, Held.nothing);
    return [
      left.map((scope) => scope.locals.toReversed().map((local) => this.ending(local, scope))),
      each(entered, emptying),
      each(entered, (local, scope) => this.beginning(local, scope)),
    ];
  }

  /** A condition under which the rule must bind a routine's parameters, and the code that binds them otherwise. Null if it always must. */
  binding({ symbol, parameters: { scope } }: Routine): { isOdd: w.Code; bind(): void } | null {
    const { assembly } = this;
    const { frame, machine } = assembly;
    const objects = new Objects(assembly, null);
    const inMemory = scope.locals.flatMap((local) => {
      const { origin, variable } = local;
      return origin
        ? {
            local,
            access: initializingAccess(machine.executable, variable.type, null, origin),
            held: heldAs(variable.type),
          }
        : [];
    });
    const suits = isPlain(scope) && inMemory.every(({ access }) => objects.suits(access));
    if (
      !suits ||
      symbol.type.variadic ||
      symbol.definition?.oldStyle ||
      scope.locals.some((local) => !local.origin && heldInSlot(local) !== heldAs(local.variable.type))
    )
      return null;
    const bind = (): void => {
      const values = inMemory.map(({ local, held }) =>
        assembly.bind(held, ...partsOfCell(frame, this.cellOf(local, scope), held)),
      );
      assembly.emit(inMemory.map(({ local }) => w.store(frame, this.cellOf(local, scope) + Cell.tag, Held.nothing)));
      assembly.emit(inMemory.map(({ local }) => this.beginning(local, scope)));
      for (const [index, { local, access }] of inMemory.entries()) {
        const object = assembly.bind(Held.pointer, w.load(frame, this.cellOf(local, scope)), 0, 0, local.size);
        objects.store(access, object, values[index]);
      }
    };
    return {
      isOdd: w.any(0, ...inMemory.map(({ local, held }) => lacks(frame, this.cellOf(local, scope), held))),
      bind,
    };
  }
}
