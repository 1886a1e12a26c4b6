// Stored programs, run walked and generated side by side. `ALL=1` takes every one, in both kinds of code.
import { afterAll, expect, test } from "vitest";
import { optionsOf, testPrograms } from "../../torture-tests/expectations.js";
import { inLockstep } from "../../torture-tests/soak/lockstep.js";
import { explore } from "../index.js";
import { WARM_UP } from "./warm-up.js";

const USUAL = { ...WARM_UP };
afterAll(() => void Object.assign(WARM_UP, USUAL));

const isAlways = ({ path }) => path.startsWith("torture-tests/generated/");
const programs = testPrograms().filter((program, index) => process.env.ALL || isAlways(program) || index % 25 === 0);

test.for(programs.map((program, seed) => [program.path, program, seed]))(
  "%s",
  { timeout: 60_000 },
  async ([, program, seed]) => {
    const kinds = [USUAL, { pauses: 0, slabs: 0 }];
    for (const kind of process.env.ALL || isAlways(program) ? kinds : [kinds[seed % 2]]) {
      Object.assign(WARM_UP, kind, { each: 0, besides: 0 });
      expect(await inLockstep(optionsOf(program), seed)).toBeUndefined();
    }
  },
);

// One execution takes only one way through a program's choices, and programs.test.ts seldom gets as far as generated code.
test.for(
  testPrograms()
    .filter(isAlways)
    .map((program) => [program.path, program]),
)("the search of %s", { timeout: 60_000 }, async ([, program]) => {
  Object.assign(WARM_UP, { each: 0, besides: 0, pauses: 0, slabs: 0 });
  const walked = await explore({ ...optionsOf(program), without: ["generated-code"] });
  expect((await explore(optionsOf(program))).outcomes).toEqual(walked.outcomes);
});
