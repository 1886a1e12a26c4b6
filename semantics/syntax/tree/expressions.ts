/** The syntax of expressions (6.5). */

import type { Location } from "../../../memory-model/location.js";
import type { Token } from "../token.js";
import type { IndexDesignator, InitializerList, MemberDesignator, TypeName } from "./declarations.js";
import type { Attribute, Identifier, Node } from "./nodes.js";
import type { CompoundStatement } from "./statements.js";

export type Expression =
  | Identifier
  | Constant
  | StringLiteral
  | PredefinedConstant
  | Parenthesized
  | GenericSelection
  | Subscript
  | Call
  | MemberAccess
  | Postfix
  | CompoundLiteral
  | Unary
  | SizeOrAlignment
  | Cast
  | Binary
  | Conditional
  | Assignment
  | StatementExpression
  | LabelAddress
  | VaArg
  | Offsetof
  | TypesCompatible
  | HasAttribute;

/** A pp-number, not yet known to be a valid constant, or a character constant. */
export interface Constant extends Node {
  readonly kind: "number" | "character";
  readonly token: Token;
}

/** Adjacent string literals, not yet joined. */
export interface StringLiteral extends Node {
  readonly kind: "string";
  readonly tokens: readonly Token[];
}

export interface PredefinedConstant extends Node {
  readonly kind: "predefined-constant";
  readonly name: "true" | "false" | "nullptr";
}

export interface Parenthesized extends Node {
  readonly kind: "parenthesized";
  readonly operand: Expression;
}

export interface GenericSelection extends Node {
  readonly kind: "generic";
  readonly controlling: Expression | TypeName;
  readonly associations: readonly GenericAssociation[];
}

export interface GenericAssociation extends Node {
  /** Null for `default`. */
  readonly type: TypeName | null;
  readonly value: Expression;
}

export interface Subscript extends Node {
  readonly kind: "subscript";
  readonly array: Expression;
  readonly index: Expression;
}

export interface Call extends Node {
  readonly kind: "call";
  readonly callee: Expression;
  readonly arguments: readonly Expression[];
}

export interface MemberAccess extends Node {
  readonly kind: "member";
  readonly operator: "." | "->";
  readonly operand: Expression;
  readonly member: Identifier;
}

export interface Postfix extends Node {
  readonly kind: "postfix";
  readonly operator: "++" | "--";
  readonly operand: Expression;
}

/** C23's storage classes, as in `(static int){1}`, are among the specifiers of the type. */
export interface CompoundLiteral extends Node {
  readonly kind: "compound-literal";
  readonly type: TypeName;
  readonly initializer: InitializerList;
}

export type UnaryOperator = "++" | "--" | "&" | "*" | "+" | "-" | "~" | "!" | "__real__" | "__imag__" | "__extension__";

export interface Unary extends Node {
  readonly kind: "unary";
  readonly operator: UnaryOperator;
  readonly operand: Expression;
}

/** `alignof` is `_Alignof` too; `gnu-alignof` is `__alignof__`, the preferred alignment. */
export interface SizeOrAlignment extends Node {
  readonly kind: "sizeof" | "alignof" | "gnu-alignof";
  readonly operand: Expression | TypeName;
}

export interface Cast extends Node {
  readonly kind: "cast";
  readonly type: TypeName;
  readonly operand: Expression;
}

export type ArithmeticOperator = "*" | "/" | "%" | "+" | "-" | "<<" | ">>" | "&" | "^" | "|";
export type ComparisonOperator = "<" | ">" | "<=" | ">=" | "==" | "!=";
export type BinaryOperator = ArithmeticOperator | ComparisonOperator | "&&" | "||" | ",";

export interface Binary extends Node {
  readonly kind: "binary";
  readonly operator: BinaryOperator;
  readonly operatorLocation: Location;
  readonly left: Expression;
  readonly right: Expression;
}

export interface Conditional extends Node {
  readonly kind: "conditional";
  readonly condition: Expression;
  /** Null in GNU's `a ?: b`. */
  readonly consequent: Expression | null;
  readonly alternative: Expression;
}

/** The left operand may be any conditional expression: that it is an lvalue is a constraint (6.5.16p2). */
export interface Assignment extends Node {
  readonly kind: "assignment";
  /** The `+` of `+=`; null for simple assignment. */
  readonly operator: ArithmeticOperator | null;
  readonly operatorLocation: Location;
  readonly left: Expression;
  readonly right: Expression;
}

export interface StatementExpression extends Node {
  readonly kind: "statement-expression";
  readonly body: CompoundStatement;
}

/** `&&label`. */
export interface LabelAddress extends Node {
  readonly kind: "label-address";
  readonly label: Identifier;
}

export interface VaArg extends Node {
  readonly kind: "va-arg";
  readonly list: Expression;
  readonly type: TypeName;
}

export interface Offsetof extends Node {
  readonly kind: "offsetof";
  readonly type: TypeName;
  /** The first is a member. */
  readonly designators: readonly (MemberDesignator | IndexDesignator)[];
}

export interface TypesCompatible extends Node {
  readonly kind: "types-compatible";
  readonly left: TypeName;
  readonly right: TypeName;
}

export interface HasAttribute extends Node {
  readonly kind: "has-attribute";
  readonly subject: Expression | TypeName;
  readonly attribute: Attribute | null;
}
