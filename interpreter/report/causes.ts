/** What makes two outcomes one to whoever has to mend the program: they differ at most in what was printed on the way. */
import type { Location, Outcome, ThreadState } from "./report.js";

const placeOf = ({ file, line, column }: Location): string => `${file}:${line}:${column}`;

/** Those that hold a lock keep the others waiting. Without any, a thread that only joins another is still no cause. */
function culprits(threads: readonly ThreadState[]): readonly ThreadState[] {
  const waiting = threads.filter(({ joins }) => joins === undefined);
  const holding = threads.filter(({ locks }) => locks.length > 0);
  // One holder that joins, or waits on a condition, is stuck because of the threads that wait for it.
  return holding.length > 1 ? holding : waiting.length > 0 ? [...holding, ...waiting] : threads;
}

/** Equal for the outcomes of one cause. */
export function causeOf(outcome: Outcome): string {
  if (outcome.kind === "exit") return `exit ${outcome.status}`;
  const { location, threads } = outcome;
  // A race is one fault whichever of its two accesses comes first.
  if (outcome.kind === "undefined")
    return `${outcome.id} ${(threads?.map((thread) => thread.location) ?? [location]).map(placeOf).sort()}`;
  if (outcome.kind === "abort") return `abort ${placeOf(location)}`;
  // An endless execution may be caught anywhere on its cycle.
  if (outcome.kind === "diverges") return `diverges ${outcome.stack.at(0)?.function}`;
  const calls = threads ? culprits(threads).flatMap(({ stack }) => stack) : outcome.stack;
  return `deadlock ${outcome.spins} ${[...new Set(calls.map((call) => placeOf(call.location)))].sort()}`;
}
