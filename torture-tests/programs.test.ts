import { test } from "vitest";
import { expectAsCommented, testPrograms } from "./expectations.js";

for (const program of testPrograms()) test(program.path, () => expectAsCommented(program), 120_000);
