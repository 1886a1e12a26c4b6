/** The faults that executions have gone on from under `--keep-going`: one for each id and place, at its highest risk. */
import type { Location } from "../../memory-model/location.js";
import { behaviourOf, type Fault } from "../../semantics/catalogue/index.js";
import { RISKS } from "../../semantics/catalogue/kind.js";
import type { Draft } from "../../semantics/dynamic/machine/draft.js";
import type { Trail } from "../search/trail.js";
import { causeOf } from "./causes.js";
import { outcomeOf, sceneOf } from "./outcomes.js";
import type { Outcome } from "./report.js";

type Finding = Extract<Outcome, { kind: "undefined" }>;

const isWorse = (one: Pick<Fault, "risk">, other: Pick<Fault, "risk"> | undefined): boolean =>
  other === undefined || RISKS.indexOf(one.risk) < RISKS.indexOf(other.risk);

export class PassedFaults {
  private readonly findings = new Map<string, Finding>();
  /** So that a fault in a hot loop costs only a look here. */
  private readonly seen = new Map<Location, Map<string, Pick<Fault, "risk">>>();

  /** Gives the finding, if it is the first of its id and place. */
  add(fault: Fault, machine: Draft, trail: () => Trail, witness: () => string): Finding | null {
    const { frame, afterUndefined } = machine;
    const here = this.seen.get(frame.location) ?? new Map<string, Pick<Fault, "risk">>();
    if (!isWorse(fault, here.get(fault.id))) return null;
    this.seen.set(frame.location, here.set(fault.id, { risk: fault.risk }));
    const { passable: _, ...outcome } = outcomeOf(
      { kind: "undefined", behaviour: behaviourOf(fault) },
      sceneOf(machine),
      trail(),
      witness(),
    ) as Finding;
    const finding: Finding = { ...outcome, passed: true, ...(afterUndefined && { afterUndefined }) };
    const known = this.findings.get(causeOf(finding));
    if (isWorse(finding, known)) this.findings.set(causeOf(finding), finding);
    return known ? null : finding;
  }

  /** Those that have not also ended an execution. */
  besides(outcomes: readonly Outcome[]): Outcome[] {
    const ending = new Set(outcomes.flatMap((outcome) => (outcome.kind === "undefined" ? causeOf(outcome) : [])));
    return [...this.findings].flatMap(([key, finding]) => (ending.has(key) ? [] : finding));
  }
}
