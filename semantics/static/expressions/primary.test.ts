import { expect, test } from "vitest";
import { exploreSource } from "../../../torture-tests/harness.js";

test.each([
  ["gets(0)", "gnu17", /C11 removed it/],
  ['strdup("")', "c99", /<string.h>`, which may also need/],
  ['strdup("")', "gnu17", /<string.h>`$/],
])("an undeclared %s in %s gets advice that would help", async (call, standard, advice) => {
  const { diagnostics } = await exploreSource(`#include <stdio.h>\nint main(void) { ${call}; }`, { standard });
  expect(diagnostics[0].message).toMatch(advice);
});
