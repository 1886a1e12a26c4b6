/** The `cexplore` executable: it loads the bundle beside it and runs `main`. */
import { loadBundle } from "./host/bundle.js";

loadBundle(__dirname)
  .exports.main(process.argv.slice(2))
  .then((status) => {
    process.exitCode = status;
  });
