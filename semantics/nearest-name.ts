/** What a misspelt name in a program may have been meant as. */

/** The edits between two words, where swapping two neighbours is one edit. */
export function editDistance(a: string, b: string): number {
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

/** Longer names are not typed by hand, and would be slow to compare. */
const LONGEST = 64;

/**
 * The candidate that takes the fewest edits, if that is at most one for every three characters; of equals, the first.
 * Letter case counts for less than any edit.
 */
export function nearestName(name: string, candidates: Iterable<string>): string | undefined {
  const typed = name.toLowerCase();
  const most = name.length > LONGEST ? -1 : Math.min(Math.floor(name.length / 3), 3);
  let best: string | undefined;
  let least = most + 1;
  for (const candidate of candidates) {
    if (candidate === name || Math.abs(candidate.length - name.length) > most) continue;
    const folded = editDistance(typed, candidate.toLowerCase());
    const edits = folded < least && editDistance(name, candidate) > folded ? folded + 0.5 : folded;
    if (edits < least) [best, least] = [candidate, edits];
  }
  return best;
}

/** The end of a message, empty when nothing is near. */
export function suggestion(name: string, candidates: Iterable<string>): string {
  const meant = nearestName(name, candidates);
  return meant === undefined ? "" : `; did you mean \`${meant}\`?`;
}
