/** The ways in which a single execution makes its choices. */

import { Hasher } from "../../memory-model/hasher.js";
import type { Choice } from "../../semantics/dynamic/machine/driver.js";
import { UsageError } from "../options.js";
import type { Runs } from "./witness.js";

export interface Chooser {
  /** As `Driver.choose`. */
  choose(count: number, usual: number, choice?: Choice): number;
  /** The same whenever the choices to come are the same, and they are periodic; otherwise it never repeats. */
  phase(): number;
}

export const MISMATCH =
  "the witness is for another program, or for other options; explore the program again to get a new one";

export function replaying(prefix: Runs, loop: Runs = []): Chooser {
  const runs = [...prefix, ...loop];
  const period = loop.reduce((total, [, count]) => total + count, 0);
  const prefixLength = prefix.reduce((total, [, count]) => total + count, 0);
  let run = 0;
  let used = 0;
  let made = 0;
  return {
    choose(count) {
      made++;
      if (run === runs.length) return 0;
      const [choice, length] = runs[run];
      if (choice >= count) throw new UsageError(MISMATCH);
      if (++used >= length) [run, used] = [run + 1, 0];
      if (run === runs.length && period > 0) run = prefix.length;
      return choice;
    },
    phase: () => (made < prefixLength ? -made - 1 : (made - prefixLength) % (period || 1)),
  };
}

/** Among all the alternatives, or only the `usual` ones, as a real machine would. */
export function random(seed: number, among: "all" | "usual"): Chooser {
  const mixer = new Hasher();
  mixer.number(seed);
  let made = 0;
  return {
    choose(count, usual) {
      const range = among === "all" ? count : usual;
      if (range === 1) return 0;
      made++;
      mixer.word(0);
      mixer.word(0);
      return Math.floor(((mixer.c >>> 0) / 2 ** 32) * range);
    },
    phase: () => made,
  };
}
