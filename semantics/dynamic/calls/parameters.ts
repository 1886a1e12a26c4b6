/** 6.9.1p10: how a function receives its arguments. */

import type { Pointer } from "../../../memory-model/pointer.js";
import type { ScalarType } from "../../../memory-model/types.js";
import { isScalar } from "../../../memory-model/types.js";
import type { Value } from "../../../memory-model/values.js";
import type { FunctionDefinition } from "../../core/program.js";
import type { Executable } from "../code/executable.js";
import type { Routine, Scope } from "../code/routine.js";
import { converter } from "../expressions/conversions.js";
import type { Machine } from "../machine/machine.js";
import { store } from "../objects/access.js";
import { restrictTo } from "../objects/restrict.js";
import { restrictedParameter } from "../objects/restricted-lvalues.js";
import { isRestricted } from "../objects/restricted-pointers.js";
import { initializingAccess } from "../statements/initialization.js";
import { enterScope } from "../statements/scopes.js";
import { parametersOf } from "./call-types.js";

type Binder = (machine: Machine, argument: Value) => void;

export interface ParameterList {
  readonly scope: Scope;
  /** For each parameter; null where the argument simply becomes the value of its slot. */
  readonly binders: readonly (Binder | null)[];
}

export function parameterListOf(executable: Executable, routine: Routine, scope: Scope): ParameterList {
  const { oldStyle } = routine.symbol.definition as FunctionDefinition;
  const passedTypes = parametersOf(routine.symbol, executable.target);
  const binders = scope.locals.map((local, index): Binder | null => {
    const { variable, origin, slot } = local;
    const convert =
      oldStyle && isScalar(variable.type)
        ? converter(executable.settings.operators, passedTypes[index] as ScalarType, variable.type)
        : null;
    const access = origin && initializingAccess(executable, variable.type, null, origin);
    const followWithin = restrictedParameter(local);
    if (!convert && !access && !isRestricted(local) && !followWithin) return null;
    return (machine, argument) => {
      let value = convert ? convert(machine, argument) : argument;
      if (isRestricted(local)) value = restrictTo(machine, variable, 0, value, false);
      if (access) store(machine, access, machine.frame.slots[slot] as Pointer, value);
      else machine.frame.slots[slot] = value;
      followWithin?.(machine, value);
    };
  });
  return { scope, binders };
}

/** 6.9.1p10: each parameter is a new object of the new frame, initialized from its argument. */
export function bindParameters(machine: Machine, { scope, binders }: ParameterList, values: readonly Value[]): void {
  enterScope(machine, scope);
  for (let index = 0; index < binders.length; index++) {
    const binder = binders[index];
    if (binder) binder(machine, values[index]);
    else machine.frame.slots[index] = values[index];
  }
}
