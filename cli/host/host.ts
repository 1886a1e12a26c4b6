/** The process as a command sees it: its streams, its files and Ctrl-C. */
import { closeSync, fstatSync, openSync, readdirSync, readlinkSync } from "node:fs";
import { type FolderEntry, type Report, UsageError } from "../../interpreter/index.js";
import { type Palette, PLAIN } from "../text/palette.js";
import { readSome, reasonOf, writeAll } from "./descriptors.js";

/** What a command has taken from the outside and given to it, so that it can start again unnoticed: see worker.ts. */
export interface Transcript {
  readonly files: Map<string, Uint8Array>;
  readonly stdin: (Uint8Array | null)[];
  /** The bytes of the program's live output that have gone out, on both streams together. */
  written: number;
  /** When it first started its work, and the causes of the failures that it has shown since. */
  started?: number;
  shown?: Set<string>;
}

/** Calls `handler` at Ctrl-C or SIGTERM; while it is null, they end the process. */
export type InterruptHook = (handler: ((signal: NodeJS.Signals) => void) | null) => void;

/** What a worker needs of the main thread, which alone gets signals and has the process's streams. */
export interface MainThread {
  isInterrupted(): boolean;
  unblockStdin(): void;
  /** Does work that cannot answer an interruption, which may end the worker instead. */
  unanswering(work: () => void): void;
}

/** Keeps `cexplore /dev/zero` from filling the memory. */
export const MAX_INPUT_BYTES = 256 * 2 ** 20;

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
  private isStdinUnblocked = false;
  /** The one that has been caught. */
  signal: NodeJS.Signals | null = null;
  isListening = false;
  /** What had been found when the command started again in a worker. */
  held: Report | null = null;

  constructor(
    readonly onInterrupt: InterruptHook,
    /** Whether this is the worker, with its large stack and heap. */
    readonly isRoomy: boolean = false,
    readonly transcript: Transcript = { files: new Map(), stdin: [], written: 0 },
    readonly mainThread: MainThread | null = null,
  ) {}

  /** From now on Ctrl-C and SIGTERM are caught. Only work that looks at `isInterrupted` answers them. */
  listen(then?: () => void): void {
    if (this.isListening && !then) return;
    this.isListening = true;
    this.onInterrupt((signal) => {
      this.signal = signal;
      then?.();
    });
  }

  /** From now on they end the process. */
  stopListening(): void {
    if (this.isListening) this.onInterrupt(null);
    this.isListening = false;
  }

  get isInterrupted(): boolean {
    return this.signal !== null || this.mainThread?.isInterrupted() === true;
  }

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

  /** With a `patience`, it gives no bytes if none come in so many milliseconds. */
  readStdin(patience?: number): Uint8Array | null {
    const { stdin } = this.transcript;
    if (this.chunksRead === stdin.length && !this.fetchStdin(patience)) return new Uint8Array(0);
    return stdin[this.chunksRead++];
  }

  /** Reads ahead into the transcript. Gives false if nothing came in time. */
  fetchStdin(patience?: number): boolean {
    if (patience !== undefined) this.unblockStdin();
    const chunk = readSome(0, patience);
    if (chunk?.length === 0) return false;
    this.transcript.stdin.push(chunk);
    return true;
  }

  /** Node makes a pipe or a terminal non-blocking when it opens its stream on it, and undoes that at exit. */
  unblockStdin(): void {
    if (this.isStdinUnblocked) return;
    this.isStdinUnblocked = true;
    const status = fstatSync(0);
    if (process.platform === "win32" || !(status.isFIFO() || status.isSocket() || this.isTerminal(0))) return;
    if (this.mainThread) this.mainThread.unblockStdin();
    else process.stdin.pause();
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
  let current: Parameters<InterruptHook>[0] = null;
  let isTerminated = false;
  const interrupt = (): void => current?.("SIGINT");
  const terminate = (): void => {
    isTerminated = true;
    current?.("SIGTERM");
  };
  return (handler) => {
    const wasListening = current !== null;
    current = handler;
    // To take a listener off and put it on again would lose a signal that is on its way.
    if (wasListening === (handler !== null)) return;
    if (handler === null) process.off("SIGINT", interrupt);
    else process.once("SIGINT", interrupt);
    // `timeout` sends SIGTERM twice, and the second must not cost the report that the first asked for.
    if (isTerminated) return;
    if (handler === null) process.off("SIGTERM", terminate);
    else process.on("SIGTERM", terminate);
  };
}
