/** Gathers what executions came to, and makes the report. */

import type { Block } from "../../memory-model/block.js";
import type { Location } from "../../memory-model/location.js";
import { countOf } from "../../semantics/catalogue/descriptions.js";
import type { Fault } from "../../semantics/catalogue/index.js";
import { DataRace } from "../../semantics/concurrency/races.js";
import type { Diagnostic, Diagnostics } from "../../semantics/diagnostics.js";
import { HostStackExhausted, UnsupportedConstruct } from "../../semantics/diagnostics.js";
import type { Configuration } from "../../semantics/dynamic/machine/configuration.js";
import type { Draft } from "../../semantics/dynamic/machine/draft.js";
import { keyOfOutput, Output } from "../../semantics/dynamic/machine/output.js";
import type { DiscardedFiles } from "../files.js";
import { atPragma, type Property } from "../ltl/properties.js";
import type { Budget, Limit } from "../search/budget.js";
import { textOfLimit } from "../search/budget.js";
import { distinguish, type Trail } from "../search/trail.js";
import { causeOf } from "./causes.js";
import { cutShortAt, explained } from "./cut-short.js";
import type { Scene } from "./outcomes.js";
import { outcomeOf, type Result } from "./outcomes.js";
import { PassedFaults } from "./passed-faults.js";
import type { CutShort, Failure } from "./report.js";
import { type Outcome, type PropertyResult, REPORT_SCHEMA, type Report, type StateGraph } from "./report.js";
import { compareOutcomes, outputsAmong, verdictOf } from "./verdict.js";

/** Past so many, only an outcome with a new cause is listed. */
export const MOST_OUTCOMES = 100_000;
const EXAMPLES = 10;
const BY_A_PROBE = -1;

export class Findings {
  private readonly outcomes = new Map<string, { outcome: Outcome; trail: Trail; pass: number }>();
  /** Those of the outcomes, whatever their output. */
  private readonly causes = new Set<string>();
  private readonly passed = new PassedFaults();
  /** The keys of the outcomes that some execution reaches with no undefined behaviour on the way. */
  private readonly reachedSoundly = new Set<string>();
  private readonly warnings = new Map<string, Diagnostic>();
  private readonly allowances = new Map<string, Location>();
  /** Counts the times that the search has started again. */
  private pass = 0;
  /** The keys of the outcomes that need no weak memory, and whether those are known to be all. */
  private readonly interleavings = new Set<string>();
  knowsInterleavings = false;
  private asked: readonly Property[] = [];
  properties: readonly PropertyResult[] = [];
  /** Makes the graph, given the index in the report of each outcome's key. */
  graph: ((indexOf: (key: string) => number | undefined) => StateGraph) | null = null;
  assumesLayout = false;
  hasUndefined = false;
  discarded: DiscardedFiles | null = null;
  limit: Limit | null = null;
  private limitLocation: Location | undefined;

  private unfinished: CutShort | null = null;
  /** As in the report. Left null, the outputs of a complete search are counted from its outcomes. */
  outputs: string | null = null;
  omittedOutcomes = false;
  covered: string[] = [];

  constructor(
    readonly diagnostics: Diagnostics,
    private readonly onFailure?: (failure: Failure) => void,
  ) {}

  get count(): number {
    return this.outcomes.size;
  }

  /** Those of the present pass. */
  get trails(): Trail[] {
    return [...this.outcomes.values()].flatMap(({ trail, pass }) => (pass === this.pass ? [trail] : []));
  }

  /** Whether no outcome has the cause of this one. */
  isNews(result: Result, configuration: Configuration): boolean {
    return !this.causes.has(causeAt(result, configuration));
  }

  /** An outcome that a probe has met. If the search comes to it too, its own way there is told instead. */
  probed(result: Result, configuration: Configuration, trail: Trail, witness: () => string): void {
    const { key } = this.add(result, configuration, trail, witness);
    (this.outcomes.get(key) as { pass: number }).pass = BY_A_PROBE;
  }

  /** One fault reached along many paths is one outcome. Returns its key, and whether it is told anew. */
  add(
    result: Result,
    configuration: Configuration,
    trail: Trail,
    witness: () => string,
  ): { key: string; isNew: boolean } {
    const key = keyOf(result, configuration);
    const known = this.outcomes.get(key);
    if (!known && this.count >= MOST_OUTCOMES && !this.isNews(result, configuration)) {
      this.omittedOutcomes = true;
      return { key, isNew: false };
    }
    const isNew = !known || known.pass === BY_A_PROBE;
    if (!known) this.causes.add(causeAt(result, configuration));
    if (!known && result.kind === "exit") this.discarded?.add(configuration.cells);
    // The first witness is the shortest, but only trails of one pass can be compared.
    if (known?.pass !== this.pass) {
      const outcome = isNew ? outcomeOf(result, configuration, trail, witness()) : known.outcome;
      this.outcomes.set(key, { outcome, trail, pass: this.pass });
      if (!known) this.announce(outcome);
    }
    this.hasUndefined ||= result.kind === "undefined";
    if (!configuration.afterUndefined) this.reachedSoundly.add(key);
    return { key, isNew };
  }

  /** A machine is about to go on from a fault. `trail` and `witness` are asked for only if it is news. */
  passes(fault: Fault, machine: Draft, trail: () => Trail, witness: () => string): void {
    this.hasUndefined = true;
    const news = this.passed.add(fault, machine, trail, witness);
    if (news) this.announce(news);
  }

  /** The way to it is left out, since among threads that is worked out later. */
  private announce(outcome: Outcome): void {
    if (!this.onFailure || outcome.kind === "exit" || outcome.kind === "diverges") return;
    const { witness: _witness, schedule: _schedule, omittedSteps: _omitted, ...failure } = outcome;
    this.onFailure(failure);
  }

  /** Gives an outcome of this pass the execution that is to stand for it. Unless it `isNew`, only its notes will change. */
  retell(
    key: string,
    isNew: boolean,
    result: Result,
    configuration: Configuration,
    trail: Trail,
    witness: () => string,
  ): void {
    if (!this.outcomes.has(key)) return;
    const known = isNew ? undefined : this.outcomes.get(key)?.outcome;
    this.outcomes.set(key, {
      outcome: known ?? outcomeOf(result, configuration, trail, witness()),
      trail,
      pass: this.pass,
    });
  }

  /** There are too many outcomes to list them all. */
  keepOnlyExamples(): void {
    this.omittedOutcomes = true;
    const counts = new Map<string, number>();
    for (const key of this.outcomes.keys()) {
      const count = counts.get(causeIn(key)) ?? 0;
      counts.set(causeIn(key), count + 1);
      if (count >= EXAMPLES) this.outcomes.delete(key);
    }
  }

  /** Notes that plain interleaving gives an outcome. */
  interleaved(result: Result, configuration: Configuration): void {
    this.interleavings.add(keyOf(result, configuration));
  }

  /** Where interleaving gives too many outputs to list, an outcome needs weak memory only if its cause does. */
  interleavedByCause(): void {
    const causes = new Set([...this.interleavings].map(causeIn));
    for (const key of this.outcomes.keys()) if (causes.has(causeIn(key))) this.interleavings.add(key);
  }

  get areAllInterleaved(): boolean {
    if (this.interleavings.size < this.outcomes.size) return false;
    return [...this.outcomes.keys()].every((key) => this.interleavings.has(key));
  }

  expect(properties: readonly Property[]): void {
    this.asked = properties;
    this.properties = properties.map(({ name }) => ({ name, result: "unknown" }));
  }

  /** With more orders to choose from, a state that seemed to diverge may have a way out. */
  beginPass(): void {
    this.pass++;
    for (const [key, { outcome }] of this.outcomes) if (outcome.kind === "diverges") this.outcomes.delete(key);
  }

  stopShort(limit: Limit, reached?: Location): void {
    if (this.limit) return;
    this.limit = limit;
    this.limitLocation = limit.location ?? reached;
  }

  /**
   * One execution has met a limit, or with none has used up its own share of steps. The first is shown, unless something
   * else has stopped the search before.
   */
  cutShort(limit: Limit | null, scene: Scene, witness: () => string): void {
    if (this.limit) return;
    if (limit || !this.unfinished) this.unfinished = cutShortAt(limit, scene, witness());
    if (limit) this.stopShort(explained(limit, this.unfinished), scene.frame.location);
  }

  warn(message: string, location: Location, kind?: Diagnostic["kind"]): void {
    const place = `${location.file}:${location.line}:${location.column} ${kind === "leak" ? kind : message}`;
    if (!this.warnings.has(place))
      this.warnings.set(place, { severity: "warning", ...(kind && { kind }), message, location });
  }

  leaked(blocks: readonly Block[]): void {
    const bySite = new Map<Location, { name: string; bytes: number; count: number }>();
    for (const { origin, size } of blocks) {
      if (origin.storage !== "allocated" || !origin.location) continue;
      const { bytes = 0, count = 0 } = bySite.get(origin.location) ?? {};
      bySite.set(origin.location, { name: origin.name, bytes: bytes + size, count: count + 1 });
    }
    for (const [location, { name, bytes, count }] of bySite)
      this.warn(
        `leak: ${countOf(bytes, "byte")} in ${countOf(count, "block")} from \`${name}\`, never freed and out of reach at exit`,
        location,
        "leak",
      );
  }

  usedAllowance(id: string, location: Location): void {
    if (!this.allowances.has(id)) this.allowances.set(id, location);
  }

  report(budget: Budget): Report {
    const keys = [...this.outcomes.keys()];
    const found = [...this.outcomes.values()];
    const reasons = distinguish(found.map(({ trail, pass }) => (pass === this.pass ? trail : null)));
    const executed = found.map(
      ({ outcome }, index): Outcome => ({
        ...outcome,
        notes: [...outcome.notes, ...reasons[index]],
        ...(!this.reachedSoundly.has(keys[index]) && { afterUndefined: true }),
        ...(this.knowsInterleavings && !this.interleavings.has(keys[index]) && { needsWeakMemory: true }),
      }),
    );
    const inText = this.diagnostics.undefinedTexts.map(
      ({ behaviour: { id, clause, message, notes, risk }, location }): Outcome => ({
        kind: "undefined",
        id,
        clause,
        risk,
        allowance: null,
        message,
        location,
        stack: [],
        notes,
        stdout: "",
        stderr: "",
      }),
    );
    const outcomes = [...executed, ...this.passed.besides(executed), ...inText].sort(compareOutcomes);
    const diagnostics = [
      ...this.diagnostics
        .besides(outcomes.filter((each) => each.kind === "undefined"))
        .map((diagnostic) => atPragma(diagnostic, this.asked)),
      ...this.warnings.values(),
      ...(this.discarded?.warnings ?? []),
    ];
    const byOutcome = new Map(outcomes.map((outcome, index) => [outcome, index]));
    const byKey = new Map(keys.map((key, index) => [key, byOutcome.get(executed[index])]));
    const { properties } = this;
    const { limit, limitLocation } = this;
    const place = limitLocation ? ` (at ${limitLocation.file}:${limitLocation.line})` : "";
    return {
      schema: REPORT_SCHEMA,
      verdict: verdictOf(outcomes, diagnostics, properties, limit === null),
      complete: limit === null,
      limit: limit && textOfLimit(limit, place),
      ...(limitLocation && { limitLocation }),
      ...(limit && { limitKind: kindOf(limit) }),
      ...(limit?.advice && { limitAdvice: limit.advice }),
      ...(this.unfinished && { cutShort: this.unfinished }),
      covered: limit === null ? [] : this.covered,
      outcomes,
      outputs: this.outputs ?? (limit === null && !this.omittedOutcomes ? outputsAmong(outcomes) : null),
      omittedOutcomes: this.omittedOutcomes,
      properties,
      diagnostics,
      allowancesUsed: [...this.allowances].map(([id, location]) => ({ id, location })),
      assumesLayout: this.assumesLayout,
      ...(this.graph && { graph: this.graph((key) => byKey.get(key)) }),
      stats: { states: budget.states, steps: budget.steps, milliseconds: budget.milliseconds },
    };
  }
}

function kindOf(limit: Limit): Report["limitKind"] {
  return limit instanceof UnsupportedConstruct
    ? "unsupported"
    : limit instanceof HostStackExhausted
      ? "host-stack"
      : "other";
}

const causeIn = (key: string): string => key.split("\n")[0];

function keyOf(result: Result, configuration: Configuration): string {
  const cause = causeAt(result, configuration);
  return result.kind === "undefined" ? cause : `${cause}\n${keyOfOutput(configuration)}`;
}

/** All that tells an outcome from others, but its output. */
export function causeAt(result: Result, { frame, concurrency }: Configuration): string {
  if (result.kind === "deadlock" && !("spins" in result))
    return causeOf(outcomeOf(result, { frame, concurrency, stdout: Output.EMPTY, stderr: Output.EMPTY }, null, ""));
  const place = ({ file, line, column }: Location): string => `${file}:${line}:${column}`;
  if (result.kind === "undefined") {
    const { behaviour } = result;
    // A race is one fault whichever of its two accesses comes first.
    const places =
      behaviour instanceof DataRace ? behaviour.accesses.map(({ site }) => site.stack[0].location) : [frame.location];
    return `${behaviour.id} ${places.map(place).sort()}`;
  }
  const what = result.kind === "exit" ? result.status : result.kind === "abort" ? place(frame.location) : "";
  return `${result.kind} ${what}`;
}
