/** POSIX's <libgen.h>. As in glibc, both functions cut the path short where it is. */

import type { Pointer } from "../../memory-model/pointer.js";
import { WHEN_INCLUDED } from "./features.js";
import { type ByteString, type Call, type Cell, define, type Header } from "./interface.js";
import { lastingString, type OwnedString } from "./owned.js";

const DOT: Cell<readonly OwnedString[]> = { name: "libgen", initial: [] };

/** A function that gives the part of a path between two positions, or "." when that is empty. */
function part(bounds: (text: ByteString) => [number, number]): (call: Call, path: Pointer) => Pointer {
  return (call, path) => {
    const text = path.isNull ? "" : call.readString(path);
    const [start, end] = bounds(text);
    if (start === end) return lastingString(call, DOT, ".");
    if (end < text.length) call.writeString(path.plus(end), "\0");
    return path.plus(start);
  };
}

/** Where the slashes that come just before `end` begin. */
function beforeSlashes(text: ByteString, end: number): number {
  let start = end;
  while (text[start - 1] === "/") start--;
  return start;
}

function lastComponent(text: ByteString): [number, number] {
  const end = beforeSlashes(text, text.length);
  return end === 0 ? [Math.max(text.length - 1, 0), text.length] : [text.lastIndexOf("/", end - 1) + 1, end];
}

/** Exactly two slashes at the start are kept apart from one. */
function folder(text: ByteString): [number, number] {
  const end = beforeSlashes(text, text.length) === 0 ? text.length : lastComponent(text)[0];
  return [0, beforeSlashes(text, end) || (end === 2 ? 2 : Math.min(end, 1))];
}

export const LIBGEN_H: Header = {
  name: "libgen.h",
  text: "",
  functions: [
    define("char *basename(char *)", part(lastComponent), WHEN_INCLUDED),
    define("char *dirname(char *)", part(folder), WHEN_INCLUDED),
  ],
};
