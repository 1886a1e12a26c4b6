/**
 * The syntax tree of a translation unit (A.2). Literals stay as tokens, and alternate keywords such as `__const` take
 * their usual spelling. Chains nest as the standard says, so `a + b + ...` (to the left), `a = b = ...`, `?:` and
 * `else if` (to the right) can be as deep as they are long.
 */
import type { Location } from "../../memory-model/location.js";
import type { Token } from "./token.js";

export interface Node {
  /** The whole construct, from its first token to its last. */
  readonly location: Location;
  /** Whether its first token (for a binary, conditional or postfix expression, its operator) is from our headers. */
  readonly bundled: boolean;
}

export interface Identifier extends Node {
  readonly kind: "identifier";
  readonly name: string;
}

/** One item of `__attribute__((...))` or `[[...]]`. Names lose their underscores: `__packed__` is `packed`. */
export interface Attribute extends Node {
  readonly syntax: "gnu" | "standard";
  /** The `gnu` of `[[gnu::packed]]`. */
  readonly prefix: string | null;
  readonly name: string;
  /** A bare name is an `identifier`, declared or not. Empty for `[[...]]` attributes neither standard nor `gnu::`. */
  readonly arguments: readonly (Expression | TypeName)[];
}

export type Attributes = readonly Attribute[];

// Expressions (6.5)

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
  | TypesCompatible;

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

// Declarations (6.7)

export interface Declaration extends Node {
  readonly kind: "declaration";
  /** Whether `__extension__` precedes it. */
  readonly extension: boolean;
  readonly specifiers: Specifiers;
  readonly declarators: readonly InitDeclarator[];
}

export interface InitDeclarator extends Node {
  readonly declarator: Declarator;
  readonly asmLabel: StringLiteral | null;
  /** GNU attributes before and after the declarator. */
  readonly attributes: Attributes;
  readonly initializer: Initializer | null;
}

/** Sorted by sort, each in source order with its repetitions. With implicit `int`, all may be empty. */
export interface Specifiers extends Node {
  /** C23's inferring `auto` is the storage class with no type specifier. */
  readonly storageClasses: readonly Keyword<StorageClass>[];
  readonly typeSpecifiers: readonly TypeSpecifier[];
  readonly qualifiers: readonly Keyword<Qualifier>[];
  readonly functionSpecifiers: readonly Keyword<"inline" | "_Noreturn">[];
  readonly alignments: readonly AlignmentSpecifier[];
  /** Those before, among and after the specifiers, except the ones that belong to a structure, union or enumeration. */
  readonly attributes: Attributes;
}

export interface Keyword<Name extends string> extends Node {
  readonly kind: "keyword";
  readonly name: Name;
}

export type StorageClass = "typedef" | "extern" | "static" | "_Thread_local" | "auto" | "register" | "constexpr";
export type Qualifier = "const" | "volatile" | "restrict" | "_Atomic";

/** `bool` is `_Bool`, and `__float128` is `_Float128`. `__int128_t` and `__uint128_t` are ordinary typedef names. */
export type TypeKeyword =
  | ("void" | "char" | "short" | "int" | "long" | "float" | "double" | "signed" | "unsigned")
  | ("_Bool" | "_Complex" | "_Imaginary" | "__int128" | "__auto_type")
  | ("_Float16" | "_Float32" | "_Float64" | "_Float128" | "_Float32x" | "_Float64x" | "__float80")
  | ("_Decimal32" | "_Decimal64" | "_Decimal128");

export type TypeSpecifier =
  | Keyword<TypeKeyword>
  | TypedefName
  | StructOrUnionSpecifier
  | EnumSpecifier
  | AtomicSpecifier
  | TypeofSpecifier
  | BitIntSpecifier;

export interface TypedefName extends Node {
  readonly kind: "typedef-name";
  readonly name: string;
}

export interface StructOrUnionSpecifier extends Node {
  readonly kind: "struct" | "union";
  readonly tag: Identifier | null;
  /** Null when there are no braces. */
  readonly members: readonly (MemberDeclaration | StaticAssertion | Pragma)[] | null;
  /** Those after the keyword and after the closing brace. */
  readonly attributes: Attributes;
}

export interface MemberDeclaration extends Node {
  readonly kind: "member-declaration";
  readonly extension: boolean;
  readonly specifiers: Specifiers;
  readonly declarators: readonly MemberDeclarator[];
}

export interface MemberDeclarator extends Node {
  /** It has no name in an unnamed bit-field. */
  readonly declarator: Declarator;
  readonly width: Expression | null;
  readonly attributes: Attributes;
}

export interface EnumSpecifier extends Node {
  readonly kind: "enum";
  readonly tag: Identifier | null;
  readonly underlyingType: Specifiers | null;
  readonly enumerators: readonly Enumerator[] | null;
  readonly attributes: Attributes;
}

export interface Enumerator extends Node {
  readonly name: Identifier;
  readonly attributes: Attributes;
  readonly value: Expression | null;
}

export interface AtomicSpecifier extends Node {
  readonly kind: "atomic";
  readonly type: TypeName;
}

export interface TypeofSpecifier extends Node {
  readonly kind: "typeof" | "typeof_unqual";
  readonly operand: Expression | TypeName;
}

export interface BitIntSpecifier extends Node {
  readonly kind: "bit-int";
  readonly width: Expression;
}

export interface AlignmentSpecifier extends Node {
  readonly operand: Expression | TypeName;
}

/** A declarator, abstract or not, with its parentheses resolved. */
export interface Declarator extends Node {
  readonly name: Identifier | null;
  /**
   * In the order in which they apply to the specifiers' type, so the last gives the declared type itself:
   * `*a[3]` is pointer then array, and `(*f)(void)` is function then pointer.
   */
  readonly derivations: readonly Derivation[];
  /** `[[...]]` after the name, and GNU attributes just inside a grouping parenthesis. */
  readonly attributes: Attributes;
}

export type Derivation = PointerDerivation | ArrayDerivation | FunctionDerivation;

export interface PointerDerivation extends Node {
  readonly kind: "pointer";
  readonly qualifiers: readonly Keyword<Qualifier>[];
  readonly attributes: Attributes;
}

export interface ArrayDerivation extends Node {
  readonly kind: "array";
  readonly qualifiers: readonly Keyword<Qualifier>[];
  readonly static: boolean;
  readonly size: Expression | "*" | null;
  readonly attributes: Attributes;
}

export interface FunctionDerivation extends Node {
  readonly kind: "function";
  /** The parameter type list, `(void)` being one parameter. Null for `()`, in any dialect, and an identifier list. */
  readonly parameters: readonly ParameterDeclaration[] | null;
  readonly variadic: boolean;
  readonly identifiers: readonly Identifier[];
  readonly attributes: Attributes;
}

export interface ParameterDeclaration extends Node {
  readonly specifiers: Specifiers;
  readonly declarator: Declarator;
  readonly attributes: Attributes;
}

export interface TypeName extends Node {
  readonly kind: "type-name";
  readonly specifiers: Specifiers;
  readonly declarator: Declarator;
}

export type Initializer = Expression | InitializerList;

export interface InitializerList extends Node {
  readonly kind: "initializer-list";
  readonly items: readonly InitializerItem[];
}

/** GNU's old `member: value` and `[index] value` look like the standard forms. */
export interface InitializerItem extends Node {
  readonly designators: readonly Designator[];
  readonly initializer: Initializer;
}

export type Designator = MemberDesignator | IndexDesignator | RangeDesignator;

export interface MemberDesignator extends Node {
  readonly kind: "member-designator";
  readonly member: Identifier;
}

export interface IndexDesignator extends Node {
  readonly kind: "index-designator";
  readonly index: Expression;
}

export interface RangeDesignator extends Node {
  readonly kind: "range-designator";
  readonly first: Expression;
  readonly last: Expression;
}

export interface StaticAssertion extends Node {
  readonly kind: "static-assertion";
  readonly condition: Expression;
  readonly message: StringLiteral | null;
}

/** A pragma written where none can stand, as inside an expression, moves to just after the enclosing item. */
export interface Pragma extends Node {
  readonly kind: "pragma";
  /** What follows the word `pragma`. */
  readonly text: string;
}

// Statements (6.8). Attributes on statements and labels have no meaning here, and are not kept.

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
