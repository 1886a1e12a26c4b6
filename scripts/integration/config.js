// The tests that take long, or need the package registry or tools beyond Node: `npm run test:integration`.
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["scripts/integration/{builds,install,reference,tools}.js", "torture-tests/soak/slice.ts"],
    testTimeout: 900_000,
    fileParallelism: false,
  },
});
