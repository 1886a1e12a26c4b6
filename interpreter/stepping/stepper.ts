import type { PointerType, Type } from "../../memory-model/types.js";
import type { Draft } from "../../semantics/dynamic/machine/draft.js";
import { typeName } from "../../semantics/static/type-names.js";
import { decodeOutput } from "../byte-strings.js";
import type { RunOptions } from "../options.js";
import type { Diagnostic, Location, Report } from "../report/report.js";
import { Breakpoints } from "./breakpoints.js";
import { definitionOf } from "./definitions.js";
import { EvaluationViewer } from "./evaluation.js";
import { examine } from "./examination.js";
import { keptOf, Query, viewOf } from "./expressions.js";
import type { Kept } from "./history.js";
import { framesFrom, MemoryViewer } from "./memory.js";
import { Journey, type Measure } from "./motions.js";
import { Subject } from "./subject.js";
import { eventsOf, statesOf, topOf } from "./threads.js";
import { Timeline } from "./timeline.js";
import type { Site } from "./trial.js";
import type * as Views from "./views.js";
import { SteppingError } from "./views.js";

/** Everything about one position. */
export interface Snapshot {
  /** The number of rules that have been applied; null after a leap, until `Stepper.count` has found it. */
  readonly position: number | null;
  /** The furthest position counted with the present choices, and whether the execution ends there. */
  readonly furthest: number;
  readonly isComplete: boolean;
  /** Whether a choice has been changed from those of the witness, seed or order that it started with. */
  readonly hasDeparted: boolean;
  readonly location: Location;
  /** One of these two is null. */
  readonly redex: Views.RedexView | null;
  readonly ending: Views.Ending | null;
  readonly continuation: readonly Views.ContinuationItem[];
  readonly accesses: Views.AccessSets;
  /** The choices that the next rule makes, in order. */
  readonly forks: readonly Views.ForkView[];
  /** The thread that the redex is in, and all that there have been. */
  readonly thread: number;
  readonly threads: readonly Views.ThreadView[];
  /** The latest steps of the schedule. */
  readonly schedule: readonly Views.EventView[];
  readonly memory: Views.MemoryView;
  /** The names of the library's cells that no longer have their initial content. */
  readonly libraryCells: readonly string[];
  readonly stdout: string;
  readonly stderr: string;
}

/** A motion must have ended before anything else is asked. Budgets apply to each motion anew. */
export class Stepper {
  private readonly timeline: Timeline;
  private readonly points: Breakpoints;
  private readonly scratch: Draft;
  private history: readonly Kept[] = [];

  private constructor(
    private readonly subject: Subject,
    /** The warnings of translation. */
    readonly diagnostics: readonly Diagnostic[],
  ) {
    this.timeline = new Timeline(subject);
    this.scratch = subject.start({ choose: () => 0 }).machine;
    this.points = new Breakpoints(subject, this.timeline, this.scratch);
  }

  /** A stepper before the program's first rule, or the report that says why the program cannot start. */
  static async open(options: RunOptions): Promise<Stepper | Report> {
    const { subject, report } = await Subject.open(options);
    return subject ? new Stepper(subject, report.diagnostics) : report;
  }

  move(motion: Views.Motion): Promise<Views.Stop> {
    const journey = this.journey(motion);
    return journey.travel().then((stop) => this.keepingResult(stop));
  }

  /** A value that a call has returned is kept, as one that is printed is. */
  private keepingResult(stop: Views.Stop): Views.Stop {
    const { returned } = this.timeline.last;
    if (stop.reason === "returned" && returned)
      this.history = [
        ...this.history,
        { type: returned.type, value: () => returned.value, firstOwn: Infinity, standIns: new Map() },
      ];
    return stop;
  }

  private journey(motion: Views.Motion): Journey {
    return new Journey(this.subject, this.timeline, this.points, motion);
  }

  /** Goes to a position, or to the end if that comes first. */
  seek(position: number, signal?: AbortSignal): Promise<Views.Stop> {
    return this.journey({ by: "end", signal }).seek(({ rules }) => rules, Math.max(0, position));
  }

  /** Goes to just after the step of the schedule that has this `serial`. */
  seekEvent(serial: number, signal?: AbortSignal): Promise<Views.Stop> {
    // No cursor has the goal itself, so it starts before that step and stops at the first position past it.
    return this.journey({ by: "end", signal }).seek(({ events }) => events, serial - 0.5);
  }

  /** Finds the number of the present position, by taking the rules that leaps have passed over. It stays where it is. */
  async count(signal?: AbortSignal): Promise<Views.Stop> {
    const { timeline } = this;
    if (timeline.cursor.rules !== null) return { reason: "arrived" };
    const here = timeline.save();
    const measure: Measure = ({ rules, position }) => (rules === null ? null : position);
    const stop = await this.journey({ by: "end", signal }).seek(measure, here.cursor.position);
    if (stop.reason === "limit") timeline.restore(here);
    return stop;
  }

  /** For the `call` of two `ThreadView`s. */
  isSameCall(one: number, other: number): boolean {
    return this.timeline.checkpoints.isSameCall(one, other);
  }

  /** Goes back to the start, and to the choices that it started with. Gives the breakpoint that stands there. */
  restart(): Views.Stop | null {
    this.timeline.rewind(0);
    if (this.timeline.hasDeparted) this.timeline.forgetChoices();
    return this.points.hit();
  }

  /** Makes the next rule take an alternative of one of its forks. Later ones go as in a plain run. */
  choose(fork: number, alternative: number): void {
    const choices = this.timeline.peek()?.choices ?? [];
    if (!(Number.isInteger(alternative) && alternative >= 0 && alternative < choices[fork]?.count))
      throw new SteppingError("there is no such choice here");
    this.timeline.depart([...choices.slice(0, fork).map(({ taken }) => taken), alternative]);
  }

  snapshot({ frames: mostFrames = 12, blocks = 48 }: { frames?: number; blocks?: number } = {}): Snapshot {
    const { timeline, subject } = this;
    const next = timeline.peek();
    const configuration = timeline.publish();
    const { machine, cursor, counted: furthest, isComplete, hasDeparted } = timeline;
    const thread = next?.scheduled ?? cursor.thread;
    const evaluation = new EvaluationViewer(machine, topOf(configuration, thread), subject.text);
    const viewer = new MemoryViewer(machine);
    const redex = next && evaluation.redex(next);
    const location = redex?.location ?? machine.frame.location;
    const threads = statesOf(machine).map((state): Views.ThreadView => {
      const top = topOf(configuration, state.number);
      const frames = framesFrom(top, mostFrames).map((frame) => viewer.frame(frame));
      if (frames[0] && state.number === thread && next?.scheduled === null) frames[0] = { ...frames[0], location };
      return { ...state, frames, depth: top.depth, call: timeline.activationsOf(state.number)?.head.id ?? 0 };
    });
    const schedule = eventsOf(cursor.history);
    const matters = next !== null && timeline.orderMatters(next);
    return {
      position: cursor.rules,
      furthest,
      isComplete,
      hasDeparted,
      location,
      redex,
      ending: cursor.end && subject.endingOf(cursor.end, configuration, schedule),
      continuation: evaluation.continuation(next?.move ?? null, next === null),
      accesses: evaluation.accesses(),
      forks: next?.choices.map((choice) => evaluation.fork(choice, matters || next.forked)) ?? [],
      thread,
      threads,
      schedule,
      memory: viewer.blocks(blocks),
      libraryCells: [...configuration.cells.keys()].sort(),
      stdout: decodeOutput(configuration.stdout.text()).text,
      stderr: decodeOutput(configuration.stderr.text()).text,
    };
  }

  /** The value of a C expression. Its side effects are undone. */
  evaluate(expression: string, focus: Views.Focus = {}): Views.ValueView {
    const site = this.siteOf(focus);
    return this.query(expression, site).evaluate(this.scratch, site);
  }

  /** The same, and later expressions can name it as `$N`, where N is `valuesKept`. */
  print(expression: string, focus: Views.Focus = {}): Views.ValueView {
    const site = this.siteOf(focus);
    const found = this.query(expression, site).find(this.scratch, site);
    const view = viewOf(found);
    this.history = [...this.history, keptOf(found, site)];
    return view;
  }

  get valuesKept(): number {
    return this.history.length;
  }

  /**
   * The type of an `expression`; or of one or of a type name, by its `name`, as a `definition` with its members, or as a
   * `layout` with their offsets too.
   */
  typeOf(
    text: string,
    focus: Views.Focus = {},
    form: "expression" | "name" | "definition" | "layout" = "name",
  ): string {
    const site = this.siteOf(focus);
    let type: Type;
    try {
      type = this.query(text, site).typeIn(this.scratch, site);
    } catch (error) {
      if (!(error instanceof SteppingError) || form === "expression") throw error;
      type = this.typeNamed(text, site, error);
    }
    return form === "definition" || form === "layout" ? definitionOf(type, form === "layout") : typeName(type);
  }

  /** A typedef's name stands for what it was defined as. */
  private typeNamed(text: string, site: Site, otherwise: SteppingError): Type {
    try {
      const pointer = this.query(`(__typeof__(${text}) *)0`, site).typeIn(this.scratch, site) as PointerType;
      return { ...pointer.referenced, alias: undefined };
    } catch (error) {
      throw error instanceof SteppingError ? otherwise : error;
    }
  }

  /** The bytes that an expression points to. */
  examine(expression: string, units: Views.Units, focus: Views.Focus = {}): Views.Examination {
    const site = this.siteOf(focus);
    return examine(this.scratch, this.query(expression, site).pointerIn(this.scratch, site), units);
  }

  private query(expression: string, { frame }: Site): Query {
    return new Query(this.subject, expression, frame, this.history);
  }

  private siteOf({ thread = this.timeline.cursor.thread, frame: index = 0 }: Views.Focus): Site {
    const configuration = this.timeline.publish();
    const top = topOf(configuration, thread);
    const frame = index === 0 ? top : framesFrom(top, index + 1)[index];
    if (!frame) throw new SteppingError(`there is no frame ${index}`);
    return { configuration, thread, frame };
  }

  get breakpoints(): Views.Breakpoint[] {
    return this.points.list();
  }

  addBreakpoint(request: Views.BreakpointRequest): Views.Breakpoint {
    return this.points.add(request, this.siteOf("watch" in request ? request : {}), this.history);
  }

  /** With null, the breakpoint stops always. A watchpoint's condition belongs to the frame of `focus`. */
  setCondition(number: number, condition: string | null, focus: Views.Focus = {}): Views.Breakpoint {
    return this.points.setCondition(number, condition, this.siteOf(focus), this.history);
  }

  removeBreakpoint(number: number): void {
    this.points.remove(number);
  }

  enableBreakpoint(number: number, enabled: boolean): void {
    this.points.enable(number, enabled);
  }

  /** Where the program defines a function. */
  locate(name: string): Location {
    return this.points.routineNamed(name).symbol.location;
  }

  /** The lines of a file that translation read. */
  linesOf(file: string): readonly string[] {
    return this.subject.text.linesOf(file);
  }
}
