/** The members of the library's structs, by name, laid out as the header's text declares them. */
import type { Pointer } from "../../memory-model/pointer.js";
import { alignmentOf, isScalar, type ScalarType, sizeOf, type Type } from "../../memory-model/types.js";
import type { Bytes, Value } from "../../memory-model/values.js";
import type { Call } from "./interface.js";

interface Member<Of extends Type> {
  readonly type: Of;
  readonly offset: number;
}

function findMember(structure: Type, name: string): Member<Type> | undefined {
  for (const member of (structure.kind === "record" && structure.definition.layout?.members) || []) {
    if (member.name === name || member.name === `__${name}`) return member;
    const inner = member.name ? undefined : findMember(member.type, name);
    if (inner) return { type: inner.type, offset: member.offset + inner.offset };
  }
  return undefined;
}

/** `path` is as `a.b`. A member that the program is not to know of is declared with two underscores before its name. */
export function memberAt(structure: Type, path: string): Member<Type> {
  const dot = path.indexOf(".");
  const member = findMember(structure, dot < 0 ? path : path.slice(0, dot));
  if (!member) throw new Error(`the library's struct has no member ${path}`);
  if (dot < 0) return member;
  const inner = memberAt(member.type, path.slice(dot + 1));
  return { type: inner.type, offset: member.offset + inner.offset };
}

function memberOf(structure: Type, path: string): Member<ScalarType> {
  const { type, offset } = memberAt(structure, path);
  if (!isScalar(type)) throw new Error(`the member ${path} of the library's struct is not a scalar`);
  return { type, offset };
}

export function loadMember(call: Call, structure: Type, object: Pointer, name: string): Value {
  const { type, offset } = memberOf(structure, name);
  return call.load(type, object.plus(offset));
}

/** The value of a member, or undefined while it is indeterminate. */
export function memberIfSet(call: Call, structure: Type, object: Pointer, name: string): Value {
  const { type, offset } = memberOf(structure, name);
  const { data, known } = call.readBytes(object.plus(offset), sizeOf(type));
  const isSet = known.every((bits, index) => bits === 0xff || (bits === 0 && data[index] !== 0));
  return isSet ? call.load(type, object.plus(offset)) : undefined;
}

export function storeMembers(call: Call, structure: Type, object: Pointer, values: Record<string, Value>): void {
  for (const [name, value] of Object.entries(values)) {
    const { type, offset } = memberOf(structure, name);
    call.store(type, object.plus(offset), value);
  }
}

/** A struct to return by value. */
export function structureValue(call: Call, structure: Type, values: Record<string, Value>): Bytes {
  const object = call.allocate("allocated", sizeOf(structure), { alignment: alignmentOf(structure) });
  storeMembers(call, structure, object, values);
  const bytes = call.readBytes(object, sizeOf(structure));
  call.release(object.block);
  return bytes;
}
