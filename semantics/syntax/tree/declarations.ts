/** The syntax of declarations (6.7). */

import type { Expression, StringLiteral } from "./expressions.js";
import type { Attributes, Identifier, Node } from "./nodes.js";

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
  /** GNU: the declarations before a `;`, which let a parameter be used ahead of its place in the list. */
  readonly forward?: readonly ParameterDeclaration[];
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
