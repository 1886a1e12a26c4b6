/**
 * Plans the leaps of one motion: on from the furthest position, and across the gaps that earlier leaps have left.
 *
 * A gap is crossed by leaping a little short of its landing, and taking single steps until that is recognized. So the fuel
 * that it took is only a hint: if the engine counts otherwise this time, the leap is made again with more slack.
 */

import type { Engine } from "../../../semantics/step.js";
import type { OrderPlan } from "../../reduction/order-plan.js";
import { endOf, type Gap, SPACING } from "../checkpoints.js";
import type { Pace } from "../pace.js";
import type { Timeline } from "../timeline.js";
import type { Fence } from "./fences.js";
import { Leap } from "./leap.js";
import { Lookout } from "./lookout.js";

/**
 * `walk` is the rules that a motion takes before it tries a leap. The others are fuel: for the `first` leap, for the
 * `shortest` that is worth making, and the least `slack`.
 */
export const STRIDES = { walk: 2048, first: 250_000, shortest: 256, slack: 128 };

/** A leap takes this share of the fuel of those before it, which is also the most that is run twice to find a stop. */
const GROWTH = 1 / 4;
/** The positions that a landing leaves for each unit of fuel. No engine takes as many rules for one. */
const ROOM = 2 ** 18;
/** The ids that each landing leaves for the calls after it. */
const CALLS = 2 ** 32;
/** The parts that a gap is cut into. */
const PARTS = 8;
/** The single steps that are tried for each unit of slack. */
const STEPS_PER_FUEL = 256;

let landings = 0;

function roundedUp(position: number): number {
  return SPACING * Math.ceil(position / SPACING);
}

export class Flight {
  /** Besides those that the timeline holds. */
  held: readonly number[] = [];

  constructor(
    private readonly timeline: Timeline,
    private readonly plan: OrderPlan,
    private readonly engine: Engine,
    private readonly pace: Pace,
  ) {}

  /** What `use` gives. The leap is then undone. */
  private async attempt<Result>(fence: Fence | undefined, use: (leap: Leap) => Promise<Result>): Promise<Result> {
    const leap = new Leap(this.timeline, this.plan, this.engine, this.pace, fence);
    try {
      return await use(leap);
    } finally {
      leap.undo();
    }
  }

  private add(gaps: readonly Gap[], focus: number): void {
    const { checkpoints, cursor, held } = this.timeline;
    checkpoints.addGaps(gaps);
    checkpoints.thin(focus, [...held, ...this.held, cursor.position]);
  }

  /** With no gap ahead: goes on until the fence or the end is near. `fenceHere` gives null where nothing may be passed over. */
  async extend(fenceHere: () => Fence | null): Promise<void> {
    const { timeline, pace } = this;
    if (timeline.held.some((position) => position > timeline.cursor.position)) return;
    let lookout: Lookout | null = new Lookout(timeline);
    // The fuel that is known to be too much, and the share of it to try.
    for (let bound = Infinity, share = 1; !timeline.mustWalk; ) {
      const from = timeline.cursor.position;
      const usual = Math.max(STRIDES.first, (GROWTH * from) / ROOM);
      const fuel = Math.floor(Math.min(usual, share * bound, pace.stepsLeft));
      const fence = fuel >= STRIDES.shortest && Number.isSafeInteger(2 * (from + fuel * ROOM)) && fenceHere();
      if (!fence) return;
      const { used, landing } = await this.attempt(fence, async (leap) => {
        await leap.run(fuel, lookout);
        const landing = leap.land((all) => roundedUp(from + all * ROOM), ++landings * CALLS);
        return { used: leap.fuel, landing };
      });
      const repeats = lookout?.repeats ?? false;
      if (!landing) {
        // It would see again what it has seen in the leap that is undone.
        lookout = null;
        [bound, share] = [Math.min(used, fuel), share === 1 || used < fuel ? 7 / 8 : 1 / 2];
        continue;
      }
      timeline.leapTo(landing, repeats);
      this.add([{ from, landing, fuel: used, rules: 0, walked: 0 }], landing.cursor.position);
      bound -= used;
      await pace.spend(used);
    }
  }

  /**
   * From the start of a gap: the gaps that leaps cut it into. Null if a leap meets the fence, or if the gap is better
   * walked.
   */
  private async cut(gap: Gap, parts: number, fence?: Fence): Promise<Gap[] | null> {
    const { checkpoints } = this.timeline;
    // Each look for a loop may have cost the engine a step.
    const least = STRIDES.slack + Math.floor(Math.sqrt(gap.fuel) / 2);
    for (let scale = 1; !this.timeline.mustWalk; scale *= 4) {
      const fuel = gap.fuel - gap.walked - scale * least;
      if (fuel < STRIDES.shortest) return null;
      const count = Math.min(parts, Math.floor(fuel / STRIDES.shortest));
      const positionFor = (used: number): number => roundedUp(gap.from + ((endOf(gap) - gap.from) * used) / gap.fuel);
      const result = await this.attempt(fence, async (leap) => {
        const gaps: Gap[] = [];
        let [from, before] = [gap.from, 0];
        for (let part = 1; part <= count; part++) {
          await leap.run(Math.ceil((fuel * part) / count));
          const landing = leap.land(positionFor, ++landings * CALLS);
          if (!landing) return fence && "fenced";
          if (leap.fuel >= gap.fuel || landing.cursor.position === from) return undefined;
          gaps.push({ from, landing, fuel: leap.fuel - before, rules: 0, walked: 0 });
          [from, before] = [landing.cursor.position, leap.fuel];
        }
        const most = 4 * gap.rules + STEPS_PER_FUEL * (scale * scale * least + gap.walked);
        if (!(await leap.reaches(gap.landing, most))) return fence && leap.isFenced ? "fenced" : undefined;
        checkpoints.identifyCalls(this.timeline.cursor, gap.landing.cursor);
        this.timeline.restore(gap.landing);
        if (fence?.holds?.() === false) return "fenced";
        return [...gaps, { ...gap, from, fuel: Math.max(0, gap.fuel - gap.walked - before), walked: 0 }];
      });
      if (result) return result === "fenced" ? null : result;
    }
    return null;
  }

  /** From the start of a gap: whether it is sure that nothing in it meets the fence. */
  async isClear(gap: Gap, fence: Fence | null): Promise<boolean> {
    return fence !== null && (await this.cut(gap, 1, fence)) !== null;
  }

  /** From the start of a gap: cuts it into shorter ones or closes it, and stays there. */
  async narrow(gap: Gap, focus: number): Promise<void> {
    const { timeline, pace } = this;
    const gaps = await this.cut(gap, Math.min(PARTS, timeline.checkpoints.mostLandings));
    if (gaps) return this.add(gaps, focus);
    const start = timeline.save();
    while (timeline.cursor.position < endOf(gap)) {
      timeline.advance();
      if (pace.tick()) await pace.look();
    }
    timeline.restore(start);
  }
}
