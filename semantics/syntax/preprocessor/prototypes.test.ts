import { expect, test } from "vitest";
import { TARGETS } from "../../../memory-model/targets.js";
import { Diagnostics } from "../../diagnostics.js";
import { dialectNamed } from "../../dialect.js";
import { HEADERS } from "../../library/index.js";
import { pruneHeaders } from "../prune-headers.js";
import { preprocessUnit } from "./index.js";

function tokensOf(content: string, sparing: boolean) {
  const dialect = dialectNamed("gnu17", false);
  const macros = [{ define: "_GNU_SOURCE" }];
  const settings = { dialect, target: TARGETS.x86_64, readFile: () => null, includePaths: [], macros, includes: [] };
  return preprocessUnit({ name: "a.c", content }, settings, new Diagnostics(dialect), sparing).tokens;
}

function expectNoDifference(content: string): void {
  const [spared, whole] = [true, false].map((sparing) =>
    JSON.stringify(pruneHeaders(tokensOf(content, sparing)).slice()),
  );
  expect(spared).toBe(whole);
}

test("prototypes that are not named are not read", () => {
  const tokens = tokensOf("#include <stdio.h>\nint main() { puts(0); }", true);
  expect([tokens.has("puts"), tokens.has("fopen")]).toEqual([true, false]);
});

test("each header gives the same, whichever of its functions are named", () => {
  for (const { name, functions } of HEADERS) {
    if (functions.length === 0 || name.startsWith("bits/interchange")) continue;
    const include = name === "bits/builtins.h" ? "" : `#include <${name}>\n`;
    for (const half of [0, 1]) {
      const named = functions.filter((_, index) => index % 2 === half).map((each) => `(${each.name})`);
      expectNoDifference(`${include}int x; ${named.join(" ")}\n`);
    }
  }
});

test.each([
  "#define malloc my_malloc\n#include <stdlib.h>\n#undef malloc\nvoid *p = my_malloc;",
  "#include <stdio.h>\n#define FILE int\n#define fopen other\n#undef fopen\nint f() { fopen; }",
  "#include <complex.h>\n#undef complex\n#define double float\nint f() { cabs; }",
  "#include <string.h>\n#define JOIN(a, b) a##b\nint f() { JOIN(str, len); strerror_r; }",
  "int f() {\n#include <ctype.h>\nisblank; }\n#include <stdio.h>\nint g() { vprintf; __builtin_clz; }",
  "#include <libgen.h>\n",
])("macros count as they were at the header: %j", expectNoDifference);
