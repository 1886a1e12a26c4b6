/** The programs of programs.test.ts again, with no shortcut. scripts/integration/reference.js has those that take long. */
import { test } from "vitest";
import { expectAsCommented, programsForReference } from "./expectations.js";

for (const program of programsForReference("quick"))
  test(program.path, () => expectAsCommented(program, { engine: "reference" }));
