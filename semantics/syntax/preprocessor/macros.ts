/** 6.10.3: macro definitions, their constraints, and the table of those in force. */
import { undefinedBehaviour } from "../../catalogue/index.js";
import { Lexer } from "./lexer.js";
import { type PpToken, placeOf, spell, type Word } from "./pp-token.js";
import { COMPUTED, isStandardMacro, predefinedMacros } from "./predefined.js";
import { invalid, type Unit } from "./unit.js";

/** One element of a replacement list, together with the operators that precede it. */
export interface Part {
  readonly token: PpToken;
  /** The index of the parameter that it names, or -1. */
  readonly parameter: number;
  /** What stands within C23's `__VA_OPT__( )`. */
  readonly optional: readonly Part[] | null;
  /** It follows `#`. */
  readonly stringized: boolean;
  /** It follows `##`. */
  readonly pasted: boolean;
  readonly space: boolean;
}

export interface Macro {
  readonly name: PpToken;
  /** Null for an object-like macro. The variable arguments, if any, are the last parameter. */
  readonly parameters: readonly string[] | null;
  readonly variadic: boolean;
  readonly replacement: readonly PpToken[];
  readonly parts: readonly Part[];
  /** Like `__LINE__`, it has no replacement list. */
  readonly computed: boolean;
  /** 6.10.3.4p2: its replacement is being rescanned. */
  active: boolean;
}

export const COMMAND_LINE = "<command line>";

/** Reserved names that the library, POSIX or a common compiler invites programs to define. */
const FEATURE_TEST =
  /^(?:_\w+_SOURCE(?:_EXTENDED)?|__STDC_(?:WANT_\w+|\w+_MACROS)|_(?:FILE_OFFSET|TIME)_BITS|_REENTRANT|_THREAD_SAFE|_CRT_\w+|_USE_MATH_DEFINES|__USE_MINGW_\w+|_WIN32_WINNT|_UNICODE|__EXTENSIONS__)$/;

export class MacroTable {
  /** A predefined macro is kept as the text after its name until it is first used. */
  private readonly macros: Map<string, Macro | string>;
  private readonly pushed = new Map<string, (Macro | string | undefined)[]>();
  /** Each change, with what the name meant before it. */
  private readonly history: { readonly name: string; readonly before: Macro | string | undefined }[] = [];
  private readonly changed = new Set<string>();
  private readonly words = new Map<string, Word>();

  constructor(private readonly unit: Unit) {
    this.macros = predefinedMacros(unit.target, unit.dialect);
  }

  has(name: string): boolean {
    return this.macros.has(name);
  }

  word(text: string): Word {
    let word = this.words.get(text);
    if (word === undefined) {
      word = { text, isMacro: this.macros.has(text) };
      this.words.set(text, word);
    }
    return word;
  }

  get changes(): number {
    return this.history.length;
  }

  hasEverHad(name: string): boolean {
    return this.macros.has(name) || this.changed.has(name);
  }

  /** Undoes all but the first so many changes. */
  rewindTo(changes: number): void {
    for (const { name, before } of this.history.splice(changes).reverse()) this.enter(name, before);
  }

  private set(name: string, macro: Macro | string | undefined): void {
    this.history.push({ name, before: this.macros.get(name) });
    this.changed.add(name);
    this.enter(name, macro);
  }

  private enter(name: string, macro: Macro | string | undefined): void {
    if (macro === undefined) this.macros.delete(name);
    else this.macros.set(name, macro);
    this.word(name).isMacro = macro !== undefined;
  }

  names(): string[] {
    return [...this.macros.keys()];
  }

  get(name: string): Macro | undefined {
    const entry = this.macros.get(name);
    if (typeof entry !== "string") return entry;
    const [first, ...rest] = new Lexer(this.unit, "<built-in>", name + entry, true).restOfLine();
    const macro = { ...definition(this.unit, first, rest), computed: COMPUTED.includes(name) };
    this.macros.set(name, macro);
    return macro;
  }

  /** `#define`. */
  define(name: PpToken, rest: readonly PpToken[]): void {
    const macro = definition(this.unit, name, rest);
    if (!name.bundled && this.mayChange(name, "define")) {
      const previous = this.get(name.text);
      if (previous && signature(previous) !== signature(macro)) {
        const notes = [{ message: "the earlier definition", location: previous.name.location }];
        const message = `the macro \`${name.text}\` is redefined differently`;
        this.unit.diagnostics.tolerate(message, name.location, "6.10.3p2", notes);
      }
    }
    if (name.text !== "defined") this.set(name.text, macro);
  }

  /** `#undef` (6.10.3.5p2). */
  undefine(name: PpToken): void {
    if (!name.bundled) this.mayChange(name, "undef");
    this.set(name.text, undefined);
  }

  /** `#pragma push_macro`. */
  push(name: string): void {
    const stack = this.pushed.get(name) ?? [];
    stack.push(this.macros.get(name));
    this.pushed.set(name, stack);
  }

  /** `#pragma pop_macro`. */
  pop(name: string): void {
    const stack = this.pushed.get(name);
    if (stack?.length) this.set(name, stack.pop());
  }

  /** 6.10.8p2, 7.1.3p2-3. The command line configures the implementation, and so may change any name. */
  private mayChange({ text: name, location }: PpToken, directive: "define" | "undef"): boolean {
    if (name !== "defined" && location.file === COMMAND_LINE) return true;
    if (name === "defined" || (isStandardMacro(name) && this.has(name))) {
      this.unit.diagnostics.undefinedText(
        undefinedBehaviour("predefined-macro-changed", { name, directive }),
        location,
      );
      return false;
    }
    if (/^_[A-Z_]/.test(name) && !FEATURE_TEST.test(name) && (directive === "define" || this.has(name))) {
      const clause = directive === "undef" ? "7.1.3p3" : undefined;
      this.unit.undefinedByTheLetter(
        undefinedBehaviour("reserved-macro-name", { name, directive }, { clause }),
        location,
      );
    }
    return true;
  }
}

/** 6.10.3p1-2: two definitions are the same when these texts are. */
function signature({ parameters, variadic, replacement }: Macro): string {
  return `${parameters ? `(${parameters}${variadic ? "..." : ""})` : ""} ${spell(replacement)}`;
}

type Head = Pick<Macro, "parameters" | "variadic" | "replacement">;

function definition(unit: Unit, name: PpToken, rest: readonly PpToken[]): Macro {
  const touching = rest.length > 0 && !rest[0].space;
  const head: Head =
    touching && rest[0].text === "("
      ? functionLike(unit, rest)
      : { parameters: null, variadic: false, replacement: rest };
  if (touching && !head.parameters && unit.dialect.year >= 1999) {
    unit.diagnostics.tolerate("white space must follow the name of a macro", rest[0].location, "6.10.3p3");
  }
  const { parameters, variadic, replacement } = head;
  const parts = partsOf(unit, head, replacement, false);
  return { name, parameters, variadic, replacement, parts, computed: false, active: false };
}

/** 6.10.3p6, 6.10.3p10, 6.10.3p12. `tokens` begins with the `(`. */
function functionLike(unit: Unit, tokens: readonly PpToken[]): Head {
  const parameters = new Set<string>();
  let variadic = false;
  let index = 1;
  const expected = (what: string): Error =>
    invalid(`expected ${what} in the parameters of a macro`, tokens[index] ?? tokens[index - 1], "6.10p1");
  for (let more = tokens[index]?.text !== ")"; more; ) {
    const token = tokens[index];
    if (token?.text === "...") {
      unit.requires(1999, "a macro with `...`", token, "6.10.3p12");
      parameters.add("__VA_ARGS__");
      variadic = true;
    } else {
      if (token?.kind !== "identifier") throw expected("a name");
      if (parameters.has(token.text)) throw invalid(`two parameters are named \`${token.text}\``, token, "6.10.3p6");
      if (token.text === "__VA_ARGS__") throw invalid("`__VA_ARGS__` cannot name a parameter", token, "6.10.3p5");
      parameters.add(token.text);
      variadic = tokens[index + 1]?.text === "...";
      if (variadic) unit.requires(null, "a name for the variable arguments", tokens[++index], "6.10.3p12");
    }
    more = tokens[++index]?.text === "," && !variadic;
    if (more) index++;
    else if (tokens[index]?.text !== ")") throw expected(variadic ? "`)`" : "`,` or `)`");
  }
  return { parameters: [...parameters], variadic, replacement: tokens.slice(index + 1) };
}

/** 6.10.3p5. */
export function checkNotVariadicName(unit: Unit, token: PpToken): void {
  if (token.text !== "__VA_ARGS__" && (token.text !== "__VA_OPT__" || unit.dialect.year < 2023)) return;
  const message = `\`${token.text}\` can stand only in the replacement list of a macro with \`...\``;
  unit.diagnostics.tolerate(message, placeOf(token), "6.10.3p5");
}

/** 6.10.3.2p1, 6.10.3.3p1. */
function partsOf(unit: Unit, head: Head, tokens: readonly PpToken[], withinOptional: boolean): Part[] {
  const parts: Part[] = [];
  for (let index = 0; index < tokens.length; index++) {
    const pasted = tokens[index].text === "##";
    while (tokens[index]?.text === "##") index++;
    if (pasted && (parts.length === 0 || index === tokens.length)) {
      throw invalid("`##` needs a token on each side", tokens[index - 1], "6.10.3.3p1");
    }
    const first = tokens[index];
    const stringized = first.text === "#" && head.parameters !== null;
    const token = stringized ? (tokens[++index] ?? first) : first;
    const parameter = token.kind === "identifier" && head.parameters ? head.parameters.indexOf(token.text) : -1;
    let optional: Part[] | null = null;
    if (token.text === "__VA_OPT__" && head.variadic) {
      if (withinOptional) throw invalid("`__VA_OPT__` cannot stand within another", token, "6.10.3p5");
      unit.requires(2023, "`__VA_OPT__`", token, "6.10.3p5");
      const end = closingParenthesis(tokens, index + 1);
      if (end === null) throw invalid("`__VA_OPT__` needs an operand in parentheses", token, "6.10.3p5");
      optional = partsOf(unit, head, tokens.slice(index + 2, end), true);
      index = end;
    } else if (parameter < 0) {
      if (stringized) throw invalid("`#` must be followed by a parameter of the macro", first, "6.10.3.2p1");
      checkNotVariadicName(unit, token);
    }
    parts.push({ token, parameter, optional, stringized, pasted, space: first.space });
  }
  return parts;
}

/** The index of the `)` that matches a `(` at `open`; null if either is missing. */
export function closingParenthesis(tokens: readonly PpToken[], open: number): number | null {
  if (tokens[open]?.text !== "(") return null;
  for (let index = open, depth = 0; index < tokens.length; index++) {
    if (tokens[index].text === "(") depth++;
    else if (tokens[index].text === ")" && --depth === 0) return index;
  }
  return null;
}
