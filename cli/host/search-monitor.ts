/** Keeps the user in touch with a search: a line of progress on a terminal, and Ctrl-C. */
import type { Progress } from "../../interpreter/index.js";
import { counted, duration } from "../text/prose.js";
import type { Host } from "./host.js";
import { Interruption } from "./interruption.js";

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
  private readonly interruption: Interruption;

  constructor(host: Host) {
    this.interruption = new Interruption(host, this.controller);
    this.status = new StatusLine(host);
  }

  get signal(): AbortSignal {
    return this.controller.signal;
  }

  progress({ states, steps, outcomes, milliseconds }: Progress): void {
    this.interruption.listen();
    const found = [counted(outcomes, "outcome"), counted(states, "state"), counted(steps, "step")].join(", ");
    this.status.show(`searching for ${duration(milliseconds)}: ${found} (Ctrl-C stops)`, milliseconds);
  }

  /** For when the search ends, or blocks on input. */
  suspend(): void {
    this.interruption.suspend();
    this.status.erase();
  }
}
