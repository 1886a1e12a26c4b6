/** The `cexplore` executable: it loads the bundle beside it and runs `main`. */
import { loadBundle } from "./host/bundle.js";

loadBundle(__dirname)
  .exports.main(process.argv.slice(2))
  .then((status) => {
    // Once nothing is left to do, leaving at once saves waiting for V8 to finish compiling and to free its heap.
    process.exitCode = status;
    process.once("beforeExit", () => process.exit());
  });
