// The test programs with many schedules, on the reference engine.
import { test } from "vitest";
import { expectAsCommented, programsForReference } from "../../torture-tests/expectations.js";

for (const program of programsForReference("slow"))
  test(program.path, () => expectAsCommented(program, { engine: "reference" }));
