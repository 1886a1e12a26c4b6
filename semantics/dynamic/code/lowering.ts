/** Picks the rule for each core term, specialised by its types. The rules themselves are with their families. */
import type { ArithmeticType } from "../../../memory-model/types.js";
import type { Integer } from "../../../memory-model/values.js";
import { binaryRule, unaryRule } from "../../arithmetic/index.js";
import { lowerSharedAccess } from "../../concurrency/shared-accesses.js";
import { routeOf, selectionOf } from "../../core/lvalues.js";
import type { Variable } from "../../core/program.js";
import type { Expression, Size } from "../../core/terms.js";
import { unsupported } from "../../diagnostics.js";
import { compatible, unqualified } from "../../static/compatibility.js";
import { lowerCall } from "../calls/calls.js";
import { lowerAssign, lowerLoad, lowerModify } from "../expressions/assignment.js";
import { lowerConversion } from "../expressions/conversions.js";
import { lowerComparison, lowerPointerAdd, lowerPointerDifference } from "../expressions/operators.js";
import { lowerAddress, lowerDecay } from "../expressions/places.js";
import { lowerArrayLength } from "../statements/initialization.js";
import type { Executable } from "./executable.js";
import { compute, constant, Operation, sequence } from "./operation.js";
import type { Local, Routine } from "./routine.js";

export type TermOf<Kind extends Expression["kind"]> = Extract<Expression, { kind: Kind }>;

/** What becomes of an expression's value. A "subscript" is a pointer that goes straight into an access. */
export type Use = "value" | "discarded" | "subscript";

/** Unsigned sums wrap alike in any order, and signed ones that only grow overflow in every order or in none. */
function counting(operation: Operation, { place, modification, operand }: TermOf<"modify">, use: Use): Operation {
  const { type } = place;
  if (use !== "discarded" || modification.kind !== "arithmetic" || type.kind !== "integer") return operation;
  const isWhole =
    !selectionOf(place).bitField && !routeOf(place).throughUnion && compatible(unqualified(type), modification.type);
  const grows = modification.operator === "+" && operand.kind === "constant" && (operand.value as Integer) >= 0;
  operation.counts =
    isWhole && (grows || (!type.signed && (modification.operator === "+" || modification.operator === "-")));
  return operation;
}

export class Lowering {
  constructor(
    readonly executable: Executable,
    readonly routine: Routine,
    /** Hears of each statement expression, whose body is laid out with the other statements. */
    private readonly foundStatements: (term: TermOf<"statements">, operation: Operation) => void,
    /** The depth of the scope that declares a variable. */
    readonly depthOf: (variable: Variable) => number,
  ) {}

  local(variable: Variable): Local {
    const local = this.routine.locals.get(variable);
    if (!local) throw new Error(`\`${variable.name}\` is no variable of ${this.routine.symbol.name}`);
    return local;
  }

  size(size: Size, beside: Expression): Operation {
    return typeof size === "number" ? constant(size, beside.location) : this.expression(size);
  }

  /** The code that starts the program, and the atoms of a property, make no steps between threads. */
  private shared(term: TermOf<"load" | "assign" | "modify">): Operation | null {
    return this.executable.startsThreads && this.routine !== this.executable.root
      ? lowerSharedAccess(this, term)
      : null;
  }

  expression(term: Expression, use: Use = "value"): Operation {
    switch (term.kind) {
      case "constant":
        return constant(term.value, term.location);
      case "load":
        return this.shared(term) ?? lowerLoad(this, term, use);
      case "address":
        return lowerAddress(this, term);
      case "decay":
        return lowerDecay(this, term, use);
      case "assign":
        return this.shared(term) ?? lowerAssign(this, term);
      case "modify":
        return this.shared(term) ?? counting(lowerModify(this, term), term, use);
      case "convert":
        return lowerConversion(this, term);
      case "unary":
        return compute(term, [this.expression(term.operand)], unaryRule(term.operator, term.type as ArithmeticType));
      case "binary": {
        const rule = binaryRule(term.operator, term.left.type as ArithmeticType, term.right.type as ArithmeticType);
        return compute(term, [this.expression(term.left), this.expression(term.right)], rule).with({ plain: true });
      }
      case "compare":
        return lowerComparison(this, term);
      case "pointer-add":
        return lowerPointerAdd(this, term, use);
      case "pointer-difference":
        return lowerPointerDifference(this, term);
      case "conditional": {
        const armUse = use === "discarded" ? use : "value";
        const arms = [term.whenTrue, term.whenFalse].map((arm) => this.expression(arm, armUse));
        const operands = [this.expression(term.condition), ...arms];
        return new Operation("conditional", operands, null, term.location, term).with({ inert: true });
      }
      case "sequence":
        return sequence(this.expression(term.first, "discarded"), this.expression(term.second, use), term.location);
      case "call":
      case "builtin":
        return lowerCall(this, term, use);
      case "array-length":
        return lowerArrayLength(this, term);
      case "statements": {
        const operation = new Operation("statements", [], null, term.location, term);
        this.foundStatements(term, operation);
        return operation.with({ effect: { kind: "call", callee: null } });
      }
      case "label-address":
        return constant(this.executable.addressOfLabel(term.label), term.location);
      case "unsupported":
        return compute(term, [], (): never => {
          throw unsupported(term.construct, term.location);
        });
    }
  }
}
