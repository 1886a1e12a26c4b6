/** 6.8: what happens once a full expression has its value. */
import { cons } from "../../../memory-model/list.js";
import type { Pointer } from "../../../memory-model/pointer.js";
import type { Integer, Value } from "../../../memory-model/values.js";
import { undefinedBehaviour } from "../../catalogue/index.js";
import { TRANSFER, type Transfer } from "../../library/interface.js";
import { returnFromCall } from "../calls/calls.js";
import type { Operation } from "../code/operation.js";
import type { Control, Instruction, SwitchCase } from "../code/routine.js";
import type { Rule } from "../code/rule.js";
import { rule } from "../code/rule.js";
import { isTrue } from "../expressions/truth.js";
import type { Machine } from "../machine/machine.js";
import { changeScope, endFullExpression, resumeSuspended } from "./scopes.js";

const CONCLUSIONS: Readonly<Record<Control["kind"], Rule>> = {
  jump: rule("end of a full expression", "6.8p4"),
  branch: rule("branch on a condition", "6.8p4"),
  switch: rule("switch", "6.8.4.2p5"),
  "computed-jump": rule("computed goto", "GNU"),
  return: rule("return", "6.8.6.4p2"),
  yield: rule("value of a statement expression", "GNU"),
};
const JUMP = rule("jump", "6.8.6p2");
const REPETITION = rule("repeat a loop", "6.8.5p4");

/** The rule that `conclude` applies. */
export function conclusionOf({ control, root }: Instruction): Rule {
  if (control.kind !== "jump" || root.form !== "constant") return CONCLUSIONS[control.kind];
  return control.repeatsLoop ? REPETITION : JUMP;
}

export function conclude(machine: Machine, { control, scope }: Instruction, value: Value): void {
  endFullExpression(machine);
  switch (control.kind) {
    case "jump":
      jump(machine, control.target);
      break;
    case "branch":
      jump(machine, isTrue(value) ? control.whenTrue : control.whenFalse);
      break;
    case "switch":
      jump(machine, selectCase(control.cases, control.otherwise, value as Integer));
      break;
    case "computed-jump":
      jump(machine, labelledInstruction(machine, value as Pointer));
      break;
    case "return":
      changeScope(machine, scope, null);
      returnFromCall(machine, value);
      break;
    case "yield":
      changeScope(machine, scope, control.scope);
      resumeSuspended(machine.frame);
      machine.frame.result = value;
  }
}

/** 6.8.6.1: goes to an instruction, ending and beginning lifetimes on the way. */
export function jump(machine: Machine, target: number): void {
  const { frame } = machine;
  const { instructions } = frame.routine;
  changeScope(machine, frame.instruction.scope, instructions[target].scope);
  frame.at = instructions[target].root.id;
}

/** 6.8.4.2p5: the case that has the value, or else the default. The cases are in ascending order. */
export function selectCase(cases: readonly SwitchCase[], otherwise: number, value: Integer): number {
  for (let low = 0, high = cases.length; low < high; ) {
    const middle = (low + high) >>> 1;
    if (value < cases[middle].low) high = middle;
    else if (value > cases[middle].high) low = middle + 1;
    else return cases[middle].target;
  }
  return otherwise;
}

function labelledInstruction(machine: Machine, pointer: Pointer): number {
  const { routine } = machine.frame;
  const label = machine.executable.labelAt(pointer);
  const target = label && routine.labels.get(label);
  if (target === undefined) throw undefinedBehaviour("invalid-computed-goto", { function: routine.symbol.name });
  return target;
}

export const STATEMENT_EXPRESSION = rule("statement expression", "GNU");

/** Sets the full expression aside, and runs the body of one of its statement expressions in the same frame. */
export function enterStatements(machine: Machine, operation: Operation): Transfer {
  const { frame } = machine;
  const { at, progress, touched, temporaries } = frame;
  frame.suspended = cons({ at, progress, touched, temporaries }, frame.suspended);
  frame.progress = null;
  frame.touched = null;
  frame.temporaries = null;
  jump(machine, operation.entry);
  return TRANSFER;
}
