/** The name of each rule, and the clause that it follows. */

import type { TermOf } from "../../semantics/dynamic/code/lowering.js";
import type { Operation } from "../../semantics/dynamic/code/operation.js";
import type { Move } from "../../semantics/dynamic/expressions/evaluation.js";
import type { Frame } from "../../semantics/dynamic/machine/frame.js";
import { rolesOf } from "./lines.js";

export type Named = readonly [rule: string, clause: string];

const OPERATORS: Readonly<Record<string, Named>> = {
  "*": ["multiplication", "6.5.5p4"],
  "/": ["division", "6.5.5p5"],
  "%": ["remainder", "6.5.5p5"],
  "+": ["addition", "6.5.6p5"],
  "-": ["subtraction", "6.5.6p6"],
  "<<": ["left shift", "6.5.7p4"],
  ">>": ["right shift", "6.5.7p5"],
  "&": ["bitwise and", "6.5.10p4"],
  "^": ["bitwise exclusive or", "6.5.11p4"],
  "|": ["bitwise or", "6.5.12p4"],
};

export function ruleOfMove({ kind, operation }: Move, text: string): Named {
  if (kind === "store") return ["store", "6.5.16p3"];
  if (kind === "begin") return ["begin an initializer", "6.7.9p23"];
  if (operation.form === "element") return ["initialization", "6.7.9p8"];
  if (operation.form === "list") return ["end of the initializers", "6.7.9p23"];
  if (operation.form === "sequence") return ["sequence point", "5.1.2.3p3"];
  return ruleOfTerm(operation, text);
}

function ruleOfTerm({ term, form, inert, operands }: Operation, text: string): Named {
  switch (term?.kind) {
    case "load":
      return ["lvalue conversion", "6.3.2.1p2"];
    case "address":
      return ["address of a member", "6.5.3.2p3"];
    case "decay":
      return ["array to pointer conversion", "6.3.2.1p3"];
    case "assign":
      return form === "assign" ? ["assignment", "6.5.16p3"] : ["value of an assignment", "6.5.16.1p2"];
    case "modify":
      if (term.yields === "old") return ["postfix increment or decrement", "6.5.2.4p2"];
      return /^(\+\+|--)/.test(text)
        ? ["prefix increment or decrement", "6.5.3.1p2"]
        : ["compound assignment", "6.5.16.2p3"];
    case "convert":
      return conversion(term);
    case "unary":
      return term.operator === "-" ? ["negation", "6.5.3.3p3"] : ["bitwise complement", "6.5.3.3p4"];
    case "binary":
      return OPERATORS[term.operator];
    case "compare":
      return ["==", "!="].includes(term.operator) ? ["equality", "6.5.9p3"] : ["relation", "6.5.8p6"];
    case "pointer-add":
      return ["pointer arithmetic", "6.5.6p8"];
    case "pointer-difference":
      return ["pointer difference", "6.5.6p9"];
    case "conditional":
      return ["conditional evaluation", "6.5.15p4"];
    case "call":
    case "builtin":
      return ["function call", "6.5.2.2p10"];
    case "array-length":
      return ["length of an array", "6.7.6.2p5"];
    case "statements":
      return ["statement expression", "GNU"];
    case "temporary":
      return ["temporary object", "6.2.4p8"];
    case "local":
    case "compound-literal":
      return inert && operands.length === 0 ? ["designate an object", "6.5.1p2"] : ["declaration", "6.8p3"];
    default:
      return ["evaluation", "5.1.2.3p2"];
  }
}

function conversion({ type, operand }: TermOf<"convert">): Named {
  const [from, to] = [operand.type.kind, type.kind];
  if (to === "void") return ["conversion to void", "6.3.2.2p1"];
  if (type.kind === "integer" && type.rank === "bool") return ["conversion to _Bool", "6.3.1.2p1"];
  if (from === "pointer" || to === "pointer") return ["pointer conversion", "6.3.2.3"];
  if (from === "complex" || to === "complex") return ["complex conversion", from === to ? "6.3.1.6p1" : "6.3.1.7"];
  if (from !== to) return ["conversion between integer and floating", from === "floating" ? "6.3.1.4p1" : "6.3.1.4p2"];
  return to === "integer" ? ["integer conversion", "6.3.1.3"] : ["floating conversion", "6.3.1.5p1"];
}

/** The rule that applies once the frame's full expression has its value. */
export function ruleOfControl({ instruction: { control, root }, routine }: Frame): Named {
  switch (control.kind) {
    case "branch":
      return ["branch on a condition", "6.8p4"];
    case "switch":
      return ["switch", "6.8.4.2p5"];
    case "return":
      return ["return", "6.8.6.4p2"];
    case "computed-jump":
      return ["computed goto", "GNU"];
    case "yield":
      return ["value of a statement expression", "GNU"];
    case "jump":
      if (rolesOf(routine)[root.instruction] === "loop") return ["repeat a loop", "6.8.5p4"];
      return root.form === "constant" ? ["jump", "6.8.6p2"] : ["end of a full expression", "6.8p4"];
  }
}
