/** Phase 4 (5.1.1.2): reads the open files, carries out their directives (6.10), and gives the tokens of text lines. */
import { span } from "../../../memory-model/location.js";
import { undefinedBehaviour } from "../../catalogue/index.js";
import { InvalidProgram } from "../../diagnostics.js";
import { stringLiteral } from "../literals.js";
import { describeStray } from "./characters.js";
import { Condition } from "./condition.js";
import { type Evaluator, embeddedTokens, embedding } from "./embed.js";
import { Expander, type Input } from "./expander.js";
import { Inclusion, KEYWORDS } from "./inclusion.js";
import { unmatchedQuote } from "./lexer.js";
import { checkNotVariadicName } from "./macros.js";
import { notFound } from "./missing-files.js";
import type { IfSection, OpenFile } from "./open-file.js";
import { PpToken, placeOf, quoted, spell } from "./pp-token.js";
import { pragma } from "./pragmas.js";
import type { Prototypes } from "./prototypes.js";
import { featureQuery, fileQuery } from "./queries.js";
import { beyondLimit, invalid, LIMITS, type Unit } from "./unit.js";

export class Directives implements Input {
  readonly inclusion: Inclusion;
  readonly expander: Expander;
  /** What the last directive left in the text, last token first. */
  private pending: PpToken[] = [];

  constructor(
    private readonly unit: Unit,
    private readonly prototypes: Prototypes | null,
  ) {
    this.inclusion = new Inclusion(unit);
    this.expander = new Expander(unit, (name) => this.computed(name), this);
  }

  /** Null at the end of the outermost file, and at the end of any file within the arguments of `invocation`. */
  read(invocation: PpToken | null): PpToken | null {
    for (const { stack } = this.inclusion; ; ) {
      if (this.pending.length > 0) return this.pending.pop() as PpToken;
      const file = stack[stack.length - 1];
      const { lexer } = file;
      if (file.prototypesAt !== null && this.prototypes && !invocation) {
        const lines = lexer.linesFrom(file.prototypesAt);
        if (lines && !lexer.skipping) this.prototypes.putOff(file.source.name, lines.line, lines.text);
      }
      const token = lexer.next();
      if (!token) {
        const unclosed = file.sections.at(-1)?.opening;
        if (unclosed) throw invalid(`this \`#${unclosed.text}\` has no \`#endif\``, unclosed, "6.10p1");
        if (invocation || stack.length === 1) return null;
        stack.pop();
      } else if (lexer.startsLine && token.text === "#") {
        this.directive(file, token, invocation);
        file.fresh = false;
      } else {
        file.fresh = false;
        if (lexer.skipping) this.checkQuotes(token);
        else if (file.source.bundled) return this.shielded(token, file);
        else return file.legacy ? file.fromLegacy(token) : token;
      }
    }
  }

  atParenthesis(): boolean {
    return this.pending.length > 0 ? this.pending.at(-1)?.text === "(" : this.inclusion.current.lexer.atParenthesis();
  }

  /** 7.1.3: a program's macros may have any name that is not reserved, so they must not reach a header's parameters. */
  private shielded(token: PpToken, file: OpenFile): PpToken {
    const { kind, text } = token;
    if (kind !== "identifier") file.parentheses += text === "(" ? 1 : text === ")" ? -1 : 0;
    else if (token.word?.isMacro && this.unit.macros.get(text)?.name.bundled === false) {
      if (file.parentheses > 0 || text[0] === "_" || KEYWORDS.split(" ").includes(text)) return token.painted();
    }
    return token;
  }

  /** 6.4p3, for a token that may never reach the parser. */
  private checkQuotes(token: PpToken): void {
    const quote = unmatchedQuote(token);
    if (quote) this.unit.undefinedByTheLetter(undefinedBehaviour("unmatched-quote", { quote }), token.location);
  }

  private directive(file: OpenFile, hash: PpToken, invocation: PpToken | null): void {
    const { unit } = this;
    const { lexer } = file;
    const name = lexer.nextInLine();
    if (!name) return;
    if (invocation) {
      const behaviour = undefinedBehaviour("directive-in-macro-arguments", {
        directive: name.text,
        macro: invocation.text,
      });
      if (name.text.startsWith("include") && !lexer.skipping) unit.diagnostics.undefinedText(behaviour, name.location);
      else unit.undefinedByTheLetter(behaviour, name.location);
    }
    if (this.conditional(file, name)) return;
    if (lexer.skipping) {
      if (name.text === "error" || name.text === "warning") lexer.restOfLineAsText();
      else if (name.text === "include") lexer.restOfLine(true);
      return;
    }
    switch (name.text) {
      case "define": {
        const written = lexer.restOfLine();
        const rest = file.legacy ? written.map((token) => file.fromLegacy(token)) : written;
        const macro = rest.shift();
        for (const token of rest) this.checkQuotes(token);
        unit.macros.define(this.macroName(macro, name), rest);
        break;
      }
      case "undef":
        unit.macros.undefine(this.soleMacroName(file, name));
        break;
      case "include_next":
      case "include":
        if (name.text === "include_next") unit.requires(null, "`#include_next`", name, "6.10p1");
        if (invocation) lexer.restOfLine(true);
        else this.inclusion.include(name, this.expander);
        break;
      case "embed":
        this.embed(file, name);
        break;
      case "line":
        this.line(file, name, this.expander.over(lexer.restOfLine()).all());
        break;
      case "error":
        throw new InvalidProgram(`#error ${lexer.restOfLineAsText()}`.trim(), name.location, "6.10.5p1");
      case "warning":
        unit.requires(2023, "`#warning`", name, "6.10p1");
        unit.diagnostics.warn(`#warning ${lexer.restOfLineAsText()}`.trim(), name.location);
        break;
      case "pragma":
        this.pragma(file, hash);
        break;
      case "ident":
      case "sccs":
        unit.requires(null, `\`#${name.text}\``, name, "6.10p1");
        lexer.restOfLine();
        break;
      default:
        if (name.kind === "other" && name.text > "~") throw invalid(describeStray(name.text), name, "6.4p2");
        if (name.kind !== "number") throw invalid(`there is no directive \`#${name.text}\``, name, "6.10p1");
        unit.requires(null, "a line marker", name, "6.10p1");
        this.line(file, name, [name, ...lexer.restOfLine().slice(0, 1)]);
    }
  }

  private macroName(token: PpToken | undefined, directive: PpToken): PpToken {
    if (token?.kind === "other" && token.text > "~") throw invalid(describeStray(token.text), token, "6.4p2");
    if (token?.kind !== "identifier") {
      throw invalid(`\`#${directive.text}\` needs the name of a macro`, token ?? directive, "6.10p1");
    }
    checkNotVariadicName(this.unit, token);
    return token;
  }

  private soleMacroName({ lexer }: OpenFile, directive: PpToken): PpToken {
    const [name, extra] = lexer.restOfLine();
    this.unit.expectEnd(extra, directive);
    return this.macroName(name, directive);
  }

  /** 6.10.1p6. Gives false when `name` is no conditional directive. */
  private conditional(file: OpenFile, name: PpToken): boolean {
    const { lexer, sections } = file;
    const { text } = name;
    if (text === "if" || text === "ifdef" || text === "ifndef") {
      const section: IfSection = {
        opening: name,
        settled: lexer.skipping,
        skipping: true,
        sawElse: false,
        guard: null,
      };
      sections.push(section);
      this.beginGroup(file, section, name);
      return true;
    }
    const { gnu, year } = this.unit.dialect;
    const recent = (text === "elifdef" || text === "elifndef") && (gnu || year >= 2023);
    if (text !== "elif" && text !== "else" && text !== "endif" && !recent) return false;
    const section = sections.at(-1);
    if (!section) throw invalid(`this \`#${text}\` has no \`#if\``, name, "6.10p1");
    const withinSkipped = sections.at(-2)?.skipping ?? false;
    if (recent && !withinSkipped) this.unit.requires(2023, `\`#${text}\``, name, "6.10p1");
    if (text === "else" || text === "endif") {
      const [extra] = lexer.restOfLine();
      if (!withinSkipped) this.unit.expectEnd(extra, name);
    }
    if (text === "endif") {
      sections.pop();
      lexer.skipping = withinSkipped;
      if (section.guard !== null && lexer.atEnd()) this.inclusion.readOnce(file.source.name, section.guard);
      return true;
    }
    if (section.sawElse) throw invalid(`this \`#${text}\` follows an \`#else\``, name, "6.10p1");
    section.sawElse = text === "else";
    section.guard = null;
    this.beginGroup(file, section, name);
    return true;
  }

  private beginGroup(file: OpenFile, section: IfSection, directive: PpToken): void {
    const { lexer } = file;
    const { text } = directive;
    let chosen = !section.settled;
    lexer.skipping = section.settled;
    if (chosen && text.endsWith("def")) {
      const name = this.soleMacroName(file, directive).text;
      chosen = this.unit.macros.has(name) !== text.endsWith("ndef");
      if (text === "ifndef" && file.fresh) section.guard = name;
    } else if (text !== "else") {
      const tokens = lexer.restOfLine();
      chosen &&= this.evaluate(tokens, directive) !== 0n;
    }
    section.settled ||= chosen;
    section.skipping = lexer.skipping = !chosen;
  }

  /** `outer` is the expander of the condition that `tokens` stand in, as the `limit` of a `__has_embed` does. */
  private evaluate(tokens: readonly PpToken[], after: PpToken, outer = this.expander): bigint {
    if (outer.nesting >= LIMITS.nesting)
      throw beyondLimit("this condition nests deeper", LIMITS.nesting, placeOf(after));
    this.unit.charge(tokens.length, after);
    const query = (name: PpToken, rest: Expander): number | null => {
      checkNotVariadicName(this.unit, name);
      const evaluate: Evaluator = (limit, parameter) => this.evaluate(limit, parameter, rest);
      return featureQuery(name, rest) ?? fileQuery(name, rest, this.inclusion, evaluate);
    };
    return new Condition(this.unit, outer.over(tokens), query, after).evaluate().value;
  }

  private embed(file: OpenFile, directive: PpToken): void {
    this.unit.requires(2023, "`#embed`", directive, "6.10p1");
    const operands = this.inclusion.operandsOf(directive, this.expander);
    if (!operands) return;
    const { name, angled, token } = operands.header;
    const source = this.inclusion.files.find(name, angled, file.source);
    if (!source) throw notFound(this.unit.settings, name, angled, placeOf(token));
    this.pending = embeddedTokens(embedding(source, operands.rest, this.evaluate.bind(this)), token).toReversed();
  }

  private pragma({ lexer }: OpenFile, hash: PpToken): void {
    const written = lexer.restOfLine();
    const tokens = written[0]?.text === "pack" ? [written[0], ...this.expander.over(written.slice(1)).all()] : written;
    const location = span(hash.location, (written.at(-1) ?? hash).location);
    const place = new PpToken("pragma", "", "", location, hash.bundled, true, null);
    const token = pragma(this.unit, this.inclusion, place, tokens);
    if (token) this.pending.push(token);
  }

  /** 6.10.4. It changes `__LINE__` and `__FILE__`; reports go on pointing at the text that was really read. */
  private line(file: OpenFile, directive: PpToken, tokens: readonly PpToken[]): void {
    const { unit } = this;
    const [digits, name, extra] = tokens;
    if (name?.kind === "string" && name.text[0] !== '"') {
      throw invalid("the file name of `#line` must be a plain string literal", name, "6.10.4p1");
    }
    const malformed = !/^\d[\d']*$/.test(digits?.text ?? "") || (name && name.kind !== "string");
    const number = malformed ? 0 : Number(digits.text.replaceAll("'", ""));
    if (malformed || extra || number > 2147483647 || (number === 0 && directive.text === "line")) {
      const clause = malformed || extra ? "6.10.4p5" : undefined;
      const behaviour = undefinedBehaviour("invalid-line-directive", { operands: spell(tokens) }, { clause });
      if (malformed || number > 2147483647) {
        unit.diagnostics.undefinedText(behaviour, directive.location);
        return;
      }
      unit.undefinedByTheLetter(behaviour, directive.location);
    }
    file.lineOffset = number - file.lexer.directiveEnd - 1;
    if (name) file.presumedName = new TextDecoder().decode(Uint8Array.from(stringLiteral([name], unit).units));
  }

  /** 6.10.8.1, and GCC's macros of the same kind. */
  private computed(name: PpToken): PpToken {
    const { stack, current } = this.inclusion;
    switch (name.text) {
      case "__LINE__":
        return name.replacedBy("number", String((name.origin?.outermost ?? name.location).line + current.lineOffset));
      case "__COUNTER__":
        return name.replacedBy("number", String(this.unit.counter++));
      case "__INCLUDE_LEVEL__":
        return name.replacedBy("number", String(stack.length - 1));
      case "__FILE__":
        return name.replacedBy("string", quoted(current.presumedName));
      case "__FILE_NAME__":
        return name.replacedBy("string", quoted(current.presumedName.replace(/^.*[/\\]/, "")));
      case "__BASE_FILE__":
        return name.replacedBy("string", quoted(stack[0].ownName));
      default:
        return name;
    }
  }
}
