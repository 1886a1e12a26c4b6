/** 5.1.2: program startup. Static objects are initialized, then the constructors and `main` are called. */

import { Origin } from "../../../memory-model/block.js";
import { cons } from "../../../memory-model/list.js";
import { NULL, Pointer } from "../../../memory-model/pointer.js";
import { type FunctionType, RESTRICT, sizeOf, type Type } from "../../../memory-model/types.js";
import type { Value } from "../../../memory-model/values.js";
import type { StaticObject } from "../../core/program.js";
import { exitProgram } from "../../library/exit.js";
import { floatingEnvironmentOf } from "../../library/fenv.js";
import { LIBRARY_OBJECTS } from "../../library/index.js";
import {
  type ByteString,
  type Call,
  type Continuation,
  defineBuiltin,
  type Surroundings,
  type Transfer,
} from "../../library/interface.js";
import { parametersOf } from "../calls/call-types.js";
import { CallSite } from "../calls/calls.js";
import type { Executable } from "../code/executable.js";
import { enrol } from "../code/flattening.js";
import { Lowering } from "../code/lowering.js";
import { evaluateAtOnce } from "../code/operation.js";
import { allocateObject } from "../objects/lifetimes.js";
import { restrictTo } from "../objects/restrict.js";
import { restrictedEntry } from "../objects/restricted-lvalues.js";
import { entryStorer } from "../statements/initialization.js";
import { Draft } from "./draft.js";
import type { Driver } from "./driver.js";
import type { Machine } from "./machine.js";
import type { Observer } from "./observer.js";

/** A machine whose first step starts the program. */
export function startMachine(
  executable: Executable,
  surroundings: Surroundings,
  driver: Driver,
  observer: Observer,
): Draft {
  const machine = new Draft(executable, surroundings, executable.initialMemory.draft(), driver, observer);
  if (executable.settings.floatingEnvironment) machine.floating = floatingEnvironmentOf(machine.library);
  const starting: Continuation<Started> = {
    name: "start",
    resultIsOptional: true,
    resume: (call, state, result) => callNext(machine, call, starting, state, result),
  };
  const start = defineBuiltin("main", (call: Call) =>
    callNext(machine, call, starting, { called: 0, values: initialize(machine) }, undefined),
  );
  const site = new CallSite(null, [], executable.types.void);
  machine.frame.waiting = cons(
    { function: start, signature: null, site, continuation: null, state: [], awaited: null },
    null,
  );
  return machine;
}

interface Started {
  /** How many of the constructors and `main` have been called. */
  readonly called: number;
  /** `argc`, `argv` and `envp`. */
  readonly values: readonly Value[];
}

function callNext(
  machine: Machine,
  call: Call,
  next: Continuation<Started>,
  { called, values }: Started,
  result: Value,
): Transfer {
  const { executable } = machine;
  const { constructors, main } = executable.program;
  // 5.1.2.2.3: returning from `main` is a call of `exit`.
  if (called > constructors.length) return exitProgram(call, typeof result === "number" ? result : 0);
  const symbol = constructors[called] ?? main;
  const parameters = parametersOf(symbol, executable.target);
  const signature: FunctionType = { ...symbol.type, parameters };
  const passed = parameters.map((_, index) => values[index]);
  return call.callBack(executable.pointerToFunction(symbol), signature, passed, next, { called: called + 1, values });
}

function initialize(machine: Draft): Value[] {
  const { executable, library } = machine;
  const { surroundings } = library;
  library.firstOwnSerial = 0;
  for (const object of LIBRARY_OBJECTS) object.initialize?.(library, executable.pointerToLibraryObject(object));
  machine.actor = null;
  for (const object of executable.program.objects) {
    machine.initializing = { unit: object.unit };
    if (object.definedBy === "program") initializeObject(machine, object);
  }
  machine.initializing = null;
  machine.frame.at = 0;
  for (const object of executable.startsThreads ? executable.threadObjects : [])
    object.image = machine.memory.load(object.block, 0, object.block.size);
  return [
    surroundings.arguments.length,
    stringVector(machine, "argv", surroundings.arguments),
    stringVector(machine, "envp", surroundings.environment),
  ];
}

/** 6.7.9p10. The values are constant expressions, so they need no order. */
function initializeObject(machine: Machine, object: StaticObject): void {
  const { executable, frame } = machine;
  const pointer = executable.pointerToObject(object);
  const storeEntry = entryStorer(executable, pointer.block.origin);
  const unexpected = (): never => {
    throw new Error(`the initializer of ${object.name} is not constant`);
  };
  const lower = new Lowering(executable, frame.routine, unexpected, unexpected);
  for (const entry of object.initializer?.entries ?? []) {
    const root = lower.expression(entry.value);
    if (root.form !== "constant") enrol(frame.routine, root, 0);
    frame.at = Math.max(0, root.id);
    const value = evaluateAtOnce(machine, root);
    const named = object.type.qualifiers & RESTRICT ? restrictTo(machine, object, 0, value as Pointer, false) : value;
    storeEntry(machine, pointer, entry, restrictedEntry(lower, object, entry)?.(machine, pointer, value) ?? named);
  }
}

/** 5.1.2.2.1p2: modifiable strings, and a null pointer after them. */
function stringVector(machine: Machine, name: string, strings: readonly ByteString[]): Pointer {
  const { library, executable } = machine;
  const { char, "char *": string } = executable.types;
  const allocate = (named: string, element: Type, length: number): Pointer => {
    const type: Type = { kind: "array", element, length, qualifiers: 0 };
    return Pointer.to(
      allocateObject(machine, sizeOf(type), new Origin("static", named, type, sizeOf(element), false, null), false),
    );
  };
  const vector = allocate(name, string, strings.length + 1);
  [...strings, null].forEach((text, index) => {
    const pointer = text === null ? NULL : allocate(`${name}[${index}]`, char, text.length + 1);
    if (text !== null) library.writeString(pointer, `${text}\0`);
    library.store(string, vector.plus(index * string.size), pointer);
  });
  return vector;
}
