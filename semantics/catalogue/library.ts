/** Undefined behaviour in the library (clause 7), streams, variable arguments and mathematics aside. */
import { ALLOCATION } from "./library/allocation.js";
import { ARGUMENTS } from "./library/arguments.js";
import { SORTING } from "./library/sorting.js";
import { TERMINATION } from "./library/termination.js";
import { TEXT } from "./library/text.js";

export const LIBRARY = { ...ARGUMENTS, ...ALLOCATION, ...TERMINATION, ...SORTING, ...TEXT };
