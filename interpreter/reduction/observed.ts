import type { Configuration } from "../../semantics/dynamic/machine/configuration.js";
import type { ForkJoinClocks } from "./fork-join.js";
import { FIRST_CLOCKS } from "./fork-join.js";
import type { Parties } from "./operand-order.js";
import type { Kinship } from "./symmetry.js";

/** What the reductions keep in a configuration. All of it is state. */
export interface Observed {
  /** By thread. */
  readonly parties: readonly Parties[];
  readonly clocks: ForkJoinClocks;
  readonly continues: boolean;
  readonly kinship: Kinship;
  readonly joiner: number;
}

export const NOTHING_OBSERVED: Observed = {
  parties: [],
  clocks: FIRST_CLOCKS,
  continues: false,
  kinship: [],
  joiner: -1,
};

export function observedIn({ observed }: Configuration): Observed {
  return observed as Observed;
}
