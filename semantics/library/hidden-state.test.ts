import { expect, test } from "vitest";
import { CONVERSION_STATES, ENVIRONMENT, LOCALE, SEED_48, STATES_READ, TOKEN_POSITION } from "./hidden-state.js";
import { libraryFunction } from "./index.js";

test("every function that is said to use hidden state exists", () => {
  const states = [LOCALE, ENVIRONMENT, TOKEN_POSITION, SEED_48, ...CONVERSION_STATES.values()];
  const names = [...STATES_READ.keys(), ...states.flatMap(({ writers }) => writers)];
  expect(names.filter((name) => !libraryFunction(name))).toEqual([]);
});
