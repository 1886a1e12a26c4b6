/** Blocking reads and writes. A running program cannot wait for the event loop, and exit must not cut output short. */
import { readSync, writeSync } from "node:fs";

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | null)?.code;
}

/** Another process may have left a shared descriptor non-blocking. */
function waitForDescriptor(): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
}

/** Gives false when the reader has gone. */
export function writeAll(descriptor: number, bytes: Uint8Array): boolean {
  for (let offset = 0; offset < bytes.length; ) {
    try {
      offset += writeSync(descriptor, bytes, offset, Math.min(bytes.length - offset, 1 << 24));
    } catch (error) {
      const code = errorCode(error);
      if (code === "EPIPE" || code === "ECONNRESET" || code === "EOF") return false;
      if (code !== "EAGAIN" && code !== "EINTR") throw error;
      waitForDescriptor();
    }
  }
  return true;
}

/** Gives what is there once there is something, or null at the end. One that does not block gives nothing after `patience` milliseconds. */
export function readSome(descriptor: number, patience: number = Number.POSITIVE_INFINITY): Uint8Array | null {
  const buffer = new Uint8Array(1 << 16);
  for (const until = Date.now() + patience; ; ) {
    try {
      const length = readSync(descriptor, buffer);
      return length === 0 ? null : buffer.slice(0, length);
    } catch (error) {
      const code = errorCode(error);
      if (code === "EOF" || code === "EBADF") return null;
      if (code !== "EAGAIN" && code !== "EINTR") throw error;
      if (Date.now() >= until) return buffer.subarray(0, 0);
      waitForDescriptor();
    }
  }
}

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: "no such file",
  ENOTDIR: "no such file",
  EISDIR: "it is a directory",
  EACCES: "permission denied",
  ENAMETOOLONG: "the name is too long",
  ELOOP: "too many levels of symbolic links",
  ENOSPC: "no space is left on the device",
};

export function reasonOf(error: unknown): string {
  return REASONS[errorCode(error) ?? ""] ?? (error instanceof Error ? error.message : String(error));
}
