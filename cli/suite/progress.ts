/** How far a check has come, on standard error: a bar on a terminal, and a line for each test anywhere else. */
import type { SuiteProgress } from "../../interpreter/index.js";
import type { Host } from "../host/host.js";
import { ERASE_LINE } from "../host/search-monitor.js";
import { printable } from "../text/escape.js";
import { statusStyle } from "../text/suite.js";

const BAR_WIDTH = 30;
const STATUS_WIDTH = "incomplete".length;

export class SuiteMonitor {
  private readonly isScreen: boolean;
  private failures = 0;

  constructor(private readonly host: Pick<Host, "isScreen" | "columns" | "palette" | "write">) {
    this.isScreen = host.isScreen(2);
  }

  start(): void {
    if (this.isScreen) this.host.write(2, `[${" ".repeat(BAR_WIDTH)}]`.slice(0, this.host.columns(2) - 1));
  }

  progress({ done, total, result: { name, status } }: SuiteProgress): void {
    const { host } = this;
    const count = `${String(done).padStart(String(total).length)}/${total}`;
    const line = `${statusStyle(status, host.palette(2))(status.padEnd(STATUS_WIDTH))} ${printable(name)}\n`;
    if (!this.isScreen) {
      host.write(2, `[${count}] ${line}`);
      return;
    }
    if (status !== "passed") this.failures++;
    const filled = "=".repeat(Math.floor((BAR_WIDTH * done) / total)).padEnd(BAR_WIDTH);
    const bar = `[${filled}] ${count}${this.failures > 0 ? `, ${this.failures} not passed` : ""} (Ctrl-C stops)`;
    host.write(2, ERASE_LINE + (status === "passed" ? "" : line) + bar.slice(0, host.columns(2) - 1));
  }

  end(): void {
    if (this.isScreen) this.host.write(2, ERASE_LINE);
  }
}
