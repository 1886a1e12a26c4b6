/** The parts of a report that point into the source: diagnostics, outcomes that end badly, and limits. */

import type {
  CutShort,
  Diagnostic,
  Note,
  Outcome,
  Report,
  Risk,
  StackEntry,
  ThreadState,
} from "../../interpreter/index.js";
import { printable, shellQuoted } from "./escape.js";
import type { Excerpts } from "./excerpt.js";
import type { Replay } from "./outcomes.js";
import { outputSoFar } from "./output.js";
import type { Palette, Style } from "./palette.js";
import { citation, counted, grouped, indented, position } from "./prose.js";
import { Schedules, threadName } from "./schedule.js";

export type Finding = Exclude<Outcome, { kind: "exit" }>;

/** Of each severity. Later errors mostly follow from the first ones. */
const MAX_DIAGNOSTICS = 20;
/** Any more threads take one line each. */
const MAX_FULL_THREADS = 3;

function whoIs({ thread, name }: ThreadState): string {
  return `${threadName(thread)} (${name})`;
}

/** What each thread does and holds, and then the finding's other notes: those on its own line first. */
function labelsOf({ kind, location, notes, threads = [] }: Finding): Note[] {
  const labels = threads.flatMap((state) => [
    {
      message: `${whoIs(state)} ${state.message}${kind === "undefined" && state.locks.length === 0 ? ", holding no lock" : ""}`,
      location: state.location,
    },
    ...state.locks.map((lock) => ({ ...lock, message: `${threadName(state.thread)} holds ${lock.message} from here` })),
  ]);
  const isNew = (note: Note): boolean => labels.every((label) => position(label.location) !== position(note.location));
  const rank = ({ location: { file, line, column } }: Note): number =>
    file !== location.file
      ? Number.MAX_SAFE_INTEGER
      : line !== location.line
        ? line
        : column === location.column
          ? -1
          : 0;
  return [...labels, ...notes.filter(isNew)].sort((a, b) => rank(a) - rank(b));
}

function callLines(stack: readonly StackEntry[]): string[] {
  const width = Math.min(24, Math.max(...stack.map((entry) => entry.function.length)));
  return stack.map((entry) => `${printable(entry.function).padEnd(width)} at ${position(entry.location)}`);
}

export class Findings {
  readonly schedules: Schedules;

  constructor(
    readonly excerpts: Excerpts,
    readonly palette: Palette,
  ) {
    this.schedules = new Schedules(excerpts, palette);
  }

  diagnostics(all: readonly Diagnostic[]): string[][] {
    const seen = { error: 0, warning: 0 };
    const blocks = all.filter(({ severity }) => ++seen[severity] <= MAX_DIAGNOSTICS).map((one) => this.diagnostic(one));
    for (const [severity, count] of Object.entries(seen)) {
      if (count <= MAX_DIAGNOSTICS) continue;
      blocks.push([`and ${counted(count - MAX_DIAGNOSTICS, `more ${severity}`)}; --format json lists them all`]);
    }
    return blocks;
  }

  private diagnostic({ severity, message, clause, location, notes = [] }: Diagnostic): string[] {
    const { bold, dim, red, yellow } = this.palette;
    const style = severity === "error" ? red : yellow;
    const cited = clause === undefined ? "" : dim(` (${citation(clause)})`);
    const excerpt = this.excerpts.render(location === undefined ? null : { location, style }, notes);
    return [`${bold(`${style(`${severity}:`)} ${printable(message)}`)}${cited}`, ...excerpt];
  }

  private styleOf(outcome: Outcome): Style {
    return outcome.kind === "exit"
      ? this.palette.green
      : outcome.kind === "diverges"
        ? this.palette.yellow
        : this.palette.red;
  }

  title(outcome: Outcome): string {
    const weak = outcome.needsWeakMemory ? ` ${this.palette.yellow("(needs weak memory)")}` : "";
    const after = outcome.afterUndefined && outcome.kind !== "undefined";
    return this.name(outcome) + weak + (after ? ` ${this.palette.yellow("(after undefined behaviour)")}` : "");
  }

  private name(outcome: Outcome): string {
    const heading = (text: string): string => this.palette.bold(this.styleOf(outcome)(text));
    switch (outcome.kind) {
      case "exit":
        return heading(`exit ${outcome.status}`);
      case "abort":
        return heading(outcome.assertion ? "abort: failed assertion" : "abort");
      case "diverges":
      case "deadlock":
        return heading(outcome.kind);
      case "undefined":
        return `${heading(`undefined behaviour: ${outcome.id}`)} ${this.palette.dim(`(${citation(outcome.clause)})${riskOf(outcome)}`)}`;
    }
  }

  /** What happened, where, and through which calls. */
  account(finding: Finding): string[] {
    const { threads = [], notes, location } = finding;
    const subject = { location, style: this.styleOf(finding), within: finding.stack[0]?.function };
    let places: string[];
    if (threads.length === 0) {
      places = [...this.excerpts.render(subject, notes), ...this.stack(finding)];
    } else if (threads.length > MAX_FULL_THREADS) {
      places = threads.map((state) => `${position(state.location)}: ${printable(`${whoIs(state)} ${state.message}`)}`);
    } else {
      const stacks = threads.flatMap((state) => this.stack(state, `stack of ${threadName(state.thread)}:`));
      places = [...this.excerpts.render(subject, labelsOf(finding)), ...stacks];
    }
    return [this.palette.bold(printable(finding.message)), ...places, ...this.schedules.of(finding)];
  }

  private stack(
    { stack, omittedCalls = 0 }: Pick<Finding, "stack" | "omittedCalls">,
    title: string = "stack:",
  ): string[] {
    if (stack.length < 2) return [];
    const { dim } = this.palette;
    const calls = callLines(stack);
    if (omittedCalls > 0)
      calls.splice(Math.ceil(calls.length / 2), 0, dim(`... ${counted(omittedCalls, "more call")}`));
    const lines: string[] = [];
    for (let first = 0, next = 0; first < calls.length; first = next) {
      while (calls[next] === calls[first]) next++;
      const times = next - first > 1 ? dim(` (${grouped(next - first)} times)`) : "";
      lines.push(`${first === 0 ? dim(title) : " ".repeat(title.length)} ${calls[first]}${times}`);
    }
    return lines;
  }

  private foldedStack({ stack, omitted }: CutShort): string[] {
    if (stack.length < 2) return [];
    const { dim } = this.palette;
    const lines = callLines(stack).flatMap((line, index) => {
      const { calls = 0, times = 0 } = stack[index].repeat ?? {};
      const repeats = calls > 1 ? ` (these ${calls} calls, ${grouped(times)} times)` : ` (${grouped(times)} times)`;
      const gap = index === omitted?.before ? [dim(`... ${counted(omitted.calls, "more call")}`)] : [];
      return [...gap, times > 1 ? line + dim(repeats) : line];
    });
    return [`${dim("stack:")} ${lines[0]}`, ...indented(lines.slice(1), "stack: ".length)];
  }

  /** Why a search or a run stopped short; `heading` says which it was. */
  limit(heading: string, { limit, limitLocation, cutShort }: Report, replay?: Replay): string[] {
    const { palette } = this;
    const { bold, dim, yellow } = palette;
    const location = limitLocation ?? cutShort?.location;
    const lines = [
      bold(limit === null ? yellow(heading) : `${yellow(`${heading}:`)} ${printable(limit)}`),
      ...(cutShort && !limitLocation
        ? [`the first that was cut short was here${cutShort.runaway ? `, in runaway ${cutShort.runaway}` : ""}`]
        : []),
      ...(location === undefined ? [] : this.excerpts.render({ location, style: yellow }, [])),
    ];
    if (!cutShort) return lines;
    const { stdout, stderr, witness } = cutShort;
    return [
      ...lines,
      ...this.foldedStack(cutShort),
      ...outputSoFar("stdout", stdout, palette),
      ...outputSoFar("stderr", stderr, palette),
      ...(replay && witness !== undefined ? [`${dim("replay:")} ${replay(shellQuoted(witness))}`] : []),
    ];
  }

  /** What the outcomes rest on, beyond the standard. */
  assumptions({ allowancesUsed, assumesLayout }: Report): string[][] {
    const { bold, cyan } = this.palette;
    const note = bold(cyan("note:"));
    const blocks = allowancesUsed.map(({ id, location }) => [
      `${note} the program relies on --allow ${id}, first here`,
      ...this.excerpts.render({ location, style: cyan }, []),
    ]);
    if (assumesLayout) blocks.push([`${note} the program looks at an address, so this holds for one layout of memory`]);
    return blocks;
  }
}

/** How to get past a finding, if that can be done. A report of an earlier release does not say. */
export function waysOn(outcome: Outcome | undefined, { dim }: Palette): string[] {
  if (outcome?.kind !== "undefined") return [];
  const { allowance, passable } = outcome;
  const ways = [...(passable ? ["--keep-going"] : []), ...(allowance ? [`--allow ${printable(allowance)}`] : [])];
  return ways.length === 0 ? [] : [`${dim(passable ? "to see past it:" : "to accept it:")} ${ways.join(", or ")}`];
}

/** A report of an earlier release has no risks. */
export function riskOf({ risk }: { readonly risk?: Risk }): string {
  return risk ? ` [${printable(risk)} risk]` : "";
}
