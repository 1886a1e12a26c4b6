/**
 * The user's expressions. Each becomes a function that shares the variables of a frame, and runs by the ordinary rules
 * on a copy of the configuration, so that whatever it does leaves the execution alone.
 */

import { type Block, NOWHERE } from "../../memory-model/block.js";
import { Pointer } from "../../memory-model/pointer.js";
import { constantSize, isScalar, type Type } from "../../memory-model/types.js";
import type { Value } from "../../memory-model/values.js";
import { describeBlock } from "../../semantics/catalogue/descriptions.js";
import type { FunctionSymbol, Variable } from "../../semantics/core/program.js";
import type { Expression, Place, Statement } from "../../semantics/core/terms.js";
import { visitTerms } from "../../semantics/core/traverse.js";
import { flatten } from "../../semantics/dynamic/code/flattening.js";
import { Routine } from "../../semantics/dynamic/code/routine.js";
import type { Draft } from "../../semantics/dynamic/machine/draft.js";
import type { Frame } from "../../semantics/dynamic/machine/frame.js";
import { localsInScope } from "../../semantics/dynamic/statements/scopes.js";
import type { Context } from "../../semantics/static/context.js";
import { addressOf, isPlace, type Operand, toValue } from "../../semantics/static/operands.js";
import { typeName } from "../../semantics/static/type-names.js";
import type { Kept } from "./history.js";
import type { Subject } from "./subject.js";
import type { Site } from "./trial.js";
import { Trial } from "./trial.js";
import { Values } from "./values.js";
import { SteppingError, type ValueView } from "./views.js";

/** What an expression came to: an object as it lies in the memory of a trial, or else a value. */
interface Found {
  readonly trial: Trial;
  readonly type: Type;
  readonly object?: { readonly block: Block; readonly offset: number; readonly end: number };
  readonly value?: Value;
}

/** The operands of each `@` that stands outside all brackets and literals. */
function splitAtRepeats(text: string): string[] {
  const parts = [""];
  let depth = 0;
  for (const [piece] of text.matchAll(/"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|./gs)) {
    depth += "([{".includes(piece) ? 1 : ")]}".includes(piece) ? -1 : 0;
    if (piece === "@" && depth === 0) parts.push("");
    else parts[parts.length - 1] += piece;
  }
  return parts;
}

export type Shown = Omit<Found, "trial">;

export function viewOf(found: Found): ValueView {
  const { memory, executable } = found.trial.machine;
  return shownBy(new Values(memory, executable.target), found);
}

export function shownBy(values: Values, { type, object, value }: Shown): ValueView {
  return object ? values.ofObject(type, object.block, object.offset, object.end) : values.ofValue(type, value);
}

/** An object keeps the bytes that it has now, which are copied only if they are used. */
export function keptOf({ trial, type, object, value }: Found, { configuration }: Site): Kept {
  const rest = { firstOwn: configuration.memory.nextSerial, standIns: trial.standIns };
  if (!object) return { ...rest, type: type.kind === "void" ? null : type, value: () => value };
  const { block, offset, end } = object;
  const stride = type.kind === "array" && constantSize(type) === null && constantSize(type.element);
  const fixed = type.kind === "array" && stride ? { ...type, length: Math.floor((end - offset) / stride) } : type;
  const size = constantSize(fixed);
  const memory = trial.machine.memory.snapshot();
  const load = (): Value =>
    isScalar(fixed) ? memory.loadScalar(block, offset, fixed, null) : memory.load(block, offset, size ?? 0);
  return { ...rest, type: size === null ? null : fixed, value: load };
}

export class Query {
  /** The variables of the frame that it mentions. */
  readonly variables = new Set<Variable>();
  private readonly type: Type;
  /** gdb's `first@count`: an array that starts at an object. */
  private readonly counts: readonly Query[];
  private readonly recalled: ReadonlyMap<Variable, Kept>;
  private readonly operand: Operand;
  /** For an object in memory, which is then shown as it is, whether or not reading it would be defined. */
  private readonly address: Routine | null;
  private readonly value: { readonly routine: Routine; readonly type: Type };

  constructor(
    private readonly subject: Subject,
    text: string,
    frame: Frame,
    history: readonly Kept[],
  ) {
    const [first, ...counts] = splitAtRepeats(text);
    const { names, executable } = subject;
    const translated = names.translate(
      first,
      frame,
      executable.program,
      history,
      (cx, operand, variables, recalled) => {
        const routineOf = (result: Expression): Routine => this.routineOf(cx, frame, result, variables);
        const isObject = isPlace(operand) && operand.type.kind !== "function" && operand.kind !== "temporary";
        const hasAddress = isObject && !(operand.kind === "member" && operand.member.bitField);
        const value = toValue(cx, operand);
        const routine = routineOf(value);
        return {
          operand,
          recalled,
          address: hasAddress ? routineOf(addressOf(cx, operand)) : null,
          routine,
          type: value.type,
        };
      },
    );
    this.operand = translated.operand;
    this.type = this.operand.type;
    this.address = translated.address;
    this.value = translated;
    this.recalled = translated.recalled;
    this.counts = counts.map((count) => new Query(subject, count, frame, history));
    for (const { variables } of this.counts) for (const variable of variables) this.variables.add(variable);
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

  /** Whether its value may depend on more than variables and memory. */
  get hasCalls(): boolean {
    return this.value.routine.operations.some(({ isCall }) => isCall) || this.counts.some(({ hasCalls }) => hasCalls);
  }

  isInScope(frame: Frame): boolean {
    const live = new Set(localsInScope(frame).map(({ variable }) => variable));
    return [...this.variables].every((variable) => live.has(variable));
  }

  /** `scratch` is a machine that nothing else needs. */
  evaluate(scratch: Draft, site: Site): ValueView {
    return viewOf(this.find(scratch, site));
  }

  find(scratch: Draft, site: Site): Found {
    if (this.counts.length > 0) return this.locate(scratch, site);
    const { operand, type } = this;
    const { frame } = site;
    const trial = new Trial(scratch, site);
    const local = operand.kind === "local" && frame.routine.locals.get(operand.variable);
    if (local) {
      if (!local.origin) return { trial, type, value: frame.slots[local.slot] };
      const block = (frame.slots[local.slot] as Pointer | undefined)?.block;
      return {
        trial,
        type,
        ...(block && scratch.memory.isAlive(block) && { object: { block, offset: 0, end: block.size } }),
      };
    }
    const pointer = this.address && (trial.run(this.address, this.recalled).value as Pointer | undefined);
    if (pointer && scratch.memory.isAlive(pointer.block) && pointer.offset >= pointer.low) {
      const { block, offset, high } = pointer;
      const end = type.kind === "record" ? block.size : high;
      if (offset + (constantSize(type) ?? 0) <= high) return { trial, type, object: { block, offset, end } };
    }
    return this.valueIn(scratch, site);
  }

  /** Its type. Only the counts of `@` are evaluated. */
  typeIn(scratch: Draft, site: Site): Type {
    return this.counts.reduce((element: Type, count): Type => {
      const { type, value } = count.valueIn(scratch, site);
      if (type.kind !== "integer" || !(Number(value) > 0))
        throw new SteppingError("what follows `@` must be a positive integer");
      return { kind: "array", element, length: Number(value), qualifiers: 0 };
    }, this.type);
  }

  /** The object that it designates, which may reach as far as its block does. */
  locate(scratch: Draft, site: Site): Found & Required<Pick<Found, "object">> {
    const type = this.typeIn(scratch, site);
    if (!this.address) throw new SteppingError("this is no object that has an address, such as `*p` or `a[0]`");
    const { trial, pointer } = this.pointerFrom(this.address, scratch, site);
    const { block, offset } = pointer;
    const end = offset + (constantSize(type) ?? pointer.high - offset);
    if (offset >= 0 && end <= block.size) return { trial, type, object: { block, offset, end } };
    throw new SteppingError(
      `that would be bytes ${offset} to ${end - 1} of ${describeBlock(block)}, which has ${block.size}`,
    );
  }

  /** Its value, which must be a pointer into a live block. */
  pointerIn(scratch: Draft, site: Site): Pointer {
    if (this.counts.length > 0) {
      const { block, offset } = this.locate(scratch, site).object;
      return Pointer.to(block).plus(offset);
    }
    if (this.value.type.kind !== "pointer")
      throw new SteppingError("a pointer is needed, such as `&n`: an object has no number for an address");
    return this.pointerFrom(this.value.routine, scratch, site).pointer;
  }

  private pointerFrom(routine: Routine, scratch: Draft, site: Site): { trial: Trial; pointer: Pointer } {
    const { trial, value: pointer } = this.valueIn(scratch, site, routine);
    if (!(pointer instanceof Pointer) || pointer.block === NOWHERE) throw new SteppingError("that points to no object");
    if (scratch.memory.isAlive(pointer.block)) return { trial, pointer };
    throw new SteppingError(`the lifetime of ${describeBlock(pointer.block)} has ended`);
  }

  /** Whether it compares unequal to 0. */
  holds(scratch: Draft, site: Site): boolean {
    if (!isScalar(this.value.type) || this.counts.length > 0)
      throw new SteppingError(`a condition cannot have type \`${typeName(this.typeIn(scratch, site))}\``);
    const { value } = this.valueIn(scratch, site);
    return value instanceof Pointer ? !value.isNull : value !== 0;
  }

  private valueIn(scratch: Draft, site: Site, routine = this.value.routine): Found {
    const trial = new Trial(scratch, site);
    const { value, problem } = trial.run(routine, this.recalled);
    if (problem) throw new SteppingError(problem);
    return { trial, type: this.value.type, value };
  }
}
