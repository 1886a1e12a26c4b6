/** The faults that executions have gone on from under `--keep-going`: one for each id and place, at its highest risk. */
import type { Location } from "../../memory-model/location.js";
import { behaviourOf, type Fault } from "../../semantics/catalogue/index.js";
import { RISKS } from "../../semantics/catalogue/kind.js";
import type { Draft } from "../../semantics/dynamic/machine/draft.js";
import type { Trail } from "../search/trail.js";
import { outcomeOf } from "./outcomes.js";
import type { Outcome } from "./report.js";

type Finding = Extract<Outcome, { kind: "undefined" }>;

const placeOf = ({ file, line, column }: Location): string => `${file}:${line}:${column}`;

/** A race is one fault whichever of its two accesses comes first. */
function keyOf({ id, location, threads }: Finding): string {
  return `${id} ${(threads?.map((thread) => thread.location) ?? [location]).map(placeOf).sort()}`;
}

const isWorse = (one: Pick<Fault, "risk">, other: Pick<Fault, "risk"> | undefined): boolean =>
  other === undefined || RISKS.indexOf(one.risk) < RISKS.indexOf(other.risk);

export class PassedFaults {
  private readonly findings = new Map<string, Finding>();
  /** So that a fault in a hot loop costs only a look here. */
  private readonly seen = new Map<Location, Map<string, Pick<Fault, "risk">>>();

  add(fault: Fault, machine: Draft, trail: () => Trail, witness: () => string): void {
    const { frame, library, threads, afterUndefined } = machine;
    const here = this.seen.get(frame.location) ?? new Map<string, Pick<Fault, "risk">>();
    if (!isWorse(fault, here.get(fault.id))) return;
    this.seen.set(frame.location, here.set(fault.id, { risk: fault.risk }));
    const scene = {
      frame,
      stdout: library.stdout,
      stderr: library.stderr,
      concurrency: threads && { threads: threads.all },
    };
    const { passable: _, ...outcome } = outcomeOf(
      { kind: "undefined", behaviour: behaviourOf(fault) },
      scene,
      trail(),
      witness(),
    ) as Finding;
    const finding: Finding = { ...outcome, passed: true, ...(afterUndefined && { afterUndefined }) };
    if (isWorse(finding, this.findings.get(keyOf(finding)))) this.findings.set(keyOf(finding), finding);
  }

  /** Those that have not also ended an execution. */
  besides(outcomes: readonly Outcome[]): Outcome[] {
    const ending = new Set(outcomes.flatMap((outcome) => (outcome.kind === "undefined" ? keyOf(outcome) : [])));
    return [...this.findings].flatMap(([key, finding]) => (ending.has(key) ? [] : finding));
  }
}
