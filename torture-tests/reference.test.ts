/** The programs of programs.test.ts again, with no shortcut. */
import { test } from "vitest";
import { expectAsCommented, testPrograms } from "./expectations.js";

for (const program of testPrograms())
  if (!program.isTooLarge) test(program.path, () => expectAsCommented(program, { engine: "reference" }));
