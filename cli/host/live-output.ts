/** The output of a running program. A terminal gets each write at once; a pipe or a file gets them in batches. */
import type { Host } from "./host.js";

const BATCH_BYTES = 1 << 14;
const NEWLINE = 10;

export class LiveOutput {
  /** Whether the reader of the output has gone. */
  isClosed = false;
  private readonly batch = new Uint8Array(BATCH_BYTES);
  private readonly held: [1 | 2, Uint8Array][] = [];
  private length = 0;
  private descriptor: 1 | 2 = 1;
  private readonly isTerminal: Readonly<Record<1 | 2, boolean>>;
  /** The bytes that the program has written, and the last of them that a terminal or stderr got. */
  private total = 0;
  private lastSeen = NEWLINE;

  constructor(
    private readonly host: Host,
    private readonly onClosed: () => void,
  ) {
    this.isTerminal = { 1: host.isTerminal(1), 2: host.isTerminal(2) };
  }

  /** Whether a message on stderr would start in the middle of a line. */
  get isMidLine(): boolean {
    return this.lastSeen !== NEWLINE;
  }

  /** It goes out before whatever comes next, or at the next flush. */
  hold(descriptor: 1 | 2, bytes: Uint8Array): void {
    this.held.push([descriptor, bytes]);
  }

  private release(): void {
    if (this.held.length > 0) for (const [descriptor, bytes] of this.held.splice(0)) this.write(descriptor, bytes);
  }

  write(descriptor: 1 | 2, bytes: Uint8Array): void {
    this.release();
    if (bytes.length > 0 && (descriptor === 2 || this.isTerminal[1])) this.lastSeen = bytes[bytes.length - 1];
    if (descriptor !== this.descriptor || this.length + bytes.length > BATCH_BYTES) this.flush();
    this.descriptor = descriptor;
    if (this.isTerminal[descriptor] || bytes.length > BATCH_BYTES) {
      this.send(bytes);
    } else {
      this.batch.set(bytes, this.length);
      this.length += bytes.length;
    }
  }

  flush(): void {
    this.release();
    const { length } = this;
    this.length = 0;
    if (length > 0) this.send(this.batch.subarray(0, length));
  }

  private send(bytes: Uint8Array): void {
    const { transcript } = this.host;
    const fresh = bytes.subarray(Math.max(0, transcript.written - this.total));
    this.total += bytes.length;
    transcript.written += fresh.length;
    if (this.isClosed || this.host.write(this.descriptor, fresh)) return;
    this.isClosed = true;
    this.onClosed();
  }
}
