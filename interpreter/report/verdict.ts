/** What a list of outcomes comes to, and the order in which a report has them. */
import { RISKS } from "../../semantics/catalogue/kind.js";
import type { Diagnostic, Outcome, PropertyResult, Verdict } from "./report.js";

const KIND_ORDER: readonly Outcome["kind"][] = ["exit", "abort", "deadlock", "diverges", "undefined"];

export function verdictOf(
  outcomes: readonly Outcome[],
  diagnostics: readonly Diagnostic[],
  properties: readonly PropertyResult[],
  complete: boolean,
): Verdict {
  if (diagnostics.some(({ severity }) => severity === "error")) return "invalid";
  if (outcomes.some(({ kind }) => kind === "undefined")) return "undefined";
  if (
    outcomes.some(({ kind }) => kind === "abort" || kind === "deadlock") ||
    properties.some(({ result }) => result === "fails")
  )
    return "failed";
  return complete ? "defined" : "incomplete";
}

export function compareOutcomes(a: Outcome, b: Outcome): number {
  const keyOf = (outcome: Outcome): (string | number)[] => {
    const what =
      outcome.kind === "exit"
        ? [outcome.status]
        : [outcome.location.file, outcome.location.line, outcome.location.column];
    return [
      KIND_ORDER.indexOf(outcome.kind),
      outcome.kind === "undefined" ? RISKS.indexOf(outcome.risk) : 0,
      ...what,
      outcome.kind === "undefined" ? outcome.id : outcome.stdout,
      outcome.stderr,
    ];
  };
  const [first, second] = [keyOf(a), keyOf(b)];
  const differing = first.findIndex((part, index) => part !== second[index]);
  return differing < 0 ? 0 : first[differing] < second[differing] ? -1 : 1;
}

/** The number of distinct outputs among the outcomes that end. */
export function outputsAmong(outcomes: readonly Outcome[]): string {
  const byStdout = new Map<string, Set<string>>();
  for (const { kind, stdout, stdoutBase64, stderr, stderrBase64 } of outcomes) {
    if (kind !== "exit" && kind !== "abort") continue;
    const key = stdoutBase64 ? `\ud800${stdoutBase64}` : stdout;
    byStdout.set(key, (byStdout.get(key) ?? new Set<string>()).add(stderrBase64 ? `\ud800${stderrBase64}` : stderr));
  }
  return String([...byStdout.values()].reduce((total, { size }) => total + size, 0));
}
