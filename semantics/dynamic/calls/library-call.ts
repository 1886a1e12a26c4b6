/** The `Call` that library functions are handed, and the cells and outputs that it keeps for them. */

import type { BasicTypes } from "../../../memory-model/basic-types.js";
import { cons } from "../../../memory-model/list.js";
import type { Pointer } from "../../../memory-model/pointer.js";
import type { Target } from "../../../memory-model/target.js";
import type { FunctionType, Type } from "../../../memory-model/types.js";
import type { Value } from "../../../memory-model/values.js";
import type { FloatingEnvironment } from "../../arithmetic/context.js";
import type { Operators } from "../../arithmetic/index.js";
import type { Fault } from "../../catalogue/index.js";
import { noteHiddenAccess, notePlainAccess } from "../../concurrency/plain-accesses.js";
import { Primitives } from "../../concurrency/primitives.js";
import { beginEpoch, happensBefore } from "../../concurrency/races.js";
import { threadsOf } from "../../concurrency/threads.js";
import type { FunctionSymbol } from "../../core/program.js";
import type { Expression } from "../../core/terms.js";
import type { Diagnostic } from "../../diagnostics.js";
import type { Dialect } from "../../dialect.js";
import type { HiddenState } from "../../library/hidden-state.js";
import type {
  Argument,
  ByteString,
  Call,
  Cell,
  Continuation,
  Ending,
  LibraryFunction,
  LibraryObject,
  ProcessSwitch,
  Surroundings,
  Transfer,
} from "../../library/interface.js";
import { TRANSFER } from "../../library/interface.js";
import { endProcess } from "../../library/processes/lifecycle.js";
import type { Moment } from "../../library/threading.js";
import { forReport, type Remark } from "../../remark.js";
import type { Operation } from "../code/operation.js";
import type { Cells } from "../machine/configuration.js";
import { NO_CELLS } from "../machine/configuration.js";
import type { Frame } from "../machine/frame.js";
import { requireOutput } from "../machine/limits.js";
import type { Machine } from "../machine/machine.js";
import { OUTPUTS, Output } from "../machine/output.js";
import { FREED } from "../objects/freed.js";
import { areOneObject } from "../objects/layout.js";
import { checkCall } from "./call-types.js";
import { CallSite, functionAt, invoke } from "./calls.js";
import { LibraryMemory } from "./library-memory.js";
import { longJump, setJump } from "./nonlocal-jumps.js";
import { Variadic } from "./variadic.js";

/** The least that a function of the library counts as. */
export const CALL_STEPS = 4;

export class LibraryCall extends LibraryMemory implements Call {
  readonly target: Target;
  readonly types: BasicTypes;
  readonly dialect: Dialect;
  readonly operators: Operators;
  readonly variadic: Variadic;
  cells = NO_CELLS;
  stdout = Output.EMPTY;
  stderr = Output.EMPTY;
  signature: FunctionType | null = null;
  private function!: LibraryFunction;
  private site!: CallSite;
  private primitives: Primitives | null = null;
  private readonly callbackSites = new WeakMap<FunctionType, CallSite>();

  constructor(
    machine: Machine,
    readonly surroundings: Surroundings,
  ) {
    super(machine);
    this.target = machine.executable.target;
    this.types = machine.executable.types;
    this.dialect = machine.executable.program.dialect;
    this.operators = machine.executable.settings.operators;
    this.variadic = new Variadic(machine);
  }

  begin(callee: LibraryFunction, signature: FunctionType | null, site: CallSite): void {
    this.function = callee;
    this.name = callee.name;
    this.signature = signature;
    this.site = site;
    this.machine.actor = callee.name;
    this.firstOwnSerial = this.machine.memory.nextSerial;
    this.machine.spend(CALL_STEPS);
    if (this.machine.threads) this.machine.threads.lockTouched = null;
  }

  /** The step of the function is over. */
  finish(): void {
    const { machine } = this;
    machine.actor = null;
    if (machine.threads?.stepLocks.length) this.primitives?.unlockAfterStep();
  }

  get argumentTypes(): readonly Type[] {
    return this.site.argumentTypes;
  }

  writtenArgument(index: number): Expression | null {
    const { term } = this.machine.frame.operation;
    return term?.kind === "call" && term.arguments[index]?.type === this.argumentTypes[index]
      ? term.arguments[index]
      : null;
  }

  get depth(): number {
    return this.machine.frame.depth;
  }

  get resultType(): Type {
    return this.site.resultType;
  }

  get floating(): FloatingEnvironment | null {
    return this.machine.floating;
  }

  get destructors(): readonly Pointer[] {
    const { executable } = this.machine;
    return executable.program.destructors.map((symbol) => executable.pointerToFunction(symbol));
  }

  meet(fault: Fault): void {
    this.machine.meet(fault);
  }

  object(object: LibraryObject): Pointer {
    const pointer = this.machine.executable.pointerToLibraryObject(object);
    return object.storage === "thread" ? (this.machine.threads?.localOf(pointer) ?? pointer) : pointer;
  }

  get<Content>(cell: Cell<Content>): Content {
    this.machine.observer.usesCell(cell.name, false, cell.perThread === true);
    const { threads } = this.machine;
    const { cells } = cell.perThread && threads?.current ? threads.all[threads.current] : this;
    return cells.get(cell.name, cell.initial) as Content;
  }

  /** The first thread's own cells are kept with those that all share. */
  set<Content>(cell: Cell<Content>, given: Content): void {
    this.machine.observer.usesCell(cell.name, true, cell.perThread === true);
    const { threads } = this.machine;
    const holder: { cells: Cells } = cell.perThread && threads?.current ? threads.thread : this;
    const old = holder.cells.get(cell.name, cell.initial) as Content;
    const content = this.machine.observer.contentToKeep(cell.name, old, given);
    if (!cell.perThread && content !== old) this.machine.driver.hadEffect();
    holder.cells = content === cell.initial ? holder.cells.delete(cell.name) : holder.cells.set(cell.name, content);
  }

  touches(state: HiddenState, verb: "reads" | "writes"): void {
    const { threads } = this.machine;
    if (threads?.active) noteHiddenAccess(threads, state, verb);
  }

  followsLastCall(cell: Cell<Remark<Moment> | null>): boolean {
    const { threads } = this.machine;
    if (!threads?.active) return true;
    const last = this.get(cell);
    this.set(cell, forReport({ thread: threads.current, epoch: beginEpoch(threads) }));
    return last === null || happensBefore(last.value, threads.thread) || this.machine.observer.mayBeOrdered();
  }

  lockForStep(lock: Pointer, word: number): void {
    const { threads, driver, executable } = this.machine;
    if (!threads?.active || !driver.ordersInFull()) return;
    if (!this.function.traits.unlocked) this.threads.lockForStep(lock, word);
    // What the lock guards can race only with a function that does not take it.
    if (executable.skipsLocks) notePlainAccess(threads, lock.block, lock.block.size - 1, 1, "writes");
  }

  output(descriptor: 1 | 2, text: ByteString): void {
    if (text === "") return;
    const { machine } = this;
    const { driver, threads } = machine;
    machine.observer.usesCell(OUTPUTS[descriptor], true, false);
    if (threads?.active && descriptor === 1) threads.log({ kind: "prints", text });
    machine.spend(8 + (text.length >> 2));
    driver.hadEffect();
    if (driver.output) {
      driver.output(descriptor, text);
      return;
    }
    requireOutput(this.stdout.length + this.stderr.length + text.length, machine.executable.settings.maxMemory);
    if (descriptor === 1) this.stdout = this.stdout.append(text);
    else this.stderr = this.stderr.append(text);
  }

  argumentsMention(names: readonly string[]): boolean {
    const mentions = ({ term, effect, operands }: Operation): boolean =>
      (effect?.kind === "call" && typeof effect.callee === "object" && names.includes(effect.callee?.name ?? "")) ||
      (term?.kind === "load" && term.place.kind === "member" && names.includes(term.place.member.name ?? "")) ||
      operands.some(mentions);
    return this.machine.frame.operation.operands.some(mentions);
  }

  warn(message: string, kind?: Diagnostic["kind"]): void {
    this.machine.driver.warn(message, this.location, kind);
  }

  choose(count: number, meaning: (choice: number) => string, unfair?: number): number {
    const { machine, location, name } = this;
    const taken = machine.chooseMidStep(count, { kind: "library", location, name, meaning });
    if (taken === unfair) machine.driver.wasUnfair();
    return taken;
  }

  takeArguments(list: Pointer): readonly Argument[] {
    return this.variadic.takeAll(list);
  }

  setJump(buffer: Pointer): void {
    setJump(this.machine, buffer);
  }

  longJump(buffer: Pointer, value: number): Transfer {
    return longJump(this.machine, buffer, value);
  }

  callBack<State>(
    callee: Pointer,
    signature: FunctionType,
    values: readonly Value[],
    next: Continuation<State>,
    state: State,
  ): Transfer {
    const { machine } = this;
    const { frame } = machine;
    const symbol = functionAt(machine, callee, null);
    const site = this.siteFor(signature);
    const awaited = signature.returns.kind === "void" || next.resultIsOptional ? null : symbol;
    this.suspend(next, state, awaited);
    const result = invoke(machine, site, symbol, values);
    if (result !== TRANSFER) frame.result = result;
    return TRANSFER;
  }

  inOneLiteral(one: Pointer, other: Pointer): boolean {
    return one.offset === other.offset && areOneObject(this.machine, one.block, other.block);
  }

  checkCallback(callee: Pointer, signature: FunctionType, values: readonly Value[]): void {
    checkCall(this.machine, this.siteFor(signature), functionAt(this.machine, callee, null), values);
  }

  private siteFor(signature: FunctionType): CallSite {
    const site =
      this.callbackSites.get(signature) ?? new CallSite(signature, signature.parameters ?? [], signature.returns);
    if (site.reached === null) this.callbackSites.set(signature, site);
    return site;
  }

  mentions(name: string): boolean {
    return this.machine.executable.libraryNames.has(name);
  }

  mayHaveEffects(callee: Pointer): boolean {
    return this.machine.executable.summaries.mayWrite(functionAt(this.machine, callee, null));
  }

  proceed<State>(next: Continuation<State>, state: State): Transfer {
    this.suspend(next, state, null);
    return TRANSFER;
  }

  private suspend<State>(next: Continuation<State>, state: State, awaited: FunctionSymbol | null): void {
    const { frame } = this.machine;
    const { function: callee, signature, site } = this;
    const continuation = next as Continuation<never>;
    frame.waiting = cons({ function: callee, signature, site, continuation, state, awaited }, frame.waiting);
  }

  get threads(): Primitives {
    this.primitives ??= new Primitives(this.machine);
    threadsOf(this.machine);
    return this.primitives;
  }

  get processes(): ProcessSwitch {
    return this.machine.processes;
  }

  waiting<State>(continuation: Continuation<State>): readonly State[] {
    const states: State[] = [];
    for (let frame: Frame | null = this.machine.frame; frame; frame = frame.caller)
      for (let rest = frame.waiting; rest; rest = rest.tail)
        if (rest.head.continuation === continuation) states.push(rest.head.state as State);
    return states;
  }

  end(ending: Ending): Transfer {
    if (this.processes.hasOthers && ending.kind !== "discarded") return endProcess(this, ending);
    this.cells = this.cells.delete(FREED);
    this.machine.end(ending);
    return TRANSFER;
  }
}
