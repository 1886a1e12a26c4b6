/** Statements and blocks (6.8). */
import { InvalidProgram } from "../../diagnostics.js";
import type {
  BlockItem,
  CompoundStatement,
  Expression,
  ExpressionStatement,
  ForStatement,
  Identifier,
  Label,
  Statement,
} from "../tree.js";
import { asmStatement } from "./asm.js";
import { attributesIn } from "./attributes.js";
import { declaration, declarationOrDefinition, staticAssertion } from "./declarations.js";
import { constantExpression, expression } from "./expressions.js";
import type { Phrase, Reader } from "./reader.js";

/** The labels before a block item, and the phrase that follows them. */
interface Head {
  readonly start: number;
  readonly labels: readonly Label[];
  readonly phrase: Phrase;
}

/** The compound statement at the cursor. */
export function compoundStatement(reader: Reader): CompoundStatement {
  const start = reader.position;
  reader.expect("braces", "`{`");
  return block(reader, start);
}

export function block(reader: Reader, opener: number): CompoundStatement {
  const localLabels: Identifier[] = [];
  const scope = reader.scopes.enter();
  const items = reader.inside(opener, () => blockItems(reader, localLabels));
  reader.scopes.leave(scope);
  const end = reader.locationAt(reader.position - 1);
  const { location, bundled } = reader.node(opener);
  return { kind: "compound", location, bundled, localLabels, items, end };
}

function blockItems(reader: Reader, localLabels: Identifier[]): BlockItem[] {
  const items: BlockItem[] = [];
  let afterStatement = false;
  reader.items(items, "block", () => {
    const head = readHead(reader);
    const { phrase } = head;
    const atEnd = phrase.rule === "expressionHead" && reader.at("close") && head.labels.length > 0;
    if (!atEnd && !isDeclaration(phrase)) {
      items.push(labeled(reader, head, statementFrom(reader, phrase)));
      afterStatement = true;
      return;
    }
    if (head.labels.length > 0) {
      reader.requireStandard(
        2023,
        atEnd ? "a label at the end of a block" : "a label before a declaration",
        head.start,
      );
      const node = reader.node(head.start, phrase.start);
      items.push({
        kind: "labeled",
        ...node,
        labels: head.labels,
        body: { kind: "expression-statement", ...node, expression: null },
      });
    }
    if (atEnd) return;
    if (afterStatement) reader.requireStandard(1999, "a declaration after a statement", phrase.start);
    if (phrase.rule === "localLabels") {
      reader.extension("`__label__`", phrase.start);
      for (const part of phrase.parts) if (part.rule === "name") localLabels.push(reader.identifier(part.start));
    } else {
      const item =
        phrase.rule === "staticAssertion" ? staticAssertion(reader, phrase) : declarationOrDefinition(reader, phrase);
      if (item.kind === "function-definition") reader.extension("a function inside a function", phrase.start);
      items.push(item);
    }
  });
  return items;
}

function isDeclaration({ rule }: Phrase): boolean {
  return rule === "declarationHead" || rule === "staticAssertion" || rule === "localLabels";
}

function readHead(reader: Reader): Head {
  const start = reader.position;
  const labels: Label[] = [];
  for (;;) {
    const phrase = reader.match("blockItemHead");
    switch (phrase.rule) {
      case "statementAttributes":
        attributesIn(reader, phrase.parts);
        break;
      case "namedLabel":
        labels.push({ kind: "label", ...reader.node(phrase.start), name: reader.identifier(phrase.start) });
        break;
      case "defaultLabel":
        labels.push({ kind: "default", ...reader.node(phrase.start) });
        break;
      case "caseKeyword":
        labels.push(caseLabel(reader, phrase.start));
        break;
      default:
        return { start, labels, phrase };
    }
  }
}

function caseLabel(reader: Reader, start: number): Label {
  const value = constantExpression(reader);
  const last = reader.accept("ellipsis") ? constantExpression(reader) : null;
  if (last) reader.extension("a range of case values", start, "6.8.1p1");
  reader.expect("colon", "`:` after the case value");
  return { kind: "case", ...reader.node(start), value, last };
}

function labeled(reader: Reader, { start, labels }: Head, body: Statement): Statement {
  return labels.length === 0 ? body : { kind: "labeled", ...reader.node(start), labels, body };
}

/** From C99 on, selection and iteration statements and their substatements are blocks (6.8.4p3, 6.8.5p5). */
function leaveImplicitBlock(reader: Reader, scope: number): void {
  if (reader.dialect.year >= 1999) reader.scopes.leave(scope);
}

function substatement(reader: Reader, head = readHead(reader)): Statement {
  const { phrase } = head;
  if (isDeclaration(phrase)) {
    const message = "expected a statement, found a declaration: put it in braces";
    throw new InvalidProgram(message, reader.location(phrase.start, phrase.end), "6.8p1");
  }
  if (phrase.rule === "expressionHead" && reader.at("close")) reader.fail("a statement");
  // A compound statement counts as a level already.
  if (phrase.rule === "braces") return labeled(reader, head, block(reader, phrase.start));
  const scope = reader.scopes.enter();
  reader.descend();
  const statement = statementFrom(reader, phrase);
  reader.ascend();
  leaveImplicitBlock(reader, scope);
  return labeled(reader, head, statement);
}

function statementFrom(reader: Reader, phrase: Phrase): Statement {
  const { rule, start } = phrase;
  switch (rule) {
    case "expressionHead":
    case "semicolon":
      return expressionStatement(reader, phrase);
    case "braces":
      return block(reader, start);
    case "gotoStatement":
      return { kind: "goto", ...reader.node(start), label: reader.identifier(start + 1) };
    case "computedGotoHead": {
      reader.extension("`goto *`", start, "6.8.6p1");
      const target = terminatedExpression(reader, "`;` after the `goto` statement");
      return { kind: "computed-goto", ...reader.node(start), target };
    }
    case "breakOrContinue":
      return { kind: reader.spelling<"break" | "continue">(start), ...reader.node(start) };
    case "returnKeyword": {
      const value = reader.accept("semicolon")
        ? null
        : terminatedExpression(reader, "`;` after the `return` statement");
      const { location, bundled } = reader.node(start);
      return { kind: "return", location, bundled, value };
    }
    case "asmStatement":
      return asmStatement(reader, phrase);
    default: {
      const scope = reader.scopes.enter();
      const statement = rule === "ifHead" ? ifStatement(reader, start) : loopOrSwitch(reader, phrase);
      leaveImplicitBlock(reader, scope);
      return statement;
    }
  }
}

function terminatedExpression(reader: Reader, expected: string): Expression {
  const value = expression(reader);
  reader.terminate(expected);
  return value;
}

function expressionStatement(reader: Reader, { rule, start }: Phrase): ExpressionStatement {
  const value = rule === "semicolon" ? null : terminatedExpression(reader, "`;` after the expression");
  const { location, bundled } = reader.node(start);
  return { kind: "expression-statement", location, bundled, expression: value };
}

/** A whole chain of `else if`, read in a loop because it may be far longer than any nesting. */
function ifStatement(reader: Reader, first: number): Statement {
  const branches: { start: number; condition: Expression; consequent: Statement }[] = [];
  let alternative: Statement | null = null;
  for (let start = first; ; ) {
    branches.push({ start, condition: reader.inside(start + 1, expression), consequent: substatement(reader) });
    if (!reader.accept("elseKeyword")) break;
    const head = readHead(reader);
    if (head.phrase.rule !== "ifHead" || head.labels.length > 0) {
      alternative = substatement(reader, head);
      break;
    }
    start = head.phrase.start;
  }
  for (const { start, condition, consequent } of branches.reverse()) {
    const { location, bundled } = reader.node(start);
    alternative = { kind: "if", location, bundled, condition, consequent, alternative };
  }
  return alternative as Statement;
}

function loopOrSwitch(reader: Reader, { rule, start }: Phrase): Statement {
  if (rule === "forHead") return forStatement(reader, start);
  if (rule === "doKeyword") {
    const body = substatement(reader);
    const condition = reader.inside(reader.match("doTail", "`while` after the body of `do`").start + 1, expression);
    return { kind: "do", ...reader.node(start), condition, body };
  }
  const controlling = reader.inside(start + 1, expression);
  const body = substatement(reader);
  if (rule === "switchHead") return { kind: "switch", ...reader.node(start), controlling, body };
  return { kind: "while", ...reader.node(start), condition: controlling, body };
}

function forStatement(reader: Reader, start: number): ForStatement {
  const scope = reader.scopes.enter();
  const clauses = reader.inside(start + 1, () => ({
    initial: forClause(reader),
    condition: reader.accept("semicolon") ? null : terminatedExpression(reader, "`;` after the condition"),
    step: reader.at("close") ? null : expression(reader),
  }));
  const body = substatement(reader);
  if (clauses.initial.kind === "declaration") reader.scopes.leave(scope);
  return { kind: "for", ...reader.node(start), ...clauses, body };
}

function forClause(reader: Reader): ForStatement["initial"] {
  const phrase = reader.match("forClauseHead", "a declaration or an expression");
  if (!isDeclaration(phrase)) return expressionStatement(reader, phrase);
  reader.requireStandard(1999, "a declaration in a `for` statement", phrase.start);
  return phrase.rule === "staticAssertion" ? staticAssertion(reader, phrase) : declaration(reader, phrase);
}
