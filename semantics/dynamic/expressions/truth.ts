/** 6.5.15p4, 6.8.4.1p2, 6.8.5p4: a condition holds when it is unequal to 0. No rule decides that in any other way. */
import type { Value } from "../../../memory-model/values.js";
export function isTrue(condition: Value): boolean {
  return condition !== 0;
}
