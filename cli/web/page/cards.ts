/** The parts of the stepper that are text: the redex or the ending, the forks, and the small cells. */
import type {
  AccessSets,
  ContinuationItem,
  Ending,
  ForkView,
  KindOfUndefinedBehaviour,
  Note,
  RedexView,
} from "../../../interpreter/index.js";
import { outcomeTitle } from "../../graph/picture.js";
import { printable, printableLines } from "../../text/escape.js";
import { citation } from "../../text/prose.js";
import { button, type Child, code, element, limitText, lineText, placeOf, prose, withAttributes } from "./dom.js";
import { term } from "./glossary.js";

const MOST_ITEMS = 8;

/** A link to its place in the manual, whose pages the build puts beside this one. */
function clauseOf(clause: string, address: string): HTMLElement {
  return withAttributes(element("a.clause", citation(clause)), {
    href: address,
    target: "_blank",
    title: "Open in the manual",
  });
}

export function redexCard({ rule, clause, text, result, location }: RedexView, thread: number | null): HTMLElement {
  const heading = element(
    "div.heading",
    element(
      "span.eyebrow",
      "Next ",
      term("rule"),
      thread !== null && !rule.startsWith("thread") && `, in thread ${thread}`,
    ),
    element("strong", ...prose(rule)),
    clauseOf(clause, `semantics.html#${clause}`),
    placeOf(location),
  );
  const rewrite = element(
    "div.rewrite",
    element("code.redex", printable(text)),
    result !== null && " → ",
    result !== null && code(result),
  );
  return element("div.card", heading, rewrite);
}

export function endingCard(ending: Ending, kind: KindOfUndefinedBehaviour | undefined): HTMLElement {
  const card = (tone: string, eyebrow: string, heading: readonly Child[], ...body: readonly Child[]): HTMLElement =>
    element(`div.card.${tone}`, element("div.heading", element("span.eyebrow", eyebrow), ...heading), ...body);
  if ("limit" in ending)
    return card("cut", "Stopped", [], element("p", ...prose(limitText(ending.limit, ending.advice))));
  const { outcome } = ending;
  const title = element("strong", outcomeTitle(outcome));
  if (outcome.kind === "exit")
    return card(
      "exit",
      "The end",
      [title],
      element("div.rewrite", `The program has exited with status ${outcome.status}.`),
    );
  const message = element("p", ...prose(outcome.message));
  if (outcome.kind !== "undefined") return card(outcome.kind, "The end", [title], message);
  const note = ({ message, location }: Note): HTMLElement =>
    element("li", ...prose(message.replace(/ here$/, "")), " ", element("span.place", `at ${lineText(location)}`));
  const why =
    kind &&
    element(
      "details",
      element("summary", "Why, and how to fix it"),
      element("p", ...prose(kind.explanation)),
      element("p", ...prose(kind.fix)),
    );
  return card(
    "undefined",
    "Undefined behaviour",
    [title, clauseOf(outcome.clause, `undefined-behaviour.html#${outcome.id}`)],
    message,
    element("ul.notes", ...outcome.notes.map(note)),
    why,
  );
}

export function forkCards(
  forks: readonly ForkView[],
  onChoose: (fork: number, alternative: number) => void,
): HTMLElement[] {
  if (forks.length === 0)
    return [
      element(
        "div.fork",
        element("span.eyebrow", "No ", term("fork")),
        element("span.dim", "Nothing else can happen next."),
      ),
    ];
  return forks.map(({ alternatives, count, taken, matters }, fork) => {
    const choices = alternatives.map(({ message, location, isOfThread }, index) => {
      const place = isOfThread && element("span.place", ` ${lineText(location)}`);
      const node = button(".choice", () => onChoose(fork, index), ...prose(message), place);
      return withAttributes(node, { "aria-pressed": index === taken, id: `choice-${fork}-${index}` });
    });
    const more = count > alternatives.length && element("span.dim", `and ${count - alternatives.length} more`);
    const eyebrow = element("span.eyebrow", term("fork"), matters ? ": pick one" : ": either order, same result");
    return element(`div.fork.${matters ? "matters" : ""}`, eyebrow, ...choices, more);
  });
}

export function continuationItems(items: readonly ContinuationItem[]): Child[] {
  if (items.length === 0) return [element("li.dim", "nothing")];
  const inCaller = (index: number): boolean => index > 0 && items[index].function !== items[index - 1].function;
  const item = ({ text, function: name }: ContinuationItem, index: number): HTMLElement =>
    text.includes("□")
      ? element(
          "li",
          element(
            "code",
            ...printable(text)
              .split(/(□)/)
              .map((part) => (part === "□" ? term("hole", part) : part)),
          ),
          inCaller(index) && element("span.place", ` in ${printable(name)}`),
        )
      : element("li.dim", printable(text));
  return [...items.slice(0, MOST_ITEMS).map(item), items.length > MOST_ITEMS && element("li.dim", "…")];
}

export function accessRows(accesses: AccessSets): Child[] {
  return Object.entries({ read: accesses.read, written: accesses.written, "to store": accesses.pending }).flatMap(
    ([name, notes]) => {
      const chips = [...new Set(notes.map(({ message }) => message))].map(code);
      return [element("dt", name), element("dd", ...(chips.length > 0 ? chips : [element("span.dim", "none")]))];
    },
  );
}

export function outputText(stdout: string, stderr: string): Child[] {
  if (stdout + stderr === "") return [element("span.dim", "nothing yet")];
  return [printableLines(stdout), stderr !== "" && element("span.stderr", printableLines(stderr))];
}
