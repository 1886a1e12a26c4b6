/** Lets Ctrl-C and SIGTERM stop the work in hand, so that what it has found is still reported. */
import type { Host } from "./host.js";

export class Interruption {
  private isListening = false;

  constructor(
    private readonly host: Host,
    private readonly controller: AbortController,
  ) {}

  /** They are caught only from here on, because only work that is running can answer them; until then they end the process. */
  listen(): void {
    if (!this.isListening) this.host.onInterrupt(() => this.controller.abort());
    this.isListening = true;
  }

  /** For when the work ends, or blocks on input. */
  suspend(): void {
    if (this.isListening) this.host.onInterrupt(null);
    this.isListening = false;
  }
}
