/** POSIX's <sys/mman.h>. A mapping is one block, which lives until the last of its pages is removed. */
import { Pointer } from "../../../memory-model/pointer.js";
import type { Integer } from "../../../memory-model/values.js";
import { wrap } from "../../arithmetic/index.js";
import { unsupported } from "../../diagnostics.js";
import { DEFAULT, WHEN_INCLUDED } from "../features.js";
import { extract, storeData } from "../files/content.js";
import { type OpenFile, openFileOf } from "../files/descriptors.js";
import { requireOnly } from "../files/names.js";
import { createNode } from "../files/nodes.js";
import { count } from "../files/paths.js";
import { addWindow, fileAt, removeWindow, resize, sizeOfFile } from "../files/regular.js";
import { bits, constants, header, macros } from "../header-text.js";
import { type Call, type Cell, define } from "../interface.js";
import { systemPragma } from "../operating-system.js";
import { attempt, Refusal, refusable } from "../refusal.js";
import { allocationFails, MAY_FAIL } from "../stdlib/allocation.js";
import { bytesUnmapped, forgetProtections, isRestricted, type Protection, protect } from "./protections.js";
import { PAGE_SIZE } from "./system.js";

const PROTECTIONS = { PROT_NONE: 0, PROT_READ: 1, PROT_WRITE: 2, PROT_EXEC: 4 };
const FLAGS = { MAP_SHARED: 1, MAP_PRIVATE: 2, MAP_ANONYMOUS: 0x20 };
/** Flags that only advise the system. */
const HINTS = { MAP_NORESERVE: 0x4000, MAP_POPULATE: 0x8000, MAP_STACK: 0x20000 };
const SYNCHRONIZATIONS = { MS_ASYNC: 1, MS_INVALIDATE: 2, MS_SYNC: 4 };

interface Mapping {
  readonly start: Pointer;
  /** In whole pages. The block is shorter when the file is, since to touch a page past its end is a fault. */
  readonly length: number;
  /** The file, if the mapping is shared with one. */
  readonly node: number | null;
  readonly offset: number;
  readonly shared: boolean;
}

const MAPPINGS: Cell<readonly Mapping[]> = { name: "mappings", initial: [] };

const OF_FILE = "closing, changing or removing only some pages of a mapping that follows its file";

const inPages = (length: Integer): number => Math.ceil(Number(length) / PAGE_SIZE) * PAGE_SIZE;

/** As on the targets, a page that can be written can be read. */
function protectionOf(bits: number): Protection {
  if (bits & PROTECTIONS.PROT_EXEC) throw unsupported("memory that can be executed");
  requireOnly(bits, PROTECTIONS.PROT_READ | PROTECTIONS.PROT_WRITE);
  return bits & PROTECTIONS.PROT_WRITE ? "writable" : bits & PROTECTIONS.PROT_READ ? "readable" : "closed";
}

function mappable(call: Call, descriptor: number, writesThrough: boolean): OpenFile | null {
  const open = openFileOf(call, descriptor);
  if (!open.access.readable || (writesThrough && !open.access.writable)) throw new Refusal("EACCES");
  if (open.kind !== "file" && open.kind !== "zero") throw new Refusal("ENODEV");
  return open.kind === "file" ? open : null;
}

/** The address that is asked for is only a hint. */
function map(
  call: Call,
  size: Integer,
  protection: number,
  flags: number,
  descriptor: number,
  offset: number,
): Pointer {
  const unknown = Object.values({ ...FLAGS, ...HINTS }).reduce((rest, flag) => rest & ~flag, flags);
  if (unknown !== 0) throw unsupported(`\`mmap\` with the flag 0x${(unknown >>> 0).toString(16)}`);
  if (offset < 0 || offset % PAGE_SIZE !== 0) throw new Refusal("EINVAL");
  const wanted = protectionOf(protection);
  const shared = (flags & FLAGS.MAP_SHARED) !== 0;
  if (size === 0 || !(shared || flags & FLAGS.MAP_PRIVATE)) throw new Refusal("EINVAL");
  const file = flags & FLAGS.MAP_ANONYMOUS ? null : mappable(call, descriptor, shared && wanted === "writable");
  const length = inPages(size);
  if (allocationFails(call, length)) throw new Refusal("ENOMEM");
  const backed = file ? Math.min(length, Math.max(inPages(sizeOfFile(call, file.node)) - offset, 0)) : length;
  // Even a private mapping would gain the pages by which its file grows.
  const node = file && (shared || backed < length) ? file.node : null;
  if (node !== null && wanted === "closed") throw unsupported(OF_FILE);
  // A protection that cannot change belongs to the block, where it costs nothing.
  const readOnly = wanted === "readable" && (node !== null || !call.mentions("mprotect"));
  const start = call.allocate("static", backed, { alignment: PAGE_SIZE, zeroed: true, readOnly });
  if (file) storeData(call, start, extract(fileAt(call, file.node).content, offset, offset + backed));
  if (!readOnly && wanted !== "writable") protect(call, start, backed, wanted);
  if (node !== null) {
    if (!shared && !readOnly) throw unsupported("a private mapping for writing that reaches past the end of its file");
    addWindow(call, node, { start, offset });
    count(call, node, "uses", 1);
  }
  call.set(MAPPINGS, [...call.get(MAPPINGS), { start, length, node, offset, shared }]);
  return start;
}

function mmap(
  call: Call,
  _hint: Pointer,
  size: Integer,
  protection: number,
  flags: number,
  descriptor: number,
  offset: Integer,
): Pointer {
  const failed = Pointer.withoutProvenance(wrap(-1, 8 * call.target.pointer.size, false));
  return attempt(call, failed, () => map(call, size, protection, flags, descriptor, Number(offset)));
}

/** The mapping that holds the pages from `start` on. */
function mappingOf(call: Call, start: Pointer, size: Integer): Mapping {
  const mapping = call.get(MAPPINGS).find((each) => each.start.block === start.block);
  if (mapping && start.offset % PAGE_SIZE !== 0) throw new Refusal("EINVAL");
  if (mapping && start.offset + inPages(size) <= mapping.length) return mapping;
  if (!mapping && BigInt(call.addressOf(start)) % BigInt(PAGE_SIZE) !== 0n) throw new Refusal("EINVAL");
  throw unsupported(`\`${call.name}\` of pages that are not all in one mapping`);
}

function munmap(call: Call, start: Pointer, size: Integer): 0 {
  if (size === 0) throw new Refusal("EINVAL");
  // Nothing is ever mapped at the first page.
  if (start.isNull && size <= PAGE_SIZE) return 0;
  const mapping = mappingOf(call, start, size);
  if (inPages(size) !== mapping.length) {
    if (mapping.node !== null) throw unsupported(OF_FILE);
    protect(call, start, inPages(size), "unmapped");
    if (bytesUnmapped(call, start.block, 0, mapping.length) < mapping.length) return 0;
  }
  unmap(call, mapping);
  return 0;
}

function unmap(call: Call, mapping: Mapping): void {
  const { block } = mapping.start;
  if (mapping.node !== null) {
    removeWindow(call, mapping.node, mapping.start);
    count(call, mapping.node, "uses", -1);
  }
  forgetProtections(call, block);
  call.release(block);
  const others = call.get(MAPPINGS).filter(({ start }) => start.block !== block);
  call.set(MAPPINGS, others.length > 0 ? others : MAPPINGS.initial);
}

function mprotect(call: Call, start: Pointer, size: Integer, protection: number): 0 {
  const wanted = protectionOf(protection);
  const { node } = mappingOf(call, start, size);
  if (size === 0) return 0;
  if (bytesUnmapped(call, start.block, start.offset, inPages(size)) > 0) throw new Refusal("ENOMEM");
  if (node === null) protect(call, start, inPages(size), wanted);
  else if (wanted !== (start.block.origin.readOnly ? "readable" : "writable")) throw unsupported(OF_FILE);
  return 0;
}

/** Before `fork`: the child will have each mapping too. Shared memory that has no file is given one, with no name. */
export function bequeathMappings(call: Call): void {
  const mappings = call.get(MAPPINGS).map((mapping) => {
    if (!mapping.shared || mapping.node !== null) return mapping;
    const node = createNode(call, "file", 0o600);
    count(call, node, "uses", 1);
    resize(call, node, mapping.length);
    addWindow(call, node, { start: mapping.start, offset: 0 });
    return { ...mapping, node, offset: 0 };
  });
  if (mappings.length > 0) call.set(MAPPINGS, mappings);
  for (const { node } of withFiles(call)) count(call, node, "uses", 1);
}

function withFiles(call: Call): (Mapping & { readonly node: number })[] {
  return call.get(MAPPINGS).flatMap(({ node, ...rest }) => (node === null ? [] : { ...rest, node }));
}

/** While another process runs, what a shared mapping holds is in its file alone. */
export function detachMappings(call: Call): void {
  for (const { node, start } of withFiles(call)) {
    if (start.block.origin.readOnly || isRestricted(call, start.block))
      throw unsupported("a shared mapping that cannot be written, while there is another process");
    removeWindow(call, node, start);
  }
}

export function attachMappings(call: Call): void {
  for (const { node, start, offset } of withFiles(call)) {
    storeData(call, start, extract(fileAt(call, node).content, offset, offset + start.block.size));
    addWindow(call, node, { start, offset });
  }
}

/** At the end of a process. */
export function releaseMappings(call: Call): void {
  for (const mapping of withFiles(call)) unmap(call, mapping);
}

/** A file and its shared mapping agree at all times. */
function msync(call: Call, start: Pointer, size: Integer, flags: number): 0 {
  const { MS_ASYNC, MS_INVALIDATE, MS_SYNC } = SYNCHRONIZATIONS;
  requireOnly(flags, MS_INVALIDATE | (flags & MS_SYNC ? MS_SYNC : MS_ASYNC));
  mappingOf(call, start, size);
  return 0;
}

/** The advice from `MADV_NORMAL` to this is about speed alone. */
const MADV_WILLNEED = 3;

function madvise(call: Call, start: Pointer, size: Integer, advice: number): 0 {
  mappingOf(call, start, size);
  if (advice < 0 || advice > MADV_WILLNEED) throw unsupported(`the advice ${advice} of \`madvise\``);
  return 0;
}

const ADVICE = "NORMAL RANDOM SEQUENTIAL WILLNEED DONTNEED";

export const SYS_MMAN_H = header(
  "sys/mman.h",
  () => `#include <bits/types.h>
${systemPragma("sys/mman.h")}
${macros({ ...PROTECTIONS, MAP_SHARED: FLAGS.MAP_SHARED, MAP_PRIVATE: FLAGS.MAP_PRIVATE, MAP_FIXED: 0x10, ...SYNCHRONIZATIONS })}
#define MAP_FAILED ((void *)-1)
${bits("MCL_", "CURRENT FUTURE")}
${constants("POSIX_MADV_", ADVICE)}
int mlock(const void *, size_t);
int munlock(const void *, size_t);
int mlockall(int);
int munlockall(void);
int posix_madvise(void *, size_t, int);
int shm_open(const char *, int, mode_t);
int shm_unlink(const char *);
#if ${DEFAULT}
${macros({ MAP_FILE: 0, MAP_ANON: FLAGS.MAP_ANONYMOUS, MAP_ANONYMOUS: FLAGS.MAP_ANONYMOUS, ...HINTS })}
${constants("MADV_", ADVICE)}
#endif`,
  [
    define("void *mmap(void *, size_t, int, int, int, off_t)", mmap, { ...WHEN_INCLUDED, ...MAY_FAIL }),
    refusable("int munmap(void *, size_t)", munmap),
    refusable("int mprotect(void *, size_t, int)", mprotect),
    refusable("int msync(void *, size_t, int)", msync),
    refusable("int madvise(void *, size_t, int)", madvise, { declaredIf: DEFAULT }),
  ],
);
