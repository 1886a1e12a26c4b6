/** The shortcut `leaps` changes nothing that the debugger shows. Its strides are cut down, so that short programs have many. */
import { afterEach, expect, test, vi } from "vitest";
import { WARM_UP } from "../../interpreter/fast/warm-up.js";
import { explore } from "../../interpreter/index.js";
import { LANDINGS } from "../../interpreter/stepping/checkpoints.js";
import { STRIDES } from "../../interpreter/stepping/leaps/flight.js";
import { bulk } from "../generators/bulk.js";
import { calls } from "../generators/calls.js";
import { Dice } from "../generators/dice.js";
import { library, operands } from "../generators/effects.js";
import { objects } from "../generators/objects.js";
import { cases } from "../generators/seeds.js";
import { statements } from "../generators/statements.js";
import { threads } from "../generators/threads.js";
import { workers } from "../generators/workers.js";
import { optionsFor } from "../harness.js";
import { type Debuggee, STORED } from "./programs.js";
import { expectTheSameSession } from "./sessions.js";

vi.setConfig({ testTimeout: 3_600_000 });

const SETTINGS = [STRIDES, LANDINGS, WARM_UP];
const USUAL = SETTINGS.map((setting) => ({ ...setting }));
afterEach(() => {
  for (const [index, setting] of SETTINGS.entries()) Object.assign(setting, USUAL[index]);
});

/** A plain execution, a random one, one from right to left, or that of a witness. */
async function someExecution(dice: Dice, debuggee: Debuggee): Promise<Debuggee> {
  const { source, options } = debuggee;
  const way = dice.below(6);
  const seed = dice.below(1000);
  if (way > 1) return { ...debuggee, options: { ...options, ...[{}, {}, { seed }, { order: "right" }][way - 2] } };
  const { outcomes } = await explore(optionsFor(source, { ...options, maxStates: 40, maxSteps: 50_000 }));
  return { ...debuggee, options: { ...options, witness: outcomes[seed % outcomes.length]?.witness } };
}

async function trySessions(count: number, turns: number, make: (dice: Dice, index: number) => Debuggee): Promise<void> {
  const { seed, numRuns } = cases(count);
  let beyondLeaps = 0;
  for (let index = 0; index < numRuns; index++) {
    const dice = new Dice(1000 * seed + index);
    Object.assign(STRIDES, {
      walk: 1 + dice.below(30),
      first: 8 + dice.below(90),
      shortest: 4,
      slack: 1 + dice.below(8),
    });
    Object.assign(LANDINGS, { most: 3 + dice.below(6) });
    Object.assign(WARM_UP, { each: 0, besides: dice.pick([0, 0, 500]) });
    beyondLeaps += await expectTheSameSession(dice, await someExecution(dice, make(dice, index)), turns);
  }
  expect(beyondLeaps).toBeGreaterThan(numRuns);
}

test("a session shows the same with leaps and without, on stored programs", () =>
  trySessions(8, 6, (_, index) => STORED[index % STORED.length]));

const GENERATORS = [statements, calls, objects, threads, bulk, operands, workers, library];

test("a session shows the same with leaps and without, on generated programs", () =>
  trySessions(8, 6, (dice, index) => ({ ...GENERATORS[index % GENERATORS.length](dice), expressions: [] })));
