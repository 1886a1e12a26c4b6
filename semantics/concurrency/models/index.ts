import { C11 } from "./c11.js";
import { PSO } from "./pso.js";
import { SC } from "./sc.js";
import { TSO } from "./tso.js";

export const MODELS = { c11: C11, sc: SC, tso: TSO, pso: PSO } as const;

export type ModelName = keyof typeof MODELS;
