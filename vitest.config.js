import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    globalSetup: ["scripts/compile-grammar.js"],
    // Only to catch a hang: no test is about time.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
