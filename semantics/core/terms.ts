/**
 * The core language: C with every name resolved, every conversion explicit and every type laid out.
 * An expression is either a `Place` (an lvalue or function designator) or an `Expression` (a value).
 */
import type { Location } from "../../memory-model/location.js";
import type { ArithmeticType, BitField, FunctionType, Member, RecordType, Type } from "../../memory-model/types.js";
import type { Integer, Value } from "../../memory-model/values.js";
import type { FunctionSymbol, StaticObject, Variable } from "./program.js";

interface Term<Kind extends string> {
  readonly kind: Kind;
  /** For a place, the qualified type of the object; for a value, an unqualified type. */
  readonly type: Type;
  /** The whole expression in the source. */
  readonly location: Location;
}

export type Place =
  | (Term<"local"> & { readonly variable: Variable })
  /** Also a string literal, and a compound literal outside any function. */
  | (Term<"static"> & { readonly object: StaticObject })
  | (Term<"function"> & { readonly symbol: FunctionSymbol })
  /** 6.5.3.2p4. `a[i]` is the dereference of a `pointer-add`, and `p->m` a member of a dereference. */
  | (Term<"dereference"> & { readonly pointer: Expression })
  /** One step, so a member of an anonymous struct takes two. GNU `__real__` and `__imag__` are members too. */
  | (Term<"member"> & { readonly base: Place; readonly member: Member })
  /** 6.5.2.5p5: `variable` is unnamed, and listed among those of the enclosing block. */
  | (Term<"compound-literal"> & { readonly variable: Variable; readonly initializer: Initializer })
  /** 6.2.4p8: holds a struct or union value until the full expression ends, so that a member can be selected. */
  | (Term<"temporary"> & { readonly value: Expression });

export type UnaryOperator = "-" | "~";
export type BinaryOperator = "+" | "-" | "*" | "/" | "%" | "&" | "|" | "^" | "<<" | ">>";
export type Comparison = "==" | "!=" | "<" | ">" | "<=" | ">=";

/** A size in bytes: a constant, or for a type of variable size a `size_t` expression that only reads hidden locals. */
export type Size = number | Expression;

/** What `op=`, `++` or `--` does to the old value. */
export type Modification =
  /** The old value is converted to `type`, combined as by `binary`, and converted back. */
  | { readonly kind: "arithmetic"; readonly operator: BinaryOperator; readonly type: ArithmeticType }
  | { readonly kind: "pointer"; readonly operator: "+" | "-"; readonly stride: Size };

export type Expression =
  /** Arithmetic, a pointer without provenance, `undefined` for void, or `Bytes` for a string that fills an array. */
  | (Term<"constant"> & { readonly value: Value })
  /** 6.3.2.1p2: lvalue conversion. A bit-field is read as `type`, its declared type. */
  | (Term<"load"> & { readonly place: Place })
  /** 6.5.3.2p3, and 6.3.2.1p4 for functions. Of a `dereference`, it yields the pointer with no check. */
  | (Term<"address"> & { readonly place: Place })
  /** 6.3.2.1p3: an array as a pointer to its first element. `size` is null when the array's type is incomplete. */
  | (Term<"decay"> & { readonly place: Place; readonly size: Size | null })
  /** GNU: a pointer to a member of `place` whose offset or size is variable. The member is the dereference of this. */
  | (Term<"member-pointer"> & {
      readonly place: Place;
      readonly member: Member;
      readonly offset: Size;
      /** Null for a flexible array member, and for one of length 0. */
      readonly size: Size | null;
    })
  /** GNU: the offset of the member at `index` in a record of variable size, or its size if that is null. */
  | (Term<"measure"> & {
      readonly record: RecordType;
      readonly index: number | null;
      /** The values of the `lengths` of its layout. */
      readonly lengths: readonly Expression[];
    })
  /** 6.5.16.1: `value` already has the type of the place. */
  | (Term<"assign"> & { readonly place: Place; readonly value: Expression })
  /** 6.5.16.2, 6.5.2.4, 6.5.3.1. `operand` is converted as the right operand of `binary` or `pointer-add` would be. */
  | (Term<"modify"> & {
      readonly place: Place;
      readonly modification: Modification;
      readonly operand: Expression;
      /** "postfix" yields the old value, and the others the new one. */
      readonly notation: "prefix" | "postfix" | "compound";
    })
  /** 6.3: scalar to scalar, or anything to void. Every promotion is one. `cast` says that the user wrote it. */
  | (Term<"convert"> & { readonly operand: Expression; readonly cast: boolean })
  /** `!e` is a `compare` with zero, and `+e` a `convert`. On a complex operand, `~` is GNU's conjugate. */
  | (Term<"unary"> & { readonly operator: UnaryOperator; readonly operand: Expression })
  /** Both operands have `type`, except a shift's count, and a real operand beside a complex one (6.3.1.8p1). */
  | (Term<"binary"> & { readonly operator: BinaryOperator; readonly left: Expression; readonly right: Expression })
  /** Two operands of one promoted arithmetic type, or two pointers. It yields the `int` 0 or 1. */
  | (Term<"compare"> & { readonly operator: Comparison; readonly left: Expression; readonly right: Expression })
  /** 6.5.6p8: `index` has any promoted integer type. */
  | (Term<"pointer-add"> & {
      readonly operator: "+" | "-";
      readonly pointer: Expression;
      readonly index: Expression;
      readonly stride: Size;
    })
  | (Term<"pointer-difference"> & { readonly left: Expression; readonly right: Expression; readonly stride: Size })
  /** 6.5.15, and also `&&` and `||`. Like every condition in the core, `condition` has a promoted integer type. */
  | (Term<"conditional"> & {
      readonly condition: Expression;
      readonly whenTrue: Expression;
      readonly whenFalse: Expression;
    })
  /** 6.5.17. */
  | (Term<"sequence"> & { readonly first: Expression; readonly second: Expression })
  /** 6.5.2.2: `callee` is a pointer to `signature`, and the arguments are converted or promoted as that asks. */
  | (Term<"call"> & {
      readonly callee: Expression;
      readonly signature: FunctionType;
      readonly arguments: readonly Expression[];
    })
  /** A call of a library function that no prototype can describe, such as `__builtin_va_arg` or `__builtin_isnan`. */
  | (Term<"builtin"> & { readonly name: string; readonly arguments: readonly Expression[] })
  /** 6.7.6.2p5: the integer `length` as a `size_t`, once it is found to be positive. */
  | (Term<"array-length"> & { readonly length: Expression })
  /** GNU `({ ... })`: `result` is evaluated after `body`, while `variables` still live. */
  | (Term<"statements"> & {
      readonly variables: readonly Variable[];
      readonly body: readonly Statement[];
      readonly result: Expression | null;
    })
  /** GNU `&&label`. */
  | (Term<"label-address"> & { readonly label: Label })
  /** Makes the search incomplete if it is ever evaluated. */
  | (Term<"unsupported"> & { readonly construct: string });

/** 6.7.9, with braces and designators resolved and the entries that were wholly overridden dropped. */
export interface Initializer {
  /** Whether the object is first filled with zeros (6.7.9p21), as it is for every list and string. */
  readonly zeroed: boolean;
  /** 6.7.9p17: the bytes that stay indeterminate all the same, past the one member that is given of an automatic union. */
  readonly unset?: readonly Extent[];
  /** The subobjects of an automatic object that have a list or a string of their own, which brings its zeros with it. */
  readonly givenWhole?: readonly Extent[];
  /** In source order. Where two overlap, the later wins. */
  readonly entries: readonly InitializerEntry[];
}

export interface Extent {
  readonly start: number;
  readonly end: number;
}

export interface InitializerEntry {
  readonly offset: number;
  readonly bitField: BitField | null;
  /** Already of the subobject's type. */
  readonly value: Expression;
}

/** A place to jump to, compared by identity. `break`, `continue` and `case` have labels too. */
export interface Label {
  readonly name: string;
}

/** The values from `low` to `high`, which differ only in a GNU case range. */
export interface Case {
  readonly low: Integer;
  readonly high: Integer;
  readonly label: Label;
}

interface Located<Kind extends string> {
  readonly kind: Kind;
  readonly location: Location;
}

export type Statement =
  /** A full expression whose value is discarded. */
  | (Located<"evaluate"> & { readonly expression: Expression })
  /** 6.2.4p6: `variables` live from entry, by whatever jump, to exit. */
  | (Located<"block"> & { readonly variables: readonly Variable[]; readonly body: readonly Statement[] })
  /**
   * 6.8p3: reaching a declaration initializes the variable, or makes it indeterminate again. It stands directly in
   * the body of its block. `cleanup` is the call that GNU's attribute makes when the rest of that block is left.
   */
  | (Located<"declare"> & {
      readonly variable: Variable;
      readonly initializer: Initializer | null;
      readonly cleanup?: Expression;
    })
  /** 6.2.4p7: a variable length array lives from here to the end of its block, whose `variables` leave it out. */
  | (Located<"declare-array"> & {
      readonly variable: Variable;
      readonly size: Expression;
      readonly zeroed: boolean;
      /** For a record of variable size, or an array of them: the values of the `lengths` of its layout. */
      readonly lengths: readonly Expression[];
    })
  | (Located<"if"> & {
      readonly condition: Expression;
      readonly whenTrue: Statement;
      readonly whenFalse: Statement | null;
    })
  /** 6.8.5: all three loops. `next` stands after the body, where `continue` goes, and `exit` after the loop. */
  | (Located<"loop"> & {
      readonly testsFirst: boolean;
      readonly condition: Expression | null;
      readonly body: Statement;
      readonly step: Expression | null;
      readonly next: Label;
      readonly exit: Label;
    })
  /** 6.8.4.2: `otherwise` is the label of `default`, or else `exit`, which stands after the body. */
  | (Located<"switch"> & {
      readonly value: Expression;
      readonly cases: readonly Case[];
      readonly otherwise: Label;
      readonly body: Statement;
      readonly exit: Label;
    })
  | (Located<"label"> & { readonly label: Label })
  | (Located<"goto"> & { readonly label: Label })
  /** GNU `goto *pointer`. */
  | (Located<"computed-goto"> & { readonly target: Expression })
  | (Located<"return"> & { readonly value: Expression | null });
