/** 7.22.4: the ways in which a program ends, and the handlers that run first. */

import type { Location } from "../../memory-model/location.js";
import type { Pointer } from "../../memory-model/pointer.js";
import { undefinedBehaviour } from "../catalogue/index.js";
import { forReport, type Remark } from "../remark.js";
import { procedureType, requireFunction } from "./arguments.js";
import { FROM_C11, FROM_C99 } from "./features.js";
import { type Call, type Cell, type Continuation, define, type LibraryFunction, type Transfer } from "./interface.js";
import { closeStreams } from "./stdio/buffering.js";

type Way = "exit" | "quick_exit";

interface Termination {
  readonly way: Way;
  readonly status: number;
  readonly destructorsCalled: number;
}

/** In order of registration. */
const HANDLERS: Record<Way, Cell<readonly Pointer[]>> = {
  exit: { name: "atexit", initial: [] },
  quick_exit: { name: "at_quick_exit", initial: [] },
};

const BEGUN: Cell<{ readonly way: Way; readonly location: Remark<Location> } | null> = { name: "exit", initial: null };

/** Waits on the stack while a handler or destructor runs. */
export const TERMINATING: Continuation<Termination> = {
  name: "exit",
  resume: callNextHandler,
  abandon: ({ way }) => {
    throw undefinedBehaviour("longjmp-from-exit-handler", { function: way });
  },
};

/** 7.22.4.4, and the return from `main` (5.1.2.2.3). */
export function exitProgram(call: Call, status: number): Transfer {
  return begin(call, "exit", status);
}

export function hasExitHandlers(call: Call): boolean {
  return call.get(HANDLERS.exit).length + call.destructors.length > 0;
}

export function isQuickExiting(call: Call): boolean {
  return call.get(BEGUN)?.way === "quick_exit";
}

function begin(call: Call, way: Way, status: number): Transfer {
  const begun = call.get(BEGUN);
  if (begun) {
    const facts = { function: way, first: begun.way, begun: begun.location.value };
    const clause = way === "exit" && begun.way === "exit" ? "7.22.4.4p2" : "7.22.4.7p2";
    throw undefinedBehaviour("exit-during-exit", facts, { clause });
  }
  call.set(BEGUN, { way, location: forReport(call.location) });
  return callNextHandler(call, { way, status, destructorsCalled: 0 });
}

/** 7.22.4.4p3: the last registered runs first, even one that a handler registers. GNU destructors follow them. */
function callNextHandler(call: Call, state: Termination): Transfer {
  const handlers = call.get(HANDLERS[state.way]);
  const handler = handlers.at(-1);
  if (handler) {
    call.set(HANDLERS[state.way], handlers.slice(0, -1));
    return call.callBack(handler, procedureType(call), [], TERMINATING, state);
  }
  if (state.way === "exit") {
    const destructor = call.destructors[state.destructorsCalled];
    if (destructor) {
      const next = { ...state, destructorsCalled: state.destructorsCalled + 1 };
      return call.callBack(destructor, procedureType(call), [], TERMINATING, next);
    }
    closeStreams(call);
  }
  return exitAtOnce(call, state.status);
}

/** 7.22.4.5. The host sees the low eight bits of the status. */
export function exitAtOnce(call: Call, status: number): Transfer {
  return call.end({ kind: "exit", status: status & 0xff });
}

function register(way: Way): (call: Call, handler: Pointer) => number {
  return (call, handler) => {
    requireFunction(call, handler, "handler");
    call.set(HANDLERS[way], [...call.get(HANDLERS[way]), handler]);
    return 0;
  };
}

export const EXIT_FUNCTIONS: readonly LibraryFunction[] = [
  define("int atexit(void (*)(void))", register("exit")),
  define("int at_quick_exit(void (*)(void))", register("quick_exit"), FROM_C11),
  define("void exit(int)", exitProgram),
  define("void _Exit(int)", exitAtOnce, FROM_C99),
  define("void quick_exit(int)", (call: Call, status: number) => begin(call, "quick_exit", status), FROM_C11),
];
