/** 6.5.2.2, 6.9.1 and 6.8.6.4: calling a function, and returning from it. */
import { NOWHERE } from "../../../memory-model/block.js";
import type { Pointer } from "../../../memory-model/pointer.js";
import { type FunctionType, isScalar, type ScalarType, type Type } from "../../../memory-model/types.js";
import type { Value } from "../../../memory-model/values.js";
import { describeBlock } from "../../catalogue/descriptions.js";
import { undefinedBehaviour } from "../../catalogue/index.js";
import type { FunctionDefinition, FunctionSymbol } from "../../core/program.js";
import { quote } from "../../core/spelling.js";
import type { Term } from "../../core/traverse.js";
import { unsupported } from "../../diagnostics.js";
import { libraryFunction } from "../../library/index.js";
import { type LibraryFunction, TRANSFER, type Transfer } from "../../library/interface.js";
import type { Executable } from "../code/executable.js";
import type { Lowering, TermOf, Use } from "../code/lowering.js";
import { Operation } from "../code/operation.js";
import type { Routine, Scope } from "../code/routine.js";
import { directCallee } from "../effects.js";
import { converter } from "../expressions/conversions.js";
import { usePointer } from "../expressions/pointers.js";
import { Frame, NO_BELONGINGS } from "../machine/frame.js";
import { tooDeep } from "../machine/limits.js";
import type { Machine } from "../machine/machine.js";
import { store } from "../objects/access.js";
import { noObject } from "../objects/bounds.js";
import { restrictTo } from "../objects/restrict.js";
import { isRestricted } from "../objects/restricted-pointers.js";
import { initializingAccess } from "../statements/initialization.js";
import { enterScope } from "../statements/scopes.js";
import { checkCall, parametersOf } from "./call-types.js";
import { callLibrary } from "./library-calls.js";
import { receiveVariableArguments, requireListsEnded } from "./variadic.js";

/** The types of one call in the text, and memos about the function that it reached last. */
export class CallSite {
  /** The function that these types are known to suit. */
  accepted: FunctionSymbol | null = null;
  reached: FunctionSymbol | null = null;
  routine: Routine | null = null;
  library: LibraryFunction | null = null;

  constructor(
    /** Null for a builtin. */
    readonly signature: FunctionType | null,
    readonly argumentTypes: readonly Type[],
    readonly resultType: Type,
  ) {}
}

export function lowerCall(lower: Lowering, term: TermOf<"call" | "builtin">, use: Use): Operation {
  const site = new CallSite(
    term.kind === "call" ? term.signature : null,
    term.arguments.map(({ type }) => type),
    term.type,
  );
  const callee = term.kind === "builtin" ? term.name : directCallee(term.callee);
  const operands = term.kind === "call" && !callee ? [lower.expression(term.callee, "subscript")] : [];
  for (const argument of term.arguments) operands.push(lower.expression(argument));
  let rule: (machine: Machine, values: readonly Value[]) => Value | Transfer;
  if (typeof callee === "string") {
    const builtin = libraryFunction(callee);
    rule = (machine, values) => {
      if (!builtin) throw unsupported(`the builtin \`${callee}\``);
      return callLibrary(machine, site, builtin, null, values);
    };
  } else if (callee) rule = (machine, values) => invoke(machine, site, callee, values);
  else {
    const source = (term as TermOf<"call">).callee;
    rule = (machine, values) =>
      invoke(machine, site, functionAt(machine, values[0] as Pointer, source), values.slice(1));
  }
  const complete = use === "discarded" || term.type.kind === "void" ? null : resultChecker(term, use);
  const effect = { kind: "call", callee } as const;
  const operation = new Operation("call", operands, rule, term.location, term).with({ effect, complete });
  if (callee && typeof callee !== "string") directSites.set(operation, site);
  return operation;
}

const directSites = new WeakMap<Operation, CallSite>();

/** The site of a call that names its function, once the types of the two are known to agree. */
export function acceptedSite(call: Operation): CallSite | null {
  const site = directSites.get(call);
  return site?.accepted && site.accepted === site.reached ? site : null;
}

/** The routine that a call always enters, if it is known by now that the arguments become its first slots unchanged. */
export function plainCallee(call: Operation): Routine | null {
  const routine = acceptedSite(call)?.routine;
  return routine && !routine.symbol.type.variadic && plainlyBound.has(routine) ? routine : null;
}

const plainlyBound = new WeakSet<Routine>();

/** 6.9.1p12. */
function resultChecker(term: TermOf<"call" | "builtin">, use: Use): (machine: Machine, result: Value) => Value {
  const checksPointer = term.type.kind === "pointer" && use !== "subscript";
  return (machine, result) => {
    if (result === undefined)
      throw missingValue(
        term.kind === "call" ? quote(term.callee, "the function") : term.name,
        term.kind === "call" ? directCallee(term.callee) : null,
      );
    return checksPointer ? usePointer(machine, result as Pointer, term) : result;
  };
}

export function missingValue(name: string, symbol: FunctionSymbol | null): unknown {
  const notes = symbol?.definition
    ? [{ message: `${name} can end here without a value`, location: symbol.definition.end }]
    : [];
  return undefinedBehaviour("missing-return-value", { function: name }, { notes });
}

export function functionAt(machine: Machine, pointer: Pointer, source: Term | null): FunctionSymbol {
  const symbol = machine.executable.functionAt(pointer);
  if (symbol) return symbol;
  if (pointer.block === NOWHERE) throw noObject(machine, pointer, "read", source);
  throw undefinedBehaviour("call-of-object", { object: describeBlock(pointer.block) });
}

/** Yields the result of a library function, or `TRANSFER` when the machine has gone into another frame. */
export function invoke(
  machine: Machine,
  site: CallSite,
  symbol: FunctionSymbol,
  passed: readonly Value[],
): Value | Transfer {
  if (site.reached !== symbol) resolve(machine, site, symbol);
  const values = site.accepted === symbol ? passed : checkCall(machine, site, symbol, passed);
  const { routine } = site;
  if (routine === null) return callLibrary(machine, site, site.library as LibraryFunction, symbol.type, values);
  enterFrame(machine, routine, routine.blankSlots.slice());
  routine.bind(machine, values);
  if (symbol.type.variadic) receiveVariableArguments(machine, site.argumentTypes, values);
  return TRANSFER;
}

function resolve(machine: Machine, site: CallSite, symbol: FunctionSymbol): void {
  if (symbol.definedBy === "nobody")
    throw undefinedBehaviour("null-dereference", { pointer: `\`${symbol.name}\``, library: null });
  const library = symbol.definition ? null : libraryFunction(symbol.name);
  if (library === undefined) throw unsupported(`the function \`${symbol.name}\``);
  site.library = library;
  site.routine = symbol.definition && machine.executable.routineOf(symbol);
  site.reached = symbol;
}

export function enterFrame(machine: Machine, routine: Routine, slots: Value[]): void {
  const caller = machine.frame;
  if (caller.depth >= machine.deepestCall) throw tooDeep(routine.symbol.name, machine.maxMemory);
  machine.frame = new Frame(caller.owner, routine, caller, caller.depth + 1, slots);
}

/** 6.9.1p10: each parameter is a new object, initialized from its argument. */
export function parameterBinder(executable: Executable, routine: Routine, scope: Scope): Routine["bind"] {
  const { oldStyle } = routine.symbol.definition as FunctionDefinition;
  const passedTypes = parametersOf(routine.symbol, executable.program.target);
  const binders = scope.locals.map((local, index) => {
    const { variable, origin, slot } = local;
    const convert =
      oldStyle && isScalar(variable.type) ? converter(passedTypes[index] as ScalarType, variable.type) : null;
    const access = origin && initializingAccess(executable, variable.type, null, origin);
    if (!convert && !access && !isRestricted(local)) return null;
    return (machine: Machine, argument: Value): void => {
      let value = convert ? convert(machine, argument) : argument;
      if (isRestricted(local)) value = restrictTo(machine, variable, 0, value, false);
      if (access) store(machine, access, machine.frame.slots[slot] as Pointer, value);
      else machine.frame.slots[slot] = value;
    };
  });
  const allPlain = binders.every((binder) => binder === null);
  if (allPlain) plainlyBound.add(routine);
  return (machine, values) => {
    if (!allPlain) enterScope(machine, scope);
    const { slots } = machine.frame;
    for (let index = 0; index < binders.length; index++) {
      const binder = binders[index];
      if (binder === null) slots[index] = values[index];
      else binder(machine, values[index]);
    }
  };
}

/** The frame's scopes have been left. `value` is undefined when the function gives none. */
export function returnFromCall(machine: Machine, value: Value): void {
  const { frame } = machine;
  const { symbol } = frame.routine;
  if (symbol.noreturn) throw undefinedBehaviour("noreturn-returned", { function: symbol.name });
  if (frame.belongings !== NO_BELONGINGS) requireListsEnded(machine);
  popFrame(machine);
  machine.frame.result = value;
}

export function popFrame(machine: Machine): void {
  const { frame } = machine;
  for (let rest = frame.belongings.blocks; rest !== null; rest = rest.tail) machine.release(rest.head, frame.location);
  const caller = frame.caller as Frame;
  machine.frame = caller.owner === frame.owner ? caller : caller.copyFor(frame.owner);
}
