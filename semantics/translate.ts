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
  const featureMacros = new Set<string>();
  const macros: (readonly string[])[] = [];
  const parsed = sources.map((source, unit) => {
    const { tokens, macroNames } = preprocessUnit(source, own[unit], diagnostics);
    macros.push(macroNames);
    for (const macro of FEATURE_MACROS) if (macroNames.includes(macro)) featureMacros.add(macro);
    return parsePastErrors(pruneHeaders(tokens), own[unit].dialect, diagnostics);
  });
  const trees = parsed.filter((tree) => tree !== null);
  if (trees.length < parsed.length) return { contexts: [], units: [] };
  const defined = trees.map(namesDefinedBy);
  const external = defined.flat().filter((each) => each.external);
  const libraryDeclaration = libraryDeclarations(settings);
  const contexts = sources.map(({ name }, unit) => {
    const dialect = { ...own[unit].dialect, featureMacros };
    const definedNames = new Set([...external, ...defined[unit]].map((each) => each.name));
    const wording = { warnsOfSlips: own[unit].warnsOfSlips, macroNames: () => macros[unit] };
    return new Context(
      { target, dialect, diagnostics, policy, definedNames, libraryDeclaration, checksAllLengths, ...wording },
      unit,
      name,
    );
  });
  for (const cx of contexts) settings.onUnit?.(cx);
  const hasSyntaxErrors = diagnostics.messages.some(({ severity }) => severity === "error");
  const units = contexts.map((cx, unit) => withinHostStack(cx, () => elaborate(cx, trees[unit])));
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
