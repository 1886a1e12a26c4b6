/** POSIX's <dirent.h>. A folder is listed as it was when it was first read, in the order of its names. */
import type { Block } from "../../../memory-model/block.js";
import { NULL, type Pointer } from "../../../memory-model/pointer.js";
import { sizeOf } from "../../../memory-model/types.js";
import type { Integer } from "../../../memory-model/values.js";
import { invalidArgument, referencedByResult, requireNonNull } from "../arguments.js";
import { NARROW } from "../characters.js";
import { DEFAULT, POSIX, WHEN_INCLUDED } from "../features.js";
import { accessFor, close, moveTo, openFileOf, openPath } from "../files/descriptors.js";
import { folderAt, nodeAt } from "../files/nodes.js";
import { NAME_MAX, requireFolder } from "../files/paths.js";
import { constants, header } from "../header-text.js";
import { type ByteString, type Call, type Cell, define } from "../interface.js";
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
  const next = open.position + 1;
  moveTo(call, open, next);
  storeMembers(call, type, result, {
    d_ino: serialNumberOf(entry.node),
    d_off: next,
    d_reclen: sizeOf(type),
    d_type: entry.format >> FORMAT_SHIFT,
  });
  call.writeString(result.plus(memberAt(type, "d_name").offset), `${entry.name}\0`);
  return result;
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
int alphasort(const struct dirent **, const struct dirent **);
int readdir_r(DIR *, struct dirent *, struct dirent **);
int scandir(const char *, struct dirent ***, int (*)(const struct dirent *), int (*)(const struct dirent **, const struct dirent **));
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
    define("int dirfd(DIR *)", (call: Call, folder: Pointer) => listingOf(call, folder).descriptor, POSIX),
  ],
);
