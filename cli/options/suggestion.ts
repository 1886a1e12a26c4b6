/** What a mistyped name may have been meant as. */

/** The edits between two words, where swapping two neighbours is one edit. */
function distance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(rows[i - 1][j] + 1, row[j - 1] + 1, rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) {
        row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1);
      }
    }
    rows.push(row);
  }
  return rows[a.length][b.length];
}

const bare = (word: string): string => word.replace(/^-+/, "").toLowerCase();

/** The nearest candidate if it is near enough, or else the first that holds the word. */
export function closest(word: string, candidates: readonly string[]): string | undefined {
  const typed = bare(word);
  let best: string | undefined;
  let least = Math.floor(typed.length / 3) + 1;
  for (const candidate of candidates) {
    const name = bare(candidate);
    if (Math.abs(name.length - typed.length) >= least) continue;
    const edits = distance(typed, name);
    if (edits < least) [best, least] = [candidate, edits];
  }
  return best ?? (typed.length >= 3 ? candidates.find((candidate) => bare(candidate).includes(typed)) : undefined);
}

/** The end of a message, empty when nothing is near. */
export function didYouMean(word: string, candidates: readonly string[]): string {
  const candidate = closest(word, candidates);
  return candidate === undefined ? "" : `; did you mean \`${candidate}\`?`;
}
