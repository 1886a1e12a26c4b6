/** 5.1.1.2: the phases of translation, from source files to a linked program. */

import type { Program } from "./core/program.js";
import type { Diagnostics } from "./diagnostics.js";
import { HostStackExhausted, isStackOverflow } from "./diagnostics.js";
import { FEATURE_MACROS } from "./library/features.js";
import type { Policy } from "./policy.js";
import type { Environment } from "./static/context.js";
import { Context } from "./static/context.js";
import { type LinkSettings, link } from "./static/linking/index.js";
import { libraryDeclarations } from "./static/linking/library.js";
import type { Binding } from "./static/linking/modules.js";
import { elaborate, namesDefinedBy, type Unit } from "./static/translation-unit.js";
import { parsePastErrors } from "./syntax/parser/index.js";
import { type PreprocessorSettings, preprocessUnit } from "./syntax/preprocessor/index.js";
import { pruneHeaders } from "./syntax/prune-headers.js";

export interface TranslationSettings extends PreprocessorSettings, Pick<LinkSettings, "onLacking"> {
  readonly policy: Policy;
  /** The caller's own, with which the diagnostics begin. */
  readonly warnings?: readonly string[];
  readonly checksAllLengths?: Environment["checksAllLengths"];
  /** For a debugger: is given each unit's context before anything is declared in it. */
  readonly onUnit?: (cx: Context) => void;
}

export interface UnitSource {
  readonly name: string;
  readonly content: string | Uint8Array;
  /** What stands in for the program's settings in this unit. */
  readonly settings?: PreprocessorSettings;
  readonly binding?: Binding;
  /** What stands in for `parseUnit`, to spare work that was done before. It declares nothing in the unit's context. */
  readonly parse?: typeof parseUnit;
}

/** A unit as far as it can be translated without knowing the others. */
export interface ParsedUnit {
  readonly defines: ReturnType<typeof namesDefinedBy>;
  /** The macros that are defined at its end. */
  readonly macroNames: readonly string[];
  elaborate(cx: Context): Unit;
}

/** Null if a syntax error has left it without a tree. */
export function parseUnit(
  source: UnitSource,
  settings: PreprocessorSettings,
  diagnostics: Diagnostics,
): ParsedUnit | null {
  const { tokens, macroNames } = preprocessUnit(source, settings, diagnostics);
  const tree = parsePastErrors(pruneHeaders(tokens), settings.dialect, diagnostics);
  return tree && { defines: namesDefinedBy(tree), macroNames, elaborate: (cx) => elaborate(cx, tree) };
}

/**
 * Null when `diagnostics` has an error, or undefined text that leaves the program without a meaning.
 * It may also throw `InvalidProgram` or `Incomplete`.
 */
export function translate(
  sources: readonly UnitSource[],
  settings: TranslationSettings,
  diagnostics: Diagnostics,
): Program | null {
  const { contexts, units } = translateUnits(sources, settings, diagnostics);
  const failed = (): boolean => diagnostics.messages.some(({ severity }) => severity === "error");
  if (failed() || contexts.some((cx) => cx.failures > 0)) return null;
  const bindings = sources.map(({ binding }) => binding);
  const program = withinHostStack(contexts[0], () =>
    link(contexts, units, { bindings, onLacking: settings.onLacking }),
  );
  return failed() ? null : program;
}

/** Phases 1 to 7. There are no units if a syntax error has left one without a tree. */
export function translateUnits(
  sources: readonly UnitSource[],
  settings: TranslationSettings,
  diagnostics: Diagnostics,
): { contexts: Context[]; units: Unit[] } {
  const { target, policy, checksAllLengths } = settings;
  for (const warning of settings.warnings ?? []) diagnostics.warn(warning);
  const own = sources.map((source) => source.settings ?? settings);
  const parsed = sources
    .map((source, unit) => ((!settings.onUnit && source.parse) || parseUnit)(source, own[unit], diagnostics))
    .filter((unit) => unit !== null);
  if (parsed.length < sources.length) return { contexts: [], units: [] };
  const featureMacros = new Set(FEATURE_MACROS.filter((macro) => parsed.some((it) => it.macroNames.includes(macro))));
  const external = new Set(
    parsed.flatMap(({ defines }) => defines.flatMap((each) => (each.external ? each.name : []))),
  );
  const libraryDeclaration = libraryDeclarations(settings);
  const contexts = sources.map(({ name }, unit) => {
    const dialect = { ...own[unit].dialect, featureMacros };
    const definedHere = new Set(parsed[unit].defines.map((each) => each.name));
    const definedNames = { has: (name: string) => external.has(name) || definedHere.has(name) };
    const wording = { warnsOfSlips: own[unit].warnsOfSlips, macroNames: () => parsed[unit].macroNames };
    return new Context(
      { target, dialect, diagnostics, policy, definedNames, libraryDeclaration, checksAllLengths, ...wording },
      unit,
      name,
    );
  });
  for (const cx of contexts) settings.onUnit?.(cx);
  const hasSyntaxErrors = diagnostics.messages.some(({ severity }) => severity === "error");
  const units = contexts.map((cx, unit) => withinHostStack(cx, () => parsed[unit].elaborate(cx)));
  if (hasSyntaxErrors) diagnostics.sortByLine();
  return { contexts, units };
}

/** Elaboration recurses on nested constructs, so the host's stack limits how deeply they nest. */
function withinHostStack<Result>(cx: Context, action: () => Result): Result {
  try {
    return action();
  } catch (thrown) {
    throw isStackOverflow(thrown)
      ? new HostStackExhausted("this construct is nested too deeply to translate", cx.reached)
      : thrown;
  }
}
