/** Input from a stream that must wait for another process. Nothing is taken from a pipe until the call is over, so it can start again. */
import type { Value } from "../../../memory-model/values.js";
import { UnsupportedConstruct } from "../../diagnostics.js";
import { forReport } from "../../remark.js";
import type { Call, Continuation, LibraryFunction, Transfer } from "../interface.js";
import { giveWay, wakeUp } from "../processes/turns.js";
import { ACTION_FLAGS, actionOf, deliverSignals, interruption } from "../signal/delivery.js";

/** A function that does not catch this, and wait, is unsupported. So is one that leaves the writer no room. */
export class EmptyPipe extends UnsupportedConstruct {
  constructor(
    name: string,
    readonly leavesRoom: boolean,
  ) {
    super(`waiting in \`${name}\` for a pipe that is empty`);
  }
}

interface Reading {
  readonly values: readonly Value[];
  /** A handler has run, after which the call would have failed if it still had to wait. */
  readonly isInterrupted: boolean;
}

/** Those that do nothing twice when they start again. */
const RESTARTABLE = "fgetc getc getchar fgets fread getline getdelim scanf fscanf".split(" ");

export function waitingForPipe(definition: LibraryFunction): LibraryFunction {
  if (!RESTARTABLE.includes(definition.name)) return definition;
  const attempt = (call: Call, reading: Reading, isFirst = true): Value | Transfer => {
    try {
      return definition.meaning(call, ...(reading.values as never[]));
    } catch (thrown) {
      if (!(thrown instanceof EmptyPipe && thrown.leavesRoom && call.processes.hasOthers) || reading.isInterrupted)
        throw thrown;
      return giveWay(call, resumed, reading, Number.POSITIVE_INFINITY, isFirst);
    }
  };
  const restarted: Continuation<Reading> = { name: "input anew", resume: (call, reading) => attempt(call, reading) };
  const resumed: Continuation<Reading> = {
    name: "input",
    resume: (call, reading) => {
      wakeUp(call);
      const signal = interruption(call);
      if (signal === undefined) return attempt(call, reading, false);
      const state = { ...reading, isInterrupted: !(actionOf(call, signal).flags & ACTION_FLAGS.SA_RESTART) };
      return deliverSignals(call, { restart: forReport(restarted as Continuation<never>), state });
    },
  };
  const meaning = (call: Call, ...values: Value[]): Value | Transfer =>
    call.processes.hasOthers
      ? attempt(call, { values, isInterrupted: false })
      : definition.meaning(call, ...(values as never[]));
  return { ...definition, meaning };
}
