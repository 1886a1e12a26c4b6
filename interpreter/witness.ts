/**
 * A witness names one execution: `VERSION ORDER PROGRAM[-CONTESTED[-CHOICES]]`, with numbers in base 36.
 *
 * ORDER is a letter for the operations that are contested from the start, and PROGRAM a hash of the program and its
 * surroundings. CONTESTED lists the further contested operations, each as `ROUTINE.OPERATION`, joined by `_`. CHOICES
 * is the choice made at each fork, joined by `.`, with `CHOICE_COUNT` for a run; choices after the last are 0.
 */
import type { Order } from "../semantics/dynamic/executable.js";
import { UsageError } from "./options.js";

export interface Witness {
  readonly order: Order;
  readonly program: string;
  readonly contested: readonly (readonly [routine: number, operation: number])[];
  /** Each choice, and how many times in a row it is made. */
  readonly choices: readonly (readonly [choice: number, count: number])[];
}

const VERSION = "1";
const LETTERS: Readonly<Record<Order, string>> = { left: "l", every: "e", any: "a", right: "r" };

export function runsOf(choices: readonly number[]): [choice: number, count: number][] {
  const runs: [number, number][] = [];
  for (const choice of choices) {
    const last = runs.at(-1);
    if (last?.[0] === choice) last[1]++;
    else runs.push([choice, 1]);
  }
  if (runs.at(-1)?.[0] === 0) runs.pop();
  return runs;
}

export function encodeWitness({ order, program, contested, choices }: Witness): string {
  const operations = contested.map((pair) => pair.map((number) => number.toString(36)).join(".")).join("_");
  const made = choices
    .map(([choice, count]) => choice.toString(36) + (count > 1 ? `_${count.toString(36)}` : ""))
    .join(".");
  return `${VERSION}${LETTERS[order]}${program}-${operations}-${made}`.replace(/-+$/, "");
}

export function decodeWitness(text: string): Witness {
  const parts = /^(\d+)([a-z])([0-9a-z]{5})(?:-([0-9a-z._]*)(?:-([0-9a-z._]*))?)?$/.exec(text);
  if (parts && parts[1] !== VERSION)
    throw new UsageError(`the witness has format ${parts[1]}, but this cexplore reads format ${VERSION}`);
  const order = (Object.keys(LETTERS) as Order[]).find((name) => LETTERS[name] === parts?.[2]);
  const malformed = new UsageError(`\`${text}\` is not a witness; copy one whole from a report`);
  if (!parts || !order) throw malformed;
  const pairs = (list: string | undefined, between: string, within: string, second?: number): [number, number][] =>
    (list ? list.split(between) : []).map((item) => {
      const numbers = item.split(within).map((digits) => Number.parseInt(digits, 36));
      const pair: [number, number] = [numbers[0], numbers[1] ?? second];
      if (numbers.length > 2 || !pair.every(Number.isSafeInteger)) throw malformed;
      return pair;
    });
  return { order, program: parts[3], contested: pairs(parts[4], "_", "."), choices: pairs(parts[5], ".", "_", 1) };
}
