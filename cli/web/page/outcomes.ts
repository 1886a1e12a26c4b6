/** The report of a search: its verdict, its diagnostics, and the list of outcomes. */
import type { Diagnostic, Location, Outcome, Report } from "../../../interpreter/index.js";
import { outcomeTitle } from "../../graph/picture.js";
import { decodeOutput, quoted } from "../../text/escape.js";
import { counted, duration, grouped } from "../../text/prose.js";
import { button, type Child, element, fill, limitText, prose, withAttributes } from "./dom.js";
import type { Finding } from "./editor.js";

const PAGE = 50;
const LONGEST_OUTPUT = 160;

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
      const distinct = new Map(places.map((location) => [`${location.line}:${location.column}`, location]));
      return [...distinct.values()].map((location) => ({
        severity,
        message: `${outcomeTitle(outcome)}: ${outcome.message}`,
        location,
      }));
    }),
    ...(stopped ? [{ severity: "warning" as const, ...stopped }] : []),
  ];
}

export function summaryOf({ verdict, outcomes, complete, limit, limitAdvice, stats }: Report): Child[] {
  const pill = element(`span.pill.${verdict}`, verdict);
  if (verdict === "invalid") return [pill, "This is not a valid C program."];
  const faults = outcomes.filter(({ kind }) => kind === "undefined").length;
  const count = `${complete ? "" : "At least "}${counted(outcomes.length, "outcome")}`;
  const found = outcomes.length === 0 && !complete ? "No outcome so far" : count;
  const undefinedOnes =
    faults === 0 ? "" : outcomes.length === 1 ? ", which is undefined" : `, ${grouped(faults)} undefined`;
  const why =
    limit === null ? [] : [element("span.limit", "Stopped early: ", ...prose(limitText(limit, limitAdvice)), ".")];
  const cost = element("span.cost", `${counted(stats.states, "state")}, ${duration(stats.milliseconds)}`);
  return [pill, element("strong", found + undefinedOnes), cost, ...why];
}

function outputOf(outcome: Outcome): Child {
  const text = decodeOutput(outcome.stdout, outcome.stdoutBase64);
  if (text === "") return null;
  return element(
    "span.prints",
    "prints ",
    element("code", quoted(text.slice(0, LONGEST_OUTPUT)), text.length > LONGEST_OUTPUT && "…"),
  );
}

export class OutcomeList {
  private buttons: HTMLElement[] = [];
  private selected = -1;

  constructor(
    private readonly list: HTMLElement,
    private readonly onOutcome: (index: number) => void,
    private readonly onPlace: (location: Location) => void,
  ) {}

  clear(): void {
    this.buttons = [];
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
    this.buttons = [];
    const rows = order.slice(0, most).map((index) => {
      this.buttons[index] = this.outcome(outcomes[index], index);
      return this.buttons[index];
    });
    const more =
      outcomes.length > most
        ? [button(".more", () => this.show(report, 4 * most), `Show more of the ${grouped(outcomes.length)} outcomes`)]
        : [];
    const items = [
      ...rows,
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
      !isExit && element("span.place", `line ${outcome.location.line}`),
      outcome.needsWeakMemory && element("span.tag", "needs weak memory"),
      outcome.kind === "undefined" && element("span.tag", `${outcome.risk} risk`),
      outcome.kind !== "undefined" && outcome.afterUndefined && element("span.tag", "after undefined behaviour"),
      outputOf(outcome),
    );
    const body = element("span.body", heading, !isExit && element("span.message", ...prose(outcome.message)));
    const action = element("span.action", outcome.witness === undefined ? "show" : "step through");
    return button(
      `.outcome.${outcome.kind}`,
      () => this.onOutcome(index),
      element("span.number", `${index + 1}`),
      body,
      action,
    );
  }

  private diagnostic({ severity, message, location }: Diagnostic): HTMLElement {
    const heading = element(
      "span.heading",
      element("strong", severity),
      location && element("span.place", `line ${location.line}`),
    );
    const body = element("span.body", heading, element("span.message", ...prose(message)));
    return button(`.outcome.${severity}`, () => location && this.onPlace(location), element("span.number", "!"), body);
  }
}
