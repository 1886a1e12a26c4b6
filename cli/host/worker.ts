/**
 * Node fixes the size of its stack and heap as it starts, and a worker with larger ones takes longer to start than a
 * small search takes. So a command starts on the main thread, and starts again in a worker if it needs the room,
 * or must leave the main thread free for signals (watch.ts).
 * Commands are deterministic, and the host's transcript repeats their input and skips the output that has gone out.
 */
import { join } from "node:path";
import type { Worker } from "node:worker_threads";
import { Host, type InterruptHook, type MainThread, type Transcript } from "./host.js";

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
  /** Shared by the two threads. */
  readonly flags: Int32Array;
}

/** The indices of the flags. */
const INTERRUPTED = 0;
const STDIN_UNBLOCKED = 1;
const STANDING = 2;
/** Whether the worker can answer an interruption. */
const ANSWERING = 0;
const UNANSWERING = 1;
const GIVEN_UP = 2;

type Request = "listen" | "stop listening" | "unblock stdin";

/** How long after an interruption a worker that cannot answer is given up, in milliseconds. */
const PATIENCE = 300;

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

/** Gives the exit status of the command, or null if it was interrupted and the worker could not answer. */
export function restartInWorker(words: readonly string[], host: Host, room: NeedsRoom): Promise<number | null> {
  const flags = new Int32Array(new SharedArrayBuffer(12));
  const worker = startRoomy("worker.js", { words, transcript: host.transcript, flags } satisfies Handover, room);
  return new Promise((resolve, reject) => {
    const giveUp = (): void => {
      if (Atomics.compareExchange(flags, STANDING, UNANSWERING, GIVEN_UP) !== UNANSWERING) return;
      resolve(null);
      worker.terminate();
    };
    const interrupt = (): void => {
      Atomics.store(flags, INTERRUPTED, 1);
      setInterval(giveUp, PATIENCE).unref();
    };
    if (host.isListening) host.listen(interrupt);
    if (host.isInterrupted) interrupt();
    worker.on("message", (request: Request) => {
      if (request === "listen") return host.listen(interrupt);
      if (request === "stop listening") return host.stopListening();
      host.unblockStdin();
      Atomics.store(flags, STDIN_UNBLOCKED, 1);
      Atomics.notify(flags, STDIN_UNBLOCKED);
    });
    worker.once("error", reject).once("exit", resolve);
  });
}

/** The other side of `restartInWorker`. */
export function takeOver(): { words: readonly string[]; host: Host } {
  const { parentPort, workerData } = threads();
  const { words, transcript, flags } = workerData as Handover;
  const ask = (request: Request): void => parentPort?.postMessage(request);
  const onInterrupt: InterruptHook = (handler) => ask(handler ? "listen" : "stop listening");
  const mainThread: MainThread = {
    isInterrupted: () => Atomics.load(flags, INTERRUPTED) !== 0,
    unblockStdin() {
      ask("unblock stdin");
      Atomics.wait(flags, STDIN_UNBLOCKED, 0);
    },
    unanswering(work) {
      Atomics.store(flags, STANDING, UNANSWERING);
      try {
        work();
      } finally {
        // Once it is given up, the main thread writes the report, and this one must not write another.
        Atomics.compareExchange(flags, STANDING, UNANSWERING, ANSWERING);
        Atomics.wait(flags, STANDING, GIVEN_UP);
      }
    },
  };
  return { words, host: new Host(onInterrupt, true, transcript, mainThread) };
}
