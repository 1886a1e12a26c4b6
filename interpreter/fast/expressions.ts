/** Generates the code for a full expression: the order of its operations, its calls, and the records of what it touches. */

import type { Type } from "../../memory-model/types.js";
import { isCharacter, isScalar } from "../../memory-model/types.js";
import { Unset } from "../../memory-model/values.js";
import { enterFrame } from "../../semantics/dynamic/calls/calls.js";
import type { Operation } from "../../semantics/dynamic/code/operation.js";
import type { Instruction, Routine } from "../../semantics/dynamic/code/routine.js";
import { recordAccess } from "../../semantics/dynamic/expressions/sequencing.js";
import type { Machine } from "../../semantics/dynamic/machine/machine.js";
import { TRANSFER } from "../../semantics/library/interface.js";
import { mayBeginPromise } from "../reduction/effect-analysis.js";
import type { FastEngine } from "./engine.js";
import { asWhole, literal, type Operand, spell, type Whole, whole } from "./operands.js";
import { Overlaps } from "./overlaps.js";
import { arrayOf, type Source } from "./source.js";
import { tunedCode } from "./tuned.js";
import { acceptedSite, libraryCode } from "./tuned-library.js";
import { isRecordCopy, recordCopy } from "./tuned-memory.js";
import type { Stage } from "./walk.js";
import { takeOver } from "./walk.js";

/** Calls nest on the host's stack, and every frame at a multiple of this depth unwinds it. */
const HOST_DEPTH = 64;

/** Names a place where a frame can be taken up: the start of the instruction that has this root, or the end of this call. */
export function resumeKey({ id }: Operation, isInCall: boolean): number {
  return 2 * id + Number(isInCall);
}

/** The routine that a call always enters, if it is known by now that the arguments become its first slots unchanged. */
function plainCallee(call: Operation): Routine | null {
  const routine = acceptedSite(call)?.routine;
  return routine && !routine.symbol.type.variadic && routine.parameters.binders.every((binder) => !binder)
    ? routine
    : null;
}

function hasCall(operation: Operation): boolean {
  return operation.isCall || operation.operands.some(hasCall);
}

export class Expressions {
  /** The operands that wait for their operation, as on the stack of walk.ts. */
  private readonly stack: Operand[] = [];
  private overlaps: Overlaps | null = null;
  private lastKey = 0;

  constructor(
    private readonly engine: FastEngine,
    private readonly machine: Machine,
    private readonly source: Source,
    private readonly label: (key: number) => number,
  ) {}

  private tracks(operation: Operation): boolean {
    return this.engine.plan.tracks(operation);
  }

  /** Emits it, and returns an expression for its value if that is `wanted`. */
  fullExpression({ root, operations }: Instruction, wanted: boolean): string {
    this.source.releaseTemporaries();
    this.overlaps = Overlaps.among(this.source, this.engine.plan, operations);
    const value = this.operation(root);
    return wanted ? asWhole(this.source, value).text : "undefined";
  }

  /** Whether `endFullExpression` has anything to do for the one that was emitted last. */
  mustBeEnded(operations: readonly Operation[]): boolean {
    return operations.some((one) => (this.tracks(one) && !this.overlaps) || one.term?.kind === "temporary");
  }

  private operation(operation: Operation): Operand {
    const { source } = this;
    const { form, operands } = operation;
    if (form === "constant") return literal(source, operation.value);
    if (form === "sequence" || form === "list") {
      const values = operands.map((operand) => this.operation(operand));
      if (operation.meaning) source.line(`${source.byRule(operation, operation.meaning)};`);
      return form === "list" ? literal(source, undefined) : values[1];
    }
    if (form === "conditional") return this.conditional(operation);
    if (isRecordCopy(operation) && !hasCall(operation)) {
      const [to, from] = this.operands([operands[0], operands[1].operands[0]]);
      const read = (): unknown =>
        this.tracks(operands[1]) && this.touched(operands[1], from, literal(source, undefined));
      if (this.overlaps || !(this.tracks(operation) || this.tracks(operands[1]))) {
        const result = recordCopy(source, operation, to, from);
        read();
        if (this.tracks(operation)) this.touched(operation, to, result);
        return result;
      }
      return this.apply(operation, [to, this.apply(operands[1], [from])]);
    }
    const values = this.operands(operands);
    return form === "call" ? this.call(operation, values) : this.apply(operation, values);
  }

  /** An operand that must outlast a call is made whole. */
  private operands(operations: readonly Operation[]): Operand[] {
    const { source, stack } = this;
    const base = stack.length;
    const lastCall = operations.findLastIndex(hasCall);
    operations.forEach((operation, position) => {
      const value = this.operation(operation);
      stack.push(position < lastCall ? asWhole(source, value) : value);
    });
    return stack.splice(base);
  }

  private apply(operation: Operation, values: readonly Operand[]): Operand {
    const { source } = this;
    if (this.machine.executable.carriesUnset)
      source.unlessOrdinary = (value, type) => this.unlessOrdinary(value, type, operation, values, "next");
    const tuned = tunedCode(this.machine, source, operation, values);
    const result =
      tuned ??
      whole(source.bind(source.byRule(operation, operation.meaning, ...values.map((value) => spell(source, value)))));
    if (mayBeginPromise(operation)) source.renewOwner();
    if (this.tracks(operation)) this.touched(operation, values[0], result);
    return tuned || !operation.effect ? result : this.ordinary(operation, result as Whole);
  }

  /** Checks the value of an operation that the rules have made. */
  private ordinary(operation: Operation, value: Whole): Whole {
    const { term, use } = operation;
    if (this.machine.executable.carriesUnset && term && isScalar(term.type) && use !== "discarded")
      this.source.line(this.unlessOrdinary(value.text, term.type, operation, [value], "done"));
    return value;
  }

  /** See `Source.unlessOrdinary`. A byte that is only carried counts too, since its conversion may find it unset. */
  private unlessOrdinary(
    value: string,
    type: Type,
    operation: Operation,
    top: readonly Operand[],
    stage: Stage,
  ): string {
    const { source, engine, overlaps } = this;
    const isOdd = isCharacter(type)
      ? `typeof ${value} !== "number"`
      : `${value} === undefined || ${value} instanceof ${source.name(Unset)}`;
    const stack = source.call(arrayOf, ...[...this.stack, ...top].map((operand) => spell(source, operand)));
    const rest = source.call(takeOver, source.name(engine.plan), "m", source.name(operation), stack, `"${stage}"`);
    return `if (${isOdd}) { ${overlaps?.recording() ?? ""} ${rest}; return; }`;
  }

  private touched(operation: Operation, place: Operand, value: Operand): void {
    const { source, overlaps } = this;
    if (overlaps) overlaps.check(operation, place);
    else {
      const facts = [source.name(operation), spell(source, place), spell(source, value)];
      source.line(`${source.byRule(operation, recordAccess, ...facts)};`);
    }
  }

  /** The arms may hold calls, whose labels must stand directly in the `switch`; they are then reached by jumps. */
  private conditional({ operands: [condition, ...arms] }: Operation): Operand {
    const { source } = this;
    const test = spell(source, this.operation(condition));
    const result = source.temporary();
    const arm = (operation: Operation): void =>
      void source.line(`${result} = ${spell(source, this.operation(operation))};`);
    const [otherwise, end] = arms.some(hasCall) ? [this.label(--this.lastKey), this.label(--this.lastKey)] : [];
    source.line(end ? `if (${test} === 0) { at = ${otherwise}; continue dispatch; }` : `if (${test} !== 0) {`);
    arm(arms[0]);
    source.line(end ? `at = ${end}; continue dispatch; case ${otherwise}:` : "} else {");
    arm(arms[1]);
    source.line(end ? `case ${end}:` : "}");
    return whole(result);
  }

  /** The operands below the call's own are saved in the frame, since the function may return before it is over. */
  private call(operation: Operation, operands: readonly Operand[]): Operand {
    const { source } = this;
    const waiting = this.stack as Whole[];
    const values = operands.map((operand) => asWhole(source, operand).text);
    const resume = resumeKey(operation, true);
    source.line(`f.at = ${operation.id};`);
    if (waiting.some(({ constant }) => !constant))
      source.line(`f.saved = ${source.call(arrayOf, ...waiting.map(({ text }) => text))};`);
    else source.line(`f.saved = ${source.name(arrayOf(...waiting.map(({ constant }) => constant?.value)))};`);
    if (this.tracks(operation)) source.line("m.observer.callBegins();");
    const callee = plainCallee(operation);
    if (callee) this.enter(operation, callee, values);
    else {
      source.line(`if ((u = ${libraryCode(source, operation, values)}) === ${source.name(TRANSFER)}) return;`);
      source.line("f.result = u;");
    }
    source.line(`if (m.fuel <= 0) return; case ${this.label(resume)}:`);
    waiting.forEach(({ text, constant }, index) => {
      if (!constant) source.line(`${text} = f.saved[${index}];`);
    });
    source.line("f.saved = null;");
    if (this.tracks(operation)) source.line("m.observer.callEnds();");
    source.renewOwner();
    const result = source.bind(
      operation.complete
        ? `(u = f.result, f.result = undefined, ${source.call(operation.complete, "m", "u")})`
        : "f.result",
    );
    if (!operation.complete) source.line("f.result = undefined;");
    return this.ordinary(operation, whole(result));
  }

  /** Equivalent to `invoke`, and then to what `step` does until the frame is back where it was. */
  private enter(call: Operation, callee: Routine, values: readonly string[]): void {
    const { source } = this;
    const routine = source.name(callee);
    const slots = callee.blankSlots.map((_, slot) => values[slot] ?? "undefined");
    source.line(`${source.call(enterFrame, "m", routine, source.call(arrayOf, ...slots))};`);
    source.line(
      `if (m.fuel <= 2 || (f.depth & ${HOST_DEPTH - 1}) === 0 || (u = ${source.name(this.engine.compiled(callee))}.run) === null) return;`,
    );
    source.line(`m.fuel -= 2; u(m, m.frame); if (m.frame !== f || f.at !== ${call.id}) return;`);
  }
}
