/** Gathers what executions came to, and makes the report. */
import type { Block } from "../memory-model/block.js";
import { Hasher } from "../memory-model/hasher.js";
import type { Location } from "../memory-model/location.js";
import type { UndefinedId } from "../semantics/catalogue/index.js";
import type { Diagnostic, Diagnostics, Incomplete } from "../semantics/diagnostics.js";
import type { Configuration } from "../semantics/dynamic/configuration.js";
import { countOf } from "../semantics/dynamic/descriptions.js";
import type { Frame } from "../semantics/dynamic/frame.js";
import type { Cause } from "../semantics/dynamic/machine.js";
import type { Budget } from "./budget.js";
import { decodeOutput } from "./byte-strings.js";
import { type Outcome, REPORT_SCHEMA, type Report, type StackEntry, type Verdict } from "./report.js";
import { distinguish, type Trail } from "./trail.js";

export type Result = Extract<Cause, { kind: "exit" | "abort" | "undefined" }> | { readonly kind: "diverges" };
export type Remains = Pick<Configuration, "frame" | "stdout" | "stderr">;

const KIND_ORDER: readonly Outcome["kind"][] = ["exit", "abort", "diverges", "undefined"];
const STACK_ENDS = 24;

export class Findings {
  private readonly outcomes = new Map<string, { outcome: Outcome; trail: Trail; pass: number }>();
  private readonly warnings = new Map<string, Diagnostic>();
  private readonly allowances = new Map<string, Location>();
  /** Counts the times that the search has started again. */
  private pass = 0;
  assumesLayout = false;
  hasUndefined = false;
  limit: { readonly message: string; readonly location?: Location } | null = null;

  constructor(readonly diagnostics: Diagnostics) {}

  get count(): number {
    return this.outcomes.size;
  }

  /** Returns whether the outcome is new. One fault reached along many paths is one outcome. */
  add(result: Result, remains: Remains, trail: Trail, witness: () => string): boolean {
    const { file, line, column } = remains.frame.location;
    const output = new Hasher();
    remains.stdout.addTo(output);
    remains.stderr.addTo(output);
    const what = result.kind === "exit" ? result.status : result.kind === "diverges" ? "" : `${file}:${line}:${column}`;
    const key = `${result.kind} ${what} ${result.kind === "undefined" ? result.behaviour.id : [output.a, output.b, output.c]}`;
    const known = this.outcomes.get(key);
    // The first witness is the shortest, but only trails of one pass can be compared.
    if (known?.pass !== this.pass)
      this.outcomes.set(key, {
        outcome: known?.outcome ?? outcomeOf(result, remains, witness()),
        trail,
        pass: this.pass,
      });
    this.hasUndefined ||= result.kind === "undefined";
    return known === undefined;
  }

  /** With more orders to choose from, a state that seemed to diverge may have a way out. */
  beginPass(): void {
    this.pass++;
    this.forgetDivergence();
  }

  forgetDivergence(): void {
    for (const [key, { outcome }] of this.outcomes) if (outcome.kind === "diverges") this.outcomes.delete(key);
  }

  stopShort({ message, location }: Pick<Incomplete, "message" | "location">, reached?: Location): void {
    this.limit ??= { message, location: location ?? reached };
  }

  warn(message: string, location: Location, key: string = message): void {
    const place = `${location.file}:${location.line}:${location.column} ${key}`;
    if (!this.warnings.has(place)) this.warnings.set(place, { severity: "warning", message, location });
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

  usedAllowance(id: UndefinedId | string, location: Location): void {
    if (!this.allowances.has(id)) this.allowances.set(id, location);
  }

  report(budget: Budget): Report {
    const found = [...this.outcomes.values()];
    const reasons = distinguish(found.map(({ trail, pass }) => (pass === this.pass ? trail : null)));
    const executed = found.map(
      ({ outcome }, index): Outcome => ({ ...outcome, notes: [...outcome.notes, ...reasons[index]] }),
    );
    const inText = this.diagnostics.undefinedTexts.map(
      ({ behaviour: { id, clause, message, notes }, location }): Outcome => ({
        kind: "undefined",
        id,
        clause,
        message,
        location,
        stack: [],
        notes,
        stdout: "",
        stderr: "",
      }),
    );
    const outcomes = [...executed, ...inText].sort(compareOutcomes);
    const diagnostics = [...this.diagnostics.messages, ...this.warnings.values()];
    const { limit } = this;
    const place = limit?.location ? ` (at ${limit.location.file}:${limit.location.line})` : "";
    return {
      schema: REPORT_SCHEMA,
      verdict: verdictOf(outcomes, diagnostics, limit === null),
      complete: limit === null,
      limit: limit?.message.replace(/(; [^;]*)?$/, (advice) => place + advice) ?? null,
      ...(limit?.location && { limitLocation: limit.location }),
      outcomes,
      properties: [],
      diagnostics,
      allowancesUsed: [...this.allowances].map(([id, location]) => ({ id, location })),
      assumesLayout: this.assumesLayout,
      stats: { states: budget.states, steps: budget.steps, milliseconds: budget.milliseconds },
    };
  }
}

function verdictOf(outcomes: readonly Outcome[], diagnostics: readonly Diagnostic[], complete: boolean): Verdict {
  if (diagnostics.some(({ severity }) => severity === "error")) return "invalid";
  if (outcomes.some(({ kind }) => kind === "undefined")) return "undefined";
  if (outcomes.some(({ kind }) => kind === "abort")) return "failed";
  return complete ? "defined" : "incomplete";
}

function compareOutcomes(a: Outcome, b: Outcome): number {
  const keyOf = (outcome: Outcome): (string | number)[] => {
    const what =
      outcome.kind === "exit"
        ? [outcome.status]
        : [outcome.location.file, outcome.location.line, outcome.location.column];
    return [
      KIND_ORDER.indexOf(outcome.kind),
      ...what,
      outcome.kind === "undefined" ? outcome.id : outcome.stdout,
      outcome.stderr,
    ];
  };
  const [first, second] = [keyOf(a), keyOf(b)];
  const differing = first.findIndex((part, index) => part !== second[index]);
  return differing < 0 ? 0 : first[differing] < second[differing] ? -1 : 1;
}

function outcomeOf(result: Result, { frame, stdout, stderr }: Remains, witness: string): Outcome {
  const [out, err] = [decodeOutput(stdout.text()), decodeOutput(stderr.text())];
  const observed = {
    stdout: out.text,
    ...(out.base64 && { stdoutBase64: out.base64 }),
    stderr: err.text,
    ...(err.base64 && { stderrBase64: err.base64 }),
    witness,
  };
  if (result.kind === "exit") return { kind: "exit", status: result.status, notes: [], ...observed };
  const place = { location: frame.location, ...stackOf(frame) };
  if (result.kind === "diverges")
    return { kind: "diverges", message: "the program runs for ever", ...place, notes: [], ...observed };
  if (result.kind === "abort")
    return {
      kind: "abort",
      ...(result.assertion && { assertion: true }),
      message: result.message,
      ...place,
      notes: [],
      ...observed,
    };
  const { id, clause, message, notes } = result.behaviour;
  return { kind: "undefined", id, clause, message, ...place, notes, ...observed };
}

function stackOf(top: Frame): { stack: StackEntry[]; omittedCalls?: number } {
  const stack: StackEntry[] = [];
  for (let frame = top; frame.caller; frame = frame.caller)
    if (top.depth - frame.depth < STACK_ENDS || frame.depth <= STACK_ENDS)
      stack.push({ function: frame.routine.symbol.name, location: frame.location });
  return top.depth > stack.length ? { stack, omittedCalls: top.depth - stack.length } : { stack };
}
