/**
 * 6.10.3: macro replacement and rescanning. A replacement is pushed in front of the input, and its macro is `active`
 * until it has been read through. That marks the same names as 6.10.3.4p2, and settles 6.10.3.4p4 as GCC does.
 */
import { InvalidProgram } from "../../diagnostics.js";
import { checkIntegerConstantMacro } from "./constant-macros.js";
import type { Macro } from "./macros.js";
import { type PpToken, placeOf } from "./pp-token.js";
import { type Arguments, Substitution } from "./substitution.js";
import { beyondLimit, invalid, LIMITS, type Unit } from "./unit.js";

/** The text that follows the replacements that are being rescanned. */
export interface Input {
  /** `invocation` is the name of the macro whose arguments are being read, if any. */
  read(invocation: PpToken | null): PpToken | null;
  atParenthesis(): boolean;
}

/** Gives the replacement of a macro like `__LINE__`, or the name itself when it has none. */
export type Computer = (name: PpToken) => PpToken;

interface Rescan {
  readonly tokens: readonly PpToken[];
  index: number;
  readonly macro: Macro | null;
}

const NO_ARGUMENTS: Arguments = { written: [], expanded: () => [] };

const namesMacro = (token: PpToken): boolean => token.word?.isMacro === true;

export class Expander {
  private readonly rescans: Rescan[] = [];
  /** White space stood before a macro that has just been replaced. */
  private space = false;

  constructor(
    private readonly unit: Unit,
    private readonly compute: Computer,
    private readonly input: Input | null,
    readonly nesting = 0,
  ) {}

  /** An expander for which `tokens` are all the text there is. */
  over(tokens: readonly PpToken[]): Expander {
    const expander = new Expander(this.unit, this.compute, null, this.nesting + 1);
    expander.rescans.push({ tokens, index: 0, macro: null });
    return expander;
  }

  all(): PpToken[] {
    const tokens: PpToken[] = [];
    for (;;) {
      this.takeSettled(tokens);
      const token = this.next();
      if (!token) return tokens;
      this.unit.append(tokens, token);
    }
  }

  /** Takes at once what `next` would give of the innermost replacement, up to the name of a macro. */
  private takeSettled(into: PpToken[]): void {
    const rescan = this.space ? null : this.unfinished();
    if (rescan === null) return;
    const { tokens } = rescan;
    let { index } = rescan;
    const end = Math.min(tokens.length, index + LIMITS.tokens - into.length);
    for (; index < end && !namesMacro(tokens[index]); index++) into.push(tokens[index]);
    rescan.index = index;
  }

  /** The next token that is no macro invocation, or null at the end. */
  next(): PpToken | null {
    for (;;) {
      const token = this.nextUnexpanded();
      if (token === null || !token.word?.isMacro) return token;
      const macro = this.unit.macros.get(token.text) as Macro;
      if (macro.active) return token.painted();
      if (macro.computed) return this.compute(token);
      if (macro.parameters && !this.atParenthesis()) return token;
      this.replace(macro, token);
    }
  }

  nextUnexpanded(invocation: PpToken | null = null): PpToken | null {
    const rescan = this.unfinished();
    const token = rescan ? rescan.tokens[rescan.index++] : (this.input?.read(invocation) ?? null);
    if (!this.space) return token;
    this.space = false;
    return token && !token.space ? token.copy(true) : token;
  }

  /** The innermost replacement that has tokens left, after those that have none are ended. */
  private unfinished(): Rescan | null {
    for (const { rescans } = this; rescans.length > 0; rescans.pop()) {
      const rescan = rescans[rescans.length - 1];
      if (rescan.index < rescan.tokens.length) return rescan;
      if (rescan.macro) rescan.macro.active = false;
    }
    return null;
  }

  private atParenthesis(): boolean {
    const rescan = this.unfinished();
    return rescan ? rescan.tokens[rescan.index].text === "(" : (this.input?.atParenthesis() ?? false);
  }

  private replace(macro: Macro, name: PpToken): void {
    this.unit.charge(1, name);
    const written: PpToken[][] = [];
    const last = macro.parameters ? this.collectArguments(macro, name, written) : name;
    const given = macro.parameters ? this.argumentsFor(macro, name, written) : NO_ARGUMENTS;
    if (macro.parameters && macro.name.location.file === "<stdint.h>") {
      checkIntegerConstantMacro(this.unit, name, given.expanded(0));
    }
    const tokens = new Substitution(this.unit, macro, this.unit.invocations.of(name, last), given).apply(macro.parts);
    if (tokens.length > 0 && tokens[0].space !== name.space) tokens[0] = tokens[0].copy(name.space);
    this.space = tokens.length === 0 && name.space;
    macro.active = true;
    this.rescans.push({ tokens, index: 0, macro });
  }

  /** 6.10.3p11-12. Fills `written`, and gives the closing parenthesis. */
  private collectArguments({ parameters, variadic }: Macro, name: PpToken, written: PpToken[][]): PpToken {
    this.nextUnexpanded(name);
    let argument: PpToken[] = [];
    written.push(argument);
    for (let depth = 0; ; ) {
      const token = this.nextUnexpanded(name);
      if (!token) throw invalid(`the arguments of the macro \`${name.text}\` lack their \`)\``, name, "6.10.3p4");
      this.unit.charge(1, name);
      const { text } = token;
      if (text === "(") depth++;
      else if (text === ")" && depth-- === 0) return token;
      if (text === "," && depth === 0 && !(variadic && written.length === parameters?.length)) {
        argument = [];
        written.push(argument);
      } else {
        const barred = token.word?.isMacro && this.rescans.length > 0 && this.unit.macros.get(text)?.active;
        argument.push(barred ? token.painted() : token);
      }
    }
  }

  /** 6.10.3p4, 6.10.3.1. */
  private argumentsFor(macro: Macro, name: PpToken, written: PpToken[][]): Arguments {
    const named = (macro.parameters?.length ?? 0) - (macro.variadic ? 1 : 0);
    const none = written.length === 1 && written[0].length === 0;
    if (none && named === 0 && (!macro.variadic || this.unit.dialect.gnu)) written.pop();
    if (macro.variadic ? written.length < named : written.length !== named) {
      const takes = `${macro.variadic ? "at least " : ""}${named} argument${named === 1 ? "" : "s"}`;
      const message = `the macro \`${name.text}\` takes ${takes}, but is given ${none ? 0 : written.length}`;
      const notes = [{ message: "it is defined here", location: macro.name.location }];
      throw new InvalidProgram(message, placeOf(name), "6.10.3p4", notes);
    }
    if (macro.variadic && named > 0 && written.length === named && !macro.name.bundled) {
      this.unit.requires(2023, "to give no argument for a macro's `...`", name, "6.10.3p4");
    }
    const expansions: (readonly PpToken[])[] = [];
    return {
      written,
      expanded: (parameter) => {
        expansions[parameter] ??= this.expandArgument(written[parameter] ?? [], name);
        return expansions[parameter];
      },
    };
  }

  private expandArgument(tokens: readonly PpToken[], name: PpToken): readonly PpToken[] {
    if (!tokens.some(namesMacro)) return tokens;
    if (this.nesting >= LIMITS.nesting) {
      throw beyondLimit("macro invocations nest deeper", LIMITS.nesting, placeOf(name));
    }
    return this.over(tokens).all();
  }
}
