/** 7.22.3: memory management. No function here uses a cell, so that two allocations are independent. */
import type { Block } from "../../../memory-model/block.js";
import { NULL, type Pointer } from "../../../memory-model/pointer.js";
import { canonical, type Integer } from "../../../memory-model/values.js";
import { type UndefinedBehaviour, undefinedBehaviour } from "../../catalogue/index.js";
import { invalidArgument, requireNonNull } from "../arguments.js";
import { errorNumber, setErrno } from "../errno.js";
import { FROM_C11, FROM_C23, POSIX } from "../features.js";
import { type Call, define, type Header, type LibraryFunction, type Traits } from "../interface.js";

/** No 64-bit machine gives a process more address space than this. */
const ADDRESS_SPACE = 2 ** 48;

export function allocationFails(call: Call, size: number): boolean {
  if (size > 0x7fff && size >= Math.min(2 ** (call.types.ptrdiff_t.width - 1), ADDRESS_SPACE)) return true;
  return call.surroundings.mallocMayFail && call.choose(2, (choice) => (choice === 1 ? "fails" : "succeeds")) === 1;
}

/** Fresh allocated storage, or null with `errno` set. */
export function allocateOrFail(call: Call, size: number, options?: { alignment?: number; zeroed?: boolean }): Pointer {
  if (!allocationFails(call, size)) return call.allocate("allocated", size, options);
  setErrno(call, "ENOMEM");
  return NULL;
}

/** 7.22.3.3p2, 7.22.3.5p3: the block that `pointer` is the start of, if it can be freed. */
function freeable(call: Call, pointer: Pointer, clause: string): Block {
  const { block, offset } = pointer;
  if (block.origin.storage === "allocated" && offset === 0 && call.isAlive(block)) return block;
  throw cannotFree(call, pointer, clause);
}

function cannotFree(call: Call, pointer: Pointer, clause: string): UndefinedBehaviour {
  const { block, offset } = pointer;
  const allocated = block.origin.storage === "allocated";
  const facts = { function: call.name, pointer, freed: allocated && !call.isAlive(block) ? call.endOf(block) : null };
  return undefinedBehaviour(allocated && offset === 0 ? "double-free" : "invalid-free", facts, { clause });
}

function free(call: Call, pointer: Pointer): undefined {
  if (!pointer.isNull) call.release(freeable(call, pointer, "7.22.3.3p2"));
}

/** C23 7.24.3.4, 7.24.3.5: the size and the alignment must be those that were asked for. */
function freeSized(call: Call, pointer: Pointer, size: Integer, alignment?: Integer): undefined {
  if (pointer.isNull) return;
  const block = freeable(call, pointer, "7.22.3.3p2");
  if (block.size !== size) throw invalidArgument(call, { kind: "other-size", size, allocated: block.size });
  if (alignment !== undefined && Math.max(Number(alignment), call.target.maxAlignment) !== block.origin.alignment)
    throw invalidArgument(call, { kind: "other-alignment", alignment });
  call.release(block);
}

/** C23 7.24.9.1. */
function alignmentOfAddress(call: Call, pointer: Pointer): Integer {
  const address = BigInt(call.addressOf(pointer));
  return canonical(address & -address);
}

/** 7.22.3.5. The new object is never the old one. A size of zero frees, as in glibc, until C23 makes it undefined. */
export function reallocate(call: Call, pointer: Pointer, size: number): Pointer {
  if (pointer.isNull) return allocateOrFail(call, size);
  const old = freeable(call, pointer, "7.22.3.5p3");
  if (size === 0 && call.dialect.year >= 2023) throw invalidArgument(call, { kind: "zero-size" });
  const result = size === 0 ? NULL : allocateOrFail(call, size);
  if (result === NULL && size > 0) return NULL;
  const kept = Math.min(size, old.size);
  if (kept > 0) call.copy(result, pointer.widened(), kept);
  call.release(old);
  return result;
}

function isPowerOfTwo(value: Integer): boolean {
  return value > 0 && (BigInt(value) & (BigInt(value) - 1n)) === 0n;
}

function allocateAligned(call: Call, alignment: Integer, size: Integer): Pointer {
  if (!isPowerOfTwo(alignment)) {
    setErrno(call, "EINVAL");
    return NULL;
  }
  const strictest = Math.max(Number(alignment), call.target.maxAlignment);
  // An alignment that the address space cannot meet fails as a size would.
  const needed = strictest >= ADDRESS_SPACE ? strictest : Number(size);
  return allocateOrFail(call, needed, { alignment: strictest });
}

/** 7.22.3.1p2. C17 turned the first of C11's two requirements into a failure, and dropped the second. */
function alignedAlloc(call: Call, alignment: Integer, size: Integer): Pointer {
  if (call.dialect.year < 2017) {
    const broken = (fault: "alignment" | "size"): UndefinedBehaviour =>
      undefinedBehaviour("invalid-allocation-alignment", { function: call.name, fault, alignment, size });
    if (!isPowerOfTwo(alignment)) throw broken("alignment");
    if (BigInt(size) % BigInt(alignment) !== 0n) throw broken("size");
  }
  return allocateAligned(call, alignment, size);
}

function posixMemalign(call: Call, result: Pointer, alignment: Integer, size: Integer): number {
  requireNonNull(call, result, "resultPlace");
  if (!isPowerOfTwo(alignment) || alignment < call.target.pointer.size) return errorNumber("EINVAL");
  const pointer = allocateAligned(call, alignment, size);
  if (pointer === NULL) return errorNumber("ENOMEM");
  call.store(call.types["void *"], result, pointer);
  return 0;
}

export const MAY_FAIL: Traits = { chooses: (surroundings) => surroundings.mallocMayFail };

export const ALLOCATION_FUNCTIONS: readonly LibraryFunction[] = [
  define("void *malloc(size_t)", (call: Call, size: Integer) => allocateOrFail(call, Number(size)), MAY_FAIL),
  define(
    "void *calloc(size_t, size_t)",
    (call: Call, count: Integer, size: Integer) => allocateOrFail(call, Number(count) * Number(size), { zeroed: true }),
    MAY_FAIL,
  ),
  define(
    "void *realloc(void *, size_t)",
    (call: Call, pointer: Pointer, size: Integer) => reallocate(call, pointer, Number(size)),
    MAY_FAIL,
  ),
  define("void free(void *)", free),
  define("void free_sized(void *, size_t)", freeSized, FROM_C23),
  define(
    "void free_aligned_sized(void *, size_t, size_t)",
    (call: Call, pointer: Pointer, alignment: Integer, size: Integer) => freeSized(call, pointer, size, alignment),
    FROM_C23,
  ),
  define("size_t memalignment(const void *)", alignmentOfAddress, FROM_C23),
  define("void *aligned_alloc(size_t, size_t)", alignedAlloc, { ...FROM_C11, ...MAY_FAIL }),
  define("int posix_memalign(void **, size_t, size_t)", posixMemalign, { ...POSIX, ...MAY_FAIL }),
  define(
    "void *reallocarray(void *, size_t, size_t)",
    (call: Call, pointer: Pointer, count: Integer, size: Integer) =>
      reallocate(call, pointer, Number(count) * Number(size)),
    { ...POSIX, ...MAY_FAIL },
  ),
];

export const ALLOCA_H: Header = {
  name: "alloca.h",
  text: "#include <bits/size_t.h>\n",
  functions: [define("void *alloca(size_t)", (call: Call, size: Integer) => call.allocateInCaller(Number(size)))],
};

export const MALLOC_H: Header = {
  name: "malloc.h",
  text: "#include <stdlib.h>\n",
  functions: [
    define("void *memalign(size_t, size_t)", allocateAligned, MAY_FAIL),
    define(
      "size_t malloc_usable_size(void *)",
      (call: Call, pointer: Pointer) => (pointer.isNull ? 0 : freeable(call, pointer, "7.1.4p1").size),
      { readsOnly: true },
    ),
  ],
};
