/** Looks at the state now and then in a row of leaps, as a plain run does, to tell when the execution repeats itself. */
import type { States } from "../../fingerprint/identity.js";
import { FIRST_STRIDE, nextStride } from "../../search/sampling.js";
import type { Timeline } from "../timeline.js";

export class Lookout {
  repeats = false;
  /** The fuel up to the next look. */
  left = FIRST_STRIDE;
  private stride = FIRST_STRIDE;
  private readonly seen: States;

  constructor(private readonly timeline: Timeline) {
    this.seen = timeline.identity.newTable();
  }

  passed(fuel: number): void {
    const { timeline, seen } = this;
    this.left -= fuel;
    if (this.left > 0) return;
    const known = seen.size;
    this.repeats = seen.numberOf(timeline.publish(), timeline.cursor.phase) < known;
    this.stride = this.left = nextStride(this.stride, timeline.identity.work, timeline.machine);
  }
}
