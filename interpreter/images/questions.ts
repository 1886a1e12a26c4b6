/** What a unit's elaboration asked about the rest of the program. If the answers are the same again, so is the unit. */
import type { Location } from "../../memory-model/location.js";
import type { Fault } from "../../semantics/catalogue/index.js";
import type { Environment } from "../../semantics/static/context.js";

interface Permission {
  readonly fault: Omit<Fault, "describe">;
  readonly location: Location;
  readonly function: string | undefined;
  readonly isAllowed: boolean;
}

export interface Answers {
  readonly isDefined: Map<string, boolean>;
  readonly permissions: Permission[];
  checksAllLengths: boolean | null;
}

/** The same environment, and where its answers are noted. */
export function overhearing(given: Environment): { environment: Environment; answers: Answers } {
  const answers: Answers = { isDefined: new Map(), permissions: [], checksAllLengths: null };
  const environment: Environment = {
    ...given,
    definedNames: {
      has: (name) => answers.isDefined.set(name, given.definedNames.has(name)).get(name) as boolean,
    },
    policy: {
      allowanceFor(fault, location, within) {
        const { id, allowance, also, risk } = fault;
        const answer = given.policy.allowanceFor(fault, location, within);
        const form = { id, allowance, also, risk };
        answers.permissions.push({ fault: form, location, function: within.name, isAllowed: answer !== null });
        return answer;
      },
    },
    checksAllLengths() {
      answers.checksAllLengths = given.checksAllLengths?.() ?? true;
      return answers.checksAllLengths;
    },
  };
  return { environment, answers };
}

export function stillHold(
  answers: Answers,
  { definedNames, policy, checksAllLengths }: Environment,
  unit: number,
): boolean {
  return (
    [...answers.isDefined].every(([name, isDefined]) => definedNames.has(name) === isDefined) &&
    answers.permissions.every(
      ({ fault, location, function: name, isAllowed }) =>
        (policy.allowanceFor(fault, location, { name, unit }) !== null) === isAllowed,
    ) &&
    // It comes last, because a witness says whether this was asked.
    (answers.checksAllLengths === null || answers.checksAllLengths === (checksAllLengths?.() ?? true))
  );
}
