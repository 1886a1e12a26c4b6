/** Moves along a timeline until something is hit. Backwards, that is a search of one stretch after another. */
import { itemsOf } from "../../memory-model/list.js";
import type { RunOptions } from "../options.js";
import type { Limit } from "../search/budget.js";
import { Budget, INTERRUPTED, textOfLimit } from "../search/budget.js";
import type { Breakpoints } from "./breakpoints.js";
import type { Timeline } from "./timeline.js";
import { Values } from "./values.js";
import { type Motion, SteppingError, type Stop } from "./views.js";

interface Hit {
  readonly position: number;
  readonly stop: Stop;
}

const ARRIVED: Stop = { reason: "arrived" };
/** The rules between two looks at the budget. */
const SLICE = 1024;

export class Journey {
  private readonly budget: Budget;
  private readonly from: number;
  private readonly thread: number;
  /** For `over` and `out`: the calls in which the motion may end. */
  private readonly calls: ReadonlySet<number>;

  constructor(
    private readonly timeline: Timeline,
    private readonly breakpoints: Breakpoints,
    private readonly motion: Motion,
    options: RunOptions,
  ) {
    const { by, thread = timeline.cursor.thread, frame = 0, signal = options.signal } = motion;
    this.budget = new Budget({ ...options, signal });
    this.from = timeline.cursor.position;
    this.thread = thread;
    const activations = by === "over" || by === "out" ? itemsOf(timeline.activationsOf(thread)) : [];
    this.calls = new Set(activations.slice(by === "out" ? frame + 1 : frame).map(({ id }) => id));
    if (by === "out" && this.calls.size === 0) throw new SteppingError("the outermost call has no caller to stop in");
  }

  async travel(): Promise<Stop> {
    const { by, backwards } = this.motion;
    if (backwards && (by === "end" || this.from === 0)) return this.arrive({ position: 0, stop: { reason: "start" } });
    if (backwards && by === "rule") return this.arrive({ position: this.from - 1, stop: ARRIVED });
    if (by === "end") return this.arrive({ position: Infinity, stop: { reason: "end" } });
    return backwards ? this.backwards() : this.forwards();
  }

  /** Goes to a position, or to the end if that comes first. */
  async arrive({ position, stop }: Hit): Promise<Stop> {
    const { timeline } = this;
    timeline.approach(position);
    while (timeline.cursor.position < position && !timeline.cursor.end) {
      timeline.advance();
      if (++this.budget.steps % SLICE === 0 && !(await this.mayGoOn())) return this.exhausted();
    }
    return stop;
  }

  private async mayGoOn(): Promise<boolean> {
    if (this.budget.pauseIsDue) await this.budget.pause(0);
    return this.budget.holds();
  }

  private exhausted(): Stop {
    const limit = this.budget.exhausted as Limit;
    return limit === INTERRUPTED
      ? { reason: "limit", message: "interrupted" }
      : { reason: "limit", message: textOfLimit(limit), advice: limit.advice };
  }

  private async forwards(): Promise<Stop> {
    const { timeline } = this;
    this.breakpoints.reset();
    while (!timeline.cursor.end) {
      timeline.advance();
      const hit = this.hit();
      if (hit && hit.position > this.from) return this.arrive(hit);
      if (++this.budget.steps % SLICE === 0 && !(await this.mayGoOn())) return this.exhausted();
    }
    return { reason: "end" };
  }

  private async backwards(): Promise<Stop> {
    const { timeline, breakpoints } = this;
    for (let limit = this.from; limit > 0; ) {
      timeline.rewind(limit - 1);
      const start = timeline.cursor.position;
      const first = start === 0 && !["fork", "out"].includes(this.motion.by) && this.stopHere();
      let latest: Hit | null = first ? { position: 0, stop: first } : null;
      breakpoints.reset();
      while (timeline.cursor.position < limit) {
        timeline.advance();
        const hit = this.hit();
        if (hit && hit.position < this.from) latest = hit;
        if (++this.budget.steps % SLICE === 0 && !(await this.mayGoOn())) return this.exhausted();
      }
      if (latest) return this.arrive(latest);
      limit = start;
    }
    return this.arrive({ position: 0, stop: { reason: "start" } });
  }

  /** Where the rule that has just been applied says to stop: before itself, or after. */
  private hit(): Hit | null {
    const { cursor, last } = this.timeline;
    const { position } = cursor;
    const { by, backwards } = this.motion;
    const changed = this.breakpoints.changed();
    if (
      by === "fork" &&
      (last.forked || this.timeline.orderMatters(last, true)) &&
      (backwards || position - 1 > this.from)
    )
      return { position: position - 1, stop: ARRIVED };
    if (changed?.reason === "watchpoint" && backwards)
      return { position: position - 1, stop: { ...changed, old: changed.new, new: changed.old } };
    if (cursor.end) return null;
    const effect = last.move?.operation.effect;
    const callee = effect?.kind === "call" && typeof effect.callee === "object" ? effect.callee : null;
    const asked: Stop | null = callee?.name === "cexplore_break" ? { reason: "cexplore_break" } : null;
    const stop = (backwards ? null : changed) ?? asked ?? this.stopHere();
    return stop && { position, stop };
  }

  private stopHere(): Stop | null {
    const { cursor, last, machine } = this.timeline;
    const breakpoint = this.breakpoints.hit();
    if (breakpoint) return breakpoint;
    const { by, backwards } = this.motion;
    if (by === "rule" || (by === "line" && cursor.starts)) return ARRIVED;
    // Outside the calls of its own thread, stepping over them is stepping.
    const isOutside = this.calls.size === 0 || this.timeline.activationsOf(this.thread) === null;
    if (by === "over" && cursor.starts && isOutside) return ARRIVED;
    if (!this.calls.has(cursor.activations?.head.id ?? 0)) return null;
    if (by === "over") return cursor.starts ? ARRIVED : null;
    const { returned } = last;
    if (backwards || returned?.value === undefined) return ARRIVED;
    return {
      reason: "returned",
      value: new Values(machine.memory, machine.executable.target).ofValue(returned.type, returned.value),
    };
  }
}
