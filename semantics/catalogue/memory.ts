/** Undefined behaviour of objects and pointers. */
import type { Integer } from "../../memory-model/values.js";
import { kind } from "./kind.js";

interface DeadAccess {
  readonly object: string;
  readonly verb: "read" | "write";
  readonly library: string | null;
  readonly through: string | null;
}

interface Mistyped {
  readonly object: string;
  readonly actual: string;
  readonly used: string;
  readonly writes: boolean;
}

const accessed = ({ object, verb, library, through }: DeadAccess): string =>
  library
    ? `\`${library}\` ${verb}s ${object}`
    : `${object} is ${verb === "read" ? "read" : "written"}${through ? ` through ${through}` : ""}`;

const modified = (object: string, writer: string | null): string =>
  writer ? `\`${writer}\` modifies ${object}` : `this modifies ${object}`;

const outside = ({ attempt, object, extent }: { attempt: string; object: string; extent: string }): string =>
  `${attempt} ${object}, which has ${extent}`;

export const MEMORY = {
  "unsequenced-access": kind({
    clause: "6.5p2",
    annex: [35],
    message: ({ object, twice }: { object: string; twice: boolean }) =>
      `${object} is ${twice ? "modified twice" : "both modified and read"} with no sequence point in between`,
    explanation:
      "The operands of most operators, and the arguments of a call, are evaluated in no particular order and may " +
      "overlap. If one of them modifies an object that another uses, compilers may produce either value, or neither.",
    fix: "Move the side effect into a statement of its own.",
  }),
  "null-dereference": kind({
    clause: "6.5.3.2p4",
    annex: [43],
    message: ({ pointer, library }: { pointer: string; library: string | null }) =>
      library
        ? `\`${library}\` is given a null pointer, which it follows`
        : `${pointer} is null when it is dereferenced`,
    explanation:
      "A null pointer points to no object. The access usually crashes, but compilers also conclude from it that the " +
      "pointer is not null, and delete tests that say otherwise.",
    fix: "Test the pointer before using it, or make sure that it is set.",
  }),
  "null-pointer-arithmetic": kind({
    clause: "6.5.6p8",
    annex: [46],
    message: ({ pointer }: { pointer: string }) => `${pointer} is null, but this needs a pointer into an array`,
    explanation:
      "Adding to, subtracting and ordering pointers is defined only within an array, and a null pointer is in none. " +
      "That holds even for adding zero. Compilers may take the result to be non-null.",
    fix: "Handle the null case first. Use `offsetof` for the offset of a member.",
    whenAllowed: "A null pointer is address 0.",
  }),
  "out-of-bounds": kind({
    clause: "6.5.6p8",
    annex: [47, 46, 62, 109, 159, 176, 191],
    message: outside,
    explanation:
      "A pointer may move within its object and to just past the end, and only the bytes inside may be accessed. " +
      "Beyond lie other objects or nothing at all, and compilers bound loops by assuming that an index is in range.",
    fix: "Check the index against the length; the last element of `a[n]` is `a[n - 1]`. Leave room for a string's null.",
  }),
  "out-of-subobject": kind({
    clause: "6.5.6p8",
    annex: [49],
    message: outside,
    explanation:
      "A pointer into a member, or into one row of an array of arrays, must stay there even though the memory next " +
      "to it belongs to the same object. Compilers assume that such a store leaves the neighbours unchanged.",
    fix: "Index each dimension within its own bound, and declare a trailing array of varying length as `member[]`.",
    whenAllowed: "The pointer may move over the whole of the enclosing object.",
  }),
  "use-after-free": kind({
    clause: "6.2.4p2",
    annex: [177, 9],
    message: (facts: DeadAccess) => `${accessed(facts)} after it was freed`,
    explanation:
      "`free`, and a `realloc` that succeeds, end the lifetime of a block. Its memory may by now hold the " +
      "allocator's records or another object.",
    fix: "Free the block after its last use, and use only the pointer that `realloc` returns.",
  }),
  "use-after-scope": kind({
    clause: "6.2.4p2",
    annex: [9],
    message: (facts: DeadAccess) => `${accessed(facts)} after its lifetime has ended`,
    explanation:
      "A local variable or compound literal lives until its block is left, and a temporary until its full expression " +
      "ends. Its memory is then reused, and compilers drop the stores that were made to it.",
    fix: "Declare the object in a scope that outlasts the pointer, make it `static`, or allocate it.",
  }),
  "dangling-pointer-value": kind({
    clause: "6.2.4p2",
    annex: [10, 177],
    message: ({ pointer, object }: { pointer: string; object: string }) =>
      `${pointer} is used, but it points to ${object}, whose lifetime has ended`,
    explanation:
      "When an object dies, every pointer to it becomes indeterminate, so even copying or comparing one is " +
      "undefined. Compilers may take it to differ from a new pointer that has the same address.",
    fix: "Compare or subtract the pointers before the object is freed, and set them to null afterwards.",
    whenAllowed: "The pointer can be copied and compared, and equals no pointer to a live object.",
  }),
  "uninitialized-read": kind({
    clause: "6.7.9p10",
    annex: [11, 21, 80, 127, 170, 173, 180, 181, 193],
    message: ({ object, reader }: { object: string; reader: string | null }) =>
      `${reader ? `\`${reader}\` uses ${object}, which` : `${object} is used, but`} has no value`,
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
    message: ({ object, type, bytes }: { object: string; type: string; bytes: readonly number[] }) =>
      `${object} holds ${bytes.map((byte) => `0x${byte.toString(16).padStart(2, "0")}`).join(" ")}, which is no value of \`${type}\``,
    explanation:
      "Not every pattern of bytes is a value of every type. Compilers assume that a `_Bool` holds 0 or 1, so any " +
      "other byte can test as both true and false.",
    fix: "Read the byte as `unsigned char` and convert it, instead of copying it into the object.",
  }),
  "unrelated-pointers": kind({
    clause: "6.5.8p5",
    annex: [53, 48],
    message: ({ operator, first, second }: { operator: string; first: string; second: string }) =>
      first === second
        ? `the operands of \`${operator}\` are not elements of one array: each points into ${first}`
        : `the operands of \`${operator}\` point into different objects: ${first} and ${second}`,
    explanation:
      "Only pointers into the same object have an order, and only those into the same array have a distance. " +
      "Compilers may place objects in any order, and fold the comparison either way.",
    fix: "Use `==` or `!=`, or convert both pointers to `uintptr_t` first.",
    whenAllowed: "The addresses are compared or subtracted.",
  }),
  "pointer-difference-overflow": kind({
    clause: "6.5.6p9",
    annex: [50],
    message: ({ count, type }: { count: number; type: string }) =>
      `the pointers are ${count} elements apart, which does not fit in \`ptrdiff_t\` (\`${type}\`)`,
    explanation:
      "An array can have more elements than `ptrdiff_t` can count. The difference of two pointers into it then " +
      "comes out with the wrong sign.",
    fix: "Keep indices in `size_t`, or split the array.",
    whenAllowed: "The difference wraps around.",
  }),
  "pointer-conversion-overflow": kind({
    clause: "6.3.2.3p6",
    annex: [24],
    message: ({ object, type, width }: { object: string; type: string; width: number }) =>
      `the ${width}-bit address of ${object} does not fit in \`${type}\``,
    explanation:
      "A pointer may be converted only to an integer type that can hold the result. Compilers drop the upper bits, " +
      "so the integer no longer converts back.",
    fix: "Convert to `uintptr_t` first, and narrow that if only the low bits are wanted.",
    whenAllowed: "The upper bits are dropped.",
  }),
  "invalid-provenance": kind({
    clause: "6.5.3.2p4",
    annex: [19, 43],
    message: ({ pointer, address, use }: { pointer: string; address: Integer; use: string }) =>
      `${pointer} is ${use}, but it was made from the integer 0x${address.toString(16)}, which is in no live object whose address was taken as an integer`,
    explanation:
      "An integer converts to a usable pointer only if it is the address of a live object that was itself converted " +
      "to an integer. Compilers assume that no other object can be reached in that way.",
    fix: "Derive the pointer from a pointer to the object, or from the result of casting one to `uintptr_t`.",
    whenAllowed: "Arithmetic on such a pointer works on its address. An access through it is still undefined.",
  }),
  "misaligned-pointer": kind({
    clause: "6.3.2.3p7",
    annex: [25],
    message: (facts: { type: string; alignment: number; object: string; offset: number; known: number }) =>
      `\`${facts.type}\` needs an address that is a multiple of ${facts.alignment}, but this pointer is ` +
      (facts.offset % facts.alignment === 0
        ? `into ${facts.object}, which is aligned only to ${facts.known}`
        : `at offset ${facts.offset} of ${facts.object}`),
    explanation:
      "A pointer must be aligned for its type, even if it is never followed. Some processors trap on a misaligned " +
      "access, and on the others compilers may pick vector instructions that do.",
    fix: "Copy the bytes with `memcpy`, or align the buffer with `_Alignas`.",
    whenAllowed: "Any address will do, as on x86.",
  }),
  "strict-aliasing": kind({
    clause: "6.5p7",
    annex: [37, 13],
    message: ({ object, actual, used, writes }: Mistyped) =>
      `${object} has the effective type \`${actual}\`, but is ${writes ? "written" : "read"} as \`${used}\``,
    explanation:
      "An object may be accessed only at its own type, up to signedness and qualifiers, or as characters. Compilers " +
      "assume that accesses of different types touch different objects, and reorder or drop them.",
    fix: "Copy the bytes with `memcpy` into an object of the other type, or use a union.",
    whenAllowed: "The bytes are reinterpreted, as with GCC's -fno-strict-aliasing.",
  }),
  "inactive-union-member": kind({
    clause: "6.5p7",
    annex: [37],
    message: ({ object, actual, used, writes }: Mistyped) =>
      `the union ${object} holds \`${actual}\`, but is ${writes ? "written" : "read"} as \`${used}\` through a plain pointer`,
    explanation:
      "Reinterpreting one member of a union as another works only when the access names the union. Through plain " +
      "pointers, compilers see two unrelated types and assume that they do not overlap.",
    fix: "Pass a pointer to the union, and select the member where it is accessed.",
    whenAllowed: "The bytes are reinterpreted.",
  }),
  "overlapping-assignment": kind({
    clause: "6.5.16.1p3",
    annex: [54],
    message: ({ object, distance }: { object: string; distance: number }) =>
      `the two sides of this assignment overlap in ${object}, ${distance} byte${distance === 1 ? "" : "s"} apart`,
    explanation:
      "A struct may be copied piece by piece in any order, so the two sides of an assignment must be the same object " +
      "or wholly apart. Otherwise a piece can be overwritten before it is read.",
    fix: "Copy through a temporary, or use `memmove`.",
    whenAllowed: "The whole value is read before any of it is stored.",
  }),
  "modify-string-literal": kind({
    clause: "6.4.5p7",
    annex: [33],
    message: ({ object, writer }: { object: string; writer: string | null }) => modified(object, writer),
    explanation:
      "Although its type is not `const`, a string literal may not be changed. It usually lies in read-only memory, " +
      "and may share its bytes with other literals.",
    fix: 'Declare an array, as in `char word[] = "hello";`, which is a copy.',
  }),
  "modify-const": kind({
    clause: "6.7.3p6",
    annex: [64],
    message: ({ object, writer }: { object: string; writer: string | null }) =>
      `${modified(object, writer)}, which is defined \`const\``,
    explanation:
      "Casting `const` away does not make the object modifiable. It may lie in read-only memory, and compilers " +
      "replace reads of it by its initial value.",
    fix: "Drop `const` from the definition, or modify a copy.",
  }),
  "modify-temporary": kind({
    clause: "6.2.4p8",
    annex: [],
    message: () => "this modifies an array inside a struct or union that is only a temporary value",
    explanation:
      "The result of a call, an assignment or `?:` is a value. An array in it can be read until the full expression " +
      "ends, but compilers need not give it writable memory of its own.",
    fix: "Store the value in a variable first.",
    whenAllowed: "The temporary is modified, and vanishes at the end of the full expression.",
  }),
  "modify-library-result": kind({
    clause: "7.22.4.6p4",
    annex: [184, 120, 121],
    message: (facts: { function: string }) =>
      `this modifies what \`${facts.function}\` returned, which belongs to the library`,
    explanation:
      "`getenv`, `strerror`, `setlocale` and `localeconv` return pointers into the library's own data, which may be " +
      "read-only or in use.",
    fix: "Copy the result, and modify the copy.",
  }),
  "non-volatile-access": kind({
    clause: "6.7.3p6",
    annex: [65],
    message: ({ object }: { object: string }) =>
      `${object} is defined \`volatile\`, but is accessed through an lvalue that is not`,
    explanation: "Compilers may merge, move or drop an access that is not `volatile`, whatever object it reaches.",
    fix: "Keep `volatile` in the type of the pointer.",
    whenAllowed: "It is an ordinary access.",
  }),
  "restrict-violation": kind({
    clause: "6.7.3.1p4",
    annex: [68],
    message: ({ object, pointer, alone }: { object: string; pointer: string; alone: boolean }) =>
      alone
        ? `${object} is modified while it is accessed through \`${pointer}\`, a restricted pointer to \`const\``
        : `${object} is modified, and is accessed both through the restricted pointer \`${pointer}\` and without it`,
    explanation:
      "`restrict` promises that, while the pointer's block runs, whatever is modified and reached through the " +
      "pointer is reached in no other way. Compilers keep such values in registers across other stores.",
    fix: "Pass objects that do not overlap, or remove `restrict`.",
    whenAllowed: "`restrict` is ignored.",
  }),
  "restrict-assignment": kind({
    clause: "6.7.3.1p4",
    annex: [69],
    message: ({ to, from }: { to: string; from: string }) =>
      `the restricted pointer \`${to}\` is assigned a value based on \`${from}\`, which is restricted in the same or an inner block`,
    explanation:
      "One restricted pointer may be derived from another only in a block nested inside the other's. Otherwise " +
      "compilers take the two to point to different objects.",
    fix: "Remove `restrict` from one of them, or declare the second in an inner block.",
    whenAllowed: "The assignment is an ordinary one.",
  }),
  "invalid-vla-size": kind({
    clause: "6.7.6.2p5",
    annex: [75],
    message: ({ length, source }: { length: Integer; source: string }) =>
      `${source} is ${length}, but the length of an array ${length > 0 ? "cannot be so great" : "must be positive"}`,
    explanation:
      "The length of a variable length array must be at least 1. A negative one moves the stack pointer the wrong " +
      "way, so that the array lies over other variables.",
    fix: "Handle the empty case before the declaration.",
    whenAllowed: "A length of zero makes an empty array, as in GCC. A negative one is still reported.",
  }),
};
