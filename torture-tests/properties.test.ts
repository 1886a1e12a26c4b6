/** What must hold of every program, tried on generated ones. soak/ compares the engines. */
import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { type ExploreOptions, explore } from "../interpreter/index.js";
import { Origin } from "../memory-model/block.js";
import type { Configuration } from "../semantics/dynamic/machine/configuration.js";
import { expectWitnessesToReplay } from "./expectations.js";
import { Dice } from "./generators/dice.js";
import { orders } from "./generators/orders.js";
import { cases } from "./generators/seeds.js";
import { optionsFor } from "./harness.js";
import { relationOf } from "./relation.js";
import { watchingPublications } from "./snapshot.js";

vi.setConfig({ testTimeout: 3_600_000 });

const ENGINES = ["fast", "reference"] as const;

const programs = fc.noShrink(fc.noBias(fc.nat())).map((seed) => orders(new Dice(seed)).source);

function optionsOf(source: string, engine: ExploreOptions["engine"]): ExploreOptions {
  return optionsFor(source, { engine, stdin: "abc", maxStates: 1500, maxSteps: 200_000 });
}

/** One choice for each step of a walk, used round and round. */
const walks = fc.noBias(fc.array(fc.nat(59), { minLength: 7, maxLength: 11 }));
const LONGEST_WALK = 150;

describe.each(ENGINES)("with the %s engine", (engine) => {
  test("every witness replays to its outcome", () =>
    fc.assert(
      fc.asyncProperty(programs, async (source) => {
        const options = optionsOf(source, engine);
        await expectWitnessesToReplay(options, await explore(options));
      }),
      cases(15),
    ));

  test("no step changes a published configuration", () =>
    fc.assert(
      fc.asyncProperty(programs, walks, (source, walk) =>
        watchingPublications(async () => {
          const { initial, successors } = await relationOf(optionsOf(source, engine));
          const open = [initial];
          for (let steps = 0; steps < LONGEST_WALK && open.length > 0; steps++) {
            // Mostly onwards, but now and then from a configuration that has already taken its step.
            const choice = walk[steps % walk.length];
            const all = successors(open.at(-1 - (choice % 6 === 5 ? choice % open.length : 0)));
            const configuration = all[choice % all.length];
            if (configuration.ending === null) open.push(configuration);
            else open.length >>= 1;
          }
        }),
      ),
      cases(10),
    ));

  test("renaming blocks changes no successor and no outcome", () =>
    fc.assert(
      fc.asyncProperty(programs, walks, async (source, walk) => {
        const { initial, successors, identity } = await relationOf(optionsOf(source, engine));
        const states = identity.newTable();
        const meaningOf = (configuration: Configuration): unknown => {
          const { ending } = configuration;
          const state = states.numberOf({ ...configuration, ending: null });
          return { state, ending: ending?.kind === "undefined" ? ending.behaviour.message : ending };
        };
        let [plain, renamed] = [initial, initial];
        for (let steps = 0; steps < LONGEST_WALK && plain.ending === null; steps++) {
          const choice = walk[steps % walk.length];
          const both = [successors(plain), successors(withOtherNumbers(renamed, choice))];
          expect(both[1].map(meaningOf)).toEqual(both[0].map(meaningOf));
          [plain, renamed] = both.map((all) => all[choice % all.length]);
        }
      }),
      cases(10),
    ));
});

/** The same state, in which the blocks still to come get other slots and serial numbers. */
function withOtherNumbers(configuration: Configuration, choice: number): Configuration {
  const memory = configuration.memory.draft();
  const origin = new Origin("allocated", "malloc", null, 16, false, null);
  const blocks = Array.from({ length: 1 + (choice % 5) }, () => memory.allocate(1, origin, false));
  for (const block of blocks) memory.release(block, null);
  return { ...configuration, memory: memory.publish() };
}
