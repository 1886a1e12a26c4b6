/** Expressions (6.5): the links of a chain, grouped by precedence without recursion. */
import { span } from "../../../memory-model/location.js";
import type { ArithmeticOperator, BinaryOperator, Expression, TypeName, UnaryOperator } from "../tree.js";
import { optionalTypeName, typeName } from "./declarators.js";
import { PRECEDENCE, type Shape } from "./grammar.generated.js";
import { NESTING_LIMIT, nestedTooDeeply } from "./limits.js";
import { operand, sizeKind } from "./operands.js";
import type { Reader } from "./reader.js";

const ASSIGNMENT = PRECEDENCE["="];
const CONDITIONAL = PRECEDENCE["?"];

/** A left operand and its operator, waiting for the right operand. */
interface PendingInfix {
  readonly left: Expression;
  readonly position: number;
  readonly precedence: number;
  /** What stands between `?` and `:`. */
  readonly middle: Expression | null;
  readonly earlier: PendingInfix | null;
}

/** A unary operator or a cast, waiting for its operand. */
interface PendingPrefix {
  readonly rule: string;
  readonly position: number;
  readonly type: TypeName | null;
  readonly earlier: PendingPrefix | null;
  /** With the earlier ones. */
  readonly count: number;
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
  let infix: PendingInfix | null = null;
  let prefix: PendingPrefix | null = null;
  for (;;) {
    let { position } = reader;
    const { parts } = reader.matchShape(rule, "an expression");
    let index = 0;
    for (; index < parts.length && !isOperand(parts[index]); index++) {
      prefix = pendingPrefix(reader, parts[index].rule, position, prefix);
      position = reader.endOf(parts[index], position);
    }
    if (index === parts.length) continue;

    let right = operand(reader, parts[index], position);
    for (; prefix !== null; prefix = prefix.earlier) right = applyPrefix(reader, prefix, right);

    const goesOn = index + 1 < parts.length;
    if (goesOn) position = reader.endOf(parts[index], position);
    const precedence = goesOn ? PRECEDENCE[reader.textAt(position)] : 0;
    const groupsRightward = precedence === ASSIGNMENT || precedence === CONDITIONAL;
    const weakest = groupsRightward ? precedence + 1 : precedence;
    for (; infix !== null && infix.precedence >= weakest; infix = infix.earlier)
      right = applyInfix(reader, infix, right);
    if (!goesOn) return right;
    const middle = precedence === CONDITIONAL ? reader.inside(position, middleOperand) : null;
    infix = { left: right, position, precedence, middle, earlier: infix };
  }
}

function isOperand({ rule }: Shape): boolean {
  return rule === "postfixExpression" || rule === "sizeOfType" || rule === "labelAddress";
}

function middleOperand(reader: Reader): Expression | null {
  if (!reader.at("close")) return expression(reader);
  reader.extension("`?:` without a middle operand", reader.position, "6.5.15p1");
  return null;
}

function pendingPrefix(reader: Reader, rule: string, position: number, earlier: PendingPrefix | null): PendingPrefix {
  if (rule === "extensionKeyword") reader.extensionDepth++;
  const type = rule === "cast" ? reader.inside(position, typeName) : null;
  const count = (earlier?.count ?? 0) + 1;
  if (count > NESTING_LIMIT) throw nestedTooDeeply(reader.locationAt(position));
  return { rule, position, type, earlier, count };
}

function applyPrefix(reader: Reader, { rule, position, type }: PendingPrefix, operand: Expression): Expression {
  const bundled = reader.isBundled(position);
  const location = span(reader.locationAt(position), operand.location);
  if (type) return { kind: "cast", location, bundled, type, operand };
  if (rule === "sizePrefix") {
    const kind = sizeKind(reader, position);
    if (kind === "alignof") reader.extension("`_Alignof` of an expression", position, "6.5.3p1");
    return { kind, location, bundled, operand };
  }
  if (rule === "extensionKeyword") reader.extensionDepth--;
  return { kind: "unary", location, bundled, operator: reader.spelling<UnaryOperator>(position), operand };
}

function applyInfix(
  reader: Reader,
  { left, position, precedence, middle }: PendingInfix,
  right: Expression,
): Expression {
  const text = reader.textAt(position);
  const bundled = reader.isBundled(position);
  const location = span(left.location, right.location);
  if (precedence === CONDITIONAL) {
    return { kind: "conditional", location, bundled, condition: left, consequent: middle, alternative: right };
  }
  const operatorLocation = reader.locationAt(position);
  if (precedence === ASSIGNMENT) {
    const operator = text === "=" ? null : (text.slice(0, -1) as ArithmeticOperator);
    return { kind: "assignment", location, bundled, operator, operatorLocation, left, right };
  }
  return { kind: "binary", location, bundled, operator: text as BinaryOperator, operatorLocation, left, right };
}
