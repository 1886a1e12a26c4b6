/** A translated and linked program: what the dynamic semantics is given. Nothing here changes once linking ends. */

import type { Location } from "../../memory-model/location.js";
import type { Target } from "../../memory-model/target.js";
import type { FunctionType, Nonnull, Type } from "../../memory-model/types.js";
import type { Dialect } from "../dialect.js";
import type { Initializer, Statement } from "./terms.js";

/** An object of automatic storage duration: a parameter, a local, a compound literal or a hidden temporary. */
export interface Variable {
  /** Empty when the user did not name it. */
  readonly name: string;
  /** Its place in the environment of a call; no two variables of one function share one. */
  readonly slot: number;
  readonly type: Type;
  readonly alignment: number;
  readonly location: Location;
  /** The static local whose `block` it is. */
  readonly marksBlockOf?: StaticObject;
}

/** An object of static or thread storage duration. All declarations that are linked share one. */
export interface StaticObject {
  readonly name: string;
  readonly storage: "static" | "thread" | "string-literal";
  /** For a static local, the hidden variable that lives while its block is executed; null if `restrict` has no use for one. */
  readonly block?: Variable | null;
  /** The type of its definition. */
  readonly type: Type;
  /** Larger than its type only when a flexible array member is initialized. */
  readonly size: number;
  readonly alignment: number;
  /**
   * It is zero wherever this says nothing. Arithmetic values are folded to constants; the others are address
   * constants, perhaps compared or converted to integers, and use no `load`, `call` or side effect.
   */
  readonly initializer: Initializer | null;
  /** Who defines it. The address of an undefined weak symbol is null. */
  readonly definedBy: "program" | "library" | "nobody";
  /** The index of the translation unit that it comes from. */
  readonly unit?: number;
  readonly location: Location;
}

export interface FunctionSymbol {
  readonly name: string;
  /** The type of its definition, or the real prototype of a library function. */
  readonly type: FunctionType;
  /** Null unless the program defines it. */
  readonly definition: FunctionDefinition | null;
  /** Who defines it. Calling one that is `unsupported`, such as `socket`, makes the search incomplete. */
  readonly definedBy: "program" | "library" | "unsupported" | "nobody";
  readonly noreturn: boolean;
  /** What any of its declarations says, in any unit. */
  readonly nonnull?: Nonnull;
  /** The index of the translation unit that it comes from. */
  readonly unit?: number;
  readonly location: Location;
}

export interface FunctionDefinition {
  /** With their declared types: for an old-style definition, a promoted argument is converted to that on entry. */
  readonly parameters: readonly Variable[];
  readonly oldStyle: boolean;
  /** 6.7.6.3p7: for each `[static n]` parameter, the `size_t` local that `body` first sets to its least size in bytes. */
  readonly leastSizes?: readonly { readonly parameter: Variable; readonly size: Variable }[];
  /** A block. It starts by evaluating the lengths in variably modified parameter types (6.9.1p10). */
  readonly body: Statement;
  /** Every variable of the function, parameters included, by slot. */
  readonly variables: readonly Variable[];
  /** The closing brace. */
  readonly end: Location;
}

export interface Program {
  readonly target: Target;
  readonly dialect: Dialect;
  /** Every one that a term mentions, in an order that depends only on the source. */
  readonly objects: readonly StaticObject[];
  readonly functions: readonly FunctionSymbol[];
  readonly main: FunctionSymbol;
  /** GNU attributes: the functions to call before `main` and at exit, each list in calling order. */
  readonly constructors: readonly FunctionSymbol[];
  readonly destructors: readonly FunctionSymbol[];
}
