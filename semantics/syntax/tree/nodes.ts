/** What every part of the syntax tree shares. */
import type { Location } from "../../../memory-model/location.js";
import type { TypeName } from "./declarations.js";
import type { Expression } from "./expressions.js";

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
