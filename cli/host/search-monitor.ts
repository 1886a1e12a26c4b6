/** Keeps the user in touch with a search: a line of progress on a terminal, and Ctrl-C. */
import type { Progress } from "../../interpreter/index.js";
import { counted, duration } from "../text/prose.js";
import type { Host } from "./host.js";

const QUIET_MILLISECONDS = 1000;
export const ERASE_LINE = "\r\x1b[K";

/** A line of progress that rewrites itself, on a terminal only, and only once the work has taken a while. */
export class StatusLine {
  private isShown = false;

  constructor(private readonly host: Host) {}

  show(line: string, milliseconds: number): void {
    const { host } = this;
    if (milliseconds < QUIET_MILLISECONDS || !host.isScreen(2)) return;
    this.isShown = host.write(2, ERASE_LINE + line.slice(0, host.columns(2) - 1));
  }

  erase(): void {
    if (this.isShown) this.host.write(2, ERASE_LINE);
    this.isShown = false;
  }
}

export class SearchMonitor {
  private readonly controller = new AbortController();
  private readonly status: StatusLine;
  private isListening = false;

  constructor(private readonly host: Host) {
    this.status = new StatusLine(host);
  }

  get signal(): AbortSignal {
    return this.controller.signal;
  }

  /** Ctrl-C is caught only from here on, because only a running search can answer it; until then it ends the process. */
  progress({ states, steps, outcomes, milliseconds }: Progress): void {
    const { host } = this;
    if (!this.isListening) host.onInterrupt(() => this.controller.abort());
    this.isListening = true;
    const found = [counted(outcomes, "outcome"), counted(states, "state"), counted(steps, "step")].join(", ");
    this.status.show(`searching for ${duration(milliseconds)}: ${found} (Ctrl-C stops)`, milliseconds);
  }

  /** For when the search ends, or blocks on input. */
  suspend(): void {
    if (this.isListening) this.host.onInterrupt(null);
    this.status.erase();
    this.isListening = false;
  }
}
