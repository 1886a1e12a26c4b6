/** What the parts of the preprocessor share while they work on one translation unit. */
import type { Location } from "../../../memory-model/location.js";
import type { Target } from "../../../memory-model/target.js";
import type { UndefinedBehaviour } from "../../catalogue/index.js";
import { type Diagnostics, Incomplete, InvalidProgram } from "../../diagnostics.js";
import type { Dialect } from "../../dialect.js";
import type { Request, SourceFile } from "./files.js";
import { Invocations } from "./invocations.js";
import { MacroTable } from "./macros.js";
import { type PpToken, placeOf } from "./pp-token.js";

export interface PreprocessorSettings {
  readonly dialect: Dialect;
  readonly target: Target;
  /** Gives the content of a file, or null when there is none. */
  readonly readFile: (path: string) => string | Uint8Array | null;
  /** What `__FILE__` is in a file, where that is not its path. */
  readonly nameInMacros?: (path: string) => string;
  /** `-I`. */
  readonly includePaths: readonly string[];
  /** `-iquote`, `-isystem` and `-idirafter`. */
  readonly quotePaths?: readonly string[];
  readonly systemPaths?: readonly string[];
  readonly fallbackPaths?: readonly string[];
  /** `-D` and `-U`, in order. */
  readonly macros: readonly ({ readonly define: string } | { readonly undefine: string })[];
  /** `-pthread`. */
  readonly pthread?: boolean;
  /** For the wording of errors: the names in a folder. */
  readonly namesIn?: (folder: string) => readonly string[];
  /** `-Wall`, which only later phases heed. */
  readonly warnsOfSlips?: boolean;
  /** Hears of each search for a file. `from` is null for those that the command line names. */
  readonly onSearch?: (request: Request, from: SourceFile | null, found: SourceFile | null) => void;
  /** `-imacros`. */
  readonly macroFiles?: readonly string[];
  /** `-include`. */
  readonly includes: readonly string[];
}

export const LIMITS = {
  /** Of `#include` within `#include`. */
  includeDepth: 200,
  /** Of macro invocations within arguments, and of operators within a condition. */
  nesting: 500,
  /** In a translation unit, or in one line or argument. */
  tokens: 2_000_000,
  /** Tokens that are included, or handled while macros are replaced, whether or not they last. */
  work: 12_000_000,
} as const;

export function beyondLimit(what: string, limit: number, location: Location): Incomplete {
  return new Incomplete(`${what} than the preprocessor's limit of ${limit.toLocaleString("en-US")}`, location);
}

export function tooManyTokens(last: PpToken): Incomplete {
  return beyondLimit("the program expands to more tokens", LIMITS.tokens, placeOf(last));
}

export function invalid(message: string, token: PpToken, clause?: string): InvalidProgram {
  return new InvalidProgram(message, placeOf(token), clause);
}

export class Unit {
  readonly dialect: Dialect;
  readonly target: Target;
  readonly macros: MacroTable;
  readonly invocations = new Invocations();
  /** The next value of `__COUNTER__`. */
  counter = 0;
  private work = 0;
  private readonly warned = new Set<string>();

  constructor(
    readonly settings: PreprocessorSettings,
    readonly diagnostics: Diagnostics,
  ) {
    this.dialect = settings.dialect;
    this.target = settings.target;
    this.macros = new MacroTable(this);
  }

  /** Accounts for handling `tokens` more tokens because of `cause`. */
  charge(tokens: number, cause: PpToken): void {
    this.work += tokens;
    if (this.work > LIMITS.work) {
      throw beyondLimit("macros and includes expand through more tokens", LIMITS.work, placeOf(cause));
    }
  }

  append(tokens: PpToken[], token: PpToken): void {
    if (tokens.push(token) > LIMITS.tokens) throw tooManyTokens(token);
  }

  /** Text that is undefined although compilers agree on it: one warning of each kind, unless `-pedantic-errors`. */
  undefinedByTheLetter(behaviour: UndefinedBehaviour, location: Location): void {
    if (this.dialect.pedantic) this.diagnostics.undefinedText(behaviour, location);
    else if (!this.warned.has(behaviour.id)) this.diagnostics.warn(behaviour.message, location, behaviour.clause);
    this.warned.add(behaviour.id);
  }

  /** A feature that the standard has from `year` on, or never when that is null. */
  requires(year: 1999 | 2023 | null, feature: string, token: PpToken, clause: string): void {
    if (token.bundled || (year !== null && this.dialect.year >= year)) return;
    const message = year === null ? `${feature} is a GNU extension` : `${feature} needs C${String(year).slice(2)}`;
    this.diagnostics.extension(message, placeOf(token), clause);
  }

  /** 6.10p1: a directive ends with its last operand. */
  expectEnd(extra: PpToken | null | undefined, directive: PpToken): void {
    if (extra) this.diagnostics.tolerate(`extra text after \`#${directive.text}\``, placeOf(extra), "6.10p1");
  }
}
