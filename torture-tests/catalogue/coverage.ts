/** Which kinds and which programs account for each item of Annex J.2, and the tables that say so. */
import { existsSync } from "node:fs";
import { kinds } from "../../interpreter/index.js";
import { ANNEX_ITEMS, IMPOSSIBLE_ITEMS, REJECTED_ITEMS } from "../../semantics/catalogue/annex.js";

export const FOLDER = "torture-tests/catalogue";

export interface Coverage {
  readonly item: number;
  readonly ids: readonly string[];
  /** The path of its two programs, without `.c` or `.ok.c`: a pair of its own, or that of an id that lists it first. */
  readonly pair: string | undefined;
}

export function coverage(): Coverage[] {
  const all = kinds();
  return Object.keys(ANNEX_ITEMS).map((key) => {
    const item = Number(key);
    const covering = all.filter(({ annex }) => annex.includes(item));
    const own = `${FOLDER}/annex/${key.padStart(3, "0")}`;
    const shownBy = covering.find(({ annex }) => annex[0] === item);
    const pair = existsSync(`${own}.c`) ? own : shownBy && `${FOLDER}/${shownBy.id}`;
    return { item, ids: covering.map(({ id }) => id), pair };
  });
}

function table(headings: readonly string[], rows: readonly (readonly (string | number)[])[]): string {
  const line = (cells: readonly (string | number)[]): string =>
    `| ${cells
      .map((cell) =>
        String(cell)
          .replaceAll("|", "\\|")
          .replace(/<\w+\.h>/g, "`$&`"),
      )
      .join(" | ")} |`;
  return [line(headings), `|${"---|".repeat(headings.length)}`, ...rows.map(line)].join("\n");
}

const links = (pair: string): string => `[bad](../${pair}.c), [good](../${pair}.ok.c)`;

function treatment({ item, ids }: Coverage): string {
  if (item in IMPOSSIBLE_ITEMS) return `Cannot arise. ${IMPOSSIBLE_ITEMS[item]}`;
  if (item in REJECTED_ITEMS) return `The program is \`invalid\`. ${REJECTED_ITEMS[item]}`;
  return ids.map((id) => `\`${id}\``).join(", ") || "Not detected.";
}

/** The generated part of docs/undefined-behaviour.md. */
export function coverageTables(): string {
  const items = coverage();
  const counts = [
    ["Detected, with an id", items.filter(({ ids }) => ids.length > 0).length],
    ["Rejected as an invalid program", Object.keys(REJECTED_ITEMS).length],
    ["Cannot arise in this implementation", Object.keys(IMPOSSIBLE_ITEMS).length],
    ["In the annex", items.length],
  ];
  const itemRows = items.map((each) => {
    const [subclause, summary] = ANNEX_ITEMS[each.item];
    return [each.item, subclause, summary, treatment(each), each.pair ? links(each.pair) : ""];
  });
  const kindRows = kinds().map(({ id, clause, annex, whenAllowed, risk }) => [
    `[\`${id}\`](../${FOLDER}/${id}.txt)`,
    clause,
    annex.toSorted((a, b) => a - b).join(", "),
    risk,
    whenAllowed ?? "",
  ]);
  return [
    "## Annex J.2",
    table(["Items", "Count"], counts),
    table(["Item", "Clause", "What", "Reported as", "Programs"], itemRows),
    "## Ids",
    "Each id links to the report of its example. One with an empty last column cannot be allowed whole.",
    `${table(["Id", "Clause", "Items", "Usual risk", "With `--allow`"], kindRows)}\n`,
  ].join("\n\n");
}
