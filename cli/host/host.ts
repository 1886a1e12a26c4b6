/** The process as a command sees it: its streams, its files and Ctrl-C. */
import { closeSync, fstatSync, openSync, readdirSync, readlinkSync } from "node:fs";
import { type FolderEntry, UsageError } from "../../interpreter/index.js";
import { type Palette, PLAIN } from "../text/palette.js";
import { readSome, reasonOf, writeAll } from "./descriptors.js";

/** What a command has taken from the outside and given to it, so that it can start again unnoticed: see worker.ts. */
export interface Transcript {
  readonly files: Map<string, Uint8Array>;
  readonly stdin: (Uint8Array | null)[];
  /** The bytes of the program's live output that have gone out, on both streams together. */
  written: number;
}

/** Calls `handler` at Ctrl-C or SIGTERM; while it is null, they end the process. */
export type InterruptHook = (handler: (() => void) | null) => void;

/** Keeps `cexplore /dev/zero` from filling the memory. */
const MAX_INPUT_BYTES = 256 * 2 ** 20;

/** Major 1, minor 3. */
const LINUX_NULL_DEVICE = 0x103;

function readToEnd(read: () => Uint8Array | null): Uint8Array {
  const chunks: Uint8Array[] = [];
  let length = 0;
  for (let chunk = read(); chunk !== null; chunk = read()) {
    length += chunk.length;
    if (length > MAX_INPUT_BYTES) throw new Error(`it is larger than ${MAX_INPUT_BYTES / 2 ** 20} MB`);
    chunks.push(chunk);
  }
  const whole = Buffer.concat(chunks);
  return new Uint8Array(whole.buffer, whole.byteOffset, whole.length);
}

export class Host {
  private chunksRead = 0;

  constructor(
    readonly onInterrupt: InterruptHook,
    /** Whether this is the worker, with its large stack and heap. */
    readonly isRoomy: boolean = false,
    readonly transcript: Transcript = { files: new Map(), stdin: [], written: 0 },
  ) {}

  isTerminal(descriptor: 0 | 1 | 2): boolean {
    // node:tty takes milliseconds to load, so pipes, files and /dev/null are told apart without it.
    const status = fstatSync(descriptor);
    if (!status.isCharacterDevice()) return false;
    const isNull = process.platform === "linux" && status.rdev === LINUX_NULL_DEVICE;
    return !isNull && require("node:tty").isatty(descriptor);
  }

  /** Whether the stream is a terminal that understands escape sequences. */
  isScreen(descriptor: 1 | 2): boolean {
    return this.isTerminal(descriptor) && process.env.TERM !== "dumb";
  }

  columns(descriptor: 1 | 2): number {
    return (this.isTerminal(descriptor) && (descriptor === 1 ? process.stdout : process.stderr).columns) || 100;
  }

  palette(descriptor: 1 | 2): Palette {
    if (process.env.NO_COLOR || !this.isScreen(descriptor)) return PLAIN;
    return require("picocolors").createColors(true);
  }

  /** Gives false when the reader has gone. */
  write(descriptor: 1 | 2, data: string | Uint8Array): boolean {
    if (process.platform === "win32" && this.isTerminal(descriptor)) {
      // Only Node's own streams convert UTF-8 and colours for a Windows console.
      (descriptor === 1 ? process.stdout : process.stderr).write(data);
      return true;
    }
    try {
      return writeAll(descriptor, typeof data === "string" ? Buffer.from(data) : data);
    } catch (error) {
      if (descriptor === 2) return false;
      throw new OutputError(`cannot write to standard output: ${reasonOf(error)}`);
    }
  }

  get hasReadStdin(): boolean {
    return this.chunksRead > 0;
  }

  readStdin(): Uint8Array | null {
    const { stdin } = this.transcript;
    if (this.chunksRead === stdin.length) stdin.push(readSome(0));
    return stdin[this.chunksRead++];
  }

  /** The content of a file, or of standard input for `-`. */
  readFile(path: string): Uint8Array {
    try {
      return path === "-" ? readToEnd(() => this.readStdin()) : this.contentOf(path);
    } catch (error) {
      throw new UsageError(`cannot read ${path === "-" ? "standard input" : `\`${path}\``}: ${reasonOf(error)}`);
    }
  }

  /** The content of a file, or null when there is none that can be read. */
  tryFile(path: string): Uint8Array | null {
    try {
      return this.contentOf(path);
    } catch {
      return null;
    }
  }

  /** Null for anything but a folder that can be listed. Devices, pipes and sockets are left out. */
  readFolder(path: string): FolderEntry[] | null {
    try {
      return readdirSync(path, { withFileTypes: true }).flatMap((entry): FolderEntry | [] => {
        const { name } = entry;
        if (entry.isSymbolicLink()) return { name, kind: "link", target: readlinkSync(`${path}/${name}`) };
        return entry.isDirectory() ? { name, kind: "folder" } : entry.isFile() ? { name, kind: "file" } : [];
      });
    } catch {
      return null;
    }
  }

  private contentOf(path: string): Uint8Array {
    const known = this.transcript.files.get(path);
    if (known !== undefined) return known;
    const descriptor = openSync(path, "r");
    try {
      const content = readToEnd(() => readSome(descriptor));
      this.transcript.files.set(path, content);
      return content;
    } finally {
      closeSync(descriptor);
    }
  }
}

/** Standard output takes nothing more, for a reason other than a closed pipe. */
export class OutputError extends Error {}

export function interruptsOfProcess(): InterruptHook {
  let current: (() => void) | null = null;
  let isTerminated = false;
  const terminate = (): void => {
    isTerminated = true;
    current?.();
  };
  return (handler) => {
    if (current !== null) process.off("SIGINT", current);
    current = handler;
    if (handler !== null) process.once("SIGINT", handler);
    // `timeout` sends SIGTERM twice, and the second must not cost the report that the first asked for.
    if (isTerminated) return;
    process.off("SIGTERM", terminate);
    if (handler !== null) process.on("SIGTERM", terminate);
  };
}

export function hostMemory(): { used: number; available: number } {
  const heap = (require("node:v8") as typeof import("node:v8")).getHeapStatistics();
  const used = heap.used_heap_size + heap.external_memory;
  // Pages lie outside the heap, where V8 sets no limit, so the two together get half as much again as the heap may have.
  const room = Math.min(1.5 * heap.heap_size_limit, (require("node:os") as typeof import("node:os")).totalmem()) - used;
  return { used, available: Math.max(0, Math.min(heap.total_available_size, room)) };
}
