/** The syntax of statements (6.8) and external definitions (6.9). Attributes on statements and labels are not kept. */
import type { Location } from "../../../memory-model/location.js";
import type { Declaration, Declarator, Pragma, Specifiers, StaticAssertion } from "./declarations.js";
import type { Expression, StringLiteral } from "./expressions.js";
import type { Identifier, Node } from "./nodes.js";

export type Statement =
  | LabeledStatement
  | CompoundStatement
  | ExpressionStatement
  | IfStatement
  | SwitchStatement
  | WhileStatement
  | ForStatement
  | GotoStatement
  | ComputedGoto
  | BreakOrContinue
  | ReturnStatement
  | AsmStatement;

/** A run of labels and what they label: a null statement, when a declaration or `}` follows them. */
export interface LabeledStatement extends Node {
  readonly kind: "labeled";
  readonly labels: readonly Label[];
  readonly body: Statement;
}

export type Label = NamedLabel | CaseLabel | DefaultLabel;

export interface NamedLabel extends Node {
  readonly kind: "label";
  readonly name: Identifier;
}

export interface CaseLabel extends Node {
  readonly kind: "case";
  readonly value: Expression;
  /** The end of GNU's `case 1 ... 5`. */
  readonly last: Expression | null;
}

export interface DefaultLabel extends Node {
  readonly kind: "default";
}

export interface CompoundStatement extends Node {
  readonly kind: "compound";
  /** What `__label__` declares. */
  readonly localLabels: readonly Identifier[];
  readonly items: readonly BlockItem[];
  /** The closing brace. */
  readonly end: Location;
}

export type BlockItem = Statement | Declaration | StaticAssertion | FunctionDefinition | Pragma;

export interface ExpressionStatement extends Node {
  readonly kind: "expression-statement";
  /** Null in a null statement. */
  readonly expression: Expression | null;
}

export interface IfStatement extends Node {
  readonly kind: "if";
  readonly condition: Expression;
  readonly consequent: Statement;
  readonly alternative: Statement | null;
}

export interface SwitchStatement extends Node {
  readonly kind: "switch";
  readonly controlling: Expression;
  readonly body: Statement;
}

export interface WhileStatement extends Node {
  readonly kind: "while" | "do";
  readonly condition: Expression;
  readonly body: Statement;
}

export interface ForStatement extends Node {
  readonly kind: "for";
  readonly initial: Declaration | StaticAssertion | ExpressionStatement;
  readonly condition: Expression | null;
  readonly step: Expression | null;
  readonly body: Statement;
}

export interface GotoStatement extends Node {
  readonly kind: "goto";
  readonly label: Identifier;
}

export interface ComputedGoto extends Node {
  readonly kind: "computed-goto";
  readonly target: Expression;
}

export interface BreakOrContinue extends Node {
  readonly kind: "break" | "continue";
}

export interface ReturnStatement extends Node {
  readonly kind: "return";
  readonly value: Expression | null;
}

export interface AsmStatement extends Node {
  readonly kind: "asm";
  readonly template: StringLiteral;
  readonly outputs: readonly AsmOperand[];
  readonly inputs: readonly AsmOperand[];
  readonly clobbers: readonly StringLiteral[];
  readonly labels: readonly Identifier[];
}

export interface AsmOperand extends Node {
  readonly constraint: StringLiteral;
  readonly value: Expression;
}

// External definitions (6.9)

/** The last derivation of its declarator is a function. */
export interface FunctionDefinition extends Node {
  readonly kind: "function-definition";
  readonly extension: boolean;
  readonly specifiers: Specifiers;
  readonly declarator: Declarator;
  /** The declaration list of an old-style definition. */
  readonly parameterDeclarations: readonly Declaration[];
  readonly body: CompoundStatement;
}

export type ExternalDeclaration = FunctionDefinition | Declaration | StaticAssertion | AsmStatement | Pragma;

export interface TranslationUnit {
  readonly declarations: readonly ExternalDeclaration[];
}
