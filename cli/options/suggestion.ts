/** What a mistyped name may have been meant as. */

import { editDistance } from "../../interpreter/index.js";

const bare = (word: string): string => word.replace(/^-+/, "").toLowerCase();

/** The nearest candidate if it is near enough, or else the first that holds the word. */
export function closest(word: string, candidates: readonly string[]): string | undefined {
  const typed = bare(word);
  let best: string | undefined;
  let least = Math.floor(typed.length / 3) + 1;
  for (const candidate of candidates) {
    const name = bare(candidate);
    if (Math.abs(name.length - typed.length) >= least) continue;
    const edits = editDistance(typed, name);
    if (edits < least) [best, least] = [candidate, edits];
  }
  return best ?? (typed.length >= 3 ? candidates.find((candidate) => bare(candidate).includes(typed)) : undefined);
}

/** The end of a message, empty when nothing is near. */
export function didYouMean(word: string, candidates: readonly string[]): string {
  const candidate = closest(word, candidates);
  return candidate === undefined ? "" : `; did you mean \`${candidate}\`?`;
}
