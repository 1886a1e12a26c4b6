/** Tables of one-line programs, each of which is tried under both engines. `MAIN` starts `main`, and `UNIT` another file. */
import { expect, test } from "vitest";
import { explore } from "../interpreter/index.js";
import { describeOutcome } from "./harness.js";

async function outcomesOf(prelude: string, line: string): Promise<string[]> {
  const units = `${line.replace("MAIN", "int main(void) {")}}`.split("UNIT");
  const sources = units.map((text, index) => ({ name: `unit${index}.c`, content: `${prelude}\n${text}\n` }));
  const [fast, reference] = await Promise.all(
    (["fast", "reference"] as const).map(async (engine) => {
      const { outcomes, verdict } = await explore({ sources, engine, maxStates: 5000 });
      const named = outcomes.map((outcome) => (outcome.kind === "undefined" ? outcome.id : describeOutcome(outcome)));
      return [...new Set(verdict === "defined" || verdict === "undefined" ? named : [verdict])].sort();
    }),
  );
  expect(fast).toEqual(reference);
  return fast;
}

const linesOf = (table: string): string[] => table.trim().split(/\n\s*/);

/** Each line is a program, then `=>` and all its outcomes. */
export function outcomeTable(prelude: string, table: string): void {
  test.each(linesOf(table))("%s", { timeout: 60_000 }, async (line) => {
    const [program, expected] = line.split(" => ");
    expect(await outcomesOf(prelude, program)).toEqual(expected.split(", ").sort());
  });
}

/** In each line, «a¦b» is `a` in a program that has only the fault `id`, and `b` in its twin that exits. */
export function twinTable(prelude: string, id: string, table: string): void {
  test.each(linesOf(table))("%s", { timeout: 60_000 }, async (line) => {
    const side = (which: string): Promise<string[]> => outcomesOf(prelude, line.replace(/«(.*?)¦(.*?)»/g, which));
    expect(await side("$1")).toEqual([id]);
    expect((await side("$2")).filter((outcome) => !outcome.startsWith("exit"))).toEqual([]);
  });
}
