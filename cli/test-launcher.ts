/** Where a worker of `cexplore check` starts: see suite/worker.ts. */
import { loadBundle } from "./host/bundle.js";

loadBundle(__dirname).exports.serveTests();
