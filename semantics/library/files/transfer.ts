/** Moving bytes through an open file, for descriptors and streams alike. */

import type { Shortfall } from "../../catalogue/unset-causes.js";
import type { Call, Cell } from "../interface.js";
import { Refusal } from "../refusal.js";
import { systemCell } from "./cells.js";
import { asNumbers, type Data } from "./content.js";
import { moveTo, type OpenFile } from "./descriptors.js";
import { addToPipe, pipeAt } from "./pipes.js";
import { sizeOfFile, writeFile } from "./regular.js";

/** How much of the standard input has been taken, through whichever stream or descriptor. */
export const INPUT_POSITION: Cell<number> = systemCell("standard input", 0);

/** A pipe that leads outside goes one way, however it was opened. */
export function canRead({ access, kind }: OpenFile): boolean {
  return access.readable && kind !== "output" && kind !== "error";
}

export function canWrite({ access, kind }: OpenFile): boolean {
  return access.writable && kind !== "input";
}

export function writingPosition(call: Call, { access, node, position }: OpenFile): number {
  return access.appending ? sizeOfFile(call, node) : position;
}

/** Gives how many bytes were written, which is all of them unless a pipe is full; or that a pipe has no reader. */
export function writeTo(call: Call, open: OpenFile, data: Data, wide = false): number | "broken" {
  const { kind, node } = open;
  if (!canWrite(open)) throw new Refusal("EBADF");
  if (data.length === 0) return 0;
  if (kind === "pipe") return pipeAt(call, node).hasReader ? addToPipe(call, node, data) : "broken";
  if (kind === "file") {
    const position = writingPosition(call, open);
    writeFile(call, node, position, data, wide);
    moveTo(call, open, position + data.length);
  } else if (kind === "output" || kind === "error") call.output(kind === "output" ? 1 : 2, asNumbers(call, data));
  return data.length;
}

/** For reports: what it means that an open file has nothing at `position`. */
export function endOfInput(open: OpenFile | null, position: number): Shortfall {
  return { kind: open?.kind !== "input" ? "end of file" : position === 0 ? "no input" : "end of input" };
}
