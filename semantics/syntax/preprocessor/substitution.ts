/** 6.10.3.1-3: a replacement list with its arguments substituted and its `#` and `##` operators applied. */
import { undefinedBehaviour } from "../../catalogue/index.js";
import type { Invocation } from "./invocations.js";
import { Lexer } from "./lexer.js";
import type { Macro, Part } from "./macros.js";
import { PpToken, placeOf } from "./pp-token.js";
import type { Unit } from "./unit.js";

export interface Arguments {
  /** As written. The variable arguments are missing from the end when not even their comma was written. */
  readonly written: readonly (readonly PpToken[])[];
  /** With its macros replaced. */
  expanded(parameter: number): readonly PpToken[];
}

export class Substitution {
  constructor(
    private readonly unit: Unit,
    private readonly macro: Macro,
    private readonly invocation: Invocation,
    private readonly given: Arguments,
  ) {}

  apply(parts: readonly Part[]): PpToken[] {
    const result: PpToken[] = [];
    /** Whether the left operand of a `##` here would be a placemarker (6.10.3.3p2). */
    let placemarker = true;
    let space = false;
    for (let index = 0; index < parts.length; index++) {
      const part = parts[index];
      if (!part.pasted) space ||= part.space;
      if (part.parameter < 0 && !part.pasted && !part.optional) {
        const token = part.token.copy(space, this.invocation);
        result.push(token);
        this.unit.charge(1, token);
        placemarker = space = false;
        continue;
      }
      const operand = this.operand(part, part.pasted || (index + 1 < parts.length && parts[index + 1].pasted), space);
      const elides = part.pasted && !placemarker && this.isAfterElidableComma(part, parts[index - 1]);
      if (elides && part.parameter >= this.given.written.length) result.pop();
      if (operand.length === 0) {
        placemarker ||= !part.pasted;
        continue;
      }
      const first = operand[0];
      if (elides) result.push(first);
      else if (part.pasted && !placemarker) result.push(...this.paste(result.pop() as PpToken, first, part));
      else result.push(first.space === space ? first : first.copy(space));
      this.unit.charge(operand.length, first);
      for (let rest = 1; rest < operand.length; rest++) result.push(operand[rest]);
      placemarker = space = false;
    }
    return result;
  }

  private operand(part: Part, ofPaste: boolean, space: boolean): readonly PpToken[] {
    const { token, parameter, optional, stringized } = part;
    if (parameter < 0 && !optional) return [token.copy(space, this.invocation)];
    let tokens: readonly PpToken[];
    if (optional) tokens = this.given.expanded(this.lastParameter()).length > 0 ? this.apply(optional) : [];
    else tokens = ofPaste || stringized ? (this.given.written[parameter] ?? []) : this.given.expanded(parameter);
    return stringized ? [this.stringize(tokens, token.copy(space, this.invocation))] : tokens;
  }

  private lastParameter(): number {
    return (this.macro.parameters?.length ?? 0) - 1;
  }

  /** GNU: `, ## __VA_ARGS__` pastes nothing, and loses its comma when there are no variable arguments. */
  private isAfterElidableComma({ parameter, stringized }: Part, previous: Part): boolean {
    return this.macro.variadic && parameter === this.lastParameter() && !stringized && previous.token.text === ",";
  }

  /** 6.10.3.2p2. */
  private stringize(tokens: readonly PpToken[], place: PpToken): PpToken {
    const pieces = tokens.map(({ kind, spelling, space }, index) => {
      this.unit.charge(spelling.length, place);
      const escaped = kind === "string" || kind === "character" ? spelling.replace(/["\\]/g, "\\$&") : spelling;
      return space && index > 0 ? ` ${escaped}` : escaped;
    });
    const content = pieces.join("");
    if (!/["\\]/.test(content.replace(/\\(?:['"?\\abfnrtveE0-7]|x[\da-fA-F]|[uU][\da-fA-F]{4})/g, ""))) {
      return place.replacedBy("string", `"${content}"`);
    }
    const behaviour = undefinedBehaviour("invalid-stringizing", { result: `"${content}"` });
    this.unit.diagnostics.undefinedText(behaviour, placeOf(place));
    return place.replacedBy("string", '""');
  }

  /** 6.10.3.3p3. Operands that form no token stay apart. */
  private paste(left: PpToken, right: PpToken, part: Part): PpToken[] {
    const spelling = left.spelling + right.spelling;
    const { location } = part.token;
    const place = part.token.copy(left.space, this.invocation);
    this.unit.charge(spelling.length, place);
    if (left.text === "\\" && /^(?:u[\da-fA-F]{4}|U[\da-fA-F]{8})/.test(right.spelling)) {
      this.unit.undefinedByTheLetter(undefinedBehaviour("pasted-character-name", { result: spelling }), placeOf(place));
    }
    const token = /^\/[/*]/.test(spelling) ? null : new Lexer(this.unit, location.file, spelling, false).next();
    if (token?.spelling === spelling && token.kind !== "other") {
      const bundled = left.bundled || right.bundled;
      return [
        new PpToken(token.kind, token.text, spelling, location, bundled, left.space, this.invocation, token.word),
      ];
    }
    // C23 has `::` as one punctuator; here it is always two.
    if (spelling !== "::") {
      const behaviour = undefinedBehaviour("invalid-token-paste", { left: left.spelling, right: right.spelling });
      this.unit.diagnostics.undefinedText(behaviour, placeOf(place));
    }
    return [left, right];
  }
}
