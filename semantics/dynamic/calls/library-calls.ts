/** Runs library functions: the `Call` that they are handed, and the frames in `k` of those that call back. */
import type { BasicTypes } from "../../../memory-model/basic-types.js";
import { cons } from "../../../memory-model/list.js";
import type { Pointer } from "../../../memory-model/pointer.js";
import type { Target } from "../../../memory-model/target.js";
import type { FunctionType, Type } from "../../../memory-model/types.js";
import type { Value } from "../../../memory-model/values.js";
import type { FloatingEnvironment } from "../../arithmetic/context.js";
import type { UndefinedId } from "../../catalogue/index.js";
import { Primitives } from "../../concurrency/primitives.js";
import { mustWait, schedule } from "../../concurrency/scheduler.js";
import type { Threads } from "../../concurrency/threads.js";
import type { FunctionSymbol } from "../../core/program.js";
import type { Dialect } from "../../dialect.js";
import {
  type Argument,
  type Call,
  type Cell,
  type Continuation,
  defineBuiltin,
  type Ending,
  type LibraryFunction,
  type LibraryObject,
  type Surroundings,
  TRANSFER,
  type Transfer,
} from "../../library/interface.js";
import type { Step, Threading } from "../../library/threading.js";
import type { Frame } from "../machine/frame.js";
import type { Machine } from "../machine/machine.js";
import { applyRestricting } from "../objects/restricted-parameters.js";
import { CallSite, functionAt, invoke, missingValue } from "./calls.js";
import { LibraryMemory } from "./library-memory.js";
import { longJump, setJump } from "./nonlocal-jumps.js";
import { Variadic } from "./variadic.js";

/** A library function that has yet to finish. */
export interface Waiting {
  readonly function: LibraryFunction;
  readonly signature: FunctionType | null;
  readonly site: CallSite;
  /** Null when the function has yet to start, and `state` is its arguments. */
  readonly continuation: Continuation<never> | null;
  readonly state: unknown;
  /** The callback, if the continuation needs a value from it. */
  readonly awaited: FunctionSymbol | null;
}

type Describer = (call: Call, ...values: readonly Value[]) => Step;

function threadsOf(machine: Machine): Threads {
  machine.threads ??= machine.concurrency.start();
  return machine.threads;
}

const PAUSE = defineBuiltin("pause", () => undefined, { step: () => ({ kind: "pause" }) as unknown as Step });

/** A step that does nothing, before which other threads can run. */
export function pause(machine: Machine): void {
  callLibrary(machine, new CallSite(null, [], machine.executable.types.void), PAUSE, null, []);
}

export function callLibrary(
  machine: Machine,
  site: CallSite,
  callee: LibraryFunction,
  signature: FunctionType | null,
  values: readonly Value[],
): Value | Transfer {
  const { library, frame } = machine;
  const { chooses, step, readsOnly } = callee.traits;
  const threads = step ? threadsOf(machine) : machine.threads;
  library.begin(callee, signature, site);
  const waits =
    threads !== null &&
    (step || !readsOnly || machine.executable.allowsRaces) &&
    mustWait(threads, callee.name, step ? () => (step as Describer)(library, ...values) : null);
  if (waits || (chooses?.(machine.surroundings) && !threads?.active && machine.stopsAtFork())) {
    library.running = false;
    frame.waiting = cons(
      { function: callee, signature, site, continuation: null, state: values, awaited: null },
      frame.waiting,
    );
    return TRANSFER;
  }
  const result = applyRestricting(machine, callee, signature, values);
  library.running = false;
  return result;
}

/** Goes on with the library function that the frame waits for. */
export function resumeLibrary(machine: Machine): void {
  const { library, threads } = machine;
  if (threads?.scheduling) {
    schedule(threads);
    if (!threads.granted) return;
  }
  const { frame } = machine;
  const { head, tail } = frame.waiting as NonNullable<Frame["waiting"]>;
  if (threads && head.continuation) {
    const { step } = head.continuation;
    library.begin(head.function, head.signature, head.site);
    const waits = mustWait(threads, head.function.name, step ? () => step(library, head.state as never) : null);
    library.running = false;
    if (waits) return;
  }
  const { result } = frame;
  frame.waiting = tail;
  frame.result = undefined;
  let value: Value | Transfer;
  if (head.continuation === null)
    value = callLibrary(machine, head.site, head.function, head.signature, head.state as Value[]);
  else {
    if (result === undefined && head.awaited) throw missingValue(`\`${head.awaited.name}\``, head.awaited);
    library.begin(head.function, head.signature, head.site);
    value = head.continuation.resume(library, head.state as never, result);
    library.running = false;
  }
  if (value !== TRANSFER) frame.result = value;
}

export class LibraryCall extends LibraryMemory implements Call {
  readonly target: Target;
  readonly types: BasicTypes;
  readonly dialect: Dialect;
  readonly surroundings: Surroundings;
  readonly variadic: Variadic;
  signature: FunctionType | null = null;
  private function!: LibraryFunction;
  private site!: CallSite;
  private primitives: Primitives | null = null;
  private readonly callbackSites = new WeakMap<FunctionType, CallSite>();

  constructor(machine: Machine) {
    super(machine);
    this.target = machine.target;
    this.types = machine.executable.types;
    this.dialect = machine.executable.program.dialect;
    this.surroundings = machine.surroundings;
    this.variadic = new Variadic(machine);
  }

  begin(callee: LibraryFunction, signature: FunctionType | null, site: CallSite): void {
    this.function = callee;
    this.name = callee.name;
    this.signature = signature;
    this.site = site;
    this.running = true;
    this.firstOwnSerial = this.machine.memory.nextSerial;
    this.machine.fuel -= 4;
  }

  get argumentTypes(): readonly Type[] {
    return this.site.argumentTypes;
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

  allows(id: UndefinedId): boolean {
    return this.machine.allows(id);
  }

  object(object: LibraryObject): Pointer {
    const pointer = this.machine.executable.pointerToLibraryObject(object);
    return object.storage === "thread" ? (this.machine.threads?.localOf(pointer) ?? pointer) : pointer;
  }

  get<Content>(cell: Cell<Content>): Content {
    return this.machine.cells.get(this.using(cell, false), cell.initial) as Content;
  }

  set<Content>(cell: Cell<Content>, content: Content): void {
    const { machine } = this;
    const name = this.using(cell, true);
    machine.cells = content === cell.initial ? machine.cells.delete(name) : machine.cells.set(name, content);
  }

  /** Records a use of a cell, and gives the name that its content is kept under. */
  private using({ name, perThread }: Cell<unknown>, writes: boolean): string {
    const { machine } = this;
    if (!perThread) machine.observeCell(name, writes);
    else if (machine.footprint !== null) machine.observeWhole(name, writes);
    return perThread && machine.threads?.current ? `${name} of thread ${machine.threads.current}` : name;
  }

  output(descriptor: 1 | 2, text: string): void {
    this.machine.output(descriptor, text);
  }

  warn(message: string): void {
    this.machine.driver.warn(message, this.location);
  }

  choose(count: number, meaning: (choice: number) => string): number {
    const { machine, location, name } = this;
    // Among threads, a state is stored at the next step anyway.
    const amongThreads = machine.threads?.active === true;
    if (machine.driver.forks && !amongThreads) machine.stop();
    const choice = machine[amongThreads ? "chooseMidStep" : "choose"](count, (taken) => [
      { message: `happens when \`${name}\` ${meaning(taken)}`, location },
    ]);
    if (machine.threads && /spuriously/.test(meaning(choice))) machine.driver.wasUnfair();
    return choice;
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
    const site =
      this.callbackSites.get(signature) ?? new CallSite(signature, signature.parameters ?? [], signature.returns);
    if (site.reached === null) this.callbackSites.set(signature, site);
    const awaited = signature.returns.kind === "void" || next.resultIsOptional ? null : symbol;
    this.suspend(next, state, awaited);
    const result = invoke(machine, site, symbol, values);
    if (result !== TRANSFER) frame.result = result;
    return TRANSFER;
  }

  mayHaveEffects(callee: Pointer): boolean {
    return this.machine.executable.effects.calleeMayWrite(functionAt(this.machine, callee, null));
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

  get threads(): Threading {
    this.primitives ??= new Primitives(this.machine.concurrency);
    threadsOf(this.machine);
    return this.primitives;
  }

  waiting<State>(continuation: Continuation<State>): readonly State[] {
    const states: State[] = [];
    for (let frame: Frame | null = this.machine.frame; frame; frame = frame.caller)
      for (let rest = frame.waiting; rest; rest = rest.tail)
        if (rest.head.continuation === continuation) states.push(rest.head.state as State);
    return states;
  }

  end(ending: Ending): Transfer {
    this.machine.end(ending);
    return TRANSFER;
  }
}
