/** Phases 1 to 4 (5.1.1.2): from a source file to the tokens of its translation unit. */

import { type Diagnostics, InvalidProgram } from "../../diagnostics.js";
import type { Token } from "../token.js";
import { describeStray } from "./characters.js";
import { Directives } from "./directives.js";
import { bundledHeader, type SourceFile } from "./files.js";
import { unmatchedQuote } from "./lexer.js";
import { COMMAND_LINE, checkNotVariadicName, type MacroTable } from "./macros.js";
import { notFound } from "./missing-files.js";
import type { PpToken } from "./pp-token.js";
import { pragma, pragmaOperand } from "./pragmas.js";
import { PRELUDE, printDefinition } from "./print.js";
import { featureQuery } from "./queries.js";
import { invalid, type PreprocessorSettings, Unit } from "./unit.js";

export { searchPath } from "./files.js";
export { printTokens } from "./print.js";
export type { PreprocessorSettings };

/** In a unit of more tokens than this, a location names only the outermost macro, to save memory. */
const FULLY_TRACED_TOKENS = 500_000;

type Source = Pick<SourceFile, "name" | "content">;

function readSource({ name, content }: Source, unit: Unit): Reader {
  if (/\.(?:cpp|cxx|cc|c\+\+|hpp|hxx|hh)$/i.test(name)) {
    throw new InvalidProgram(`${name} is named as a C++ file, and cexplore reads only C; rename it if it is C`);
  }
  const reader = new Reader(unit);
  reader.readMain({ name, content, bundled: false, directory: -1 });
  return reader;
}

/** For `-dM`: a `#define` line for each macro that is in force at the end of the source. */
export function printMacros(source: Source, settings: PreprocessorSettings, diagnostics: Diagnostics): string {
  const unit = new Unit(settings, diagnostics);
  readSource(source, unit);
  const macros = unit.macros.names().flatMap((name) => unit.macros.get(name) ?? []);
  return macros.flatMap((macro) => (macro.computed ? [] : printDefinition(macro))).join("");
}

export function preprocess(
  source: Source,
  settings: PreprocessorSettings,
  diagnostics: Diagnostics,
  atEnd?: (macros: MacroTable) => void,
): Token[] {
  const unit = new Unit(settings, diagnostics);
  const reader = readSource(source, unit);
  atEnd?.(unit.macros);
  const tokens = prelude(reader.reserved, settings, diagnostics).concat(reader.tokens);
  const macros = tokens.length > FULLY_TRACED_TOKENS ? 1 : Number.POSITIVE_INFINITY;
  for (const token of tokens) token.settle(macros);
  return tokens;
}

/** The declarations that GCC has built in. They are read apart from the program's macros, and only when mentioned. */
function prelude(mentioned: ReadonlySet<string>, settings: PreprocessorSettings, diagnostics: Diagnostics): PpToken[] {
  const [vaList, int128, builtins] = PRELUDE;
  const names = [...mentioned];
  const wanted: string[] = [];
  if (names.some((name) => name.startsWith("__builtin_"))) wanted.push(vaList);
  if (names.some((name) => /^__u?int128_t$/.test(name))) wanted.push(int128);
  if (names.some((name) => /^__builtin_(?!va_|offsetof$)/.test(name))) wanted.push(builtins);
  const headers = wanted.flatMap((name) => bundledHeader(name) ?? []);
  if (headers.length === 0) return [];
  const reader = new Reader(new Unit(settings, diagnostics));
  for (const header of headers) reader.read(header);
  return reader.tokens;
}

/** `-D` and `-U` as the directives that they stand for. */
function commandLine({ macros, pthread }: PreprocessorSettings): SourceFile {
  const lines = [...(pthread ? [{ define: "_REENTRANT" }] : []), ...macros].map((macro) => {
    if ("undefine" in macro) return `#undef ${macro.undefine}`;
    return `#define ${macro.define.includes("=") ? macro.define.replace("=", " ") : `${macro.define} 1`}`;
  });
  // The comment keeps a final backslash from joining two of them.
  const content = lines.map((line) => `${line.split(/[\r\n]/)[0]}${line.endsWith("\\") ? "/**/" : ""}\n`).join("");
  return { name: COMMAND_LINE, content, bundled: false, directory: -1 };
}

/** Gathers the fully replaced tokens of files. */
class Reader {
  readonly tokens: PpToken[] = [];
  /** The identifiers among them that begin with an underscore. */
  readonly reserved = new Set<string>();
  private readonly directives: Directives;
  private braces = 0;

  constructor(private readonly unit: Unit) {
    this.directives = new Directives(unit);
    this.directives.inclusion.withinDeclaration = () => {
      const last = this.tokens.findLast(({ kind }) => kind !== "pragma")?.text ?? ";";
      return this.braces > 0 || (last !== ";" && last !== "}");
    };
  }

  readMain(main: SourceFile): void {
    const { settings } = this.unit;
    const { inclusion } = this.directives;
    for (const name of PRELUDE) inclusion.readOnce(`<${name}>`, null);
    if (settings.macros.length > 0 || settings.pthread) this.read(commandLine(settings));
    const readNamed = (name: string): void => {
      const file = inclusion.files.find(name, false, null);
      if (!file) throw notFound(settings, name, false);
      this.read(file);
    };
    for (const name of settings.macroFiles ?? []) readNamed(name);
    this.tokens.length = 0;
    this.braces = 0;
    for (const name of settings.includes) readNamed(name);
    this.read(main);
  }

  read(source: SourceFile): void {
    const { unit, tokens } = this;
    const { inclusion, expander } = this.directives;
    if (!inclusion.open(source)) return;
    for (let next = expander.next(); next; next = expander.next()) {
      const token = this.converted(next);
      if (token) unit.append(tokens, token);
    }
    inclusion.stack.pop();
  }

  /** What a replaced token is in the translation unit, if anything. */
  private converted(token: PpToken): PpToken | null {
    const { kind, text } = token;
    if (kind === "punctuator") {
      if (text === "{") this.braces++;
      else if (text === "}") this.braces--;
    } else if (kind === "identifier") {
      if (text[0] === "_") return this.reservedName(token);
      if (text === "namespace" && this.tokens.at(-1)?.text === "using" && this.tokens.at(-2)?.text !== "struct") {
        this.checkUsingDirective(token);
      }
    } else if (kind === "other") {
      const quote = unmatchedQuote(token);
      const curly = quote && /[“”‘’]/.exec(text)?.[0];
      if (curly) throw invalid(describeStray(curly), token, "6.4p3");
      if (quote) throw invalid(`this \`${quote}\` has no closing \`${quote}\` on its line`, token, "6.4p3");
      if (!/^[ -~]/.test(text)) throw invalid(describeStray(text), token, "6.4p2");
    }
    return token;
  }

  /** In C, `using namespace` can only declare a name by means of a typedef that was mentioned before. */
  private checkUsingDirective(token: PpToken): void {
    if (this.tokens.findIndex(({ text }) => text === "using") < this.tokens.length - 1) return;
    throw invalid("`using namespace` is C++, and cexplore reads only C", token);
  }

  private reservedName(token: PpToken): PpToken | null {
    const { unit } = this;
    const { inclusion, expander } = this.directives;
    if (token.text === "_Pragma") return pragma(unit, inclusion, token, pragmaOperand(unit, token, expander));
    if (token.text.startsWith("__has_") && unit.macros.get(token.text)?.computed) {
      const value = featureQuery(token, expander);
      if (value === null) throw invalid(`\`${token.text}\` can stand only in \`#if\` and \`#elif\``, token, "6.10.1p1");
      return token.replacedBy("number", String(value));
    }
    if (!token.origin) checkNotVariadicName(unit, token);
    this.reserved.add(token.text);
    return token;
  }
}
