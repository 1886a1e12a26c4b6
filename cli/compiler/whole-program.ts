/** What each unit is compiled with, but which can only hold for a program as a whole. */
import { type TranslationOptions, targetOf, textOfAllowance, UsageError } from "../../interpreter/index.js";

export type Shared = Pick<TranslationOptions, "target" | "unsignedChar" | "allow">;

type Part = Shared & { readonly name: string };

function machineOf(options: Shared): string {
  const { name, charIsSigned } = targetOf(options);
  return `the target ${name} with ${charIsSigned ? "a signed" : "an unsigned"} \`char\``;
}

/** The units must agree on the machine, with each other and with what is `given`. Their allowances add up. */
export function sharedBy(units: readonly Part[], given: Shared): Shared {
  const allowances = [given, ...units].flatMap(({ allow }) => allow ?? []);
  const shared = {
    target: given.target ?? units[0]?.target,
    unsignedChar: given.unsignedChar ?? units[0]?.unsignedChar,
    allow: [...new Map(allowances.map((each) => [JSON.stringify(each), each])).values()],
  };
  const machine = JSON.stringify(targetOf(shared));
  const stranger = units.find((unit) => JSON.stringify(targetOf(unit)) !== machine);
  if (stranger === undefined) return shared;
  const [theirs, ours] = [machineOf(stranger), machineOf(shared)];
  throw new UsageError(
    `\`${stranger.name}\` was compiled for ${theirs}, not for ${theirs === ours ? "this target file" : ours}`,
  );
}

/** A warning for each allowance that reaches a unit which did not ask for it. */
export function spreadAllowances(units: readonly Part[]): string[] {
  const textsOf = ({ allow = [] }: Part): string[] => allow.map(textOfAllowance);
  return [...new Set(units.flatMap(textsOf))].flatMap((id) => {
    const strict = units.find((unit) => !textsOf(unit).includes(id));
    return strict ? `${id} is allowed in the whole program, although \`${strict.name}\` was compiled without that` : [];
  });
}
