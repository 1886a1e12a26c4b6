import { expect, it } from "vitest";
import { exploreSource } from "../../torture-tests/harness.js";

it.each([
  ["int n = 2, a[n][n]; a[0][n] = 1;", "past the end of a row (at offset 0 of `a`), which has 2 elements"],
  ["typedef struct { int i; } Box; float f = 1; return ((const Box *)&f)->i;", "is read as `Box`"],
  ["char a[4]; int n = -1; __builtin_memset(a, 0, n);", "writes about 1.8e+19 bytes"],
])("describes the fault of %s", async (body, words) => {
  const { outcomes } = await exploreSource(`int main(void) { ${body} }`);
  expect(outcomes[0].message).toContain(words);
});
