/** Keeps the user in touch with a search: on a terminal, a line of progress and each failure as it is found. */
import { causeOf, type Failure, type Progress } from "../../interpreter/index.js";
import { counted, duration } from "../text/prose.js";
import { renderFailure } from "../text/report.js";
import type { Host } from "./host.js";

const QUIET_MILLISECONDS = 1000;
/** The failures after so many are left to the report. */
const MOST_SHOWN = 20;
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
  private readonly status: StatusLine;
  /** The failures that are still to be shown, by cause. */
  private readonly news = new Map<string, Failure>();

  constructor(private readonly host: Host) {
    this.status = new StatusLine(host);
  }

  /** It is shown with the progress, so a search that ends at once has only its report. */
  found(failure: Failure): void {
    if (this.news.size < MOST_SHOWN) this.news.set(causeOf(failure), failure);
  }

  progress({ states, steps, outcomes, milliseconds }: Progress): void {
    if (milliseconds >= QUIET_MILLISECONDS) this.showNews();
    const found = [counted(outcomes, "outcome"), counted(states, "state"), counted(steps, "step")].join(", ");
    this.status.show(`searching for ${duration(milliseconds)}: ${found} (Ctrl-C stops)`, milliseconds);
  }

  private showNews(): void {
    const { host, news } = this;
    if (news.size === 0 || !host.isTerminal(2)) return;
    host.transcript.shown ??= new Set();
    const { shown } = host.transcript;
    for (const [cause, failure] of news) {
      if (shown.has(cause) || shown.size >= MOST_SHOWN) continue;
      shown.add(cause);
      this.status.erase();
      host.write(2, renderFailure(failure, host.palette(2)));
    }
    news.clear();
  }

  /** For when the search ends, or has something else to say. */
  suspend(): void {
    this.status.erase();
  }
}
