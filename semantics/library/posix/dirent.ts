/** POSIX's <dirent.h>. A folder is listed as it was when it was first read, in the order of its names. */

import type { Block } from "../../../memory-model/block.js";
import { NULL, type Pointer } from "../../../memory-model/pointer.js";
import { type FunctionType, type PointerType, sizeOf, type Type } from "../../../memory-model/types.js";
import type { Integer } from "../../../memory-model/values.js";
import { invalidArgument, referencedByParameter, referencedByResult, requireNonNull } from "../arguments.js";
import { NARROW } from "../characters.js";
import { DEFAULT, POSIX, readsOnly, WHEN_INCLUDED } from "../features.js";
import { accessFor, close, moveTo, openFileOf, openPath } from "../files/descriptors.js";
import { folderAt, nodeAt } from "../files/nodes.js";
import { NAME_MAX, requireFolder } from "../files/paths.js";
import { constants, header } from "../header-text.js";
import { type ByteString, type Call, type Cell, type Continuation, define, type Transfer } from "../interface.js";
import { attempt, refusable } from "../refusal.js";
import { memberAt, storeMembers } from "../structures.js";
import { FORMAT_OF, serialNumberOf } from "./stat.js";

interface Entry {
  readonly name: ByteString;
  readonly node: number;
  readonly format: number;
}

/** A `DIR`, which is a block that holds nothing. Its position is that of its descriptor. */
interface Listing {
  readonly block: Block;
  readonly descriptor: number;
  readonly entries: readonly Entry[] | null;
  /** What `readdir` last returned, which lives until its next call. */
  readonly latest: Block | null;
}

const LISTINGS: Cell<readonly Listing[]> = { name: "open folders", initial: [] };

/** `d_type` is the format bits of a mode, shifted. */
const FORMAT_SHIFT = 12;

function listingOf(call: Call, folder: Pointer): Listing {
  requireNonNull(call, folder, "folder");
  call.check(folder, 1, "read");
  const listing = call.get(LISTINGS).find(({ block }) => block === folder.block);
  if (!listing) throw invalidArgument(call, { kind: "not-a-folder-stream" });
  return listing;
}

/** Replaces a listing, or removes it. */
function replace(call: Call, old: Listing, listing: Listing | null): void {
  if (old.latest && old.latest !== listing?.latest) call.release(old.latest);
  const listings = call.get(LISTINGS).flatMap((each) => (each === old ? (listing ?? []) : each));
  call.set(LISTINGS, listings.length > 0 ? listings : LISTINGS.initial);
}

function fdopendir(call: Call, descriptor: number): Pointer {
  requireFolder(call, openFileOf(call, descriptor).node);
  const folder = call.allocate("allocated", 1);
  call.set(LISTINGS, [...call.get(LISTINGS), { block: folder.block, descriptor, entries: null, latest: null }]);
  return folder;
}

function opendir(call: Call, path: Pointer): Pointer {
  const request = { access: accessFor(true, false), wantsFolder: true, closeOnExec: true };
  return fdopendir(call, openPath(call, NARROW.read(call, path), request));
}

function closedir(call: Call, folder: Pointer): 0 {
  const listing = listingOf(call, folder);
  replace(call, listing, null);
  call.release(listing.block);
  return close(call, listing.descriptor);
}

function entriesOf(call: Call, folder: number): Entry[] {
  requireFolder(call, folder);
  if (nodeAt(call, folder).links === 0) return [];
  const { parent, entries } = folderAt(call, folder);
  const named = [...entries].sort(([a], [b]) => (a < b ? -1 : 1));
  return [[".", folder] as const, ["..", parent] as const, ...named].map(([name, node]) => ({
    name,
    node,
    format: FORMAT_OF[nodeAt(call, node).kind],
  }));
}

function readdir(call: Call, folder: Pointer): Pointer {
  const listing = listingOf(call, folder);
  const open = openFileOf(call, listing.descriptor);
  const entries = listing.entries ?? entriesOf(call, open.node);
  const entry = entries[open.position];
  const type = referencedByResult(call);
  const result = entry ? call.allocate("static", sizeOf(type)) : NULL;
  replace(call, listing, { ...listing, entries, latest: entry ? result.block : null });
  if (!entry) return NULL;
  moveTo(call, open, open.position + 1);
  storeEntry(call, type, result, entry, open.position + 1);
  return result;
}

function storeEntry(call: Call, type: Type, to: Pointer, { name, node, format }: Entry, next: number): void {
  storeMembers(call, type, to, {
    d_ino: serialNumberOf(node),
    d_off: next,
    d_reclen: sizeOf(type),
    d_type: format >> FORMAT_SHIFT,
  });
  call.writeString(to.plus(memberAt(type, "d_name").offset), `${name}\0`);
}

/** How far `scandir` has got. The array holds `kept` entries in order, and after them the one that is being placed. */
interface Scan {
  readonly entries: readonly Entry[];
  readonly index: number;
  readonly array: Pointer;
  readonly kept: number;
  /** The place of that one lies between these. */
  readonly low: number;
  readonly high: number;
  readonly result: Pointer;
  readonly filter: Pointer;
  readonly compare: Pointer;
}

const referenced = (type: Type): Type => (type as PointerType).referenced;
const entryPointerType = (call: Call): PointerType => referenced(referencedByParameter(call, 1)) as PointerType;
const slotOf = (call: Call, { array }: Scan, index: number): Pointer => array.plus(index * call.target.pointer.size);

const FILTERING: Continuation<Scan> = {
  name: "scandir's filter",
  resume: (call, scan, isKept) => {
    if (isKept !== 0) return place(call, scan);
    call.release((call.load(entryPointerType(call), slotOf(call, scan, scan.kept)) as Pointer).block);
    return scanNext(call, { ...scan, index: scan.index + 1 });
  },
};

const COMPARING: Continuation<Scan> = {
  name: "scandir's comparison",
  resume: (call, scan, order) => {
    const middle = (scan.low + scan.high) >> 1;
    return place(call, (order as number) > 0 ? { ...scan, high: middle } : { ...scan, low: middle + 1 });
  },
};

const SCANNING: Continuation<Scan> = { name: "scandir", resume: scanNext };

function scanNext(call: Call, before: Scan): number | Transfer {
  const scan = { ...before, low: before.compare.isNull ? before.kept : 0, high: before.kept };
  const { entries, index, array, kept, filter } = scan;
  const type = entryPointerType(call);
  if (index === entries.length) {
    if (kept === 0) call.release(array.block);
    call.store(referencedByParameter(call, 1) as PointerType, scan.result, kept === 0 ? NULL : array);
    return kept;
  }
  const entry = call.allocate("allocated", sizeOf(type.referenced));
  storeEntry(call, type.referenced, entry, entries[index], index + 1);
  call.store(type, slotOf(call, scan, kept), entry);
  if (filter.isNull) return place(call, scan);
  return call.callBack(filter, referencedByParameter(call, 2) as FunctionType, [entry], FILTERING, scan);
}

function place(call: Call, scan: Scan): Transfer {
  const { low, high, kept, compare } = scan;
  const slots = [(low + high) >> 1, kept].map((index) => slotOf(call, scan, index));
  if (low < high) return call.callBack(compare, referencedByParameter(call, 3) as FunctionType, slots, COMPARING, scan);
  const type = entryPointerType(call);
  const entry = call.load(type, slots[1]);
  call.copy(slotOf(call, scan, low + 1), slotOf(call, scan, low), (kept - low) * type.size);
  call.store(type, slotOf(call, scan, low), entry);
  return call.proceed(SCANNING, { ...scan, index: scan.index + 1, kept: kept + 1 });
}

function scandir(call: Call, path: Pointer, result: Pointer, filter: Pointer, compare: Pointer): number | Transfer {
  requireNonNull(call, result, "resultPlace");
  const folder = opendir(call, path);
  const entries = entriesOf(call, openFileOf(call, listingOf(call, folder).descriptor).node);
  closedir(call, folder);
  const array = call.allocate("allocated", entries.length * call.target.pointer.size);
  return scanNext(call, { entries, index: 0, array, kept: 0, low: 0, high: 0, result, filter, compare });
}

function alphasort(call: Call, ...slots: Pointer[]): number {
  const type = referencedByParameter(call, 0) as PointerType;
  const { offset } = memberAt(type.referenced, "d_name");
  const [a, b] = slots.map((slot) => NARROW.read(call, (call.load(type, slot) as Pointer).plus(offset)));
  return Number(a > b) - Number(a < b);
}

function seekdir(call: Call, folder: Pointer, position: Integer): undefined {
  const { descriptor } = listingOf(call, folder);
  attempt(call, undefined, () => moveTo(call, openFileOf(call, descriptor), Number(position)));
}

function rewinddir(call: Call, folder: Pointer): undefined {
  const listing = listingOf(call, folder);
  replace(call, listing, { ...listing, entries: null });
  seekdir(call, folder, 0);
}

export const DIRENT_H = header(
  "dirent.h",
  () => `#include <bits/types.h>
typedef struct __dirstream DIR;
struct dirent { ino_t d_ino; off_t d_off; unsigned short d_reclen; unsigned char d_type; char d_name[${NAME_MAX + 1}]; };
#define d_fileno d_ino
${constants("_DIRENT_HAVE_D_", "TYPE=1 OFF=1 RECLEN=1")}
#if ${POSIX.declaredIf}
#include <bits/posix_limits.h>
int readdir_r(DIR *, struct dirent *, struct dirent **);
#endif
#if ${DEFAULT}
${constants("DT_", "UNKNOWN FIFO CHR DIR=4 BLK=6 REG=8 LNK=10 SOCK=12 WHT=14")}
#define MAXNAMLEN ${NAME_MAX}
#endif`,
  [
    refusable("DIR *opendir(const char *)", opendir),
    refusable("DIR *fdopendir(int)", fdopendir, POSIX),
    refusable("int closedir(DIR *)", closedir),
    refusable("struct dirent *readdir(DIR *)", readdir),
    define("void rewinddir(DIR *)", rewinddir, WHEN_INCLUDED),
    define("void seekdir(DIR *, long)", seekdir, POSIX),
    refusable(
      "long telldir(DIR *)",
      (call: Call, folder: Pointer) => openFileOf(call, listingOf(call, folder).descriptor).position,
      POSIX,
    ),
    refusable(
      "int scandir(const char *, struct dirent ***, int (*)(const struct dirent *), int (*)(const struct dirent **, const struct dirent **))",
      scandir,
      POSIX,
    ),
    define("int alphasort(const struct dirent **, const struct dirent **)", alphasort, readsOnly(POSIX)),
    define("int dirfd(DIR *)", (call: Call, folder: Pointer) => listingOf(call, folder).descriptor, POSIX),
  ],
);
