/** Where the worker starts: see host/worker.ts. */
import { loadBundle } from "./host/bundle.js";

loadBundle(__dirname).exports.mainInWorker();
