/** Breakpoints and watchpoints: where each stands, and whether the present position of a timeline hits it. */
import type { Location } from "../../memory-model/location.js";
import type { FunctionSymbol } from "../../semantics/core/program.js";
import type { Routine } from "../../semantics/dynamic/code/routine.js";
import { DESIGNATION } from "../../semantics/dynamic/expressions/places.js";
import type { Draft } from "../../semantics/dynamic/machine/draft.js";
import type { Frame } from "../../semantics/dynamic/machine/frame.js";
import { DECLARATION } from "../../semantics/dynamic/statements/initialization.js";
import type { Effects } from "./effects.js";
import { Query, type Site } from "./expressions.js";
import { statementsOf, unwoundTo } from "./lines.js";
import type { Subject } from "./subject.js";
import { topOf } from "./threads.js";
import type { Timeline } from "./timeline.js";
import { type Breakpoint, type BreakpointRequest, SteppingError, type Stop } from "./views.js";

interface Place {
  view: Breakpoint;
  /** For a breakpoint on a function. */
  readonly routine: Routine | null;
  /** The condition, translated where it is first needed. */
  readonly conditions: Map<Routine, Query>;
}

interface Watch {
  view: Breakpoint;
  readonly query: Query;
  readonly thread: number;
  /** The call whose variables it reads, if it reads any. */
  readonly call: { readonly id: number; readonly depth: number } | null;
  /** Null while it is out of scope. */
  value: string | null;
}

/** Whether a rule is sure to have changed no object and ended no lifetime. */
function isPure({ move }: Effects): boolean {
  if (!move || move.kind === "store") return false;
  const { effect, form, term, rule } = move.operation;
  if (form !== "compute") return form === "sequence" || form === "conditional" || form === "list";
  const declares = rule === DECLARATION || (term?.kind === "local" && rule !== DESIGNATION);
  return effect?.kind !== "write" && !declares;
}

export class Breakpoints {
  private readonly places = new Map<number, Place>();
  private readonly watches = new Map<number, Watch>();
  private count = 0;

  constructor(
    private readonly subject: Subject,
    private readonly timeline: Timeline,
    private readonly scratch: Draft,
  ) {}

  list(): Breakpoint[] {
    return [...this.places.values(), ...this.watches.values()]
      .map(({ view }) => view)
      .sort((a, b) => a.number - b.number);
  }

  add(request: BreakpointRequest, { frame, thread }: Site): Breakpoint {
    const number = this.count + 1;
    let view: Breakpoint;
    if ("watch" in request) {
      const query = new Query(this.subject, request.watch, frame);
      const call = query.variables.size > 0 ? unwoundTo(this.timeline.activationsOf(thread), frame.depth)?.head : null;
      view = { number, location: null, expression: request.watch, enabled: true };
      this.watches.set(number, { view, query, thread, call: call ?? null, value: null });
    } else {
      const routine = "function" in request ? this.routineNamed(request.function) : null;
      const location = routine
        ? statementsOf(routine)[0].root.location
        : this.lineAt((request as { file?: string }).file ?? frame.location.file, (request as { line: number }).line);
      view = { number, location, expression: request.condition ?? null, enabled: true };
      this.places.set(number, { view, routine, conditions: new Map() });
    }
    this.count = number;
    return view;
  }

  remove(number: number): void {
    this.numbered(number);
    this.places.delete(number);
    this.watches.delete(number);
  }

  enable(number: number, enabled: boolean): void {
    const point = this.numbered(number);
    point.view = { ...point.view, enabled };
  }

  private numbered(number: number): Place | Watch {
    const point = this.places.get(number) ?? this.watches.get(number);
    if (!point) throw new SteppingError(`there is no breakpoint ${number}`);
    return point;
  }

  private get definitions(): FunctionSymbol[] {
    return this.subject.executable.program.functions.filter(({ definition }) => definition);
  }

  routineNamed(name: string): Routine {
    const symbol = this.definitions.find((candidate) => candidate.name === name);
    if (!symbol) throw new SteppingError(`the program defines no function \`${name}\``);
    return this.subject.executable.routineOf(symbol);
  }

  /** The first statement on the line or after it. A file may be named by the end of its path. */
  private lineAt(file: string, line: number): Location {
    const isFile = (location: Location): boolean => location.file === file || location.file.endsWith(`/${file}`);
    const inFile = this.definitions.filter(({ location }) => isFile(location));
    if (inFile.length === 0) throw new SteppingError(`the program has no function in a file \`${file}\``);
    const [first] = inFile
      .filter(({ definition }) => (definition?.end.line ?? 0) >= line)
      .flatMap((symbol) => statementsOf(this.subject.executable.routineOf(symbol)))
      .map(({ root }) => root.location)
      .filter((location) => isFile(location) && location.line >= line)
      .sort((a, b) => a.line - b.line);
    if (!first) throw new SteppingError(`${file} has no statement at line ${line} or after it`);
    return first;
  }

  /** The breakpoint that the next rule stands on. */
  hit(): Stop | null {
    const { cursor, machine } = this.timeline;
    if (!cursor.starts) return null;
    const { routine, instruction } = machine.frame;
    const { file, line } = instruction.root.location;
    for (const place of this.places.values()) {
      const { enabled, location } = place.view;
      const isHere = place.routine
        ? place.routine === routine && cursor.starts === "function"
        : location?.line === line && location.file === file;
      if (!enabled || !isHere) continue;
      try {
        if (this.isMet(place)) return { reason: "breakpoint", breakpoint: place.view };
      } catch (error) {
        if (!(error instanceof SteppingError)) throw error;
        return { reason: "limit", message: `in the condition of breakpoint ${place.view.number}: ${error.message}` };
      }
    }
    return null;
  }

  private isMet({ view: { expression }, conditions }: Place): boolean {
    if (expression === null) return true;
    const configuration = this.timeline.publish();
    const { frame } = configuration;
    const query = conditions.get(frame.routine) ?? new Query(this.subject, expression, frame);
    conditions.set(frame.routine, query);
    return query.holds(this.scratch, { configuration, frame, thread: this.timeline.cursor.thread });
  }

  /** Takes the watched values afresh, after a jump. */
  reset(): void {
    for (const watch of this.watches.values()) watch.value = this.valueOf(watch);
  }

  /** The watchpoint whose value the last rule changed. */
  changed(): Stop | null {
    if (this.watches.size === 0 || isPure(this.timeline.last) || this.timeline.cursor.end) return null;
    let stop: Stop | null = null;
    for (const watch of this.watches.values()) {
      const { view: breakpoint, value: old } = watch;
      if (!breakpoint.enabled) continue;
      watch.value = this.valueOf(watch);
      if (old === null || old === watch.value) continue;
      stop ??=
        watch.value === null
          ? { reason: "out-of-scope", breakpoint }
          : { reason: "watchpoint", breakpoint, old, new: watch.value };
    }
    return stop;
  }

  private valueOf({ query, thread, call }: Watch): string | null {
    const configuration = this.timeline.publish();
    // Going backwards, the thread may not exist yet.
    const owner = configuration.concurrency?.threads[thread] ? thread : 0;
    let frame = topOf(configuration, owner);
    if (call) {
      if (unwoundTo(this.timeline.activationsOf(thread), call.depth)?.head.id !== call.id) return null;
      while (frame.depth > call.depth) frame = frame.caller as Frame;
      if (!query.isInScope(frame)) return null;
    }
    try {
      return query.evaluate(this.scratch, { configuration, frame, thread: owner }).text;
    } catch (error) {
      if (error instanceof SteppingError) return `<${error.message}>`;
      throw error;
    }
  }
}
