/** Undefined behaviour of objects: their lifetimes, values, types and qualifiers. */

import type { Block } from "../../memory-model/block.js";
import type { Location, Note } from "../../memory-model/location.js";
import type { Shape } from "../../memory-model/shape.js";
import { subobjectAt } from "../../memory-model/shape.js";
import type { Type } from "../../memory-model/types.js";
import type { Bytes, Integer } from "../../memory-model/values.js";
import { quote } from "../core/spelling.js";
import type { Term } from "../core/traverse.js";
import { unqualified } from "../static/compatibility.js";
import { typeName } from "../static/type-names.js";
import type { Scene } from "./descriptions.js";
import { countOf, describeBlock, describeBytes, historyOf } from "./descriptions.js";
import { kind } from "./kind.js";
import { describeUnset, unsetNotes } from "./unset.js";

/** The fault of an access that is made at, or through a pointer to, some bytes. */
interface AtBytes {
  readonly at: Scene;
  readonly block: Block;
  readonly offset: number;
  readonly size: number;
}

interface DeadAccess {
  readonly at: Scene;
  readonly block: Block;
  readonly verb: "read" | "write";
  /** The term that yielded the pointer. */
  readonly source: Term | null;
}

/** An lvalue whose type is `used`, for an object that was declared otherwise or was last `stored` to otherwise. */
interface Mistyped {
  readonly at: Scene;
  readonly block: Block;
  readonly offset: number;
  readonly used: Shape;
  readonly writes: boolean;
  readonly stored: { readonly as: Shape; readonly location: Location | null } | null;
}

/** One of two unsequenced accesses. */
interface Party {
  readonly writes: boolean;
  readonly location: Location;
}

interface Unsequenced {
  /** The bytes, or the lvalue of a variable that has none. */
  readonly object: { readonly block: Block; readonly offset: number; readonly size: number } | Term;
  readonly earlier: Party;
  readonly later: Party;
}

const history = ({ at, block }: { at: Scene; block: Block }): Note[] => historyOf(block, at.memory);

const bytesOf = ({ block, offset, size }: Omit<AtBytes, "at">): string => describeBytes(block, offset, size);

/** The pointer that a subscript starts from. */
const startOf = (pointer: Term): Term => (pointer.kind === "pointer-add" ? startOf(pointer.pointer) : pointer);

function accessed({ at, block, verb, source }: DeadAccess): string {
  const object = describeBlock(block);
  if (at.actor) return `\`${at.actor}\` ${verb}s ${object}`;
  const through = source && quote(startOf(source), "");
  return `${object} is ${verb === "read" ? "read" : "written"}${through ? ` through ${through}` : ""}`;
}

const modified = (object: string, { actor }: Scene): string => `${actor ? `\`${actor}\`` : "this"} modifies ${object}`;

/** A struct keeps its typedef name, which may be the only name that it has. */
const nameOf = ({ type }: Shape): string =>
  `\`${typeName(type.kind === "record" ? { ...type, qualifiers: 0 } : unqualified(type))}\``;

const placeIn = ({ block, offset }: Mistyped): string =>
  offset === 0 ? describeBlock(block) : `offset ${offset} of ${describeBlock(block)}`;

/** The bytes in question, and the type that they have. */
function typedBytes(facts: Mistyped): [string, Shape] {
  const { block, offset, used, stored } = facts;
  if (stored) return [placeIn(facts), stored.as];
  const size = Math.min(used.size, block.size);
  return [describeBytes(block, offset, size), subobjectAt(block.origin.shape as Shape, offset, size).shape];
}

function effectiveType(facts: Mistyped): string {
  const [bytes, shape] = typedBytes(facts);
  return `${bytes} has the effective type ${nameOf(shape)}`;
}

function nameOfUsed(facts: Mistyped): string {
  const name = nameOf(facts.used);
  const [, actual] = typedBytes(facts);
  const isNamesake = name === nameOf(actual) && facts.used.definition !== actual.definition;
  return isNamesake ? `a ${name} that has another definition` : name;
}

function storeNotes(facts: Mistyped, did: (type: string) => string): Note[] {
  const { stored } = facts;
  return [
    ...history(facts),
    ...(stored?.location ? [{ message: did(nameOf(stored.as)), location: stored.location }] : []),
  ];
}

/** A restricted pointer. That of a library function is held by the function's name. */
interface Restricted {
  readonly name: string;
  readonly location: Location;
  readonly holder: object | string;
  readonly isIndirect?: boolean;
}

interface Violation extends AtBytes {
  readonly pointer: Restricted;
  /** Whether every access was based on it. */
  readonly alone: boolean;
  readonly earlier: { readonly writes: boolean; readonly isBased: boolean; readonly location: Location | null };
}

function declarationOf({ name, location, holder, isIndirect }: Restricted): Note {
  if (isIndirect)
    return { message: `\`${name}\` is a \`restrict\` pointer for the block of this declaration`, location };
  if (typeof holder === "string")
    return { message: `\`${name}\` is a \`restrict\` parameter of \`${holder}\``, location };
  return { message: `\`${name}\` is declared \`restrict\` here`, location };
}

export const MEMORY = {
  "unsequenced-access": kind({
    clause: "6.5p2",
    annex: [35],
    risk: "medium",
    message: ({ object, earlier, later }: Unsequenced) =>
      `${"block" in object ? bytesOf(object) : quote(object, "a variable")} is ` +
      `${earlier.writes && later.writes ? "modified twice" : "both modified and read"} with no sequence point in between`,
    notes: ({ earlier: { writes, location }, later }) => [
      { message: `${writes && later.writes ? "also " : ""}${writes ? "modified" : "read"} here`, location },
    ],
    explanation:
      "The operands of most operators, and the arguments of a call, are evaluated in no particular order and may " +
      "overlap. If one of them modifies an object that another uses, compilers may produce either value, or neither.",
    fix: "Move the side effect into a statement of its own.",
  }),
  "use-after-free": kind({
    clause: "6.2.4p2",
    annex: [177, 9],
    message: (facts: DeadAccess) => `${accessed(facts)} after it was freed`,
    notes: history,
    explanation:
      "`free`, and a `realloc` that succeeds, end the lifetime of a block. Its memory may by now hold the " +
      "allocator's records or another object.",
    fix: "Free the block after its last use, and use only the pointer that `realloc` returns.",
  }),
  "use-after-scope": kind({
    clause: "6.2.4p2",
    annex: [9],
    message: (facts: DeadAccess) => `${accessed(facts)} after its lifetime has ended`,
    notes: history,
    explanation:
      "A local variable or compound literal lives until its block is left, and a temporary until its full expression " +
      "ends. Its memory is then reused, and compilers drop the stores that were made to it.",
    fix: "Declare the object in a scope that outlasts the pointer, make it `static`, or allocate it.",
  }),
  "uninitialized-read": kind({
    clause: "6.7.9p10",
    annex: [11, 21, 80, 127, 170, 173, 180, 181, 193],
    message: describeUnset,
    notes: unsetNotes,
    clauseFor: (facts) => (facts.kind !== "variable" ? undefined : facts.lostAt ? "7.13.2.1p3" : "6.3.2.1p2"),
    explanation:
      "A local without an initializer, memory from `malloc`, padding, and a local that was changed between `setjmp` " +
      "and `longjmp` are indeterminate. That is worse than an unknown value: compilers may use a different one at " +
      "each read, or drop the branch that depends on it. A library function that fails, such as `fgets` or `strftime`, " +
      "may leave its array indeterminate too.",
    fix: "Give the object a value on every path before reading it. Across `longjmp`, declare it `volatile`.",
  }),
  "trap-representation": kind({
    clause: "6.2.6.1p5",
    annex: [12],
    risk: "medium",
    message: (facts: AtBytes & { type: Type; bytes: Bytes }) =>
      `${bytesOf(facts)} holds ${Array.from(facts.bytes.data, (byte) => `0x${byte.toString(16).padStart(2, "0")}`).join(" ")}, which is no value of \`${typeName(facts.type)}\``,
    explanation:
      "Not every pattern of bytes is a value of every type. Compilers assume that a `_Bool` holds 0 or 1, so any " +
      "other byte can test as both true and false.",
    fix: "Read the byte as `unsigned char` and convert it, instead of copying it into the object.",
  }),
  "strict-aliasing": kind({
    clause: "6.5p7",
    annex: [37, 13],
    risk: "medium",
    message: (facts: Mistyped) =>
      `${effectiveType(facts)}, but is ${facts.writes ? "written" : "read"} as ${nameOfUsed(facts)}`,
    notes: (facts) => storeNotes(facts, (type) => `this store gave it the type ${type}`),
    explanation:
      "An object may be accessed only at its own type, up to signedness and qualifiers, or as characters. Compilers " +
      "assume that accesses of different types touch different objects, and reorder or drop them.",
    fix: "Copy the bytes with `memcpy` into an object of the other type, or use a union.",
    whenAllowed: "The bytes are reinterpreted, as with GCC's -fno-strict-aliasing.",
  }),
  "inactive-union-member": kind({
    clause: "6.5p7",
    annex: [37],
    risk: "medium",
    message: (facts: Mistyped & { stored: object }) =>
      `the union ${facts.offset === 0 ? "in" : "at"} ${placeIn(facts)} holds ${nameOf(facts.stored.as)}, ` +
      `but is ${facts.writes ? "written" : "read"} as ${nameOfUsed(facts)} through a plain pointer`,
    notes: (facts) => storeNotes(facts, (type) => `this store of ${type} chose the active member`),
    explanation:
      "Reinterpreting one member of a union as another works only when the access names the union. Through plain " +
      "pointers, compilers see two unrelated types and assume that they do not overlap.",
    fix: "Pass a pointer to the union, and select the member where it is accessed.",
    whenAllowed: "The bytes are reinterpreted.",
  }),
  "overlapping-assignment": kind({
    clause: "6.5.16.1p3",
    annex: [54],
    risk: "medium",
    message: ({ block, distance }: { block: Block; distance: number }) =>
      `the two sides of this assignment overlap in ${describeBlock(block)}, ` +
      (distance > 0 ? `${countOf(distance, "byte")} apart` : "but are not the same object"),
    explanation:
      "A value may be copied piece by piece in any order, so the two sides of an assignment must be the same object " +
      "or wholly apart. Otherwise a piece can be overwritten before it is read.",
    fix: "Copy through a temporary, or use `memmove`.",
    whenAllowed: "The whole value is read before any of it is stored.",
  }),
  "modify-string-literal": kind({
    clause: "6.4.5p7",
    annex: [33],
    message: ({ at, block }: AtBytes) => modified(describeBlock(block), at),
    notes: history,
    explanation:
      "Although its type is not `const`, a string literal may not be changed. It usually lies in read-only memory, " +
      "and may share its bytes with other literals.",
    fix: 'Declare an array, as in `char word[] = "hello";`, which is a copy.',
  }),
  "modify-const": kind({
    clause: "6.7.3p6",
    annex: [64],
    message: (facts: AtBytes) => `${modified(bytesOf(facts), facts.at)}, which is defined \`const\``,
    notes: history,
    explanation:
      "Casting `const` away does not make the object modifiable. It may lie in read-only memory, and compilers " +
      "replace reads of it by its initial value.",
    fix: "Drop `const` from the definition, or modify a copy.",
  }),
  "modify-temporary": kind({
    clause: "6.2.4p8",
    annex: [],
    risk: "low",
    message: (_: AtBytes) => "this modifies an array inside a struct or union that is only a temporary value",
    notes: history,
    explanation:
      "The result of a call, an assignment or `?:` is a value. An array in it can be read until the full expression " +
      "ends, but compilers need not give it writable memory of its own.",
    fix: "Store the value in a variable first.",
    whenAllowed: "The temporary is modified, and vanishes at the end of the full expression.",
  }),
  "modify-library-result": kind({
    clause: "7.22.4.6p4",
    annex: [184, 120, 121],
    message: ({ block, offset, isProtected }: AtBytes & { readonly isProtected?: true }) =>
      isProtected
        ? `this stores to byte ${offset} of ${describeBlock(block)}, in a page that is read-only: it lacks \`PROT_WRITE\``
        : `this modifies what \`${block.origin.name}\` returned, which belongs to the library`,
    clauseFor: ({ isProtected }) => (isProtected ? "POSIX mprotect" : undefined),
    notes: history,
    explanation:
      "`getenv`, `strerror`, `setlocale` and `localeconv` return pointers into the library's own data, which may be " +
      "read-only or in use. A store to a page that `mmap` or `mprotect` has left without `PROT_WRITE` is a memory fault.",
    fix: "Copy the result, and modify the copy. For a page, ask `mprotect` for `PROT_WRITE` first.",
  }),
  "non-volatile-access": kind({
    clause: "6.7.3p6",
    annex: [65],
    risk: "medium",
    message: (facts: AtBytes) =>
      `${bytesOf(facts)} is defined \`volatile\`, but ` +
      (facts.at.actor
        ? `\`${facts.at.actor}\` accesses it as if it were not`
        : "is accessed through an lvalue that is not"),
    notes: history,
    explanation: "Compilers may merge, move or drop an access that is not `volatile`, whatever object it reaches.",
    fix: "Keep `volatile` in the type of the pointer. Give a library function a copy that is not `volatile`.",
    whenAllowed: "It is an ordinary access.",
  }),
  "restrict-violation": kind({
    clause: "6.7.3.1p4",
    annex: [68],
    risk: "medium",
    message: (facts: Violation) =>
      facts.alone
        ? `${bytesOf(facts)} is modified while it is accessed through \`${facts.pointer.name}\`, a restricted pointer to \`const\``
        : `${bytesOf(facts)} is modified, and is accessed both through the restricted pointer \`${facts.pointer.name}\` and without it`,
    notes: ({ pointer, earlier: { writes, isBased, location } }) => {
      const message = `it is ${writes ? "modified" : "read"} ${isBased ? "through" : "without"} \`${pointer.name}\` here`;
      return [declarationOf(pointer), ...(location ? [{ message, location }] : [])];
    },
    explanation:
      "`restrict` promises that, while the pointer's block runs, whatever is modified and reached through the " +
      "pointer is reached in no other way. Compilers keep such values in registers across other stores.",
    fix: "Pass objects that do not overlap, or remove `restrict`.",
    whenAllowed: "`restrict` is ignored.",
  }),
  "restrict-assignment": kind({
    clause: "6.7.3.1p4",
    annex: [69],
    risk: "low",
    message: ({ to, from }: { to: Restricted; from: Restricted }) =>
      `the restricted pointer \`${to.name}\` is assigned a value based on \`${from.name}\`, which is restricted in the same or an inner block`,
    notes: ({ to, from }) => [to, from].map(declarationOf),
    explanation:
      "One restricted pointer may be derived from another only in a block nested inside the other's. Otherwise " +
      "compilers take the two to point to different objects.",
    fix: "Remove `restrict` from one of them, or declare the second in an inner block.",
    whenAllowed: "The assignment is an ordinary one.",
  }),
  "invalid-vla-size": kind({
    clause: "6.7.6.2p5",
    annex: [75],
    risk: "low",
    message: ({ length, source }: { length: Integer; source: Term }) =>
      `${quote(source, "the length")} is ${length}, but the length of an array ${length > 0 ? "cannot be so great" : "must be positive"}`,
    explanation:
      "The length of a variable length array must be at least 1. A negative one moves the stack pointer the wrong " +
      "way, so that the array lies over other variables.",
    fix: "Handle the empty case before the declaration.",
    whenAllowed: "A length of zero makes an empty array, as in GCC. A negative one is still reported.",
  }),
};
