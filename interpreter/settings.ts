/** Checks a caller's options, and puts them in the terms of the semantics. */

import type { Target } from "../memory-model/target.js";
import { TARGETS, targetFrom } from "../memory-model/targets.js";
import { dialectNamed, VARIANTS } from "../semantics/dialect.js";
import type { ByteString, Surroundings } from "../semantics/library/interface.js";
import { Policy } from "../semantics/policy.js";
import type { TranslationSettings, UnitSource } from "../semantics/translate.js";
import { toByteString } from "./byte-strings.js";
import { givenFiles } from "./files.js";
import { parserUsing } from "./images/shelf.js";
import type { ExecutionOptions, TranslationOptions } from "./options.js";
import { UsageError } from "./options.js";
import { permitFrom } from "./permits.js";
import type { Halting } from "./search/halting.js";
import { shortcutsFor } from "./shortcuts.js";

export function translationSettings(options: TranslationOptions): TranslationSettings {
  const { standard = "gnu17", allow = [] } = options;
  const dialect = dialectNamed(standard, options.pedanticErrors ?? false);
  if (!dialect)
    throw new UsageError(`\`${standard}\` is no standard; use c89, c99, c11, c17, c23 or a gnu form of one`);
  const policy = new Policy(
    allow.map((given) => permitFrom(given, options)),
    options.keepGoing,
  );
  if (options.sources.length === 0) throw new UsageError("no source is given");
  const { readFile = () => null, includePaths = [], macros = [], includes = [] } = options;
  const { quotePaths, systemPaths, fallbackPaths, macroFiles, warnings } = options;
  const variants = VARIANTS.filter((variant) => options[variant]);
  return {
    dialect: variants.length > 0 ? { ...dialect, variants } : dialect,
    target: targetOf(options),
    readFile,
    nameInMacros: options.nameInMacros,
    quotePaths,
    includePaths,
    systemPaths,
    fallbackPaths,
    macros,
    pthread: options.pthread,
    warnsOfSlips: options.warnsOfSlips,
    namesIn: (folder) => (options as ExecutionOptions).readFolder?.(folder)?.map(({ name }) => name) ?? [],
    macroFiles,
    includes,
    warnings,
    policy,
  };
}

export function unitsOf(options: TranslationOptions): UnitSource[] {
  const usesImages = shortcutsFor(options as ExecutionOptions).has("unit-images");
  return options.sources.map((source) => ({
    ...source,
    settings: source.options && translationSettings({ ...options, ...source.options }),
    parse: usesImages && source.shelf ? parserUsing(source.shelf) : undefined,
  }));
}

/** One object for each, since types are laid out once for a target. */
const withOtherChar = new WeakMap<Target, Target>();

export function targetOf({ target, unsignedChar }: Pick<TranslationOptions, "target" | "unsignedChar">): Target {
  const base = baseTarget(target ?? "x86_64");
  if (unsignedChar !== base.charIsSigned) return base;
  const changed = withOtherChar.get(base) ?? { ...base, charIsSigned: !unsignedChar };
  withOtherChar.set(base, changed);
  return changed;
}

function baseTarget(target: NonNullable<TranslationOptions["target"]>): Target {
  if (typeof target === "string" && Object.hasOwn(TARGETS, target)) return TARGETS[target as keyof typeof TARGETS];
  if (typeof target === "string")
    throw new UsageError(`\`${target}\` is no target; use one of ${Object.keys(TARGETS).join(", ")}`);
  try {
    return targetFrom(target);
  } catch (problem) {
    throw new UsageError((problem as Error).message);
  }
}

export function surroundingsOf(options: ExecutionOptions, halting?: Halting): Surroundings {
  const name = options.sources[0].name.replace(/^.*[\\/]|\.c$/g, "");
  return {
    arguments: [name, ...(options.arguments ?? [])].map(toByteString),
    environment: Object.entries(options.environment ?? {}).map(([key, value]) => toByteString(`${key}=${value}`)),
    files: givenFiles(options),
    input: inputOf(options.stdin ?? "", halting),
    watched: options.supervisor && halting?.calling,
    mallocMayFail: options.mallocMayFail ?? false,
  };
}

/** Keeps what it has read, so that every execution sees the same input. */
function inputOf(stdin: NonNullable<ExecutionOptions["stdin"]>, halting?: Halting): Surroundings["input"] {
  const chunks: { start: number; text: ByteString }[] = [];
  let length = 0;
  let read = typeof stdin === "function" ? stdin : null;
  const append = (content: string | Uint8Array): void => {
    const text = toByteString(content);
    chunks.push({ start: length, text });
    length += text.length;
  };
  if (typeof stdin !== "function") append(stdin);
  return (position) => {
    while (position >= length && read) {
      const more = read();
      if (more === null) read = null;
      else if (more.length === 0) halting?.waiting();
      else append(more);
    }
    const chunk = chunks.findLast(({ start }) => start <= position);
    return chunk ? chunk.text.slice(position - chunk.start) : "";
  };
}
