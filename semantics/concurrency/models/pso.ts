import { bufferedModel } from "./buffered.js";

/** Partial store order: a buffer for each location. A release keeps the stores before it ahead of those after. */
export const PSO = bufferedModel(false);
