/** What the kinds of the library's undefined behaviour share. */
import type { Location, Note } from "../../../memory-model/location.js";

export interface InFunction {
  readonly function: string;
}

export interface Faulty<Fault> extends InFunction {
  readonly fault: Fault;
}

export function noteAt(location: Location | null | undefined, message: string): Note[] {
  return location ? [{ message, location }] : [];
}

/** The program's bytes, fit for a report: what is not printable ASCII is escaped, and long text is cut. */
export function shown(text: string): string {
  const longest = 60;
  const escaped = (character: string): string =>
    character === "\n" ? "\\n" : `\\x${character.charCodeAt(0).toString(16).padStart(2, "0")}`;
  return text.slice(0, longest).replace(/[^ -~]/g, escaped) + (text.length > longest ? "..." : "");
}

/** 7.6.1p2: each use of the floating-point environment, as `fenv-access-off` tells it. */
export const ENVIRONMENT_ACTIONS = {
  rounding: "runs under a changed rounding direction",
  flags: "tests the floating-point status flags",
  modes: "sets the floating-point modes",
};
