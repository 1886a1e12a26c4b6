import type { Location } from "../../../memory-model/location.js";
import { Incomplete } from "../../diagnostics.js";

/** How deeply brackets, statements, and the operators around one operand or name may nest. 5.2.4.1 asks for 127. */
export const NESTING_LIMIT = 2000;

export function nestedTooDeeply(location: Location): Incomplete {
  return new Incomplete(`the program is nested more deeply than the limit of ${NESTING_LIMIT} levels`, location);
}
