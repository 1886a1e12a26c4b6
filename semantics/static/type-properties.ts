/** 6.2.5: what constraints ask about a type. */
import {
  CONST,
  type FunctionType,
  isVariableRecord,
  type Member,
  RESTRICT,
  type RecordType,
  type Type,
} from "../../memory-model/types.js";
import { qualifiersOf } from "./compatibility.js";

/** 6.2.5p1: whether it is a complete object type. */
export function isComplete(type: Type): boolean {
  switch (type.kind) {
    case "void":
    case "function":
      return false;
    case "array":
      return type.length !== null;
    case "record":
      return type.definition.layout !== null;
    case "integer":
      return type.enumeration?.constants !== null;
    default:
      return true;
  }
}

export function isReal(type: Type): boolean {
  return type.kind === "integer" || type.kind === "floating";
}

export function isBool(type: Type): boolean {
  return type.kind === "integer" && type.rank === "bool";
}

/** 6.7.6.2p4: a variable length array, or in GNU C a record that holds one. */
export function hasVariableSize(type: Type): boolean {
  if (type.kind !== "array") return isVariableRecord(type);
  return (typeof type.length === "object" && type.length !== null) || hasVariableSize(type.element);
}

/** The type of the innermost elements of an array; any other type itself. */
export function innermostOf(type: Type): Type {
  return type.kind === "array" ? innermostOf(type.element) : type;
}

/** 6.7.6p3. */
export function isVariablyModified(type: Type): boolean {
  if (type.kind === "pointer") return isVariablyModified(type.referenced);
  if (type.kind === "function") return isVariablyModified(type.returns);
  return hasVariableSize(type) || (type.kind === "array" && isVariablyModified(type.element));
}

/** 6.7.6.2p5: the type as those outside a function see its parameter, with `[*]` for each variable length. */
export function withUnspecifiedLengths(type: Type): Type {
  if (!isVariablyModified(type)) return type;
  if (type.kind === "pointer") return { ...type, referenced: withUnspecifiedLengths(type.referenced) };
  if (type.kind === "function") return { ...type, returns: withUnspecifiedLengths(type.returns) };
  if (type.kind !== "array") return type;
  const length = typeof type.length === "object" && type.length ? { slot: null } : type.length;
  return { ...type, length, element: withUnspecifiedLengths(type.element) };
}

export function functionType(returns: Type, parameters: readonly Type[] | null, variadic = false): FunctionType {
  return { kind: "function", returns, parameters, variadic, qualifiers: 0 };
}

export function membersOf(type: Type): readonly Member[] {
  return (type.kind === "record" && type.definition.layout?.members) || [];
}

/** 6.3.2.1p1: whether it, or any member or element however deep, is const-qualified. */
export function hasConstPart(type: Type): boolean {
  if (qualifiersOf(type) & CONST) return true;
  if (type.kind === "array") return hasConstPart(type.element);
  return membersOf(type).some((member) => hasConstPart(member.type));
}

/** 6.7.3.1p1: whether members, elements and pointers lead from an object of this type to a restricted pointer. */
export function leadsToRestricted(start: Type): boolean {
  const reached = new Set([start]);
  for (const type of reached) {
    if (type.qualifiers & RESTRICT) return true;
    if (type.kind === "pointer") reached.add(type.referenced);
    else if (type.kind === "array") reached.add(type.element);
    else for (const member of membersOf(type)) reached.add(member.type);
  }
  return false;
}

export function isFlexible(type: Type): boolean {
  return type.kind === "array" && type.length === null;
}

/** 6.7.2.1p3: a structure with a flexible array member, or a union that contains one. */
export function hasFlexibleMember(type: Type): boolean {
  if (type.kind !== "record") return false;
  const union = type.definition.keyword === "union";
  return membersOf(type).some((member) => isFlexible(member.type) || (union && hasFlexibleMember(member.type)));
}

/** The members that lead to a named one through anonymous structures and unions, each with its position. */
export type MemberPath = readonly { readonly member: Member; readonly index: number }[];

const pathsByMembers = new WeakMap<readonly Member[], ReadonlyMap<string, MemberPath>>();

/** 6.7.2.1p13: every member that can be named. */
export function namedMembers(type: RecordType): ReadonlyMap<string, MemberPath> {
  const members = membersOf(type);
  const known = pathsByMembers.get(members);
  if (known) return known;
  const paths = new Map<string, MemberPath>();
  members.forEach((member, index) => {
    if (member.name !== null) paths.set(member.name, [{ member, index }]);
    else if (member.type.kind === "record") {
      for (const [name, path] of namedMembers(member.type)) paths.set(name, [{ member, index }, ...path]);
    }
  });
  pathsByMembers.set(members, paths);
  return paths;
}
