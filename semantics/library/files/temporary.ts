/** Temporary names (7.21.4.4), and POSIX's temporary files and folders. */

import type { Pointer } from "../../../memory-model/pointer.js";
import { NARROW } from "../characters.js";
import { GNU, MISC, POSIX } from "../features.js";
import { type ByteString, type Call, type Cell, define, type LibraryObject } from "../interface.js";
import { Refusal, refusable } from "../refusal.js";
import { allocateOrFail, MAY_FAIL } from "../stdlib/allocation.js";
import { systemCell } from "./cells.js";
import { accessFor, openPath } from "./descriptors.js";
import { requestFor } from "./flags.js";
import { createAt, isFolder, locate } from "./paths.js";

export const L_TMPNAM = 20;
export const TEMPORARY_NAME: LibraryObject = { name: "the result of tmpnam", size: () => L_TMPNAM };
const NAMES_GIVEN: Cell<number> = systemCell("tmpnam", 0);

const PLACEHOLDER = "XXXXXX";

function nodeIfAny(call: Call, path: ByteString, follows: boolean): number | undefined {
  try {
    return locate(call, path, { follows }).node;
  } catch (thrown) {
    if (thrown instanceof Refusal) return undefined;
    throw thrown;
  }
}

/** 7.21.4.4p2: a different name each time, and never that of an existing file. */
function unusedName(call: Call, stem: ByteString, suffix = ""): ByteString {
  let count = call.get(NAMES_GIVEN);
  let name: ByteString;
  do name = stem + (count++).toString(36).padStart(PLACEHOLDER.length, "0") + suffix;
  while (nodeIfAny(call, name, false) !== undefined);
  call.set(NAMES_GIVEN, count);
  return name;
}

function tmpnam(call: Call, given: Pointer): Pointer {
  const array = given.isNull ? call.object(TEMPORARY_NAME) : given;
  call.check(array, L_TMPNAM, "write");
  call.writeString(array, `${unusedName(call, "/tmp/file")}\0`);
  return array;
}

/** POSIX: in `folder` if that exists, and beginning with at most five bytes of `prefix`. */
function tempnam(call: Call, folder: Pointer, prefix: Pointer): Pointer {
  const wanted = folder.isNull ? "" : NARROW.read(call, folder);
  const node = nodeIfAny(call, wanted, true);
  const place = node !== undefined && isFolder(call, node) ? wanted.replace(/\/+$/, "") : "/tmp";
  const name = unusedName(call, `${place}/${(!prefix.isNull && NARROW.read(call, prefix, 5)) || "file"}`);
  const array = allocateOrFail(call, name.length + 1);
  if (!array.isNull) call.writeString(array, `${name}\0`);
  return array;
}

/** Replaces the placeholder, which comes before the last `suffix` bytes of the template, and gives the name. */
function fillIn(call: Call, template: Pointer, suffix: number): ByteString {
  const text = NARROW.read(call, template);
  const start = text.length - suffix - PLACEHOLDER.length;
  if (suffix < 0 || start < 0 || !text.startsWith(PLACEHOLDER, start)) throw new Refusal("EINVAL");
  const name = unusedName(call, text.slice(0, start), text.slice(start + PLACEHOLDER.length));
  call.writeString(template.plus(start), name.slice(start, start + PLACEHOLDER.length));
  return name;
}

function mkostemps(call: Call, template: Pointer, suffix = 0, flags = 0): number {
  const { access, closeOnExec } = requestFor(flags, 0);
  const request = { access: { ...accessFor(true, true), appending: access.appending }, closeOnExec };
  return openPath(call, fillIn(call, template, suffix), { ...request, creates: 0o600, exclusive: true });
}

function mkdtemp(call: Call, template: Pointer): Pointer {
  createAt(call, locate(call, fillIn(call, template, 0)), "folder", 0o700);
  return template;
}

export const TEMPORARY_NAME_FUNCTIONS = [
  define("char *tmpnam(char *)", tmpnam),
  define("char *tempnam(const char *, const char *)", tempnam, { ...POSIX, ...MAY_FAIL }),
];

export const TEMPORARY_FILE_FUNCTIONS = [
  refusable("int mkstemp(char *)", mkostemps, POSIX),
  refusable("char *mkdtemp(char *)", mkdtemp, POSIX),
  refusable("int mkstemps(char *, int)", mkostemps, MISC),
  refusable(
    "int mkostemp(char *, int)",
    (call: Call, template: Pointer, flags: number) => mkostemps(call, template, 0, flags),
    GNU,
  ),
  refusable("int mkostemps(char *, int, int)", mkostemps, GNU),
];
