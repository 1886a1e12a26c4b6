/** Finds the properties that `#pragma cexplore ltl NAME: FORMULA` states, and has their atoms translated as C. */
import type { Location } from "../../memory-model/location.js";
import { type Diagnostic, Diagnostics, InvalidProgram } from "../../semantics/diagnostics.js";
import { decodeSource } from "../../semantics/syntax/decode.js";
import { preprocess } from "../../semantics/syntax/preprocessor/index.js";
import type { TranslationSettings, UnitSource } from "../../semantics/translate.js";
import { UsageError } from "../options.js";
import { type Formula, FormulaError, parseFormula } from "./formula.js";

export interface Atom {
  /** Its bit in a valuation. */
  readonly number: number;
  readonly text: string;
  /** The function that returns it, which is added to its translation unit, and where. */
  readonly function: string;
  readonly file: string;
  readonly line: number;
}

export interface Property {
  readonly name: string;
  readonly formula: Formula;
  readonly atoms: readonly Atom[];
  readonly location: Location;
}

const MOST_ATOMS = 30;

/** The named properties, and the sources with a function for each atom at their ends, where all globals are in scope. */
export function withProperties<Given extends UnitSource>(
  given: readonly Given[],
  names: readonly string[],
  settings: TranslationSettings,
): { sources: readonly Given[]; properties: Property[] } {
  if (names.length === 0) return { sources: given, properties: [] };
  const stated = new Map<string, Property | null>();
  let count = 0;
  const sources = given.map((source) => {
    let content = `${decodeSource(source.content)}\n`;
    for (const { kind, text, location } of preprocess(
      source,
      source.settings ?? settings,
      new Diagnostics(settings.dialect),
    )) {
      if (kind !== "pragma" || !/^cexplore\s+ltl\b/.test(text)) continue;
      const [, name, formulaText] = /^cexplore\s+ltl\s+(\w+)\s*:(.*)$/s.exec(text) ?? [];
      if (!name) throw new InvalidProgram("expected `#pragma cexplore ltl NAME: FORMULA`", location);
      if (stated.has(name)) continue;
      stated.set(name, null);
      if (!names.includes(name)) continue;
      const atoms: Atom[] = [];
      const atomNumber = (expression: string): number => {
        const known = atoms.find((atom) => atom.text === expression);
        if (known) return known.number;
        if (count === MOST_ATOMS) throw new FormulaError(`the properties have more than ${MOST_ATOMS} atoms`);
        const atom = {
          number: count,
          text: expression,
          function: `cexplore_atom_${count}`,
          file: source.name,
          line: content.split("\n").length,
        };
        atoms.push(atom);
        content += `int ${atom.function}(void) { return !!(${expression}); }\n`;
        return count++;
      };
      try {
        stated.set(name, { name, formula: parseFormula(formulaText, atomNumber), atoms, location });
      } catch (thrown) {
        throw thrown instanceof FormulaError
          ? new InvalidProgram(`in the property \`${name}\`: ${thrown.message}`, location)
          : thrown;
      }
    }
    return { ...source, content };
  });
  const properties = [...new Set(names)].map((name) => {
    const property = stated.get(name);
    if (property) return property;
    const known =
      stated.size > 0
        ? `the program has ${[...stated.keys()].join(", ")}`
        : "state one with `#pragma cexplore ltl NAME: FORMULA`";
    throw new UsageError(`there is no property \`${name}\`; ${known}`);
  });
  return { sources, properties };
}

/** A diagnostic about an atom's function belongs to the pragma. */
export function atPragma(diagnostic: Diagnostic, properties: readonly Property[]): Diagnostic {
  const { file, line } = diagnostic.location ?? {};
  for (const { atoms, location } of properties) {
    const atom = atoms.find((one) => one.file === file && one.line === line);
    if (atom) return { ...diagnostic, message: `in the atom \`${atom.text}\`: ${diagnostic.message}`, location };
  }
  return diagnostic;
}
