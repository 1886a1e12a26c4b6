/**
 * Moves along a timeline until something is hit. Backwards, that is a search of one stretch after another. Either way it
 * leaps over what cannot stop it.
 */
import { itemsOf } from "../../memory-model/list.js";
import type { Breakpoints } from "./breakpoints.js";
import { endOf, type Gap } from "./checkpoints.js";
import type { Cursor } from "./cursor.js";
import { AT_BREAK_CALLS, allOf, atForks, BREAK_FUNCTION, type Fence, OPEN } from "./leaps/fences.js";
import { Flight, STRIDES } from "./leaps/flight.js";
import { calls } from "./leaps/frames.js";
import { Exhausted, Pace } from "./pace.js";
import type { Subject } from "./subject.js";
import type { Timeline } from "./timeline.js";
import { Values } from "./values.js";
import { type Motion, SteppingError, type Stop } from "./views.js";

interface Hit {
  readonly position: number;
  readonly stop: Stop;
}

const ARRIVED: Stop = { reason: "arrived" };
const START: Hit = { position: 0, stop: { reason: "start" } };

/** How far along a cursor is, by some count; null if it cannot tell. */
export type Measure = (cursor: Readonly<Cursor>) => number | null;

export class Journey {
  private readonly pace: Pace;
  private readonly flight: Flight | null;
  private readonly from: number;
  private readonly thread: number;
  /** For `over` and `out`: the calls in which the motion may end, by their depths, innermost first. */
  private readonly calls: ReadonlyMap<number, number>;

  constructor(
    private readonly subject: Subject,
    private readonly timeline: Timeline,
    private readonly breakpoints: Breakpoints,
    private readonly motion: Motion,
  ) {
    const { options } = subject.text;
    const { by, thread = timeline.cursor.thread, frame = 0, signal = options.signal } = motion;
    this.pace = new Pace({ ...options, signal });
    this.flight = subject.engine && new Flight(timeline, subject.plan, subject.engine, this.pace);
    this.from = timeline.cursor.position;
    this.thread = thread;
    const activations = by === "over" || by === "out" ? itemsOf(timeline.activationsOf(thread)) : [];
    this.calls = new Map(activations.slice(by === "out" ? frame + 1 : frame).map(({ depth, id }) => [depth, id]));
    if (by === "out" && this.calls.size === 0) throw new SteppingError("the outermost call has no caller to stop in");
  }

  travel(): Promise<Stop> {
    const { by, backwards } = this.motion;
    return this.withinBudget(() => {
      if (!backwards) return by === "end" ? this.toEnd() : this.forwards();
      if (by === "end" || this.from === 0 || this.isUnstoppable) return this.arrive(START);
      return by === "rule" ? this.backOneRule() : this.backwards();
    });
  }

  /** Goes rule by rule to where `measure` first comes to `goal`, or to the end if that is sooner. */
  seek(measure: Measure, goal: number): Promise<Stop> {
    return this.withinBudget(async () => {
      await this.walk(measure, goal);
      return ARRIVED;
    });
  }

  private async withinBudget(move: () => Promise<Stop>): Promise<Stop> {
    try {
      return await move();
    } catch (thrown) {
      if (thrown instanceof Exhausted) return thrown.stop;
      throw thrown;
    }
  }

  private async walk(measure: Measure, goal: number): Promise<void> {
    const { timeline, pace } = this;
    timeline.approach((cursor) => measure(cursor) !== null && (measure(cursor) as number) <= goal);
    while ((measure(timeline.cursor) as number) < goal && !timeline.cursor.end) {
      timeline.advance();
      if (pace.tick()) await pace.look();
    }
  }

  private async arrive({ position, stop }: Hit): Promise<Stop> {
    await this.walk((cursor) => cursor.position, position);
    return stop;
  }

  /** What a leap from the present position must not pass over; null if that could be anything. */
  private fence(): Fence | null {
    const { by } = this.motion;
    if (by === "end") return OPEN;
    if (by === "rule" || by === "line") return null;
    const [depth] = this.calls.keys();
    if (by === "over" && depth === undefined) return null;
    const points = this.breakpoints.fence();
    return (
      points &&
      allOf([
        points,
        this.subject.executable.program.functions.some(({ name }) => name === BREAK_FUNCTION) ? AT_BREAK_CALLS : OPEN,
        by === "fork" ? atForks(this.subject.plan) : OPEN,
        depth === undefined ? OPEN : { floor: { thread: this.thread, depth } },
      ])
    );
  }

  private get isUnstoppable(): boolean {
    return this.flight !== null && this.fence() === OPEN;
  }

  private async toEnd(): Promise<Stop> {
    const { timeline, pace, flight } = this;
    timeline.approach(() => true);
    for (let walked = 1; !timeline.cursor.end; walked++) {
      timeline.advance();
      if (pace.tick()) await pace.look();
      if (walked % STRIDES.walk === 0 && !timeline.cursor.end) await flight?.extend(() => OPEN);
    }
    return { reason: "end" };
  }

  private async forwards(): Promise<Stop> {
    const { timeline, breakpoints, pace } = this;
    if (this.isUnstoppable) return this.toEnd();
    const isShort = (this.motion.by === "rule" || this.motion.by === "line") && !breakpoints.followsCalls;
    const flight = isShort ? null : this.flight;
    let gap = flight ? await this.passGaps(flight) : undefined;
    breakpoints.reset();
    for (let walked = 1; !timeline.cursor.end; walked++) {
      const { position } = timeline.cursor;
      timeline.advance();
      const hit = this.hit(position);
      if (hit && hit.position > this.from) return this.arrive(hit);
      if (pace.tick()) await pace.look();
      if (!flight || timeline.cursor.end) continue;
      if (gap ? timeline.cursor.position < gap.from : walked % STRIDES.walk !== 0) continue;
      if (gap) gap = await this.passGaps(flight);
      else await flight.extend(() => this.fence());
      breakpoints.reset();
    }
    return { reason: "end" };
  }

  /** Goes over the gaps that start here, until one has a stop in it, and closes that. Gives the next gap. */
  private async passGaps(flight: Flight): Promise<Gap | undefined> {
    const { timeline } = this;
    for (;;) {
      const { position } = timeline.cursor;
      const gap = timeline.checkpoints.gapAfter(position);
      if (gap?.from === position) {
        if (await flight.isClear(gap, this.fence())) timeline.restore(gap.landing);
        else await flight.narrow(gap, position);
      } else if (gap && gap.walked > 0 && this.breakpoints.followsCalls) {
        // A call that begins in the part that has been walked is not yet known to be one that the landing has.
        await this.narrow(flight, gap, position);
        await this.arrive({ position, stop: ARRIVED });
      } else return gap;
    }
  }

  private async narrow(flight: Flight, gap: Gap, focus: number): Promise<void> {
    flight.held = [this.from, focus];
    await this.arrive({ position: gap.from, stop: ARRIVED });
    await flight.narrow(gap, focus);
  }

  private async backOneRule(): Promise<Stop> {
    const { checkpoints } = this.timeline;
    for (let gap = checkpoints.gapUpTo(this.from); gap; gap = checkpoints.gapUpTo(this.from))
      await this.narrow(this.flight as Flight, gap, this.from);
    return this.arrive({ position: checkpoints.before(this.from), stop: ARRIVED });
  }

  private async backwards(): Promise<Stop> {
    const { timeline, breakpoints, pace, flight } = this;
    for (let limit = this.from; limit > 0; ) {
      const gap = timeline.checkpoints.gapUpTo(limit);
      if (gap && flight) {
        await this.arrive({ position: gap.from, stop: ARRIVED });
        if (await flight.isClear(gap, this.fence())) limit = gap.from;
        else await this.narrow(flight, gap, endOf(gap));
        continue;
      }
      timeline.rewind(limit - 1);
      const start = timeline.cursor.position;
      const first = start === 0 && !["fork", "out"].includes(this.motion.by) && this.stopHere();
      let latest: Hit | null = first ? { position: 0, stop: first } : null;
      breakpoints.reset();
      while (timeline.cursor.position < limit) {
        const { position } = timeline.cursor;
        timeline.advance();
        const hit = this.hit(position);
        if (hit && hit.position < this.from) latest = hit;
        if (pace.tick()) await pace.look();
      }
      if (latest) return this.arrive(latest);
      limit = start;
    }
    return this.arrive(START);
  }

  /** Where the rule that has just been applied at `previous` says to stop: before itself, or after. */
  private hit(previous: number): Hit | null {
    const { cursor, last } = this.timeline;
    const { position } = cursor;
    const { by, backwards } = this.motion;
    const changed = this.breakpoints.changed();
    if (by === "fork" && (last.forked || this.timeline.orderMatters(last, true)) && (backwards || previous > this.from))
      return { position: previous, stop: ARRIVED };
    if (changed?.reason === "watchpoint" && backwards)
      return { position: previous, stop: { ...changed, old: changed.new, new: changed.old } };
    if (cursor.end) return null;
    const asked: Stop | null =
      last.move && calls(last.move.operation, BREAK_FUNCTION) ? { reason: "cexplore_break" } : null;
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
    const innermost = cursor.activations?.head;
    const call = innermost && cursor.thread === this.thread ? this.calls.get(innermost.depth) : undefined;
    if (!innermost || call === undefined || !this.timeline.checkpoints.isSameCall(call, innermost.id)) return null;
    if (by === "over") return cursor.starts ? ARRIVED : null;
    const { returned } = last;
    if (backwards || returned?.value === undefined) return ARRIVED;
    return {
      reason: "returned",
      value: new Values(machine.memory, machine.executable.target).ofValue(returned.type, returned.value),
    };
  }
}
