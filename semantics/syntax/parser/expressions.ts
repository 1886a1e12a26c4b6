/** Expressions (6.5): the links of a chain, grouped by precedence without recursion. */
import { span } from "../../../memory-model/location.js";
import type { ArithmeticOperator, BinaryOperator, Expression, TypeName, UnaryOperator } from "../tree.js";
import { optionalTypeName, typeName } from "./declarators.js";
import { PRECEDENCE } from "./grammar.generated.js";
import { NESTING_LIMIT, nestedTooDeeply } from "./limits.js";
import { operand, sizeKind } from "./operands.js";
import type { Phrase, Reader } from "./reader.js";

const ASSIGNMENT = PRECEDENCE["="];
const CONDITIONAL = PRECEDENCE["?"];

/** A left operand and its operator, waiting for the right operand. */
interface PendingInfix {
  readonly left: Expression;
  readonly position: number;
  readonly precedence: number;
  /** What stands between `?` and `:`. */
  readonly middle: Expression | null;
}

/** A unary operator or a cast, waiting for its operand. */
interface PendingPrefix {
  readonly phrase: Phrase;
  readonly type: TypeName | null;
}

export function expression(reader: Reader): Expression {
  return chain(reader, "expressionLink");
}

export function assignmentExpression(reader: Reader): Expression {
  return chain(reader, "assignmentLink");
}

export function constantExpression(reader: Reader): Expression {
  return chain(reader, "constantLink");
}

export function typeNameOr(reader: Reader, otherwise: (reader: Reader) => Expression): Expression | TypeName {
  return optionalTypeName(reader) ?? otherwise(reader);
}

function chain(reader: Reader, rule: string): Expression {
  const infixes: PendingInfix[] = [];
  const prefixes: PendingPrefix[] = [];
  for (;;) {
    const { parts } = reader.match(rule, "an expression");
    let index = 0;
    for (; index < parts.length && !isOperand(parts[index]); index++) pushPrefix(reader, prefixes, parts[index]);
    if (index === parts.length) continue;

    let right = operand(reader, parts[index]);
    for (let prefix = prefixes.pop(); prefix; prefix = prefixes.pop()) right = applyPrefix(reader, prefix, right);

    const operator: Phrase | undefined = parts[index + 1];
    const precedence = operator ? PRECEDENCE[reader.token(operator.start).text] : 0;
    const groupsRightward = precedence === ASSIGNMENT || precedence === CONDITIONAL;
    const weakest = groupsRightward ? precedence + 1 : precedence;
    while (infixes.length > 0 && infixes[infixes.length - 1].precedence >= weakest) {
      right = applyInfix(reader, infixes.pop() as PendingInfix, right);
    }
    if (!operator) return right;
    const middle = precedence === CONDITIONAL ? reader.inside(operator.start, middleOperand) : null;
    infixes.push({ left: right, position: operator.start, precedence, middle });
  }
}

function isOperand({ rule }: Phrase): boolean {
  return rule === "postfixExpression" || rule === "sizeOfType" || rule === "labelAddress";
}

function middleOperand(reader: Reader): Expression | null {
  if (!reader.at("close")) return expression(reader);
  reader.extension("`?:` without a middle operand", reader.position, "6.5.15p1");
  return null;
}

function pushPrefix(reader: Reader, prefixes: PendingPrefix[], phrase: Phrase): void {
  if (phrase.rule === "extensionKeyword") reader.extensionDepth++;
  const type = phrase.rule === "cast" ? reader.inside(phrase.start, typeName) : null;
  if (prefixes.push({ phrase, type }) > NESTING_LIMIT) throw nestedTooDeeply(reader.token(phrase.start).location);
}

function applyPrefix(reader: Reader, { phrase, type }: PendingPrefix, operand: Expression): Expression {
  const { location: first, bundled } = reader.token(phrase.start);
  const location = span(first, operand.location);
  if (type) return { kind: "cast", location, bundled, type, operand };
  if (phrase.rule === "sizePrefix") {
    const kind = sizeKind(reader, phrase.start);
    if (kind === "alignof") reader.extension("`_Alignof` of an expression", phrase.start, "6.5.3p1");
    return { kind, location, bundled, operand };
  }
  if (phrase.rule === "extensionKeyword") reader.extensionDepth--;
  return { kind: "unary", location, bundled, operator: reader.spelling<UnaryOperator>(phrase.start), operand };
}

function applyInfix(
  reader: Reader,
  { left, position, precedence, middle }: PendingInfix,
  right: Expression,
): Expression {
  const { text, location: operatorLocation, bundled } = reader.token(position);
  const location = span(left.location, right.location);
  if (precedence === CONDITIONAL) {
    return { kind: "conditional", location, bundled, condition: left, consequent: middle, alternative: right };
  }
  if (precedence === ASSIGNMENT) {
    const operator = text === "=" ? null : (text.slice(0, -1) as ArithmeticOperator);
    return { kind: "assignment", location, bundled, operator, operatorLocation, left, right };
  }
  return { kind: "binary", location, bundled, operator: text as BinaryOperator, operatorLocation, left, right };
}
