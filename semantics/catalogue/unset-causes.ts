/** Why an object has no value, when more can be said than that nothing was stored in it. */
import type { Location, Note } from "../../memory-model/location.js";
import type { Place } from "../core/terms.js";
import { adviceOnAddress } from "./library/formats.js";
import { shown } from "./library/wording.js";

const SHORTFALLS = {
  "no input": "standard input is empty",
  "end of input": "standard input had ended",
  "end of file": "the file had ended",
  "end of string": "the string had ended",
  "short read": "it read fewer bytes than it was asked for",
  error: "the input could not be read",
};

/** Why a function of input stored less than it was asked to. `found` is the code of a character. */
export type Shortfall =
  | { readonly kind: keyof typeof SHORTFALLS }
  | { readonly kind: "mismatch"; readonly directive: string; readonly found: number };

/** `actor` is the function of the library, and `location` its call. */
export type UnsetCause = { readonly actor: string; readonly location: Location } & (
  | { readonly kind: "unfilled"; readonly why: Shortfall }
  /** The object is an argument of the call, where its address was meant. */
  | { readonly kind: "passed by value"; readonly place: Place }
  /** The object is a pointer through which the call would store. */
  | { readonly kind: "points nowhere" }
  /** The object is the byte after the characters of a string. */
  | { readonly kind: "unterminated" }
);

function describeShortfall(why: Shortfall): string {
  if (why.kind !== "mismatch") return SHORTFALLS[why.kind];
  const found = why.found < 0x80 ? `\`${shown(String.fromCharCode(why.found))}\`` : "a character beyond ASCII";
  return `the input did not match \`${why.directive}\` at ${found}`;
}

/** The end of a message. */
export function describeCause(cause: UnsetCause | undefined): string {
  switch (cause?.kind) {
    case "unfilled":
      return `; \`${cause.actor}\` stored nothing there, because ${describeShortfall(cause.why)}`;
    case "passed by value":
      return `; \`${cause.actor}\` needs its address, so ${adviceOnAddress(cause.place)}`;
    case "points nowhere":
      return `; \`${cause.actor}\` stores where it points, so make it an array, or point it at an object first`;
    case "unterminated":
      return "; the characters before it need a `'\\0'` to end the string";
    default:
      return "";
  }
}

function adviceOn(actor: string, why: Shortfall): string {
  const give = { "no input": "input", "end of input": "more input" }[why.kind as string];
  const check = `check what \`${actor}\` returns`;
  return give ? `give it ${give} (by \`--stdin FILE\`, a pipe or the playground's Input box), and ${check}` : check;
}

/** The warning for a call that has failed unnoticed, and left an object as it was. */
export function describeUnnoticed(actor: string, why: Shortfall): string {
  return `\`${actor}\` stored nothing, because ${describeShortfall(why)}, so an old value stays; ${adviceOn(actor, why)}`;
}

export function causeNotes(cause: UnsetCause | undefined): Note[] {
  if (cause?.kind !== "unfilled") return [];
  return [{ message: adviceOn(cause.actor, cause.why), location: cause.location }];
}
