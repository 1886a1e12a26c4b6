/** 6.5.2.2, 6.9.1 and 6.8.6.4: calling a function, and returning from it. */

import { NOWHERE } from "../../../memory-model/block.js";
import type { Pointer } from "../../../memory-model/pointer.js";
import type { FunctionType, Nonnull, Type } from "../../../memory-model/types.js";
import { joinNonnull } from "../../../memory-model/types.js";
import type { Value } from "../../../memory-model/values.js";
import { undefinedBehaviour } from "../../catalogue/index.js";
import type { FunctionSymbol } from "../../core/program.js";
import type { Term } from "../../core/traverse.js";
import { unsupported } from "../../diagnostics.js";
import { cancellable } from "../../library/concurrent/cancellation.js";
import { libraryFunction } from "../../library/index.js";
import { type LibraryFunction, TRANSFER, type Transfer } from "../../library/interface.js";
import type { Lowering, TermOf } from "../code/lowering.js";
import type { Use } from "../code/operation.js";
import { Operation } from "../code/operation.js";
import type { Routine } from "../code/routine.js";
import { rule } from "../code/rule.js";
import { directCallee } from "../code/summaries.js";
import { Frame, NO_BELONGINGS } from "../machine/frame.js";
import { requireDepth } from "../machine/limits.js";
import type { Machine } from "../machine/machine.js";
import { noObject } from "../objects/bounds.js";
import { releaseObject, usePointer } from "../objects/lifetimes.js";
import { watchDepth } from "../objects/stack-use.js";
import { checkCall } from "./call-types.js";
import { callLibrary } from "./library-calls.js";
import { checkNonnullArguments, checkNonnullResult } from "./nonnull.js";
import { bindParameters } from "./parameters.js";
import { receiveVariableArguments, requireListsEnded } from "./variadic.js";

/** The types of one call in the text, and what is known of the function that it reached last. */
export class CallSite {
  /** The function that these types are known to suit. */
  accepted: FunctionSymbol | null = null;
  reached: FunctionSymbol | null = null;
  routine: Routine | null = null;
  library: LibraryFunction | null = null;
  /** What that function's declarations say, together with the type of this call. */
  nonnull: Nonnull | undefined = undefined;

  constructor(
    /** Null for a builtin. */
    readonly signature: FunctionType | null,
    readonly argumentTypes: readonly Type[],
    readonly resultType: Type,
  ) {}
}

const CALL = rule("function call", "6.5.2.2p10");

export function lowerCall(lower: Lowering, term: TermOf<"call" | "builtin">, use: Use): Operation {
  const site = new CallSite(
    term.kind === "call" ? term.signature : null,
    term.arguments.map(({ type }) => type),
    term.type,
  );
  const callee = term.kind === "builtin" ? term.name : directCallee(term.callee);
  const operands = term.kind === "call" && !callee ? [lower.expression(term.callee, "subscript")] : [];
  for (const argument of term.arguments) operands.push(lower.expression(argument));
  let meaning: (machine: Machine, values: readonly Value[]) => Value | Transfer;
  if (typeof callee === "string") {
    const builtin = libraryFunction(callee);
    meaning = (machine, values) => {
      if (!builtin) throw unsupported(`the builtin \`${callee}\``);
      return callLibrary(machine, site, builtin, null, values);
    };
  } else if (callee) meaning = (machine, values) => invoke(machine, site, callee, values);
  else {
    const source = (term as TermOf<"call">).callee;
    meaning = (machine, values) =>
      invoke(machine, site, functionAt(machine, values[0] as Pointer, source), values.slice(1));
  }
  const complete = use === "discarded" || term.type.kind === "void" ? null : resultChecker(term, use);
  const effect = { kind: "call", callee, site } as const;
  return new Operation(CALL, "call", operands, meaning, term.location, term).with({ effect, complete, use });
}

/** 6.9.1p12: the value of a call may be used only if the function has returned one. */
function resultChecker(term: TermOf<"call" | "builtin">, use: Use): (machine: Machine, result: Value) => Value {
  const checksPointer = term.type.kind === "pointer" && use !== "subscript";
  return (machine, result) => {
    if (result !== undefined) return checksPointer ? usePointer(machine, result as Pointer, term) : result;
    const [callee, symbol] = term.kind === "call" ? [term.callee, directCallee(term.callee)] : [term.name, null];
    throw undefinedBehaviour("missing-return-value", { kind: "call", callee, symbol });
  };
}

export function functionAt(machine: Machine, pointer: Pointer, source: Term | null): FunctionSymbol {
  const symbol = machine.executable.functionAt(pointer);
  if (symbol) return symbol;
  if (pointer.block === NOWHERE) throw noObject(machine, pointer, "read", source);
  throw undefinedBehaviour("call-of-object", { block: pointer.block });
}

/** 6.5.2.2p10: calls a function. Yields the result of a library function, or `TRANSFER` when the machine has gone into another frame. */
export function invoke(
  machine: Machine,
  site: CallSite,
  symbol: FunctionSymbol,
  passed: readonly Value[],
): Value | Transfer {
  if (site.reached !== symbol) resolve(machine, site, symbol);
  const values = site.accepted === symbol ? passed : checkCall(machine, site, symbol, passed);
  const { routine, nonnull } = site;
  if (nonnull) checkNonnullArguments(machine, symbol, nonnull, values);
  if (routine === null) return callLibrary(machine, site, site.library as LibraryFunction, symbol.type, values);
  enterFrame(machine, routine, routine.blankSlots.slice());
  bindParameters(machine, routine.parameters, values);
  if (symbol.type.variadic) receiveVariableArguments(machine, site.argumentTypes, values);
  return TRANSFER;
}

function resolve(machine: Machine, site: CallSite, symbol: FunctionSymbol): void {
  if (symbol.definedBy === "nobody")
    throw undefinedBehaviour("null-dereference", {
      source: { kind: "function", symbol, type: symbol.type, location: symbol.location },
      actor: null,
    });
  const library = symbol.definition ? null : libraryFunction(symbol.name);
  if (library === undefined) throw unsupported(`the function \`${symbol.name}\``);
  site.library = library && machine.library.mentions("pthread_cancel") ? cancellable(library) : library;
  site.routine = symbol.definition && machine.executable.routineOf(symbol);
  site.nonnull = joinNonnull(symbol.nonnull, site.signature?.nonnull);
  site.reached = symbol;
}

export function enterFrame(machine: Machine, routine: Routine, slots: Value[]): void {
  const caller = machine.frame;
  requireDepth(routine.symbol.name, caller.depth, machine.executable.settings.maxMemory);
  if (caller.depth > routine.watchedDepth) watchDepth(machine, routine);
  machine.frame = new Frame(caller.owner, routine, caller, caller.depth + 1, slots);
}

/** 6.8.6.4p2: control goes back to the caller. The frame's scopes have been left. `value` is undefined when the function gives none. */
export function returnFromCall(machine: Machine, value: Value): void {
  const { frame } = machine;
  const { symbol } = frame.routine;
  if (symbol.noreturn) throw undefinedBehaviour("noreturn-returned", { function: symbol.name });
  if (symbol.nonnull?.result) checkNonnullResult(machine, symbol, value);
  if (frame.belongings !== NO_BELONGINGS) requireListsEnded(machine);
  popFrame(machine);
  machine.frame.result = value;
}

export function popFrame(machine: Machine): void {
  const { frame } = machine;
  for (let rest = frame.belongings.blocks; rest !== null; rest = rest.tail)
    releaseObject(machine, rest.head, frame.location);
  const caller = frame.caller as Frame;
  machine.frame = caller.owner === frame.owner ? caller : caller.copyFor(frame.owner);
}
