/** How much memory the process has left, so that a search can stop with a report before the host stops it. */
import { readFileSync } from "node:fs";

/** What Node may still have to reserve for itself at any moment, such as a thread's own arena. */
const SPARE_ADDRESSES = 2 ** 27;

function numberIn(path: string, pattern: RegExp): number {
  try {
    return Number(pattern.exec(readFileSync(path, "latin1"))?.[1]);
  } catch {
    return Number.NaN;
  }
}

let addressLimit: number | undefined;

/** What is left under `ulimit -v`, where the system tells. */
function addressesLeft(): number {
  addressLimit ??= numberIn("/proc/self/limits", /^Max address space +(\d+)/m);
  const taken = Number.isNaN(addressLimit) ? Number.NaN : 1024 * numberIn("/proc/self/status", /^VmSize:\s+(\d+)/m);
  return Number.isNaN(taken) ? Number.POSITIVE_INFINITY : addressLimit - taken - SPARE_ADDRESSES;
}

export function hostMemory(): { used: number; available: number } {
  const heap = (require("node:v8") as typeof import("node:v8")).getHeapStatistics();
  // Most of the memory that generated code has reserved is never written, and costs nothing.
  const used = Math.min(heap.used_heap_size + heap.external_memory, process.memoryUsage.rss());
  // Pages lie outside the heap, where V8 sets no limit, so the two together get half as much again as the heap may have.
  const room = Math.min(1.5 * heap.heap_size_limit, (require("node:os") as typeof import("node:os")).totalmem()) - used;
  return { used, available: Math.max(0, Math.min(heap.total_available_size, room, addressesLeft())) };
}
