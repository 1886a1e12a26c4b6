/** The `k`, `read` and `written` cells, and the choices at a fork, in the words of the source. */

import { itemsOf } from "../../memory-model/list.js";
import type { Note } from "../../memory-model/location.js";
import type { Type } from "../../memory-model/types.js";
import type { Value } from "../../memory-model/values.js";
import { describeBytes } from "../../semantics/catalogue/descriptions.js";
import { SCHEDULING } from "../../semantics/concurrency/scheduler.js";
import { LIBRARY_STEP } from "../../semantics/dynamic/calls/library-calls.js";
import type { AccessEffect, Operation } from "../../semantics/dynamic/code/operation.js";
import type { Control } from "../../semantics/dynamic/code/routine.js";
import type { Progress } from "../../semantics/dynamic/expressions/evaluation.js";
import { ruleOfMove } from "../../semantics/dynamic/expressions/evaluation.js";
import type { Touch } from "../../semantics/dynamic/expressions/sequencing.js";
import { isWrite } from "../../semantics/dynamic/expressions/sequencing.js";
import type { Move } from "../../semantics/dynamic/machine/driver.js";
import type { Frame } from "../../semantics/dynamic/machine/frame.js";
import type { Machine } from "../../semantics/dynamic/machine/machine.js";
import { conclusionOf } from "../../semantics/dynamic/statements/control.js";
import { isPlace } from "../../semantics/static/operands.js";
import type { Explanation } from "../report/alternatives.js";
import { isOfCode } from "../report/alternatives.js";
import type { Foresight, MadeChoice } from "./effects.js";
import { mayBeForgotten } from "./leaps/frames.js";
import { framesFrom } from "./memory.js";
import { branchesOf, stateOf } from "./orders.js";
import { type Replacement, type SourceText, sameSpan } from "./source-text.js";
import { Values } from "./values.js";
import type { AccessSets, ContinuationItem, ForkView, RedexView } from "./views.js";

const HOLE = "□";
/** The headers spell some functions so, but the user did not. */
const BUILTIN = "__builtin_";
const MOST_ALTERNATIVES = 32;
const MOST_CALLS = 16;
const LONGEST_VALUE = 24;

const AFTERWARDS: Readonly<Record<Control["kind"], string>> = {
  jump: `${HOLE};`,
  branch: `if (${HOLE}) …`,
  switch: `switch (${HOLE}) …`,
  "computed-jump": `goto *${HOLE};`,
  return: `return ${HOLE};`,
  yield: `({ … ${HOLE}; })`,
};

/** Null for an operation that finds an object, and so has no value that the user would know. */
function typeOfValue({ term }: Operation): Type | null {
  return term && !isPlace(term) ? term.type : null;
}

export class EvaluationViewer {
  private readonly values: Values;

  constructor(
    private readonly machine: Machine,
    /** The innermost frame of the thread that the next rule is in. */
    private readonly frame: Frame,
    private readonly text: SourceText,
  ) {
    this.values = new Values(machine.memory, machine.executable.target);
  }

  redex({ move, result, memory, scheduled, event }: Foresight): RedexView {
    const { frame } = this;
    if (scheduled !== null) {
      const location =
        event?.location ?? (frame.caller ? null : this.machine.threads?.all[scheduled].end) ?? frame.location;
      const rule = `thread ${scheduled} ${event?.action ?? "goes on"}`;
      return { rule, clause: SCHEDULING.clause, location, text: this.text.of(location), result: null };
    }
    const location = move?.operation.location ?? (frame.waiting ? frame.location : frame.instruction.root.location);
    const text = this.text.of(location);
    const resumed = frame.waiting && { ...LIBRARY_STEP, name: `go on with \`${frame.waiting.head.function.name}\`` };
    const { name: rule, clause } = move ? ruleOfMove(move) : (resumed ?? conclusionOf(frame.instruction));
    const type = move?.kind === "step" && result !== undefined && typeOfValue(move.operation);
    const value = type ? new Values(memory, this.machine.executable.target).ofValue(type, result).text : null;
    return { rule, clause, location, text, result: value };
  }

  private valueText(operation: Operation, value: Value): string | null {
    const type = typeOfValue(operation);
    if (!type || value === undefined) return null;
    const { text } = this.values.ofValue(type, value);
    return text.length > LONGEST_VALUE ? null : text;
  }

  /** The operands of `operation` that have been evaluated, and those of the others, as their values. */
  private evaluated(operation: Operation, progress: Progress | null, except: Operation | null): Replacement[] {
    return operation.operands.flatMap((operand): Replacement[] => {
      if (!progress || operand === except) return [];
      const state = stateOf(progress, operand);
      if (typeof state === "symbol") return this.evaluated(operand, progress, except);
      const text = mayBeForgotten(operand, state) ? null : this.valueText(operand, state);
      return text === null ? [] : [{ location: operand.location, text }];
    });
  }

  /** What waits for the redex, innermost first. */
  continuation(move: Move | null, hasEnded: boolean): ContinuationItem[] {
    return framesFrom(this.frame, MOST_CALLS).flatMap((frame, index) => {
      const isCalling = index > 0 || frame.waiting !== null || frame.progress === null || hasEnded;
      const items = this.around(frame, isCalling ? frame.operation : (move?.operation ?? null));
      const waiting = itemsOf(frame.waiting).map(
        ({ function: { name } }) => `the rest of ${name.replace(BUILTIN, "")}`,
      );
      const own = { function: frame.routine.symbol.name, location: frame.location };
      const rest = frame.instruction.control.kind === "return" ? [] : [{ ...own, text: `the rest of ${own.function}` }];
      return [...waiting.map((text) => ({ ...own, text })), ...items, ...rest];
    });
  }

  private around(frame: Frame, redex: Operation | null): ContinuationItem[] {
    if (!redex) return [];
    const { root, control } = frame.instruction;
    const items: ContinuationItem[] = [];
    const add = (text: string, { location }: Operation): number =>
      items.push({ function: frame.routine.symbol.name, text, location });
    for (let inner = redex; inner.parent; inner = inner.parent) {
      const outer = inner.parent;
      if (outer.form === "element" && outer.term?.kind === "local") add(`${outer.term.variable.name} = ${HOLE}`, outer);
      if (outer.form === "element" || sameSpan(inner.location, outer.location)) continue;
      const hole = { location: inner.location, text: HOLE };
      const text = this.text.of(outer.location, [hole, ...this.evaluated(outer, frame.progress, inner)]);
      if (text.includes(HOLE)) add(text, outer);
    }
    if (control.kind !== "jump") add(AFTERWARDS[control.kind], root);
    return items;
  }

  accesses(): AccessSets {
    const { touched, progress } = this.frame;
    const placeOf = ({ access }: Operation): string => this.text.of((access as AccessEffect).place.location);
    const noteOf = ({ operation, block, start, end }: Touch): Note => {
      const object = block && describeBytes(block, start >> 3, Math.ceil((end - start) / 8));
      const isNamed = object?.startsWith("`");
      return { message: object && isNamed ? object.slice(1, -1) : placeOf(operation), location: operation.location };
    };
    const touches = itemsOf(touched).reverse();
    const reads = ({ operation }: Touch): boolean =>
      operation.access?.kind === "read" || operation.term?.kind === "modify";
    return {
      read: touches.filter(reads).map(noteOf),
      written: touches.filter(isWrite).map(noteOf),
      pending: (progress?.stores ?? []).map(({ operation, operands }) => ({
        message: `${placeOf(operation)} ← ${this.valueText(operation, operands.at(-1)) ?? "…"}`,
        location: operation.location,
      })),
    };
  }

  fork({ count, taken, explain, moves, isWhole }: MadeChoice, orderMatters: boolean): ForkView {
    const branches = moves && branchesOf(moves);
    const alternatives = Array.from(
      { length: Math.min(count, MOST_ALTERNATIVES) },
      (_, index): ForkView["alternatives"][number] => {
        if (!moves || !branches) return this.choice(explain, index, count);
        // Of the way that it goes by itself, only the next move is certain.
        const { location } = index === taken && !isWhole ? moves[index].operation : branches[index];
        const verb = moves[index].kind === "store" ? "make the store of" : "evaluate";
        return { message: `${verb} \`${this.text.of(location)}\` first`, location };
      },
    );
    return { kind: moves ? "order" : "choice", matters: !moves || orderMatters, count, taken, alternatives };
  }

  /** A report says nothing of the alternative that needs no weak memory, so that takes its place from another. */
  private choice(explanation: Explanation, index: number, count: number): ForkView["alternatives"][number] {
    const told = explanation(index);
    const { location } = told ?? explanation((index + 1) % count) ?? this.frame;
    const subject = !told || isOfCode(told) ? `\`${this.text.of(location)}\`` : told.subject.replace(BUILTIN, "");
    const predicate = told?.predicate.replace(BUILTIN, "") ?? "goes as in a plain interleaving";
    return { message: `${subject} ${predicate}`, location, ...(told?.kind === "schedule" && { isOfThread: true }) };
  }
}
