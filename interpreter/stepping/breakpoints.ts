/** Breakpoints and watchpoints: where each stands, and whether the present position of a timeline hits it. */

import type { Block } from "../../memory-model/block.js";
import type { Location } from "../../memory-model/location.js";
import { constantSize } from "../../memory-model/types.js";
import { MODELS } from "../../semantics/concurrency/models/index.js";
import type { FunctionSymbol } from "../../semantics/core/program.js";
import type { Instruction, Routine } from "../../semantics/dynamic/code/routine.js";
import { DESIGNATION } from "../../semantics/dynamic/expressions/places.js";
import type { Draft } from "../../semantics/dynamic/machine/draft.js";
import type { Frame } from "../../semantics/dynamic/machine/frame.js";
import { DECLARATION } from "../../semantics/dynamic/statements/initialization.js";
import type { Reductions } from "../reduction/reductions.js";
import type { Effects } from "./effects.js";
import { Query, type Shown, shownBy } from "./expressions.js";
import type { Kept } from "./history.js";
import { liveBlockLike } from "./history.js";
import type { Fence, Range } from "./leaps/fences.js";
import { allOf, atVariables, OPEN } from "./leaps/fences.js";
import { statementsOf, unwoundTo } from "./lines.js";
import type { Subject } from "./subject.js";
import { topOf } from "./threads.js";
import type { Timeline } from "./timeline.js";
import type { Site } from "./trial.js";
import { Values } from "./values.js";
import { type Breakpoint, type BreakpointRequest, SteppingError, type Stop } from "./views.js";

interface Point {
  view: Breakpoint;
  /** Whether its condition holds at the present position. */
  isMet: () => boolean;
}

interface Place extends Point {
  /** For a breakpoint on a function. */
  readonly routine: Routine | null;
}

/** Follows something that is watched. */
interface Reader {
  /** The value at the present position; null while it is out of scope. It tells of the bytes that the value depends on. */
  readonly read: (uses?: (range: Range) => void) => string | null;
  /** Where else the value could change, from the present position on; null if anywhere. */
  readonly fence: () => Fence | null;
}

interface Watch extends Point, Reader {
  value: string | null;
}

const ALWAYS = (): boolean => true;

/** A value as it is shown. `uses` hears of the bytes that this reads, which for a string are not the value's own. */
function textOf({ memory, executable }: Draft, shown: Shown, uses?: (range: Range) => void): string {
  const { type, object } = shown;
  const last = type.kind === "record" ? type.definition.layout?.members.at(-1)?.type : undefined;
  // A flexible member reaches to the end.
  const size = last?.kind === "array" || last?.kind === "record" ? null : constantSize(type);
  if (object)
    uses?.({ block: object.block, start: object.offset, end: size === null ? object.end : object.offset + size });
  const values = new Values(memory, executable.target, ({ block, offset, high }, referenced) => {
    if (referenced.kind === "integer" && referenced.plain) uses?.({ block, start: offset, end: high });
  });
  return shownBy(values, shown).text;
}

/** A breakpoint on a function stands on its entry. */
function standsOn({ routine, view: { location } }: Place, instruction: Instruction): boolean {
  if (routine) return instruction === routine.instructions[0];
  const { file, line } = instruction.root.location;
  return location?.line === line && location.file === file;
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

  add(request: BreakpointRequest, site: Site, history: readonly Kept[]): Breakpoint {
    const number = this.count + 1;
    const { condition = null } = request;
    const view = { number, location: null, expression: null, byLocation: false, condition, enabled: true };
    if ("watch" in request) {
      const { watch: expression, byLocation = false } = request;
      const query = new Query(this.subject, expression, site.frame, history);
      const reader = byLocation ? this.objectReader(query, site) : this.reader(query, site);
      const isMet = this.conditionAt(site, condition, history);
      this.watches.set(number, { view: { ...view, expression, byLocation }, isMet, ...reader, value: null });
    } else {
      const routine = "function" in request ? this.routineNamed(request.function) : null;
      const location = routine
        ? statementsOf(routine)[0].root.location
        : this.lineAt(
            (request as { file?: string }).file ?? site.frame.location.file,
            (request as { line: number }).line,
          );
      this.places.set(number, { view: { ...view, location }, isMet: this.conditionHere(condition, history), routine });
    }
    this.count = number;
    return this.numbered(number).view;
  }

  setCondition(number: number, condition: string | null, site: Site, history: readonly Kept[]): Breakpoint {
    const point = this.numbered(number);
    point.isMet = this.places.has(number)
      ? this.conditionHere(condition, history)
      : this.conditionAt(site, condition, history);
    point.view = { ...point.view, condition };
    return point.view;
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

  /** Whether a watchpoint may belong to one call. */
  get followsCalls(): boolean {
    return this.watches.size > 0 && this.timeline.remembered.size > 0;
  }

  /** What a leap from the present position must not pass over; null if that could be anything. */
  fence(): Fence | null {
    const fences: Fence[] = [];
    for (const place of this.places.values())
      if (place.view.enabled) fences.push({ marks: (instruction) => standsOn(place, instruction) });
    for (const { view, read, fence } of this.watches.values()) {
      if (!view.enabled) continue;
      const watched: Range[] = [];
      const value = read((range) => watched.push(range));
      const elsewhere = fence();
      if (!elsewhere || !watched.every(({ block }) => this.hearsOfWritesTo(block))) return null;
      fences.push(elsewhere, { watched, holds: () => read() === value });
    }
    return allOf(fences);
  }

  /** No access is made when a buffered store reaches memory, nor when the library fills in a constant of its own. */
  private hearsOfWritesTo({ origin, serial }: Block): boolean {
    const { startsThreads, model, firstDynamicSerial } = this.subject.executable;
    if (startsThreads && model !== MODELS.sc && model !== MODELS.c11) return false;
    return !origin.readOnly || origin.storage !== "static" || serial < firstDynamicSerial;
  }

  /** The breakpoint that the next rule stands on. */
  hit(): Stop | null {
    const { cursor, machine } = this.timeline;
    if (!cursor.starts) return null;
    const { routine, instruction } = machine.frame;
    for (const place of this.places.values()) {
      const { enabled } = place.view;
      const isHere = place.routine
        ? place.routine === routine && cursor.starts === "function"
        : standsOn(place, instruction);
      const stop = enabled && isHere && this.ifMet(place, { reason: "breakpoint", breakpoint: place.view });
      if (stop) return stop;
    }
    return null;
  }

  private ifMet({ view, isMet }: Point, stop: Stop): Stop | null {
    try {
      return isMet() ? stop : null;
    } catch (error) {
      if (!(error instanceof SteppingError)) throw error;
      return { reason: "limit", message: `in the condition of breakpoint ${view.number}: ${error.message}` };
    }
  }

  /** A breakpoint's condition is translated where it is first needed. */
  private conditionHere(condition: string | null, history: readonly Kept[]): Point["isMet"] {
    if (condition === null) return ALWAYS;
    const queries = new Map<Routine, Query>();
    return () => {
      const configuration = this.timeline.publish();
      const { frame } = configuration;
      const query = queries.get(frame.routine) ?? new Query(this.subject, condition, frame, history);
      queries.set(frame.routine, query);
      return query.holds(this.scratch, { configuration, frame, thread: this.timeline.cursor.thread });
    };
  }

  /** A watchpoint's condition is false while its variables are out of scope. */
  private conditionAt(site: Site, condition: string | null, history: readonly Kept[]): Point["isMet"] {
    if (condition === null) return ALWAYS;
    const query = new Query(this.subject, condition, site.frame, history);
    const siteNow = this.follower(query, site);
    return () => {
      const now = siteNow();
      return now !== null && query.holds(this.scratch, now);
    };
  }

  /** Takes the watched values afresh, after a jump. */
  reset(): void {
    for (const watch of this.watches.values()) watch.value = watch.read();
  }

  /** The watchpoint whose value the last rule changed. */
  changed(): Stop | null {
    if (this.watches.size === 0 || isPure(this.timeline.last) || this.timeline.cursor.end) return null;
    let stop: Stop | null = null;
    for (const watch of this.watches.values()) {
      const { view: breakpoint, value: old } = watch;
      if (!breakpoint.enabled) continue;
      watch.value = watch.read();
      if (old === null || old === watch.value) continue;
      stop ??=
        watch.value === null
          ? { reason: "out-of-scope", breakpoint }
          : this.ifMet(watch, { reason: "watchpoint", breakpoint, old, new: watch.value });
    }
    return stop;
  }

  /** Finds, at later positions, the call whose variables a query reads. It gives null while those are out of scope. */
  private follower(query: Query, { thread, frame: { depth } }: Omit<Site, "configuration">): () => Site | null {
    const callNow = (): number | undefined => unwoundTo(this.timeline.activationsOf(thread), depth)?.head.id;
    const call = query.variables.size > 0 ? callNow() : undefined;
    if (call !== undefined) this.timeline.remembered.add(this.timeline.cursor.position);
    return () => {
      const configuration = this.timeline.publish();
      // Going backwards, the thread may not exist yet.
      const owner = configuration.concurrency?.threads[thread] ? thread : 0;
      let frame = topOf(configuration, owner);
      if (call !== undefined) {
        if (!this.timeline.checkpoints.isSameCall(callNow() ?? 0, call)) return null;
        while (frame.depth > depth) frame = frame.caller as Frame;
        if (!query.isInScope(frame)) return null;
      }
      return { configuration, frame, thread: owner };
    };
  }

  private reader(query: Query, site: Omit<Site, "configuration">): Reader {
    const { scratch } = this;
    const siteNow = this.follower(query, site);
    const observer = scratch.observer as Reductions;
    const read: Reader["read"] = (uses) => {
      if (uses) observer.listener = (block, start, size) => uses({ block, start, end: start + size });
      try {
        const now = siteNow();
        return now && textOf(scratch, query.find(scratch, now), uses);
      } catch (error) {
        if (error instanceof SteppingError) return `<${error.message}>`;
        throw error;
      } finally {
        observer.listener = null;
      }
    };
    const fence = query.hasCalls ? null : atVariables(site.frame.routine, query.variables);
    return { read, fence: () => fence };
  }

  private objectReader(query: Query, site: Site): Reader {
    const { trial, type, object } = query.locate(this.scratch, site);
    const standIn = trial.standIns.get(object.block);
    // Nothing but its name can reach a variable that has no block.
    if (standIn) return this.reader(new Query(this.subject, standIn.local.variable.name, standIn.frame, []), standIn);
    let { block } = object;
    if (block.serial >= site.configuration.memory.nextSerial)
      throw new SteppingError("that object is the expression's own, and no part of the execution");
    const read: Reader["read"] = (uses) => {
      const { machine } = this.timeline;
      const live = liveBlockLike(block, machine.memory);
      block = live ?? block;
      return live && textOf(machine, { type, object: { ...object, block: live } }, uses);
    };
    // A leap can pass over the whole of its lifetime, with no block to be heard of at either end.
    const fence = (): Fence => {
      const isAhead = (): boolean => block.serial >= this.timeline.machine.memory.nextSerial;
      return isAhead() ? { holds: isAhead } : OPEN;
    };
    return { read, fence };
  }
}
