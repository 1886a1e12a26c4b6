import { defineConfig } from "vitest/config";

export default defineConfig({
  // The build defines it for the bundles.
  define: { BUILD_DIGEST: JSON.stringify("this-build") },
  test: {
    globalSetup: ["scripts/compile-grammar.js"],
    maxWorkers: "100%",
    // Loading and warming up the sources again for each file would take a third of the time.
    isolate: false,
    // Only to catch a hang: no test is about time.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
