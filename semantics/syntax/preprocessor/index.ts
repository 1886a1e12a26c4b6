/** Phases 1 to 4 (5.1.1.2): from a source file to the tokens of its translation unit. */

import { type Diagnostics, InvalidProgram } from "../../diagnostics.js";
import type { Token } from "../token.js";
import { TokenList } from "../token-list.js";
import { describeStray } from "./characters.js";
import { Directives } from "./directives.js";
import { bundledHeader, type SourceFile } from "./files.js";
import { unmatchedQuote } from "./lexer.js";
import { COMMAND_LINE, checkNotVariadicName } from "./macros.js";
import { notFound } from "./missing-files.js";
import { OpenFile } from "./open-file.js";
import type { PpToken } from "./pp-token.js";
import { pragma, pragmaOperand } from "./pragmas.js";
import { PRELUDE, printDefinition } from "./print.js";
import { Prototypes } from "./prototypes.js";
import { featureQuery } from "./queries.js";
import { invalid, LIMITS, type PreprocessorSettings, tooManyTokens, Unit } from "./unit.js";

export { searchPath } from "./files.js";
export { printTokens } from "./print.js";
export type { PreprocessorSettings };

type Source = Pick<SourceFile, "name" | "content">;

function readSource({ name, content }: Source, reader: Reader): void {
  if (/\.(?:cpp|cxx|cc|c\+\+|hpp|hxx|hh)$/i.test(name)) {
    throw new InvalidProgram(`${name} is named as a C++ file, and cexplore reads only C; rename it if it is C`);
  }
  reader.readMain({ name, content, bundled: false, directory: -1 });
}

/** For `-dM`: a `#define` line for each macro that is in force at the end of the source. */
export function printMacros(source: Source, settings: PreprocessorSettings, diagnostics: Diagnostics): string {
  const unit = new Unit(settings, diagnostics);
  readSource(source, new Reader(unit, new TokenList(), false));
  const macros = unit.macros.names().flatMap((name) => unit.macros.get(name) ?? []);
  return macros.flatMap((macro) => (macro.computed ? [] : printDefinition(macro))).join("");
}

export function preprocess(source: Source, settings: PreprocessorSettings, diagnostics: Diagnostics): Token[] {
  return preprocessUnit(source, settings, diagnostics, false).tokens.slice();
}

/**
 * The tokens, and the names of the macros that are in force at their end. If it is `sparing`, prototypes of bundled
 * headers that `pruneHeaders` would drop may be missing.
 */
export function preprocessUnit(
  source: Source,
  settings: PreprocessorSettings,
  diagnostics: Diagnostics,
  sparing: boolean = true,
): { tokens: TokenList; macroNames: readonly string[] } {
  const unit = new Unit(settings, diagnostics);
  const tokens = new TokenList();
  const reader = new Reader(unit, tokens, sparing);
  readSource(source, reader);
  const macroNames = unit.macros.names();
  reader.catchUp();
  const headers = prelude(reader.reserved);
  if (headers.length > 0) {
    const start = tokens.length;
    const builtIn = new Reader(new Unit(settings, diagnostics), tokens, sparing);
    for (const header of headers) builtIn.read(header);
    builtIn.catchUp();
    tokens.insert([{ position: 0, start, end: tokens.length }]);
  }
  return { tokens, macroNames };
}

/** The declarations that GCC has built in. They are read apart from the program's macros, and only when mentioned. */
function prelude(mentioned: ReadonlySet<string>): SourceFile[] {
  const [vaList, int128, builtins] = PRELUDE;
  const names = [...mentioned];
  const wanted: string[] = [];
  if (names.some((name) => name.startsWith("__builtin_"))) wanted.push(vaList);
  if (names.some((name) => /^__u?int128_t$/.test(name))) wanted.push(int128);
  if (names.some((name) => /^__builtin_(?!va_|offsetof$)/.test(name))) wanted.push(builtins);
  return wanted.flatMap((name) => bundledHeader(name) ?? []);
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
  /** The identifiers among them that begin with an underscore. */
  readonly reserved = new Set<string>();
  private readonly directives: Directives;
  private readonly prototypes: Prototypes | null;
  private braces = 0;

  constructor(
    private readonly unit: Unit,
    private readonly tokens: TokenList,
    sparing: boolean,
  ) {
    this.prototypes = sparing ? new Prototypes(tokens, unit.macros) : null;
    this.directives = new Directives(unit, this.prototypes);
    this.directives.inclusion.withinDeclaration = () => {
      let last = tokens.length - 1;
      while (last >= 0 && tokens.kindAt(last) === "pragma") last--;
      return this.braces > 0 || !["", ";", "}"].includes(tokens.textAt(last));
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
    this.prototypes?.forget();
    this.braces = 0;
    for (const name of settings.includes) readNamed(name);
    this.read(main);
  }

  read(source: SourceFile): void {
    if (this.directives.inclusion.open(source)) this.readOpenFile();
  }

  /** Puts in the prototypes that were passed over and have turned out to be named. */
  catchUp(): void {
    const insertions = this.prototypes?.catchUp((source) => {
      this.directives.inclusion.stack.push(new OpenFile(this.unit, source));
      this.readOpenFile();
    });
    this.tokens.insert(insertions ?? []);
  }

  private readOpenFile(): void {
    const { tokens } = this;
    const { inclusion, expander } = this.directives;
    for (let next = expander.next(); next; next = expander.next()) {
      const token = this.converted(next);
      if (!token) continue;
      tokens.append(token, token.origin);
      if (tokens.length > LIMITS.tokens) throw tooManyTokens(token);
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
      if (text === "namespace") this.checkUsingDirective(token);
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
    const { tokens } = this;
    const last = tokens.length - 1;
    if (tokens.textAt(last) !== "using" || tokens.textAt(last - 1) === "struct") return;
    for (let position = 0; position < last; position++) if (tokens.textAt(position) === "using") return;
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
