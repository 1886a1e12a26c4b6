/**
 * Which parts of a configuration are state, and which are only for reports.
 *
 * Two configurations are the same state when they differ only in values of these classes. Everything else counts, so
 * a field that nobody has classified may keep states apart and cost time, but never loses an outcome.
 */

/** No rule may let a value of this class change what the program does. */
export abstract class ForReports {}

/** Any value, such as a location, that is kept only to be shown. */
export class Remark<Value> extends ForReports {
  constructor(readonly value: Value) {
    super();
  }
}

export function forReport<Value>(value: Value): Remark<Value> {
  return new Remark(value);
}
