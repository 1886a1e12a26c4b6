import { bufferedModel } from "./buffered.js";

/** Total store order, as on x86: one buffer for each thread. */
export const TSO = bufferedModel(true);
