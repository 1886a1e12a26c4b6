/** The pages of `cexplore explain`. */

import type { KindOfUndefinedBehaviour } from "../../interpreter/index.js";
import { FINER_ALLOWANCES } from "../../interpreter/index.js";
import type { Palette } from "./palette.js";
import { citation, indented, paragraphs, wrapped } from "./prose.js";

export interface Example {
  readonly source: string;
  /** The options that it needs. */
  readonly flags: string;
}

/** A test program of the catalogue, without the comments that are there for the test runner. */
export function exampleFrom(test: string): Example {
  const source = test.replace(/^\/\/ (expect|flags|property):.*\n/gm, "").replace(/\/\/ <- here/g, "// undefined here");
  return { source: `${source.trim()}\n`, flags: /^\/\/ flags: *(.*)$/m.exec(test)?.[1] ?? "" };
}

export function renderKind(
  kind: KindOfUndefinedBehaviour,
  example: Example | undefined,
  columns: number,
  palette: Palette,
): string {
  const { bold, dim } = palette;
  const { id, clause, annex, explanation, fix, whenAllowed, risk } = kind;
  const section = (title: string, text: string): string[] => [bold(title), ...indented(wrapped(text, columns - 2), 2)];
  const items = annex.length === 0 ? "" : `; Annex J.2, item${annex.length === 1 ? "" : "s"} ${annex.join(", ")}`;
  return paragraphs([
    [`${bold(id)} ${dim(`(${citation(clause)}${items}; ${risk} risk)`)}`],
    wrapped(explanation, columns),
    example === undefined
      ? []
      : [
          bold(example.flags === "" ? "Example" : `Example, with ${example.flags}`),
          ...indented(example.source.trimEnd().split("\n"), 2),
        ],
    section("Fix", fix),
    section(`With --allow ${id}`, whenAllowed ?? "It cannot be allowed: hardware gives it no usual meaning."),
    ...Object.entries(FINER_ALLOWANCES).flatMap(([name, { of, lets, stillReported }]) =>
      of === id ? [section(`With --allow ${name}`, `The program may ${lets}. Still reported: ${stillReported}.`)] : [],
    ),
  ]);
}

export function renderKinds(all: readonly KindOfUndefinedBehaviour[], { bold, dim }: Palette): string {
  const idWidth = Math.max(...all.map(({ id }) => id.length));
  const clauseWidth = Math.max(...all.map(({ clause }) => clause.length));
  const rows = all.map(({ id, clause, whenAllowed }) => {
    const rest = whenAllowed === undefined ? clause : `${clause.padEnd(clauseWidth)}  ${dim("can be allowed")}`;
    return `${bold(id.padEnd(idWidth))}  ${rest}`;
  });
  return paragraphs([rows, [`${all.length} kinds of undefined behaviour; \`cexplore explain ID\` describes one`]]);
}
