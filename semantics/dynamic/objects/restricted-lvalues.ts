/**
 * 6.7.3.1p1-2 for the restricted pointers that can be reached in more than one way: elements of arrays, static locals,
 * members of a struct that is static or whose address is taken, and those behind a pointer.
 *
 * The value that such a pointer holds bears a mark, which every copy keeps, so what is based on it does not depend on
 * the way by which it was read. The promise is that of the identifier which an lvalue starts from, for that one's block.
 * Accesses are recorded from when the pointer is stored or the block is entered, but the promise binds only once the
 * pointer has been read through that identifier.
 */
import { Pointer } from "../../../memory-model/pointer.js";
import { type PointerType, RESTRICT } from "../../../memory-model/types.js";
import type { Value } from "../../../memory-model/values.js";
import { routeOf, selectionOf } from "../../core/lvalues.js";
import type { StaticObject, Variable } from "../../core/program.js";
import { spell } from "../../core/spelling.js";
import type { InitializerEntry } from "../../core/terms.js";
import type { Term } from "../../core/traverse.js";
import type { Lowering, TermOf } from "../code/lowering.js";
import { compute, Operation, type Use } from "../code/operation.js";
import type { Local } from "../code/routine.js";
import { rule } from "../code/rule.js";
import type { Machine } from "../machine/machine.js";
import { BASING, checkAssignment, siteOf } from "./restrict.js";
import { heldAt, marked, markInPlace, promise } from "./restrict-marks.js";
import {
  type Holder,
  isFollowedByName,
  type RestrictedPointer,
  restrictedPointerAt,
  restrictedPointersWithin,
} from "./restricted-pointers.js";

export const RESTRICTED_ACCESS = rule("access a restricted pointer", "6.7.3.1p1");

/** A restricted pointer as one identifier designates it, and the depth of that identifier's scope. */
interface Designation {
  readonly pointer: RestrictedPointer;
  readonly depth: number;
}

/** The identifier that an lvalue starts from, unless a cast, a call or the like comes between. */
function identifierOf(term: Term): Holder | null {
  switch (term.kind) {
    case "local":
    case "compound-literal":
      return term.variable;
    case "static":
      return term.object;
    case "member":
      return identifierOf(term.base);
    case "dereference":
    case "pointer-add":
      return identifierOf(term.pointer);
    case "load":
    case "decay":
    case "member-pointer":
    case "address":
    case "modify":
      return identifierOf(term.place);
    default:
      return null;
  }
}

/** Null if nothing in this routine marks the end of the identifier's block. */
function designation(
  lower: Lowering,
  identifier: Holder | null,
  found: Omit<RestrictedPointer, "holder" | "location">,
): Designation | null {
  const holder =
    identifier && !("slot" in identifier) && identifier.block !== undefined ? identifier.block : identifier;
  if (!holder || ("slot" in holder && !lower.routine.locals.has(holder))) return null;
  return {
    pointer: { ...found, holder, location: holder.location },
    depth: "slot" in holder ? lower.depthOf(holder) : 0,
  };
}

function follow(machine: Machine, by: Designation | null, home: Pointer, value: Pointer, isRead: boolean): void {
  if (by) promise(machine, siteOf(machine, by.pointer, by.depth, home), value, isRead);
}

/** `operation`, which is that of `term`, with what it must do besides if its lvalue is such a pointer. */
export function withRestriction(
  lower: Lowering,
  term: TermOf<"load" | "assign" | "modify">,
  use: Use,
  operation: Operation,
): Operation {
  const { place } = term;
  if (!(place.type.qualifiers & RESTRICT) || place.type.kind !== "pointer") return operation;
  const { base, offset } = selectionOf(place);
  const { named } = routeOf(place);
  if (named && base.kind !== "dereference" && isFollowedByName(lower, named, offset)) return operation;
  const { type } = place;
  const by = designation(lower, identifierOf(place), {
    name: spell(place) ?? "a member",
    type,
    offset,
    isIndirect: !named,
  });
  const { form, meaning, location, effect } = operation;
  const plain = meaning as (machine: Machine, at: Pointer, ...rest: Value[]) => Value;
  const read = (machine: Machine, at: Pointer, ...rest: Value[]): Value => {
    const held = markInPlace(machine, at.plus(offset), type);
    if (held) follow(machine, by, at.plus(offset), held, true);
    return plain(machine, at, ...rest);
  };
  // The value of an assignment is based on the pointer too, and is known before the store.
  const isUsed = term.kind === "assign" && use !== "discarded";
  const write = (machine: Machine, at: Pointer, given: Pointer): Value => {
    const home = at.plus(offset);
    const value = isUsed ? given : marked(machine, given, heldAt(machine, home, type));
    if (by && named) checkAssignment(machine, siteOf(machine, by.pointer, by.depth, home), value);
    follow(machine, by, home, value, false);
    return plain(machine, at, value);
  };
  const operands = operation.operands.slice();
  if (isUsed)
    operands[1] = compute(BASING, term, [operands[1]], (machine: Machine, value: Pointer) => marked(machine, value));
  return new Operation(RESTRICTED_ACCESS, form, operands, term.kind === "assign" ? write : read, location, term).with({
    effect,
    use: operation.use,
  });
}

/** What an entry of the initializer of `holder` stores in place of its value; null unless it is for such a pointer. */
export function restrictedEntry(
  lower: Lowering,
  holder: Holder,
  { offset, value: { type } }: InitializerEntry,
): ((machine: Machine, object: Pointer, value: Value) => Value) | null {
  const found = type.kind === "pointer" ? restrictedPointerAt(holder.type, holder.name, offset) : null;
  if (!found || isFollowedByName(lower, holder, offset)) return null;
  const by = designation(lower, holder, found);
  return (machine, object, given) => {
    const value = marked(machine, given as Pointer);
    follow(machine, by, object.plus(offset), value, false);
    return value;
  };
}

/** What to do at the start of the block of `holder` for the pointers within what is `declared`, or behind it if it is a parameter. */
function atEntry(
  holder: Variable,
  declared: Holder,
  depth: number,
): ((machine: Machine, object: Pointer) => void) | null {
  const { location } = holder;
  const { name, type } = declared;
  const isIndirect = type.kind === "pointer" && declared === holder;
  const found = isIndirect
    ? restrictedPointersWithin((type as PointerType).referenced, `(*${name})`)
    : restrictedPointersWithin(type, name);
  if (found.length === 0) return null;
  const designations = found.map((each) => ({ pointer: { ...each, holder, location, isIndirect }, depth }));
  return (machine, object) => {
    for (const by of designations) {
      const home = object.plus(by.pointer.offset);
      const held = markInPlace(machine, home, by.pointer.type);
      if (held) follow(machine, by, home, held, false);
    }
  };
}

/** For a parameter that has been given its argument. */
export function restrictedParameter(local: Local): ((machine: Machine, argument: Value) => void) | null {
  const { variable, slot, escapes } = local;
  const enter = variable.type.kind === "pointer" || escapes ? atEntry(variable, variable, 0) : null;
  return (
    enter &&
    ((machine, argument) =>
      enter(machine, argument instanceof Pointer ? argument : (machine.frame.slots[slot] as Pointer)))
  );
}

/** The block of a static local has been entered, which `variable` stands for. */
export function enterBlockOfStatic(machine: Machine, variable: Variable, object: StaticObject, depth: number): void {
  const first = machine.executable.pointerToObject(object);
  atEntry(variable, object, depth)?.(machine, machine.threads?.localOf(first) ?? first);
}
