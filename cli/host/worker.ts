/**
 * Node fixes the size of its stack and heap as it starts, and a worker with larger ones takes longer to start than a
 * small search takes. So a command starts on the main thread, and starts again in a worker if it needs the room.
 * Commands are deterministic, and the host's transcript repeats their input and skips the output that has gone out.
 */
import { join } from "node:path";
import type { Worker } from "node:worker_threads";
import { Host, type InterruptHook, type Transcript } from "./host.js";

const STACK_MB = 512;
const MB = 2 ** 20;
/** The heap that a search needs, as a multiple of its memory budget. */
const HEAP_PER_BUDGET = 2;

/** Thrown to start again in the worker. */
export class NeedsRoom {
  constructor(readonly heapBytes: number = 0) {}
}

interface Handover {
  readonly words: readonly string[];
  readonly transcript: Transcript;
}

const threads = (): typeof import("node:worker_threads") => require("node:worker_threads");

function heapLimit(): number {
  return (require("node:v8") as typeof import("node:v8")).getHeapStatistics().heap_size_limit;
}

export function requireHeapFor(maxMemory: number | undefined, host: Host): void {
  if (host.isRoomy || maxMemory === undefined) return;
  if (maxMemory * HEAP_PER_BUDGET > heapLimit()) throw new NeedsRoom(maxMemory * HEAP_PER_BUDGET);
}

/** Starts again with a larger stack if this one `ranOut`. */
export function requireStack(ranOut: boolean, host: Host): void {
  if (ranOut && !host.isRoomy) throw new NeedsRoom();
}

/** Starts one of the built launchers in a thread that has the room. */
export function startRoomy(launcher: string, workerData: unknown, { heapBytes }: NeedsRoom): Worker {
  const physical = (require("node:os") as typeof import("node:os")).totalmem();
  return new (threads().Worker)(join(__dirname, launcher), {
    workerData,
    resourceLimits: {
      stackSizeMb: STACK_MB,
      maxOldGenerationSizeMb: Math.max(heapLimit(), Math.min(heapBytes, physical * 0.8)) / MB,
    },
  });
}

/** Gives the exit status of the command. */
export function restartInWorker(words: readonly string[], host: Host, room: NeedsRoom): Promise<number> {
  const worker = startRoomy("worker.js", { words, transcript: host.transcript } satisfies Handover, room);
  worker.on("message", (isListening: boolean) => host.onInterrupt(isListening ? () => worker.postMessage(null) : null));
  return new Promise((resolve, reject) => worker.once("error", reject).once("exit", resolve));
}

/** The other side of `restartInWorker`. Only the main thread gets signals, so it passes Ctrl-C on. */
export function takeOver(): { words: readonly string[]; host: Host } {
  const { parentPort, workerData } = threads();
  const { words, transcript } = workerData as Handover;
  const onInterrupt: InterruptHook = (handler) => {
    parentPort?.removeAllListeners("message");
    if (handler !== null) parentPort?.once("message", handler);
    parentPort?.postMessage(handler !== null);
  };
  return { words, host: new Host(onInterrupt, true, transcript) };
}
