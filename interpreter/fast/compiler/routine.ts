/**
 * The function for a routine. It starts with a block for each of its labels, so a jump forwards is a branch; a jump
 * backwards, and an entry from the host, go through one table. It counts steps exactly as `step` and walk.ts do.
 */

import type { Control, Instruction, Routine, Scope } from "../../../semantics/dynamic/code/routine.js";
import { targetsOf } from "../../../semantics/dynamic/code/routine.js";
import { jump } from "../../../semantics/dynamic/statements/control.js";
import { ARRAY_DECLARATION } from "../../../semantics/dynamic/statements/initialization.js";
import { changeScope, scopesBetween } from "../../../semantics/dynamic/statements/scopes.js";
import { isNumberOf } from "../arena/cells.js";
import { Global, Header, Held, RESULT_PLANES, STACK, STACK_BYTES, Stop } from "../arena/layout.js";
import type { Entrance } from "../host/runner.js";
import { callingByRule, stopping } from "../library/calling.js";
import { global, named, setGlobal } from "../runtime/pieces.js";
import { heldAs } from "../runtime/values.js";
import { costOfJump, isStepped, LONGEST_JUMP, resumeKey } from "../walk.js";
import * as w from "../wasm/code.js";
import { type Assembly, type Operand, UNSUITED } from "./assembly.js";
import { Expressions } from "./expressions.js";
import { Objects } from "./objects.js";
import { Scopes } from "./scopes.js";
import { selecting } from "./selection.js";

const MOST_OPERATIONS = 2000;
/** Each call keeps the values of those before it, so the code grows as the square of their number. */
const MOST_CALLS = 64;

export class RoutineCompiler {
  /** By `resumeKey`. */
  readonly entrances = new Map<number, Entrance>();
  private readonly labels = new Map<number, w.Label>();
  /** Where the function goes for each value of `goal`. The first, for a call, is not among them. */
  private readonly goals: w.Label[] = [];
  private readonly goalNumbers = new Map<w.Label, number>();
  private readonly starts = new Map<number, number>();
  /** The code that the computed jumps from within a scope share. */
  private readonly dispatchers = new Map<Scope, w.Label>();
  /** Whether the instruction that was emitted last runs on into the next. */
  private fallsThrough = false;
  private readonly again = new w.Label();
  private readonly paused = new w.Label();
  private readonly stopped = new w.Label();
  private readonly expressions: Expressions;
  private readonly scopes: Scopes;
  private readonly fuel: w.Local;
  /** For a computed jump: its instruction, and the offset of its label. */
  private readonly origin: w.Local;
  private readonly offset: w.Local;

  constructor(
    private readonly assembly: Assembly,
    private readonly routine: Routine,
    /** Whether an instruction is to have code. One that has none stops the code, for walk.ts to go on. */
    private readonly isWanted: (index: number) => boolean,
    private readonly site: w.Local,
    private readonly goal: w.Local,
  ) {
    this.expressions = new Expressions(assembly, this.stopped, (call, label, point) =>
      this.entrances.set(resumeKey(call, true), { label: this.goalOf(label), point }),
    );
    this.scopes = new Scopes(assembly);
    [this.fuel, this.origin, this.offset] = assembly.locals.several(3);
  }

  private goalOf(label: w.Label): number {
    if (!this.goalNumbers.has(label)) this.goalNumbers.set(label, this.goals.push(label));
    return this.goalNumbers.get(label) as number;
  }

  private labelOf(index: number): w.Label {
    if (!this.labels.has(index)) this.labels.set(index, new w.Label());
    return this.labels.get(index) as w.Label;
  }

  private startOf(index: number): number {
    const { assembly } = this;
    assembly.spots = [];
    if (!this.starts.has(index)) this.starts.set(index, assembly.point(this.routine.instructions[index].root, "start"));
    return this.starts.get(index) as number;
  }

  /** The instructions at which walk.ts can stop: the first, those that are jumped back to, and those that follow a stepped one. */
  private entries(): Set<number> {
    const { routine, assembly } = this;
    const entries = new Set([0]);
    const isComputed = routine.instructions.some(({ control }) => control.kind === "computed-jump");
    if (isComputed)
      for (const { target } of assembly.machine.executable.takenLabelsOf(routine).labels) entries.add(target);
    routine.instructions.forEach((instruction, index) => {
      if (instruction.control.kind === "computed-jump") return;
      const stops = isStepped(assembly.plan, instruction);
      for (const target of targetsOf(routine, instruction)) if (stops || target <= index) entries.add(target);
    });
    return entries;
  }

  compile(): w.Code {
    const { assembly, routine, goal } = this;
    const { frame, depth, next, code, placed } = assembly;
    const entries = this.entries();
    const first = this.goalOf(this.labelOf(0));
    this.prologue();
    const prologue = code.splice(0);
    let isReached = false;
    routine.instructions.forEach((instruction, index) => {
      const isWanted = this.isWanted(index);
      if (entries.has(index)) {
        const entrance = { label: this.goalOf(this.labelOf(index)), point: this.startOf(index) };
        if (isWanted) this.entrances.set(resumeKey(instruction.root, false), entrance);
      }
      if (this.labels.has(index)) assembly.place(this.labelOf(index));
      else if (!isReached) return;
      isReached = isWanted && this.attempt(instruction, index);
      if (isReached) isReached = this.fallsThrough;
      else assembly.emit(assembly.passing(this.startOf(index)), w.br(assembly.declining));
    });
    for (const [scope, label] of this.dispatchers) this.dispatcher(scope, label);
    // The host's own frame grows with the variables, and this keeps the two stacks in step.
    const size = (Math.max(assembly.frameSize, 2 * assembly.locals.types.length) + 15) & ~15;
    const table = [w.brIf(this.labelOf(0), w.eq(goal, first)), w.brTable([this.goals[0], ...this.goals], goal)];
    const loop = [w.openLoop(this.again), placed.toReversed().map(w.openBlock), table, code, w.END, w.UNREACHABLE];
    return [
      [this.stopped, this.paused, assembly.declining].map(w.openBlock),
      w.set(next, w.add(frame, size)),
      w.when(w.not(goal), [prologue, w.set(goal, first)], w.increase(depth, 1)),
      [loop, w.END, stopping(Stop.declined), w.END, setGlobal(Global.fuel, this.fuel), stopping(Stop.paused), w.END, 1],
    ];
  }

  /** Equivalent to `invoke`, for a call that the rule has accepted. */
  private prologue(): void {
    const { assembly, routine } = this;
    const { frame, depth, runner } = assembly;
    assembly.begin(routine.instructions[0]);
    const binding = this.scopes.binding(routine);
    const byRule = w.yields(callingByRule(frame, this.site));
    if (!binding) return void assembly.emit(byRule);
    const isTooDeep = w.or(
      w.gt(depth, global(runner.callees.entryOf(routine).deepest >>> 0)),
      w.gt(frame, STACK + STACK_BYTES),
    );
    assembly.emit(
      w.when(w.or(isTooDeep, binding.isOdd), byRule),
      w.increase(depth, 1),
      w.store(frame, Header.caller, global(Global.frame)),
      w.store(frame, Header.isShared, 0),
      assembly.passing(this.startOf(0)),
      setGlobal(Global.frame, frame),
    );
    binding.bind();
    assembly.emit(this.paying(0, null));
  }

  /** Spends some fuel, and then one step more unless there is none left. */
  private paying(steps: w.Code, point: w.Code): w.Code {
    const { fuel } = this;
    const isOut = w.le(w.tee(fuel, steps === 0 ? global(Global.fuel) : w.sub(global(Global.fuel), steps)), 0);
    return [
      point === null ? w.brIf(this.paused, isOut) : w.when(isOut, [point, w.br(this.paused)]),
      setGlobal(Global.fuel, w.sub(fuel, 1)),
    ];
  }

  /** Says whether it has emitted the instruction. */
  private attempt(instruction: Instruction, index: number): boolean {
    const { assembly, routine } = this;
    const { operations, control, scope } = instruction;
    const { noreturn, nonnull } = routine.symbol;
    const targets = control.kind === "computed-jump" ? [] : targetsOf(routine, instruction);
    const suspends = (to: Scope | null): boolean => scopesBetween(scope, to).left.some((left) => left.suspends);
    const isOdd =
      control.kind === "yield" ||
      (control.kind === "return" && (noreturn || nonnull?.result || suspends(null))) ||
      targets.some(
        (target) => routine.instructions[target].scope !== scope && suspends(routine.instructions[target].scope),
      );
    if (
      isOdd ||
      operations.length > MOST_OPERATIONS ||
      operations.filter(({ form }) => form === "call").length > MOST_CALLS ||
      instruction.root.rule === ARRAY_DECLARATION ||
      isStepped(assembly.plan, instruction)
    )
      return false;
    const [codeBefore, placedBefore] = [assembly.code.length, assembly.placed.length];
    try {
      this.instruction(instruction, index);
      return true;
    } catch (thrown) {
      if (thrown !== UNSUITED) throw thrown;
      // The labels of its calls stay, and lead nowhere.
      assembly.code.length = codeBefore;
      for (const _ of assembly.placed.slice(placedBefore)) assembly.code.push(w.END);
      for (const operation of operations) this.entrances.delete(resumeKey(operation, true));
      return false;
    }
  }

  private instruction(instruction: Instruction, index: number): void {
    const { assembly, expressions } = this;
    const { root, control, scope } = instruction;
    assembly.begin(instruction);
    this.fallsThrough = false;
    const isIdle =
      root.form === "constant" && control.kind === "jump" && this.routine.instructions[control.target].scope === scope;
    if (!isIdle) assembly.emit(assembly.passing(this.startOf(index)));
    const value = expressions.fullExpression(instruction, control.kind !== "jump");
    const ending = (): void => expressions.end(instruction);
    if (control.kind === "return") return void this.leave(value, scope, ending);
    if (control.kind === "computed-jump") return void this.computedJump(index, value, ending);
    if (control.kind === "switch") return void this.select(index, control, value, ending);
    const truth = control.kind === "branch" ? expressions.truthOf(value) : null;
    ending();
    if (control.kind === "branch") assembly.emit(w.when(w.not(truth), this.jumping(index, control.whenFalse, false)));
    const target =
      control.kind === "branch" ? control.whenTrue : (control as Extract<Control, { kind: "jump" }>).target;
    this.fallsThrough = target === index + 1;
    assembly.emit(this.jumping(index, target, this.fallsThrough));
  }

  /** A jump backwards pays for the instructions that it passes, and is where a loop can be stopped. */
  private jumping(from: number, target: number, isNext: boolean): w.Code {
    const [here, there] = [from, target].map((index) => this.routine.instructions[index].scope);
    const change =
      here === there
        ? null
        : Scopes.arePlain(here, there)
          ? this.scopes.change(here, there)
          : this.assembly.doing("unsettling", (machine) => jump(machine, target));
    if (target > from) return [change, isNext ? null : w.br(this.labelOf(target))];
    return [
      change,
      this.paying(costOfJump(from, target), this.assembly.passing(this.startOf(target))),
      this.goingTo(target),
    ];
  }

  private goingTo(target: number): w.Code {
    return [w.set(this.goal, this.goalOf(this.labelOf(target))), w.br(this.again)];
  }

  private leave(given: Operand, scope: Scope, ending: () => void): void {
    const { assembly } = this;
    const { frame } = assembly;
    const isNothing = given.held === null && given.value === undefined;
    const held = isNothing ? Held.nothing : heldAs(this.routine.symbol.type.returns);
    let value = assembly.bind(held, ...assembly.as(given, held));
    if (held === Held.record) value = new Objects(assembly, null).keep(value, RESULT_PLANES);
    ending();
    if (Scopes.arePlain(scope, null)) assembly.emit(this.scopes.change(scope, null));
    else assembly.emit(assembly.doing("unsettling", (machine) => changeScope(machine, scope, null)));
    assembly.emit(
      assembly.toCell(0, Global.result, value),
      setGlobal(Global.frame, w.load(frame, Header.caller)),
      w.when(w.le(w.tee(this.fuel, global(Global.fuel)), 0), stopping(Stop.returned)),
      setGlobal(Global.fuel, w.sub(this.fuel, 1)),
      w.yields(0),
    );
  }

  private select(
    index: number,
    { cases, otherwise }: Extract<Control, { kind: "switch" }>,
    given: Operand,
    ending: () => void,
  ): void {
    const { assembly } = this;
    const held = given.held === Held.uint64 || cases.some(({ high }) => high >= 2n ** 63n) ? Held.uint64 : Held.int64;
    // The value may have been widened to 128 bits with no change in how it is held.
    if (!cases.every(({ low, high }) => isNumberOf(held, BigInt(low)) && isNumberOf(held, BigInt(high))))
      throw UNSUITED;
    const value = assembly.once(assembly.as(given, held)[0], w.I64);
    if (held === Held.uint64 && given.held !== held) assembly.declineIf(w.i64.lt(value, 0n));
    ending();
    const stubs = new Map([otherwise, ...cases.map(({ target }) => target)].map((target) => [target, new w.Label()]));
    const stubOf = (target: number): w.Label => stubs.get(target) as w.Label;
    assembly.emit(selecting(cases, value, held === Held.int64, stubOf, stubOf(otherwise)));
    for (const [target, stub] of stubs) {
      assembly.place(stub);
      assembly.emit(this.jumping(index, target, false));
    }
  }

  /** It leaves the scopes that no label is in. The rest is the same for all the jumps that get as far. */
  private computedJump(index: number, given: Operand, ending: () => void): void {
    const { assembly, routine } = this;
    const { start, labels } = assembly.machine.executable.takenLabelsOf(routine);
    const { scope } = routine.instructions[index];
    const scopes = labels.map(({ target }) => routine.instructions[target].scope);
    let common = scope;
    while (common.parent && !scopes.some((inner) => scopesBetween(common, inner).left.length === 0))
      common = common.parent;
    if (
      labels.length === 0 ||
      !Scopes.arePlain(scope, common) ||
      !scopes.every((inner) => Scopes.arePlain(common, inner))
    )
      throw UNSUITED;
    const [reference, offset] = assembly.bind(Held.pointer, ...assembly.as(given, Held.pointer)).parts;
    const isOwn = new Uint8Array(labels[labels.length - 1].offset + 1);
    for (const label of labels) isOwn[label.offset] = 1;
    const table = assembly.siteOf(routine.instructions[index].control, () => assembly.runner.arena.constants(isOwn));
    assembly.declineIf(
      w.or(
        w.ne(named(reference), assembly.as({ held: null, value: start }, Held.pointer)[0]),
        w.geU(offset, isOwn.length),
      ),
    );
    assembly.declineIf(w.not(w.load8(w.add(offset, table))));
    ending();
    if (!this.dispatchers.has(common)) this.dispatchers.set(common, new w.Label());
    assembly.emit(
      this.scopes.change(scope, common),
      w.set(this.origin, index),
      w.set(this.offset, offset),
      w.br(this.dispatchers.get(common) as w.Label),
    );
  }

  private dispatcher(scope: Scope, label: w.Label): void {
    const { assembly, routine, origin } = this;
    const { labels } = assembly.machine.executable.takenLabelsOf(routine);
    const stubs = labels.map(() => new w.Label());
    const table = new Array<w.Label>(labels[labels.length - 1].offset + 1).fill(stubs[0]);
    for (const [index, { offset }] of labels.entries()) table[offset] = stubs[index];
    assembly.place(label);
    assembly.emit(w.brTable(table, this.offset));
    for (const [index, { target }] of labels.entries()) {
      assembly.place(stubs[index]);
      const paying = w.when(
        w.ge(origin, target),
        this.paying(
          w.select(w.lt(origin, target + LONGEST_JUMP), w.sub(origin, target), LONGEST_JUMP),
          assembly.passing(this.startOf(target)),
        ),
      );
      assembly.emit(this.scopes.change(scope, routine.instructions[target].scope), paying, this.goingTo(target));
    }
  }
}
