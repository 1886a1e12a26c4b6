/** The scalar members of the library's structs, by name, laid out as the header's text declares them. */
import type { Pointer } from "../../memory-model/pointer.js";
import { alignmentOf, isScalar, type ScalarType, sizeOf, type Type } from "../../memory-model/types.js";
import type { Bytes, Value } from "../../memory-model/values.js";
import type { Call } from "./interface.js";

/** A member that strict ISO C does not have is spelled with two underscores there. */
function memberOf(structure: Type, name: string): { type: ScalarType; offset: number } {
  const members = structure.kind === "record" ? structure.definition.layout?.members : undefined;
  const member = members?.find((candidate) => candidate.name === name || candidate.name === `__${name}`);
  if (!member || !isScalar(member.type)) throw new Error(`the library's struct has no scalar member ${name}`);
  return { type: member.type, offset: member.offset };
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
