/** The words of the stepper, each explained where it stands. */
import { byId, element, fill, prose, withAttributes } from "./dom.js";

const TERMS = {
  rule: [
    "A rule is the smallest step of a C program: one read, one operator, one store or one call. " +
      "The highlighted code is what it works on, and `→` shows the value that it gives.",
    "Each rule comes from a clause of the C standard, whose number links to the manual.",
  ],
  continuation: [
    "The continuation is what is left to do once the highlighted code has its value. The first line comes next, " +
      "and the calls that are still waiting come last.",
    "In `return 2 * f(3);`, while `f` runs, it is `2 * □` and then `return □;`.",
  ],
  hole: [
    "The hole `□` is the place that waits for a value. The highlighted code fills the first hole, the result of that line fills the next, and so on.",
  ],
  fork: [
    "At a fork C leaves open what happens next, such as which operand or which thread goes first. A correct program must work on every branch.",
  ],
  accesses: [
    "What this expression has read and written so far, and the stores that it has yet to make.",
    "To write an object and also use it, with nothing that puts the two in order, is undefined: `i++ + i`.",
  ],
  indeterminate: ["Nothing has been stored there yet. It is not zero, and using it is undefined."],
} as const;

type Term = keyof typeof TERMS;

const MARGIN = 8;

/** A word that shows its explanation when it is pressed. */
export function term(name: Term, text: string = name): HTMLElement {
  return withAttributes(element("button.term", text), { type: "button", "data-term": name });
}

function explain(word: HTMLElement): void {
  const note = byId("explanation");
  fill(note, ...TERMS[word.dataset.term as Term].map((paragraph) => element("p", ...prose(paragraph))));
  note.showPopover();
  const { left, top, bottom } = word.getBoundingClientRect();
  const { offsetWidth: width, offsetHeight: height } = note;
  const y = bottom + height + 2 * MARGIN > innerHeight ? top - height - MARGIN : bottom + MARGIN;
  const x = Math.max(MARGIN, Math.min(left, document.documentElement.clientWidth - width - MARGIN));
  Object.assign(note.style, { left: `${x + scrollX}px`, top: `${y + scrollY}px` });
}

export function explainTerms(): void {
  addEventListener("click", ({ target }) => {
    const word = (target as Element).closest<HTMLElement>("[data-term]");
    if (word) explain(word);
  });
}
