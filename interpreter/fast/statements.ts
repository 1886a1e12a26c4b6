/**
 * Generates the function for a region. It is a `switch` over the places where the region can be entered; between two
 * of them, jumps forwards break out of blocks, and an innermost loop is a loop of the host.
 */

import { returnFromCall } from "../../semantics/dynamic/calls/calls.js";
import type { Control, Instruction, Routine, Scope } from "../../semantics/dynamic/code/routine.js";
import type { Frame } from "../../semantics/dynamic/machine/frame.js";
import type { Machine } from "../../semantics/dynamic/machine/machine.js";
import { mayPromise } from "../../semantics/dynamic/objects/restricted-pointers.js";
import { conclude, selectCase } from "../../semantics/dynamic/statements/control.js";
import { endFullExpression, enterScope, leaveScope, scopesBetween } from "../../semantics/dynamic/statements/scopes.js";
import type { Engine } from "../../semantics/step.js";
import type { OrderPlan } from "../reduction/order-plan.js";
import type { FastEngine } from "./engine.js";
import { Expressions, resumeKey } from "./expressions.js";
import { entriesOf, interrupts, isWalked, type Region, smallLoopsOf } from "./regions.js";
import { Source } from "./source.js";
import { walk } from "./walk.js";

export function generateRegion(engine: FastEngine, machine: Machine, routine: Routine, region: Region): Engine {
  return new Statements(engine, machine, routine, region).generate();
}

/** All the stops of a region share one call of this, so that the host has seen it before it optimizes. */
function stopAt(frame: Frame, instruction: number): void {
  frame.at = frame.routine.instructions[instruction].root.id;
}

/** Whether `leaveScope` has anything to do. */
function needsLeaving(scope: Scope): boolean {
  return scope.suspends || scope.locals.some((local) => local.origin !== null || mayPromise(local));
}

/** Instructions with no label among them, after the line `line`. */
interface Stretch {
  readonly line: number;
  /** The instruction that it starts with, if that is an entry. */
  readonly head: number;
  loops: boolean;
  /** The instructions further on that jumps have been made to. */
  readonly awaited: Set<number>;
}

class Statements {
  private readonly source: Source;
  private readonly entries: Set<number>;
  /** The labels of the `switch` are dense, so that the host uses a table. They are kept by `resumeKey`, or by a negative key. */
  private readonly labels = new Map<number, number>();
  private readonly expressions: Expressions;
  private stretch: Stretch | null = null;

  private readonly plan: OrderPlan;

  constructor(
    engine: FastEngine,
    machine: Machine,
    private readonly routine: Routine,
    private readonly region: Region,
  ) {
    this.source = new Source(machine.executable.target);
    this.plan = engine.plan;
    this.entries = entriesOf(this.plan, routine, region);
    this.expressions = new Expressions(engine, machine, this.source, (key) => this.label(key));
  }

  private label(key: number): number {
    if (!this.labels.has(key)) this.labels.set(key, this.labels.size + 1);
    return this.labels.get(key) as number;
  }

  private labelOf(instruction: number): number {
    return this.label(resumeKey(this.routine.instructions[instruction].root, false));
  }

  generate(): Engine {
    const { source, routine, region } = this;
    const smallLoops = smallLoopsOf(this.plan, routine, region);
    const opening = source.line("dispatch: for (;;) switch (at) {");
    for (let index = region.start; index < region.end; index++) {
      const instruction = routine.instructions[index];
      const isEntry = this.entries.has(index);
      if (this.stretch?.awaited.has(index)) {
        source.prepend(this.stretch.line, `to${index}: {`);
        source.line("}");
      }
      if (isEntry || interrupts(this.plan, instruction)) this.endStretch();
      if (isEntry) source.line(`case ${this.labelOf(index)}:`);
      if (!interrupts(this.plan, instruction))
        this.stretch ??= { line: source.line(""), head: isEntry ? index : -1, loops: false, awaited: new Set() };
      source.inSmallLoop = smallLoops.has(index);
      this.instruction(instruction, index);
    }
    this.endStretch();
    source.line(`default: ${source.call(walk, source.name(this.plan), "m", "f", region.end)}; return; }`);
    source.line(`${source.call(stopAt, "f", "at")};`);
    const table = new Uint16Array(Math.max(...this.labels.keys()) + 1);
    for (const [key, label] of this.labels) if (key >= 0) table[key] = label;
    source.prepend(
      opening,
      `const s = f.slots; let at = 2 * f.at + (f.saved === null ? 0 : 1); at = at < ${table.length} ? ${source.name(table)}[at] : 0;`,
    );
    return source.compile("region", ["f"], true) as Engine;
  }

  private endStretch(): void {
    if (this.stretch?.loops) {
      this.source.prepend(this.stretch.line, "loop: for (;;) {");
      this.source.line("break; }");
    }
    this.stretch = null;
  }

  private instruction(instruction: Instruction, index: number): void {
    const { source } = this;
    const { root, operations, control, scope } = instruction;
    // Entering the block of a static local may have begun a restriction.
    if (scopesBetween(scope, null).left.some(({ locals }) => locals.some(({ variable }) => variable.marksBlockOf)))
      source.renewOwner();
    if (isWalked(this.plan, instruction)) {
      source.line(`f.at = ${root.id}; ${source.call(walk, source.name(this.plan), "m", "f", index + 1)}; return;`);
      return;
    }
    const value = this.expressions.fullExpression(instruction, control.kind !== "jump");
    if (this.expressions.mustBeEnded(operations))
      source.line(`f.at = ${root.id}; ${source.call(endFullExpression, "m")};`);
    const concluding = (): string =>
      `f.at = ${root.id}; ${source.call(conclude, "m", source.name(instruction), value)}; return;`;
    switch (control.kind) {
      case "jump":
        source.line(this.jump(index, control.target, true));
        break;
      case "branch":
        source.line(`if (${value} === 0) { ${this.jump(index, control.whenFalse, false)} }`);
        source.line(this.jump(index, control.whenTrue, true));
        break;
      case "switch":
        this.select(index, control, value);
        break;
      case "return":
        if (scopesBetween(scope, null).left.some((left) => left.suspends)) source.line(concluding());
        else
          source.line(
            `f.at = ${root.id}; ${this.changeScope(scope, null)} ${source.call(returnFromCall, "m", value)}; return;`,
          );
        break;
      default:
        source.line(concluding());
    }
  }

  /** Dense cases are left to the host, which makes a table of them. */
  private select(index: number, { cases, otherwise }: Extract<Control, { kind: "switch" }>, value: string): void {
    const { source } = this;
    const single = cases.every(({ low, high }) => low === high && typeof low === "number");
    const spread = cases.length === 0 ? 0 : Number(cases[cases.length - 1].high) - Number(cases[0].low);
    if (single && (cases.length <= 12 || spread < 3 * cases.length)) {
      source.line(`switch (${value}) {`);
      for (const { low, target } of cases) source.line(`case ${low}: ${this.jump(index, target, false)}`);
    } else {
      const targets = [...new Set(cases.map(({ target }) => target))];
      const numbered = cases.map((one) => ({ ...one, target: targets.indexOf(one.target) }));
      source.line(`switch (${source.call(selectCase, source.name(numbered), -1, value)}) {`);
      for (const [number, target] of targets.entries())
        source.line(`case ${number}: ${this.jump(index, target, false)}`);
    }
    source.line(`default: ${this.jump(index, otherwise, false)} }`);
  }

  /** A jump backwards pays for the instructions that it passes, and is where a loop can be stopped. */
  private jump(from: number, target: number, mayFallThrough: boolean): string {
    const { instructions } = this.routine;
    const { stretch, region } = this;
    const scopes = this.changeScope(instructions[from].scope, instructions[target].scope);
    const change = scopes.includes("(m") ? `f.at = ${instructions[from].root.id}; ${scopes}` : scopes;
    const leave = `at = ${target}; break dispatch;`;
    if (target < region.start || target >= region.end)
      return `${change} ${target <= from ? `m.fuel -= ${from - target};` : ""} ${leave}`;
    if (target === from + 1 && mayFallThrough) return change;
    const pause = target <= from ? `if ((m.fuel -= ${from - target + 1}) <= 0) { ${leave} }` : "";
    if (stretch?.head === target) {
      stretch.loops = true;
      return `${change} ${pause} continue loop;`;
    }
    if (this.entries.has(target)) return `${change} ${pause} at = ${this.labelOf(target)}; continue dispatch;`;
    (stretch as Stretch).awaited.add(target);
    return `${change} break to${target};`;
  }

  private changeScope(from: Scope, to: Scope | null): string {
    const { source } = this;
    const { left, entered } = scopesBetween(from, to);
    const leaving = left.filter(needsLeaving).map((scope) => `${source.call(leaveScope, "m", source.name(scope))};`);
    const entering = entered.map((scope) =>
      scope.locals.some((local) => local.origin)
        ? `${source.call(enterScope, "m", source.name(scope))};`
        : scope.locals.map((local) => `s[${local.slot}] = undefined;`).join(" "),
    );
    return [...leaving, ...entering].join(" ");
  }
}
