/** 6.2.2: the functions and the objects of static or thread storage duration that one translation unit declares. */
import type { Location } from "../../memory-model/location.js";
import { alignmentOf, constantSize, type FunctionType, type Type } from "../../memory-model/types.js";
import type { FunctionSymbol, StaticObject } from "../core/program.js";
import type { Place } from "../core/terms.js";
import type { At, Unsupported } from "./failures.js";

export type Mutable<T> = { -readonly [Key in keyof T]: T[Key] };

export type Linkage = "external" | "internal" | "none";

interface Declared {
  readonly name: string;
  readonly linkage: Linkage;
  /** What the linker calls it: its name, unless an `asm` label gives another. */
  linkName: string;
  /** The composite of all its declarations in this unit. */
  type: Type;
  /** Of the definition, or else of the first declaration. */
  location: Location;
  state: "declared" | "tentative" | "defined";
  /** Why its definition could not be translated. */
  unsupported?: Unsupported;
  /** Whether one of our headers gave it its type. */
  fromHeader?: boolean;
  weak?: boolean;
  /** What GNU `visibility`, the attribute or the pragma, says of it. */
  visibility?: string;
  /** The name that GNU `alias` makes it stand for. */
  alias?: string;
}

export interface ObjectEntity extends Declared {
  readonly kind: "object";
  readonly object: Mutable<StaticObject>;
  /** What `_Alignas` has asked for. */
  alignmentSpecified?: number;
}

export interface FunctionEntity extends Declared {
  readonly kind: "function";
  readonly symbol: Mutable<FunctionSymbol>;
  /** It has only been declared by being called, as C89 allows. */
  implicit?: boolean;
  /** It is the `__builtin_` form of a library function, which no definition in the program replaces. */
  builtin?: boolean;
  /** 6.7.6.3p15: the promoted parameter types of an old-style definition. */
  oldStyleParameters?: readonly Type[];
  /** Some declaration says `inline`. */
  inline?: boolean;
  /** It follows the rules of GNU C89 for `inline`. */
  gnuInline?: boolean;
  alwaysInline?: boolean;
  /** What GNU `aligned` has asked for. */
  alignment?: number;
  /** 6.7.4p7: its declarations make its definition an external one. */
  emitted?: boolean;
  /** What its body does that an inline definition may not (6.7.4p3). */
  unfitForInline?: { readonly what: string; readonly at: At };
  constructorPriority?: number;
  destructorPriority?: number;
}

export type Entity = ObjectEntity | FunctionEntity;

/** A term that designates an entity. Linking points it at the entity's definition. */
export interface Reference {
  readonly entity: Entity;
  readonly term: Mutable<Place & { kind: "static" | "function" }>;
  /** The function in which it stands. */
  readonly from: FunctionEntity | null;
  /** It stands in a branch that a constant condition rules out. */
  readonly dead: boolean;
}

export function objectEntity(
  name: string,
  linkage: Linkage,
  type: Type,
  storage: StaticObject["storage"],
  location: Location,
): ObjectEntity {
  const size = constantSize(type) ?? 0;
  const alignment = alignmentOf(type);
  const object = { name, storage, type, size, alignment, initializer: null, definedBy: "program" as const, location };
  return { kind: "object", name, linkage, linkName: name, type, location, state: "declared", object };
}

export function functionEntity(name: string, linkage: Linkage, type: FunctionType, location: Location): FunctionEntity {
  const symbol = { name, type, definition: null, definedBy: "program" as const, noreturn: false, location };
  return { kind: "function", name, linkage, linkName: name, type, location, state: "declared", symbol };
}

/** 6.7.4p7: whether its definition is an inline definition, which other units cannot link to. */
export function isInlineDefinition(entity: Entity): boolean {
  if (entity.kind !== "function" || entity.linkage !== "external" || entity.state !== "defined") return false;
  return entity.inline === true && !entity.emitted;
}
