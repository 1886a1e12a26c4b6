/**
 * The shortcut `unobserved-flags`: a program that names no function of <fenv.h> keeps no floating-point environment.
 *
 * It assumes nothing of an execution. Only those functions can change the rounding direction or read a flag, so such a
 * program always rounds to nearest and cannot tell which exceptions were raised.
 */
import type { Program } from "../../semantics/core/program.js";
import { observesFloatingEnvironment } from "../../semantics/library/fenv.js";

export function mayObserveFlags({ functions }: Program): boolean {
  return functions.some(({ name, definition }) => !definition && observesFloatingEnvironment(name));
}
