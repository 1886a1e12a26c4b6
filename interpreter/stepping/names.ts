/** Translates an expression as if it stood at some point of the program, with the program's own front end. */

import type { Location } from "../../memory-model/location.js";
import type { Program, Variable } from "../../semantics/core/program.js";
import { Diagnostics, Incomplete, InvalidProgram } from "../../semantics/diagnostics.js";
import type { Frame } from "../../semantics/dynamic/machine/frame.js";
import type { Context } from "../../semantics/static/context.js";
import type { Entity, Reference } from "../../semantics/static/entities.js";
import { operand } from "../../semantics/static/expressions/index.js";
import { Reported, Unsupported } from "../../semantics/static/failures.js";
import type { Operand } from "../../semantics/static/operands.js";
import type { Binding, Scope, Tag } from "../../semantics/static/scopes.js";
import { decodeSource } from "../../semantics/syntax/decode.js";
import { parse } from "../../semantics/syntax/parser/index.js";
import { preprocess } from "../../semantics/syntax/preprocessor/index.js";
import type { Token } from "../../semantics/syntax/token.js";
import type * as Syntax from "../../semantics/syntax/tree.js";
import type { TranslationOptions } from "../options.js";
import { translationSettings, unitsOf } from "../settings.js";
import type { Kept } from "./history.js";
import { recall } from "./history.js";
import { declaredLocals } from "./memory.js";
import { startsBefore } from "./source-text.js";
import { SteppingError } from "./views.js";

/** A typedef, an enumerator, a tag or a static object that a block declares. */
interface BlockName {
  readonly name: string;
  readonly meaning: Binding | Tag;
  readonly isTag: boolean;
  /** The last statement of its block. */
  readonly until: Location;
}

const MARKER = "__cexplore_expression";

export class Names {
  private readonly units: { readonly cx: Context; readonly inBlocks: BlockName[] }[] = [];

  constructor(private readonly options: TranslationOptions) {}

  /** Keeps a unit's file scope, and what its blocks declare besides variables. */
  follow(cx: Context): void {
    const inBlocks: BlockName[] = [];
    this.units.push({ cx, inBlocks });
    cx.scopes.onLeave = ({ kind, entries }: Scope): void => {
      for (const { name, meaning: entry } of kind === "block" ? entries : []) {
        const meaning = entry as Binding | Tag;
        if (meaning.kind === "variable" || meaning.kind === "failed") continue;
        inBlocks.push({ name, meaning, isTag: ["struct", "union", "enum"].includes(meaning.kind), until: cx.reached });
      }
    };
  }

  /**
   * Gives the operand to `finish`, while names can still be looked up. `variables` are those of the frame's function,
   * and then any that the expression needs, among them those that are `recalled` from the history. Throws `SteppingError`.
   */
  translate<Result>(
    text: string,
    frame: Frame,
    program: Program,
    history: readonly Kept[],
    finish: (cx: Context, operand: Operand, variables: readonly Variable[], recalled: Map<Variable, Kept>) => Result,
  ): Result {
    const { symbol } = frame.routine;
    const declares = ({ cx }: { cx: Context }): boolean =>
      cx.entities.some((entity) => entity.kind === "function" && entity.symbol === symbol);
    const { cx, inBlocks } = this.units.find(declares) ?? this.units[0];
    const { messages, undefinedTexts } = cx.diagnostics;
    const counts = [messages.length, undefinedTexts.length, cx.references.length];
    const variables = [...(symbol.definition?.variables ?? [])];
    const current = { entity: null, returns: cx.types.void, variables, lastParameter: null, labelUses: [], name: null };
    const complaint = (): string | undefined =>
      messages.slice(counts[0]).find(({ severity }) => severity === "error")?.message ??
      undefinedTexts[counts[1]]?.behaviour.message;
    cx.scopes.onLeave = null;
    cx.isQueried = true;
    const mark = cx.enterBlock({ function: current, extension: true });
    try {
      const tokens = this.tokensOf(text, cx);
      this.declare(cx, tokens, frame, inBlocks);
      const recalled = declareValues(cx, tokens, history);
      const result = operand(cx, parseExpression(tokens, cx));
      if (complaint() !== undefined) throw new Reported();
      for (const reference of cx.references.slice(counts[2])) this.link(cx, reference, program);
      return finish(cx, result, variables, recalled);
    } catch (thrown) {
      if (thrown instanceof Reported) throw new SteppingError(complaint() ?? "that name has no meaning here");
      if (thrown instanceof Unsupported) throw new SteppingError(`unsupported: ${thrown.construct}`);
      const isOurs = thrown instanceof InvalidProgram || thrown instanceof Incomplete;
      throw isOurs ? new SteppingError(thrown.message) : thrown;
    } finally {
      cx.restore(mark);
      [messages.length, undefinedTexts.length, cx.references.length] = counts;
    }
  }

  /** With the macros that are defined at the end of the unit. */
  private tokensOf(text: string, cx: Context): Token[] {
    const { name, content, settings = translationSettings(this.options) } = unitsOf(this.options)[cx.unit];
    const source = { name, content: `${decodeSource(content, name)}\n\n${MARKER} ${text.replace(/[\r\n]/g, " ")}\n` };
    const tokens = preprocess(source, settings, new Diagnostics(cx.dialect));
    return tokens.slice(tokens.findLastIndex((token) => token.text === MARKER) + 1);
  }

  /** Makes visible what is in scope in the frame; failing that, what any unit or the library declares. */
  private declare(cx: Context, tokens: readonly Token[], frame: Frame, inBlocks: readonly BlockName[]): void {
    const { ordinary, tags } = cx.scopes;
    const here = frame.instruction.root.location;
    const start = frame.routine.symbol.location;
    const earlier = inBlocks.filter(
      ({ meaning: { location } }) =>
        location.file === here.file && startsBefore(start, location) && startsBefore(location, here),
    );
    const variables = declaredLocals(frame).map(({ variable }): BlockName => {
      const { name, location } = variable;
      return { name, meaning: { kind: "variable", variable, location }, isTag: false, until: here };
    });
    const inOrder = [...earlier, ...variables].sort((a, b) =>
      startsBefore(a.meaning.location, b.meaning.location) ? -1 : 1,
    );
    for (const { name, meaning, isTag, until } of inOrder) {
      // Where a block ends is known only roughly, so past its last statement its names hide no others.
      if (until.endLine < here.line && (isTag ? tags : ordinary).lookUp(name)) continue;
      if (isTag) tags.declare(name, meaning as Tag);
      else ordinary.declare(name, meaning as Binding);
    }
    for (const { kind, text } of tokens) {
      if (kind !== "identifier" || ordinary.lookUp(text)) continue;
      const binding = this.units.map((unit) => unit.cx.scopes.ordinary.lookUp(text)).find(Boolean);
      const entity = binding ? undefined : cx.environment.libraryDeclaration(text);
      if (binding) ordinary.declare(text, binding);
      else if (entity) ordinary.declare(text, { kind: "entity", entity, type: entity.type, location: here });
    }
  }

  /** Points a term at the definition of what it names. A string literal becomes an object of the expression's own. */
  private link(cx: Context, { entity, term }: Reference, program: Program): void {
    const isLinked = (one: Entity): boolean =>
      one.kind === "object" ? program.objects.includes(one.object) : program.functions.includes(one.symbol);
    const namesakes =
      entity.linkage === "external" ? this.units.flatMap((unit) => unit.cx.linked.get(entity.name) ?? []) : [];
    const definition = [entity, ...namesakes].find(isLinked);
    if (term.kind === "function") {
      const known = program.functions.find(({ name }) => name === entity.linkName);
      term.symbol = definition?.kind === "function" ? definition.symbol : (known ?? term.symbol);
    } else if (definition?.kind === "object") term.object = definition.object;
    else if (entity.linkage === "none" && term.object.initializer) {
      const { variable } = cx.hiddenLocal(term.type, term.location);
      Object.assign(term, { kind: "compound-literal", variable, initializer: term.object.initializer });
    } else {
      const known = program.objects.find(({ name, definedBy }) => name === entity.linkName && definedBy === "library");
      if (!known) throw new SteppingError(`the program does not use \`${entity.name}\`, so it has no object`);
      term.object = known;
    }
  }
}

/** `$` is a letter in identifiers, so each earlier value that is named becomes a variable. */
function declareValues(cx: Context, tokens: readonly Token[], history: readonly Kept[]): Map<Variable, Kept> {
  const recalled = new Map<Variable, Kept>();
  for (const { kind, text, location } of tokens) {
    if (text === "@")
      throw new SteppingError("`@` must be the outermost operator, as in `*p@3`; print that, and use `$`");
    if (kind !== "identifier" || !text.startsWith("$") || cx.scopes.ordinary.lookUp(text)) continue;
    const kept = recall(history, text);
    if (!kept)
      throw new SteppingError(
        `there are no registers or convenience variables such as \`${text}\`, only \`$1\` and so on`,
      );
    const variable = cx.newVariable(text, kept.type, location);
    cx.scopes.ordinary.declare(text, { kind: "variable", variable, location });
    recalled.set(variable, kept);
  }
  return recalled;
}

/** The parser takes whole units, so the expression is given to it as the body of a function. */
function parseExpression(tokens: readonly Token[], cx: Context): Syntax.Expression {
  if (tokens.length === 0) throw new SteppingError("an expression is needed");
  const { location } = tokens[0];
  const spelled = (text: string): Token[] =>
    text
      .split(" ")
      .map((word) => ({ kind: /^\W$/.test(word) ? "punctuator" : "identifier", text: word, location, bundled: true }));
  const typedefs = [...new Set(tokens.map(({ text }) => text))]
    .filter((name) => cx.scopes.ordinary.lookUp(name)?.kind === "typedef")
    .flatMap((name) => spelled(`typedef int ${name} ;`));
  const unit = [...typedefs, ...spelled(`void ${MARKER} ( void ) { (`), ...tokens, ...spelled(") ; }")];
  const last = parse(unit, cx.dialect, new Diagnostics(cx.dialect)).declarations.at(-1);
  const [statement, ...others] = last?.kind === "function-definition" ? last.body.items : [];
  if (statement?.kind !== "expression-statement" || !statement.expression || others.length > 0)
    throw new SteppingError("this is not one expression");
  return statement.expression;
}
