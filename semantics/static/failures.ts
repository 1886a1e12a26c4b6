/** How the translation of one construct is given up, so that the rest can go on. */
import type { Location, Note } from "../../memory-model/location.js";
import { isVariableRecord, type Type } from "../../memory-model/types.js";
import type { Expression } from "../core/terms.js";
import { InvalidProgram, UnsupportedConstruct } from "../diagnostics.js";
import type { Context } from "./context.js";

/** A syntax node or a term. */
export interface At {
  readonly location: Location;
  readonly bundled?: boolean;
}

/** A construct that has no meaning here. It matters only if execution reaches it. */
export class Unsupported {
  constructor(
    readonly construct: string,
    readonly location: Location,
  ) {}
}

/** Thrown when what is wrong has been reported already. */
export class Reported {}

export type Failure = Unsupported | Reported;

export function invalid(message: string, at: At, clause?: string, notes?: readonly Note[]): InvalidProgram {
  return new InvalidProgram(message, at.location, clause, notes);
}

export function earlier({ location }: At, message = "the earlier declaration is here"): Note[] {
  return [{ message, location }];
}

const MOST_ERRORS = 50;

/** Runs `action`. If it fails, reports why, returns to the present scope and runs `otherwise`. */
export function recover<Result>(cx: Context, action: () => Result, otherwise: (failure: Failure) => Result): Result {
  const mark = cx.mark();
  try {
    return action();
  } catch (thrown) {
    const failure = asFailure(cx, thrown);
    cx.restore(mark);
    return otherwise(failure);
  }
}

function asFailure(cx: Context, thrown: unknown): Failure {
  if (thrown instanceof Reported) cx.failures ||= 1;
  if (thrown instanceof Unsupported || thrown instanceof Reported) return thrown;
  if (thrown instanceof UnsupportedConstruct) return new Unsupported(thrown.construct, thrown.location ?? cx.reached);
  if (!(thrown instanceof InvalidProgram) || cx.failures >= MOST_ERRORS) throw thrown;
  cx.failures++;
  cx.diagnostics.messages.push(thrown.diagnostic);
  return new Reported();
}

/** What stands in for a construct that failed. After a reported failure, the program is never run. */
export function standIn(failure: Failure, type: Type, at: At): Expression {
  const { construct, location } = failure instanceof Unsupported ? failure : { ...at, construct: "invalid code" };
  return { kind: "unsupported", type, location, construct };
}

export const VARIABLE_VALUE = "this use of the value of a structure or union of variable size";

/** GNU: a record of variable size is assigned from one object to another, and is never held as a value. */
export function refuseVariableValue(type: Type, { location }: At): void {
  if (isVariableRecord(type)) throw new Unsupported(VARIABLE_VALUE, location);
}
