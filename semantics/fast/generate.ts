/**
 * The fast engine: turns a routine into one JavaScript function that runs many steps without stopping.
 *
 * It knows no rule of C. It calls the rules of the routine's operations from left to right, which is the order that
 * evaluation.ts takes when nothing is contested; an instruction with a contested operation or a statement expression
 * is handed to evaluation.ts. The function returns whenever control leaves the frame or the fuel runs out, having put
 * all that it needs to go on into the frame. No text of the user's program appears in the generated code.
 */

import { returnFromCall } from "../dynamic/calls.js";
import { conclude, selectCase } from "../dynamic/control.js";
import { beginInstruction, completeCall } from "../dynamic/evaluation.js";
import type { Machine } from "../dynamic/machine.js";
import type { Operation } from "../dynamic/operation.js";
import type { Instruction, Routine, Scope } from "../dynamic/routine.js";
import type { Engine } from "../dynamic/running.js";
import { endFullExpression, enterScope, leaveScope, needsLeaving, scopesBetween } from "../dynamic/scopes.js";
import { beginWatchedCall, recordAccess } from "../dynamic/sequencing.js";
import { TRANSFER } from "../library/interface.js";
import { Source } from "./source.js";
import { tunedCode } from "./tuned.js";

export const fastEngine: Engine = (machine, frame) => {
  const { routine } = frame;
  routine.generated ??= new Generator(machine, routine).generate();
  routine.generated(machine, frame);
};

function isStepped({ operations }: Instruction): boolean {
  return operations.some((operation) => operation.contested || operation.form === "statements");
}

/** In the code, `m` is the machine, `f` the frame and `s` its slots; `t0`, `t1` and so on are a stack of operands. */
class Generator {
  private readonly source = new Source();
  private nextLabel: number;
  private temporaries = 0;
  private mostTemporaries = 0;

  constructor(
    private readonly machine: Machine,
    private readonly routine: Routine,
  ) {
    this.nextLabel = routine.instructions.length;
  }

  generate(): Engine {
    const { source, routine } = this;
    const entries = this.entryPoints();
    routine.instructions.forEach((instruction, index) => {
      if (entries.has(index)) source.line(`case ${index}:`);
      this.instruction(instruction, index);
    });
    const temporaries = Array.from({ length: this.mostTemporaries + 1 }, (_, index) => `t${index}`);
    return source.compile(
      `const s = f.slots; let at = f.resume, u, v, w, ${temporaries}; for (;;) switch (at) {`,
      'default: throw new Error("no such entry"); }',
    );
  }

  /** The instructions that control can reach other than from the one before. */
  private entryPoints(): Set<number> {
    const entries = new Set([0, ...this.routine.labels.values()]);
    this.routine.instructions.forEach((instruction, index) => {
      if (!isStepped(instruction)) return;
      entries.add(index).add(index + 1);
      for (const { entry } of instruction.operations) entries.add(entry);
    });
    return entries;
  }

  private instruction(instruction: Instruction, index: number): void {
    const { source } = this;
    const { root, operations, control, scope } = instruction;
    if (isStepped(instruction)) {
      source.line(`f.at = ${root.id}; f.resume = ${index}; ${source.name(beginInstruction)}(m); return;`);
      return;
    }
    this.temporaries = 0;
    const value = this.operation(root);
    if (operations.some((operation) => operation.watched || operation.term?.kind === "temporary"))
      source.line(`${source.name(endFullExpression)}(m);`);
    switch (control.kind) {
      case "jump":
        source.line(this.jump(index, control.target, true));
        break;
      case "branch":
        source.line(`if (${value} === 0) { ${this.jump(index, control.whenFalse, false)} }`);
        source.line(this.jump(index, control.whenTrue, true));
        break;
      case "switch":
        source.line(
          `switch (${source.name(selectCase)}(${source.name(control.cases)}, ${control.otherwise}, ${value})) {`,
        );
        for (const target of new Set([...control.cases.map((one) => one.target), control.otherwise]))
          source.line(`case ${target}: ${this.jump(index, target, false)}`);
        source.line("}");
        break;
      case "return":
        source.line(`f.at = ${root.id};`);
        if (scopesBetween(scope, null).left.some((left) => left.suspends))
          source.line(this.concluding(instruction, value));
        else source.line(`${this.changeScope(scope, null)} ${source.name(returnFromCall)}(m, ${value}); return;`);
        break;
      default:
        source.line(`f.at = ${root.id}; ${this.concluding(instruction, value)}`);
    }
  }

  private concluding(instruction: Instruction, value: string): string {
    return `${this.source.name(conclude)}(m, ${this.source.name(instruction)}, ${value}); return;`;
  }

  /** A jump backwards pays for the instructions that it passes, and is where a loop can be stopped. */
  private jump(from: number, target: number, mayFallThrough: boolean): string {
    const { instructions } = this.routine;
    const change = this.changeScope(instructions[from].scope, instructions[target].scope);
    if (target === from + 1 && mayFallThrough) return change;
    const pause = `if ((m.fuel -= ${from - target + 1}) <= 0) { f.at = ${instructions[target].root.id}; f.resume = ${target}; return; }`;
    return `${change} ${target <= from ? pause : ""} at = ${target}; continue;`;
  }

  private changeScope(from: Scope, to: Scope | null): string {
    const { source } = this;
    const { left, entered } = scopesBetween(from, to);
    const leaving = left.filter(needsLeaving).map((scope) => `${source.name(leaveScope)}(m, ${source.name(scope)});`);
    const entering = entered.map((scope) =>
      scope.locals.some((local) => local.origin)
        ? `${source.name(enterScope)}(m, ${source.name(scope)});`
        : scope.locals.map((local) => `s[${local.slot}] = undefined;`).join(" "),
    );
    return [...leaving, ...entering].join(" ");
  }

  private push(): string {
    this.mostTemporaries = Math.max(this.mostTemporaries, this.temporaries);
    return `t${this.temporaries++}`;
  }

  /** Emits an operation, and returns an expression for its value that later operations leave alone. */
  private operation(operation: Operation): string {
    const { source } = this;
    const { form, operands, id } = operation;
    if (form === "constant") return source.literal(operation.value);
    const base = this.temporaries;
    if (form === "sequence" || form === "list") {
      let value = "undefined";
      for (const operand of operands) {
        this.temporaries = base;
        value = this.operation(operand);
      }
      return value;
    }
    if (form === "conditional") return this.conditional(operation);
    const values = operands.map((operand) => this.operation(operand));
    this.temporaries = base;
    const result = this.push();
    if (form === "call") {
      this.call(operation, values, base, result);
      return result;
    }
    const byRule = `(f.at = ${id}, ${source.name(operation.rule)}(${["m", ...values]}))`;
    if (operation.watched) {
      source.line(
        `u = ${values[0]}; ${result} = ${byRule}; ${source.name(recordAccess)}(m, ${source.name(operation)}, u, ${result});`,
      );
      return result;
    }
    const tuned = operation.plain ? tunedCode(this.machine, source, operation, values, byRule) : null;
    source.line(`${result} = ${tuned ?? byRule};`);
    return result;
  }

  /** The arms may hold calls, whose labels must stand directly in the `switch`; they are then reached by jumps. */
  private conditional({ operands: [condition, ...arms] }: Operation): string {
    const { source } = this;
    const base = this.temporaries;
    const test = this.operation(condition);
    const arm = (operation: Operation): void => {
      this.temporaries = base;
      const value = this.operation(operation);
      source.line(`t${base} = ${value};`);
    };
    const hasCall = (operation: Operation): boolean => operation.isCall || operation.operands.some(hasCall);
    const [otherwise, end] = arms.some(hasCall) ? [this.nextLabel++, this.nextLabel++] : [];
    source.line(end ? `if (${test} === 0) { at = ${otherwise}; continue; }` : `if (${test} !== 0) {`);
    arm(arms[0]);
    source.line(end ? `at = ${end}; continue; case ${otherwise}:` : "} else {");
    arm(arms[1]);
    source.line(end ? `case ${end}:` : "}");
    this.temporaries = base;
    return this.push();
  }

  /** The `live` operands below the call's own are saved in the frame, since the function may return before it is over. */
  private call(operation: Operation, values: readonly string[], live: number, result: string): void {
    const { source } = this;
    const label = this.nextLabel++;
    const saved = Array.from({ length: live }, (_, index) => `t${index}`);
    source.line(`f.at = ${operation.id}; f.resume = ${label}; ${live > 0 ? `f.saved = [${saved}];` : ""}`);
    if (operation.watched) source.line(`${source.name(beginWatchedCall)}(m);`);
    source.line(`if ((u = ${source.name(operation.rule)}(m, [${values}])) === ${source.name(TRANSFER)}) return;`);
    source.line(`f.result = u; if (m.fuel <= 0) return; case ${label}:`);
    if (live > 0)
      source.line(`u = f.saved; f.saved = null; ${saved.map((name, index) => `${name} = u[${index}];`).join(" ")}`);
    source.line(`${result} = ${source.name(completeCall)}(m, ${source.name(operation)});`);
  }
}
