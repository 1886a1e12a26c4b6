/** Primary and postfix expressions (6.5.1, 6.5.2), and the other operands that take no operator of their own. */
import type { Location } from "../../../memory-model/location.js";
import type { Expression, GenericAssociation, Node, Offsetof, PredefinedConstant, SizeOrAlignment } from "../tree.js";
import { attribute } from "./attributes.js";
import { compoundLiteralType, typeName, typeNameFrom } from "./declarators.js";
import { assignmentExpression, expression, typeNameOr } from "./expressions.js";
import type { Shape } from "./grammar.generated.js";
import { initializerList, memberDesignator } from "./initializers.js";
import type { Reader } from "./reader.js";
import { compoundStatement } from "./statements.js";

export function operand(reader: Reader, shape: Shape, start: number): Expression {
  const { rule, parts } = shape;
  if (rule === "postfixExpression") {
    let end = reader.endOf(parts[0], start);
    let result = primary(reader, parts[0].rule, start, end);
    for (let index = 1; index < parts.length; index++) {
      const position = end;
      end = reader.endOf(parts[index], position);
      result = postfix(reader, parts[index].rule, result, reader.location(start, end), position);
    }
    return result;
  }
  const node = reader.node(start, reader.endOf(shape, start));
  if (rule === "sizeOfType")
    return { kind: sizeKind(reader, start), ...node, operand: reader.inside(start + 1, typeName) };
  reader.extension("taking the address of a label", start);
  return { kind: "label-address", ...node, label: reader.identifier(start + 1) };
}

export function sizeKind(reader: Reader, position: number): SizeOrAlignment["kind"] {
  const name = reader.spelling<"sizeof" | "alignof" | "__alignof__">(position);
  return name === "__alignof__" ? "gnu-alignof" : name;
}

function postfix(reader: Reader, rule: string, operand: Expression, location: Location, start: number): Expression {
  const text = reader.textAt(start);
  const bundled = reader.isBundled(start);
  switch (rule) {
    case "brackets":
      return { kind: "subscript", location, bundled, array: operand, index: reader.inside(start, expression) };
    case "parentheses":
      return { kind: "call", location, bundled, callee: operand, arguments: reader.inside(start, argumentList) };
    case "memberAccess":
      return {
        kind: "member",
        location,
        bundled,
        operator: text as "." | "->",
        operand,
        member: reader.identifier(start + 1),
      };
    default:
      return { kind: "postfix", location, bundled, operator: text as "++" | "--", operand };
  }
}

function argumentList(reader: Reader): Expression[] {
  return reader.at("close") ? [] : reader.list(() => assignmentExpression(reader));
}

function primary(reader: Reader, rule: string, start: number, end: number): Expression {
  if (rule === "identifier") return reader.identifier(start);
  if (rule === "string") return reader.stringAt(start);
  const bundled = reader.isBundled(start);
  const location = reader.location(start, end);
  switch (rule) {
    case "constant": {
      const token = reader.tokens.tokenAt(start);
      return { kind: token.kind === "number" ? "number" : "character", location, bundled, token };
    }
    case "plainParentheses":
      return { kind: "parenthesized", location, bundled, operand: reader.inside(start, expression) };
    case "predefinedConstant":
      return {
        kind: "predefined-constant",
        location,
        bundled,
        name: reader.textAt(start) as PredefinedConstant["name"],
      };
    case "blockParentheses":
      reader.extension("a statement expression", start);
      return { kind: "statement-expression", location, bundled, body: reader.inside(start, compoundStatement) };
    case "compoundLiteral": {
      reader.requireStandard(1999, "a compound literal", start);
      const type = reader.inside(start, compoundLiteralType);
      return {
        kind: "compound-literal",
        location,
        bundled,
        type,
        initializer: initializerList(reader, reader.input.after[start]),
      };
    }
    default:
      reader.checkKeyword(start);
      return keywordForm(reader, rule, start + 1, { location, bundled });
  }
}

/** `_Generic`, or a builtin that takes a type. */
function keywordForm(reader: Reader, rule: string, opener: number, node: Node): Expression {
  return reader.inside(opener, () => keywordOperands(reader, rule, node));
}

function keywordOperands(reader: Reader, rule: string, node: Node): Expression {
  switch (rule) {
    case "genericSelection": {
      const start = reader.position;
      const controlling = beforeComma(reader, typeNameOr(reader, assignmentExpression));
      if (controlling.kind === "type-name") reader.extension("a type as the operand of `_Generic`", start, "6.5.1.1p1");
      return { kind: "generic", ...node, controlling, associations: reader.list(() => association(reader)) };
    }
    case "vaArg":
      return {
        kind: "va-arg",
        ...node,
        list: beforeComma(reader, assignmentExpression(reader)),
        type: typeName(reader),
      };
    case "offsetof":
      return {
        kind: "offsetof",
        ...node,
        type: beforeComma(reader, typeName(reader)),
        designators: memberPath(reader),
      };
    case "hasAttribute":
      return {
        kind: "has-attribute",
        ...node,
        subject: beforeComma(reader, typeNameOr(reader, assignmentExpression)),
        attribute: attribute(reader, "gnu"),
      };
    default:
      return {
        kind: "types-compatible",
        ...node,
        left: beforeComma(reader, typeName(reader)),
        right: typeName(reader),
      };
  }
}

function beforeComma<Item>(reader: Reader, item: Item): Item {
  reader.expect("comma", "`,`");
  return item;
}

function association(reader: Reader): GenericAssociation {
  const { start, parts } = reader.match("associationHead", "a type or `default`");
  const type = parts[0].rule === "typeName" ? typeNameFrom(reader, parts[0]) : null;
  const value = assignmentExpression(reader);
  return { ...reader.node(start), type, value };
}

function memberPath(reader: Reader): Offsetof["designators"] {
  return reader.match("memberPath", "a member name").parts.map((part) => {
    if (part.rule !== "brackets") return memberDesignator(reader, part);
    const index = reader.inside(part.start, expression);
    return { kind: "index-designator", ...reader.node(part.start, part.end), index };
  });
}
