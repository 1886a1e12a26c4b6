/** The part that `--help` and `explain` take their text from. */
export { helpText } from "./options/help.js";

/** Defined by the build: the text of torture-tests/catalogue/ID.c, by id. */
declare const CATALOGUE_EXAMPLES_JSON: string;

export function testOfKind(id: string): string | undefined {
  return JSON.parse(CATALOGUE_EXAMPLES_JSON)[id];
}
