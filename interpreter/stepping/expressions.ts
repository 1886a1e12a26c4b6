/**
 * The user's expressions. Each becomes a function that shares the variables of a frame, and runs by the ordinary rules
 * on a copy of the configuration, so that whatever it does leaves the execution alone.
 */
import { Pointer } from "../../memory-model/pointer.js";
import { constantSize, isScalar, type Type } from "../../memory-model/types.js";
import type { Value } from "../../memory-model/values.js";
import type { FunctionSymbol, Variable } from "../../semantics/core/program.js";
import type { Expression, Place, Statement } from "../../semantics/core/terms.js";
import { visitTerms } from "../../semantics/core/traverse.js";
import { flatten } from "../../semantics/dynamic/code/flattening.js";
import { Routine } from "../../semantics/dynamic/code/routine.js";
import type { Configuration } from "../../semantics/dynamic/machine/configuration.js";
import type { Draft } from "../../semantics/dynamic/machine/draft.js";
import { Frame } from "../../semantics/dynamic/machine/frame.js";
import { store } from "../../semantics/dynamic/objects/access.js";
import { allocateObject } from "../../semantics/dynamic/objects/lifetimes.js";
import { initializingAccess } from "../../semantics/dynamic/statements/initialization.js";
import { localsInScope } from "../../semantics/dynamic/statements/scopes.js";
import type { Context } from "../../semantics/static/context.js";
import { addressOf, isPlace, type Operand, toValue } from "../../semantics/static/operands.js";
import { typeName } from "../../semantics/static/type-names.js";
import { step } from "../../semantics/step.js";
import { MemoryViewer } from "./memory.js";
import type { Subject } from "./subject.js";
import { Values } from "./values.js";
import { SteppingError, type ValueView } from "./views.js";

/** A frame of a published configuration. */
export interface Site {
  readonly configuration: Configuration;
  readonly thread: number;
  readonly frame: Frame;
}

const MOST_STEPS = 2_000_000;

export class Query {
  /** The variables of the frame that it mentions. */
  readonly variables = new Set<Variable>();
  readonly type: Type;
  private readonly operand: Operand;
  /** For an object in memory, which is then shown as it is, whether or not reading it would be defined. */
  private readonly address: Routine | null;
  private readonly value: { readonly routine: Routine; readonly type: Type };

  constructor(
    private readonly subject: Subject,
    text: string,
    frame: Frame,
  ) {
    const { names, executable } = subject;
    const translated = names.translate(text, frame, executable.program, (cx, operand, variables) => {
      const routineOf = (result: Expression): Routine => this.routineOf(cx, frame, result, variables);
      const isObject = isPlace(operand) && operand.type.kind !== "function" && operand.kind !== "temporary";
      const hasAddress = isObject && !(operand.kind === "member" && operand.member.bitField);
      const value = toValue(cx, operand);
      const routine = routineOf(value);
      return { operand, address: hasAddress ? routineOf(addressOf(cx, operand)) : null, routine, type: value.type };
    });
    this.operand = translated.operand;
    this.type = this.operand.type;
    this.address = translated.address;
    this.value = translated;
    visitTerms([this.operand], (term) => {
      if (term.kind === "local" && frame.routine.locals.has(term.variable)) this.variables.add(term.variable);
    });
  }

  private routineOf(cx: Context, frame: Frame, value: Expression, variables: readonly Variable[]): Routine {
    const { location } = value;
    // Taking its address, in code that is never reached, keeps in memory each variable that the frame has there.
    const pinned = [...frame.routine.locals.values()].flatMap(({ variable, origin }): Statement[] => {
      const place: Place = { kind: "local", variable, type: variable.type, location };
      return origin ? [{ kind: "evaluate", expression: addressOf(cx, place), location }] : [];
    });
    const body: Statement = {
      kind: "block",
      variables: [],
      body: [{ kind: "return", value, location }, ...pinned],
      location,
    };
    const definition = { parameters: [], oldStyle: false, body, variables, end: location };
    const type = { kind: "function", returns: value.type, parameters: [], variadic: false, qualifiers: 0 } as const;
    const symbol: FunctionSymbol = {
      name: "the expression",
      type,
      definition,
      definedBy: "program",
      noreturn: false,
      unit: cx.unit,
      location,
    };
    const routine = new Routine(-1, symbol);
    flatten(this.subject.executable, routine, definition);
    return routine;
  }

  isInScope(frame: Frame): boolean {
    const live = new Set(localsInScope(frame).map(({ variable }) => variable));
    return [...this.variables].every((variable) => live.has(variable));
  }

  /** `scratch` is a machine that nothing else needs. */
  evaluate(scratch: Draft, site: Site): ValueView {
    const { operand, type } = this;
    const { configuration, frame } = site;
    const local = operand.kind === "local" && frame.routine.locals.get(operand.variable);
    if (local) {
      scratch.load(configuration);
      return new MemoryViewer(scratch).variable(frame, local);
    }
    if (this.address) {
      const pointer = this.run(this.address, scratch, site).value as Pointer | undefined;
      const isThere = pointer && scratch.memory.isAlive(pointer.block) && pointer.offset >= pointer.low;
      if (isThere && pointer.offset + (constantSize(type) ?? 0) <= pointer.high) {
        const end = type.kind === "record" ? pointer.block.size : pointer.high;
        return new Values(scratch.memory, scratch.executable.target).ofObject(type, pointer.block, pointer.offset, end);
      }
    }
    const value = this.valueIn(scratch, site);
    return new Values(scratch.memory, scratch.executable.target).ofValue(this.value.type, value);
  }

  /** Whether it compares unequal to 0. */
  holds(scratch: Draft, site: Site): boolean {
    if (!isScalar(this.value.type)) throw new SteppingError(`a condition cannot have type \`${typeName(this.type)}\``);
    const value = this.valueIn(scratch, site);
    return value instanceof Pointer ? !value.isNull : value !== 0;
  }

  private valueIn(scratch: Draft, site: Site): Value {
    const { value, problem } = this.run(this.value.routine, scratch, site);
    if (problem) throw new SteppingError(problem);
    return value;
  }

  private run(routine: Routine, machine: Draft, site: Site): { value?: Value; problem?: string } {
    const { configuration, thread, frame } = site;
    machine.load({ ...configuration, restrictions: null, ending: null });
    if (machine.threads) {
      // It runs as that thread, with the others standing still, so that nothing it does can race.
      Object.assign(machine.threads, { current: thread, active: false });
      Object.assign(machine.threads.thread, { state: "running", pending: null, asleepOn: null, buffer: [] });
    }
    const caller = frame.copyFor(machine.owner);
    const slots = routine.blankSlots.slice();
    for (const { variable, slot, origin, size } of routine.locals.values()) {
      const own = frame.routine.locals.get(variable);
      const value = own && frame.slots[own.slot];
      slots[slot] = value;
      if (!origin || own?.origin || size === null) continue;
      const pointer = Pointer.to(allocateObject(machine, size, origin, false));
      slots[slot] = pointer;
      if (value !== undefined)
        store(machine, initializingAccess(machine.executable, variable.type, null, origin), pointer, value);
    }
    machine.frame = new Frame(caller.owner, routine, caller, caller.depth + 1, slots);
    for (let steps = 0; !machine.ending && machine.frame.depth > caller.depth; steps++) {
      if (steps === MOST_STEPS) return { problem: `the expression has no value after ${MOST_STEPS} steps` };
      if (machine.threads?.scheduling) return { problem: "the expression would have to wait for another thread" };
      step(machine);
    }
    const cause = machine.ending;
    if (!cause) return { value: machine.frame.result };
    if (cause.kind === "undefined") return { problem: `undefined behaviour: ${cause.behaviour.message}` };
    return { problem: cause.kind === "incomplete" ? cause.reason.message : "the expression would end the program" };
  }
}
