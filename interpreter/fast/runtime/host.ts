/** What generated code asks of the host. */
import { I32 } from "../wasm/code.js";
import { define } from "../wasm/functions.js";

/** Does the task of a site with the operands in some cells, and leaves its value in `Global.result`. */
export const byRule = define("byRule", 2, null, null);
/** The same for a call. Yields 0 if the code may go on. */
export const callOut = define("callOut", 2, I32, null);
/** Finds out whether a stale block is alive, and if so brings it in. */
export const refresh = define("refresh", 1, null, null);
/** Yields whether the heap now has room for so many pages more. */
export const growHeap = define("growHeap", 1, I32, null);
/** Fills the list of free descriptors, if it can. */
export const addDescriptors = define("addDescriptors", 0, null, null);
/** Empties the log into the footprint. */
export const handOverLog = define("handOverLog", 0, null, null);
/** Lists in `HEARD` the shadows in which an access through a reference is recorded. */
export const findRecordings = define("findRecordings", 1, null, null);
/** These fill in a stamp's entry of `CARRIED` and of `STAMP_FACTS`, and the `copiedStamps` of a block's origin. */
export const findCarried = define("findCarried", 1, null, null);
export const findStampFacts = define("findStampFacts", 1, null, null);
export const findCopiedStamps = define("findCopiedStamps", 1, null, null);
