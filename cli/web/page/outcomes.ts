/** The report of a search: its verdict, its diagnostics, and the list of outcomes. */
import type { CutShort, Diagnostic, Location, Outcome, Report } from "../../../interpreter/index.js";
import { outcomeTitle } from "../../graph/picture.js";
import { decodeOutput, printableLines } from "../../text/escape.js";
import { counted, duration, grouped, position } from "../../text/prose.js";
import { button, type Child, element, fill, limitText, lineText, placeOf, prose, withAttributes } from "./dom.js";
import type { Finding } from "./editor.js";

const PAGE = 50;
const LONGEST_OUTPUT = 2000;
const MOST_LINES = 8;
const MOST_CALLS = 4;

/** In place of the index of an outcome: the execution that was stopped. */
export const CUT_SHORT = -2;

export function findingsOf({ diagnostics, outcomes, limit, limitKind, limitLocation }: Report): Finding[] {
  const stopped = limit !== null &&
    limitKind === "unsupported" &&
    limitLocation && { message: limit, location: limitLocation };
  return [
    ...diagnostics.flatMap(({ severity, message, location }) => (location ? [{ severity, message, location }] : [])),
    ...outcomes.slice(-4 * PAGE).flatMap((outcome): Finding[] => {
      if (outcome.kind === "exit") return [];
      const severity = outcome.kind === "diverges" ? "warning" : "error";
      const places = [outcome.location, ...(outcome.threads ?? []).map(({ location }) => location)];
      const distinct = new Map(places.map((location) => [position(location), location]));
      return [...distinct.values()].map((location) => ({
        severity,
        message: `${outcomeTitle(outcome)}: ${outcome.message}`,
        location,
      }));
    }),
    ...(stopped ? [{ severity: "warning" as const, ...stopped }] : []),
  ];
}

/** What the list of outcomes does not tell by itself. */
export function remarksOn({ covered, outputs, outcomes, omittedOutcomes }: Report): string[] {
  const isEvident = !omittedOutcomes && (Number(outputs) <= 1 || outputs === `${outcomes.length}`);
  const count = outputs === "infinite" ? "infinitely many" : grouped(outputs ?? 0);
  const many = outputs === "1" ? "all have the same output" : `have ${count} different outputs`;
  return [
    ...(covered.length > 0 ? [`It did cover ${covered.join("; ")}.`] : []),
    ...(outputs === null || isEvident ? [] : [`The executions that end ${many}.`]),
    ...(omittedOutcomes
      ? ["Not every outcome is listed: there is each failure, and an example of each exit status."]
      : []),
  ];
}

export function summaryOf(report: Report): Child[] {
  const { verdict, outcomes, complete, limit, limitAdvice, stats, cutShort, omittedOutcomes } = report;
  const pill = element(`span.pill.${verdict}`, verdict);
  if (verdict === "invalid") return [pill, "This is not a valid C program."];
  const faults = outcomes.filter(({ kind }) => kind === "undefined").length;
  const count = `${complete && !omittedOutcomes ? "" : "At least "}${counted(outcomes.length, "outcome")}`;
  const found = outcomes.length === 0 && !complete ? "No outcome so far" : count;
  const undefinedOnes =
    faults === 0 ? "" : outcomes.length === 1 ? ", which is undefined" : `, ${grouped(faults)} undefined`;
  // What a runaway is told to check is no flag of the command line.
  const reason = limit !== null && (cutShort?.runaway === "recursion" ? limit : limitText(limit, limitAdvice));
  const why = [
    reason && element("span.limit", "Stopped early: ", ...prose(reason), "."),
    ...remarksOn(report).map((remark) => element("span.note", ...prose(remark))),
  ];
  const cost = element("span.cost", `${counted(stats.states, "state")}, ${duration(stats.milliseconds)}`);
  return [pill, element("strong", found + undefinedOnes), cost, ...why];
}

/** The first lines as they were written. Their ends are marked, since outputs may differ in nothing else. */
function outputOf(text: string, stream: "stdout" | "stderr", hasMore = false): Child {
  if (text === "") return null;
  const lines = text
    .slice(0, LONGEST_OUTPUT)
    .split(/(?<=\n)/)
    .slice(0, MOST_LINES);
  const shown = lines.flatMap((line) =>
    line.endsWith("\n") ? [printableLines(line.slice(0, -1)), element("span.newline"), "\n"] : [printableLines(line)],
  );
  const more = (hasMore || lines.join("").length < text.length) && element("span.dim", "…");
  return element(
    `span.prints.${stream}`,
    element("span.dim", stream === "stdout" ? "prints" : "stderr"),
    element("samp", ...shown, more),
  );
}

export class OutcomeList {
  private readonly buttons = new Map<number, HTMLElement>();
  private selected = -1;

  constructor(
    private readonly list: HTMLElement,
    private readonly onOutcome: (index: number) => void,
    private readonly onPlace: (location: Location) => void,
  ) {}

  clear(): void {
    this.buttons.clear();
    this.selected = -1;
    fill(this.list);
  }

  show(report: Report, most = PAGE): void {
    const { outcomes, diagnostics } = report;
    // What went wrong comes first, under the number that it has in the graph.
    const indices = [...outcomes.keys()].sort(
      (a, b) => Number(outcomes[a].kind === "exit") - Number(outcomes[b].kind === "exit"),
    );
    const order = outcomes.length > 4 ? indices : [...outcomes.keys()];
    this.buttons.clear();
    if (report.cutShort) this.buttons.set(CUT_SHORT, this.cutShort(report.cutShort));
    for (const index of order.slice(0, most)) this.buttons.set(index, this.outcome(outcomes[index], index));
    const more =
      outcomes.length > most
        ? [button(".more", () => this.show(report, 4 * most), `Show more of the ${grouped(outcomes.length)} outcomes`)]
        : [];
    const items = [
      ...this.buttons.values(),
      ...more,
      ...diagnostics
        .toSorted((a, b) => a.severity.localeCompare(b.severity))
        .slice(0, PAGE)
        .map((diagnostic) => this.diagnostic(diagnostic)),
    ];
    fill(this.list, ...items.map((item) => element("li", item)));
    this.select(this.selected);
  }

  select(index: number): void {
    this.selected = index;
    this.buttons.forEach((node, at) => void withAttributes(node, { "aria-pressed": at === index }));
  }

  private outcome(outcome: Outcome, index: number): HTMLElement {
    const isExit = outcome.kind === "exit";
    const heading = element(
      "span.heading",
      element("strong", outcomeTitle(outcome)),
      !isExit && placeOf(outcome.location),
      outcome.needsWeakMemory && element("span.tag", "needs weak memory"),
      outcome.kind === "undefined" && element("span.tag", `${outcome.risk} risk`),
      outcome.kind !== "undefined" && outcome.afterUndefined && element("span.tag", "after undefined behaviour"),
    );
    const body = element(
      "span.body",
      heading,
      !isExit && element("span.message", ...prose(outcome.message)),
      outputOf(decodeOutput(outcome.stdout, outcome.stdoutBase64), "stdout"),
      outputOf(decodeOutput(outcome.stderr, outcome.stderrBase64), "stderr"),
    );
    const action = element("span.action", outcome.witness === undefined ? "show" : "step through");
    return button(
      `.outcome.${outcome.kind}`,
      () => this.onOutcome(index),
      element("span.number", `${index + 1}`),
      body,
      action,
    );
  }

  private cutShort({ runaway, location, depth, stack, stdout, stderr, witness }: CutShort): HTMLElement {
    const heading = element(
      "span.heading",
      element("strong", runaway ? `runaway ${runaway}` : "cut short"),
      placeOf(location),
      depth > MOST_CALLS && element("span.tag", `${counted(depth, "call")} deep`),
    );
    const calls = stack.slice(0, MOST_CALLS).map(({ function: name, location, repeat }) => {
      const cycle = repeat && repeat.calls > 1 ? `a cycle of ${repeat.calls} calls, ` : "";
      return `\`${name}\` at ${lineText(location)}${repeat ? ` (${cycle}${grouped(repeat.times)} times)` : ""}`;
    });
    const where = `It was in ${calls.join(", called from ")}${stack.length > MOST_CALLS ? ", and so on" : ""}.`;
    const body = element(
      "span.body",
      heading,
      calls.length > 0 && element("span.message", ...prose(where)),
      outputOf(stdout.start, "stdout", stdout.omittedBytes > 0),
      outputOf(stderr.start, "stderr", stderr.omittedBytes > 0),
    );
    const action = element("span.action", witness === undefined ? "step through a run" : "step through");
    return button(".outcome.cut", () => this.onOutcome(CUT_SHORT), element("span.number", "…"), body, action);
  }

  private diagnostic({ severity, message, location, notes = [] }: Diagnostic): HTMLElement {
    const heading = element("span.heading", element("strong", severity), location && placeOf(location));
    const body = element(
      "span.body",
      heading,
      element("span.message", ...prose(message)),
      ...notes.map((note) => element("span.note", ...prose(note.message), " ", placeOf(note.location))),
    );
    return button(`.outcome.${severity}`, () => location && this.onPlace(location), element("span.number", "!"), body);
  }
}
