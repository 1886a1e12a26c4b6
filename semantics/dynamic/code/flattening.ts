/** 6.8: lays a function's statements out as instructions. Every selection, loop and jump becomes a `Control`. */

import type { Location } from "../../../memory-model/location.js";
import type { FunctionDefinition, FunctionSymbol, Variable } from "../../core/program.js";
import type { Expression, Label, Statement } from "../../core/terms.js";
import { visitTerms } from "../../core/traverse.js";
import { parameterListOf } from "../calls/parameters.js";
import { heedUnsetBits } from "../expressions/decisions.js";
import { lowerArrayDeclaration, lowerInitialization, lowerLeastSize } from "../statements/initialization.js";
import { scopesBetween } from "../statements/scopes.js";
import type { Executable } from "./executable.js";
import { placeLocals } from "./locals.js";
import { Lowering, type TermOf } from "./lowering.js";
import type { Use } from "./operation.js";
import { constant, type Operation, operationsOf } from "./operation.js";
import { type Control, type Local, Routine, type Scope } from "./routine.js";

/** An instruction whose targets may not be known yet. */
interface Sketch {
  readonly root: Operation;
  readonly scope: Scope;
  readonly control: () => Control;
}

export function flatten(executable: Executable, routine: Routine, definition: FunctionDefinition): void {
  new Flattening(executable, routine, definition).finish();
  if (executable.carriesUnset) routine.operations.forEach(heedUnsetBits);
}

/** A routine of one instruction, which stands under every call of a thread and never runs. */
export function rootRoutine(main: FunctionSymbol): Routine {
  const routine = new Routine(-1, main);
  const root = constant(undefined, main.location);
  const scope = { parent: null, depth: 0, locals: [], end: root.location, suspends: false };
  routine.instructions = [{ root, operations: enrol(routine, root, 0), scope, control: { kind: "return" } }];
  return routine;
}

/** Numbers the operations of a full expression, as part of the routine's instruction `instruction`. */
export function enrol(routine: Routine, root: Operation, instruction: number): Operation[] {
  const operations = operationsOf(root);
  for (const operation of operations) {
    operation.id = routine.operations.push(operation) - 1;
    operation.routine = routine;
    operation.instruction = instruction;
  }
  return operations;
}

/** The last character of a stretch of text: for a block, its closing brace. */
function endOf(location: Location): Location {
  return { ...location, line: location.endLine, column: Math.max(1, location.endColumn - 1) };
}

class Flattening {
  private readonly sketches: Sketch[] = [];
  private readonly lower: Lowering;
  private readonly depths = new Map<Variable, number>();
  /** The calls that GNU's `cleanup` makes when a scope is left. */
  private readonly cleanups = new Map<Scope, Expression>();
  /** What is laid out after the body: statement expressions, and the cleanups on the way to a label. */
  private readonly postponed: (() => void)[] = [];
  private readonly detours: (() => void)[] = [];
  private scope: Scope;

  constructor(
    private readonly executable: Executable,
    private readonly routine: Routine,
    private readonly definition: FunctionDefinition,
  ) {
    for (const local of placeLocals(definition)) routine.locals.set(local.variable, local);
    this.lower = new Lowering(
      executable,
      routine,
      (term, operation) => this.postponeBody(term, operation),
      (variable) => this.depths.get(variable) ?? 0,
    );
    const locals = definition.parameters.map((parameter) => this.lower.local(parameter));
    this.scope = { parent: null, depth: 0, locals, end: definition.end, suspends: false };
    routine.parameters = parameterListOf(executable, routine, this.scope);
  }

  finish(): void {
    const { routine, definition, executable } = this;
    this.pass(routine.symbol.location);
    this.statement(definition.body);
    // 5.1.2.2.3: the closing brace of `main` returns 0.
    this.emit(constant(routine.symbol === executable.program.main ? 0 : undefined, definition.end), () => ({
      kind: "return",
    }));
    for (const layOut of this.postponed) layOut();
    for (const layOut of this.detours) layOut();
    routine.blankSlots = Array.from(routine.locals, () => undefined);
    routine.instructions = this.sketches.map(({ root, scope, control }, index) => {
      const operations = enrol(routine, root, index);
      return { root, operations, scope, control: control() };
    });
  }

  /** With no `control`, the instruction is followed by the next. */
  private emit(root: Operation, control?: () => Control): void {
    const target = this.sketches.length + 1;
    this.sketches.push({ root, scope: this.scope, control: control ?? (() => ({ kind: "jump", target })) });
  }

  /** An instruction that only stands in the present scope. */
  private pass(location: Location, control?: () => Control): void {
    this.emit(constant(undefined, location), control);
  }

  private evaluate(expression: Expression, use: Use, control?: () => Control): void {
    this.emit(this.lower.expression(expression, use), control);
  }

  private place(label: Label, location: Location): void {
    this.routine.labels.set(label, this.sketches.length);
    this.pass(location);
  }

  private targetOf(label: Label): number {
    const target = this.routine.labels.get(label);
    if (target === undefined) throw new Error(`the label ${label.name} is not in ${this.routine.symbol.name}`);
    return target;
  }

  private jumpTo(label: Label): () => Control {
    return () => ({ kind: "jump", target: this.targetOf(label) });
  }

  /** Goes on to the next instruction if the condition holds, and otherwise to the label. */
  private unless(condition: Expression, label: Label): void {
    const whenTrue = this.sketches.length + 1;
    this.evaluate(condition, "value", () => ({ kind: "branch", whenTrue, whenFalse: this.targetOf(label) }));
  }

  private open(variables: readonly Variable[], end: Location, suspends = false): void {
    const depth = this.scope.depth + 1;
    for (const variable of variables) this.depths.set(variable, depth);
    this.scope = {
      parent: this.scope,
      depth,
      locals: variables.map((variable) => this.lower.local(variable)),
      end,
      suspends,
    };
  }

  /** Makes the cleanup calls of the scopes on the way out to `target`. */
  private cleanUp(target: Scope | null): void {
    const { scope } = this;
    for (const left of this.cleanups.size > 0 ? scopesBetween(scope, target).left : []) {
      const call = this.cleanups.get(left);
      if (call) this.evaluate(call, "discarded");
    }
  }

  private statement(statement: Statement): void {
    const { location } = statement;
    switch (statement.kind) {
      case "evaluate":
        this.evaluate(statement.expression, "discarded");
        this.checkLeastSizes(statement.expression);
        break;
      case "block":
        this.block(statement);
        break;
      case "declare":
        this.emit(
          lowerInitialization(this.lower, this.lower.local(statement.variable), statement.initializer, location),
        );
        if (!statement.cleanup) break;
        this.open([], this.scope.end);
        this.cleanups.set(this.scope, statement.cleanup);
        break;
      case "declare-array":
        this.emit(lowerArrayDeclaration(this.lower, this.lower.local(statement.variable), statement));
        this.open([statement.variable], this.scope.end);
        this.pass(location);
        break;
      case "if":
        this.selection(statement);
        break;
      case "loop":
        this.loop(statement);
        break;
      case "switch":
        this.switch(statement);
        break;
      case "label":
        this.place(statement.label, location);
        break;
      case "goto":
        this.goto(statement.label, location);
        break;
      case "computed-goto":
        this.evaluate(statement.target, "value", () => ({ kind: "computed-jump" }));
        break;
      case "return":
        this.leave(statement.value, null, location, { kind: "return" });
    }
  }

  private block({ variables, body, location }: Extract<Statement, { kind: "block" }>): void {
    const outer = this.scope;
    const opens = variables.length > 0 || body.some((statement) => statement.kind === "declare-array");
    if (opens) this.open(variables, endOf(location));
    for (const statement of body) this.statement(statement);
    this.cleanUp(outer);
    this.scope = outer;
  }

  /** 6.8.4.1. A chain of `else if` is followed in a loop, however long it is. */
  private selection(first: Extract<Statement, { kind: "if" }>): void {
    const end: Label = { name: "end" };
    let rest: Statement | null = first;
    for (; rest?.kind === "if"; rest = rest.whenFalse) {
      const otherwise: Label = rest.whenFalse ? { name: "else" } : end;
      this.unless(rest.condition, otherwise);
      this.statement(rest.whenTrue);
      if (!rest.whenFalse) continue;
      this.pass(rest.location, this.jumpTo(end));
      this.place(otherwise, rest.location);
    }
    if (rest) this.statement(rest);
    this.place(end, first.location);
  }

  /** 6.8.5. */
  private loop({
    testsFirst,
    condition,
    body,
    step,
    next,
    exit,
    location,
  }: Extract<Statement, { kind: "loop" }>): void {
    const top: Label = { name: "loop" };
    const keyword =
      location.endLine === location.line
        ? location
        : { ...location, endLine: location.line, endColumn: location.column + (testsFirst ? 3 : 2) };
    this.place(top, condition?.location ?? keyword);
    if (condition && testsFirst) this.unless(condition, exit);
    this.statement(body);
    this.place(next, keyword);
    if (step) this.evaluate(step, "discarded");
    if (condition && !testsFirst) this.unless(condition, exit);
    this.pass(keyword, () => ({ kind: "jump", target: this.targetOf(top), repeatsLoop: true }));
    this.place(exit, keyword);
  }

  /** 6.8.4.2. */
  private switch({ value, cases, otherwise, body, exit, location }: Extract<Statement, { kind: "switch" }>): void {
    this.evaluate(value, "value", () => ({
      kind: "switch",
      cases: cases
        .filter(({ low, high }) => low <= high)
        .map(({ low, high, label }) => ({ low, high, target: this.targetOf(label) }))
        .sort((a, b) => (a.low < b.low ? -1 : 1)),
      otherwise: this.targetOf(otherwise),
    }));
    this.statement(body);
    this.place(exit, location);
  }

  private goto(label: Label, location: Location): void {
    if (this.cleanups.size === 0) {
      this.pass(location, this.jumpTo(label));
      return;
    }
    const { scope } = this;
    const detour: Label = { name: "cleanup" };
    this.pass(location, this.jumpTo(detour));
    this.detours.push(() => {
      this.scope = scope;
      this.place(detour, location);
      this.cleanUp(this.sketches[this.targetOf(label)].scope);
      this.pass(location, this.jumpTo(label));
    });
  }

  /** Leaves the scopes out to `target` with a value, which waits in a variable of its own while cleanups run. */
  private leave(value: Expression | null, target: Scope | null, location: Location, control: Control): void {
    const outer = this.scope;
    let result = value;
    if (scopesBetween(outer, target).left.some((scope) => this.cleanups.has(scope))) {
      if (value?.type.kind === "void") this.evaluate(value, "discarded");
      result = value && value.type.kind !== "void" ? this.hold(value) : null;
      this.cleanUp(target);
    }
    if (result) this.evaluate(result, result.type.kind === "void" ? "discarded" : "value", () => control);
    else this.pass(location, () => control);
    this.scope = outer;
  }

  private hold(value: Expression): Expression {
    const { type, location } = value;
    const slot = this.routine.locals.size;
    const variable: Variable = { name: "", slot, type, alignment: 1, location };
    const local: Local = { variable, slot, origin: null, size: null, escapes: false };
    this.routine.locals.set(variable, local);
    this.open([variable], location);
    this.emit(
      lowerInitialization(
        this.lower,
        local,
        { zeroed: false, entries: [{ offset: 0, bitField: null, value }] },
        location,
      ),
    );
    return { kind: "load", place: { kind: "local", variable, type, location }, type, location };
  }

  private postponeBody({ variables, body, result, location }: TermOf<"statements">, operation: Operation): void {
    const { scope } = this;
    this.postponed.push(() => {
      this.scope = scope;
      this.open([], endOf(location), true);
      const outermost = this.scope;
      this.open(variables, endOf(location));
      operation.entry = this.sketches.length;
      this.pass(location);
      for (const statement of body) this.statement(statement);
      this.leave(result, outermost, location, { kind: "yield", scope: outermost });
    });
  }

  /** Once the least size of a `[static n]` parameter has been computed, its argument is checked. */
  private checkLeastSizes(expression: Expression): void {
    for (const { parameter, size } of this.definition.leastSizes ?? [])
      visitTerms([expression], (term) => {
        if (term.kind === "assign" && term.place.kind === "local" && term.place.variable === size)
          this.emit(lowerLeastSize(this.lower, this.lower.local(parameter), this.lower.local(size)));
      });
  }
}
