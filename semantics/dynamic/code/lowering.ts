import { isVariableRecord } from "../../../memory-model/types.js";
import { lowerSharedAccess } from "../../concurrency/shared-accesses.js";
import type { Variable } from "../../core/program.js";
import type { Expression, Size } from "../../core/terms.js";
import { unsupported } from "../../diagnostics.js";
import { lowerCall } from "../calls/calls.js";
import { lowerAssign, lowerLoad, lowerModify } from "../expressions/assignment.js";
import { lowerConversion } from "../expressions/conversions.js";
import { lowerBinary, lowerComparison, lowerConditional, lowerUnary } from "../expressions/operators.js";
import { lowerAddress, lowerDecay } from "../expressions/places.js";
import { lowerPointerAdd, lowerPointerDifference } from "../expressions/pointers.js";
import { withRestriction } from "../objects/restricted-lvalues.js";
import { lowerArrayMember, lowerMeasure, lowerMemberPointer, lowerVariableValue } from "../objects/variable-records.js";
import { STATEMENT_EXPRESSION } from "../statements/control.js";
import { lowerArrayLength } from "../statements/initialization.js";
import type { Executable } from "./executable.js";
import type { Use } from "./operation.js";
import { compute, constant, Operation, sequence } from "./operation.js";
import type { Local, Routine } from "./routine.js";
import { rule } from "./rule.js";

export type TermOf<Kind extends Expression["kind"]> = Extract<Expression, { kind: Kind }>;

const UNSUPPORTED = rule("unsupported construct", "4p6");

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
        if (isVariableRecord(term.type)) return lowerVariableValue(this, term, use);
        return this.shared(term) ?? withRestriction(this, term, use, lowerLoad(this, term, use));
      case "address":
        return lowerAddress(this, term);
      case "decay":
        return lowerArrayMember(this, term, use) ?? lowerDecay(this, term, use);
      case "member-pointer":
        return lowerMemberPointer(this, term, use);
      case "measure":
        return lowerMeasure(this, term);
      case "assign":
        return this.shared(term) ?? withRestriction(this, term, use, lowerAssign(this, term));
      case "modify":
        return this.shared(term) ?? withRestriction(this, term, use, lowerModify(this, term, use));
      case "convert":
        return lowerConversion(this, term);
      case "unary":
        return lowerUnary(this, term);
      case "binary":
        return lowerBinary(this, term);
      case "compare":
        return lowerComparison(this, term);
      case "pointer-add":
        return lowerPointerAdd(this, term, use);
      case "pointer-difference":
        return lowerPointerDifference(this, term);
      case "conditional":
        return lowerConditional(this, term, use);
      case "sequence":
        return sequence(this.expression(term.first, "discarded"), this.expression(term.second, use), term.location);
      case "call":
      case "builtin":
        return lowerCall(this, term, use);
      case "array-length":
        return lowerArrayLength(this, term);
      case "statements": {
        const operation = new Operation(STATEMENT_EXPRESSION, "statements", [], null, term.location, term);
        this.foundStatements(term, operation);
        return operation.with({ effect: { kind: "call", callee: null } });
      }
      case "label-address":
        return constant(this.executable.addressOfLabel(term.label), term.location);
      case "unsupported":
        return compute(UNSUPPORTED, term, [], (): never => {
          throw unsupported(term.construct, term.location);
        });
    }
  }
}
