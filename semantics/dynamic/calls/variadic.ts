/**
 * 7.16.1: variable arguments. They stay in the frame that received them, and a `va_list` holds a pointer into an empty
 * block of that frame, whose offset counts the arguments taken.
 *
 * A function that takes arguments from a list it was passed borrows the list: it marks the pointer with a block of its
 * own, as its basis. Once that block is dead, the list is fit only for `va_end` (7.16p3).
 */

import { type Block, NOWHERE, Origin, type Storage } from "../../../memory-model/block.js";
import { cons, itemsOf } from "../../../memory-model/list.js";
import { Pointer, UNKNOWN_BASIS } from "../../../memory-model/pointer.js";
import { wholePointer } from "../../../memory-model/representation.js";
import type { Type } from "../../../memory-model/types.js";
import type { Value } from "../../../memory-model/values.js";
import { settled } from "../../arithmetic/unset-bits.js";
import { tolerate, undefinedBehaviour } from "../../catalogue/index.js";
import type { Argument, VariadicCalls } from "../../library/interface.js";
import { forReport } from "../../remark.js";
import { converter } from "../expressions/conversions.js";
import type { Belongings, Frame } from "../machine/frame.js";
import type { Machine } from "../machine/machine.js";
import { allocateObject } from "../objects/lifetimes.js";
import { passesAs } from "./call-types.js";

export interface VariableArguments {
  readonly block: Block;
  readonly values: readonly Argument[];
}

/** A block that lives until the running call returns. */
export function allocateInFrame(machine: Machine, size: number, origin: Origin): Block {
  const { frame } = machine;
  const block = allocateObject(machine, size, origin, false);
  frame.belongings = { ...frame.belongings, blocks: cons(block, frame.belongings.blocks) };
  return block;
}

export function markerOrigin(storage: Storage, name: string): Origin {
  return new Origin(storage, name, null, 1, true, null);
}

const ARGUMENTS = markerOrigin("arguments", "...");

export function receiveVariableArguments(machine: Machine, types: readonly Type[], passed: readonly Value[]): void {
  const { frame } = machine;
  const named = frame.routine.symbol.type.parameters?.length ?? 0;
  const values = passed
    .slice(named)
    .map((value, index) => ({ type: types[named + index], value: settled(machine, value, "argument") }));
  const block = allocateInFrame(machine, 0, ARGUMENTS);
  frame.belongings = { ...frame.belongings, variadic: { block, values } };
}

/** 7.16.1p1: each `va_start` and `va_copy` has its `va_end` in the same function. */
export function requireListsEnded(machine: Machine): void {
  const [open] = machine.frame.belongings.openLists;
  if (!open) return;
  const { name } = machine.frame.routine.symbol;
  tolerate(machine, "unmatched-va-end", { kind: "returns", function: name, startedAt: open.startedAt.value });
}

export class Variadic implements VariadicCalls {
  constructor(private readonly machine: Machine) {}

  start(list: Pointer): void {
    const { variadic } = this.machine.frame.belongings;
    if (!variadic) throw undefinedBehaviour("invalid-va-list", { fault: "no ellipsis" });
    this.open(list, Pointer.to(variadic.block));
  }

  copy(to: Pointer, from: Pointer): void {
    this.open(to, this.cursorOf(from).cursor.basedOn(null));
  }

  end(list: Pointer): void {
    const { machine } = this;
    if (!this.openEntry(list)) tolerate(machine, "unmatched-va-end", { kind: "unstarted" });
    this.close(list);
    machine.library.fill(list, machine.executable.target.pointer.size, null);
  }

  next(list: Pointer, type: Type): Value {
    const { machine } = this;
    const { cursor, values } = this.cursorOf(list);
    const argument = values[cursor.offset];
    if (!argument) throw undefinedBehaviour("invalid-va-arg", { kind: "absent", type, passed: values.length });
    let { value } = argument;
    const passed = argument.type;
    // As with `%p`, `void *` stands for any pointer.
    const untyped =
      passed.kind === "pointer" && type.kind === "pointer" && [passed, type].some((t) => t.referenced.kind === "void");
    if (!untyped && !passesAs(passed, value, type)) {
      const inRegisters =
        passed.kind === type.kind &&
        (passed.kind === "pointer" ||
          (passed.kind === "integer" && type.kind === "integer" && passed.width >= type.width));
      const facts = { kind: "mistyped", type, index: cursor.offset, actual: passed } as const;
      if (!inRegisters) throw undefinedBehaviour("invalid-va-arg", facts);
      tolerate(machine, "invalid-va-arg", facts);
      if (passed.kind === "integer" && type.kind === "integer")
        value = converter(machine.executable.settings.operators, passed, type)?.(machine, value) ?? value;
    }
    this.save(list, this.borrowed(cursor.plus(1)));
    return untyped ? (value as Pointer).widened() : value;
  }

  /** For the `v` functions of the library. */
  takeAll(list: Pointer): readonly Argument[] {
    const { cursor, values } = this.cursorOf(list);
    this.save(list, cursor.basedOn(UNKNOWN_BASIS));
    return values.slice(cursor.offset);
  }

  /** A `va_list` parameter is a pointer that `va_arg` loads, where a list of one's own is an array that it converts. */
  private borrowed(cursor: Pointer): Pointer {
    const { frame } = this.machine;
    const { term } = frame.operation;
    if (term?.kind !== "builtin" || term.arguments[0].kind !== "load") return cursor;
    const own = itemsOf(frame.belongings.blocks).find((block) => block.origin === ARGUMENTS);
    return cursor.basedOn({ restriction: own ?? allocateInFrame(this.machine, 0, ARGUMENTS), next: null });
  }

  private cursorOf(list: Pointer): { cursor: Pointer; values: readonly Argument[] } {
    const { machine } = this;
    const cursor = wholePointer(machine.library.readBytes(list, machine.executable.target.pointer.size));
    if (cursor?.block.origin !== ARGUMENTS) throw undefinedBehaviour("invalid-va-list", { fault: "closed" });
    let frame: Frame | null = machine.frame;
    while (frame && frame.belongings.variadic?.block !== cursor.block) frame = frame.caller;
    if (!frame?.belongings.variadic) throw undefinedBehaviour("invalid-va-list", { fault: "returned" });
    const borrower = cursor.basis?.restriction;
    if (borrower === NOWHERE) throw undefinedBehaviour("invalid-va-list", { fault: "borrowed" });
    if (borrower && !machine.memory.isAlive(borrower)) tolerate(machine, "invalid-va-list", { fault: "borrowed" });
    return { cursor, values: frame.belongings.variadic.values };
  }

  private save(list: Pointer, cursor: Pointer): void {
    this.machine.library.store(this.machine.executable.types["void *"], list, cursor);
  }

  private openEntry(list: Pointer): Belongings["openLists"][number] | undefined {
    return this.machine.frame.belongings.openLists.find(
      (open) => open.list.block === list.block && open.list.offset === list.offset,
    );
  }

  private close(list: Pointer): void {
    const { frame } = this.machine;
    const entry = this.openEntry(list);
    frame.belongings = { ...frame.belongings, openLists: frame.belongings.openLists.filter((open) => open !== entry) };
  }

  private open(list: Pointer, cursor: Pointer): void {
    const { machine } = this;
    const earlier = this.openEntry(list);
    if (earlier) tolerate(machine, "unmatched-va-end", { kind: "restarted", startedAt: earlier.startedAt.value });
    this.close(list);
    const { frame } = machine;
    frame.belongings = {
      ...frame.belongings,
      openLists: [...frame.belongings.openLists, { list, startedAt: forReport(frame.location) }],
    };
    this.save(list, cursor);
  }
}
