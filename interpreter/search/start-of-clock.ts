/** When the clock of one execution starts: at the usual time, or at one that a seed has chosen. */
import { random } from "./choosers.js";

/** Ten years, which ends before a 32-bit `time_t` does. */
const SECONDS = 315_360_000;
const MICROSECONDS = 1_000_000;

export class StartOfClock {
  /** The delay, once the program has looked at it. Until then a witness has no need of it. */
  seen: number | undefined;

  /** In microseconds after the usual time. */
  constructor(private readonly delay?: number) {}

  static chosenBy(seed: number | undefined): StartOfClock {
    if (seed === undefined) return new StartOfClock();
    // Not the seed itself, or the time would settle the execution's first choices.
    const chooser = random(-1 - seed, "all");
    return new StartOfClock(
      chooser.choose(SECONDS, SECONDS) * MICROSECONDS + chooser.choose(MICROSECONDS, MICROSECONDS),
    );
  }

  readonly look = (): number | undefined => {
    this.seen = this.delay;
    return this.delay;
  };
}
