/** The system that a program seems to run on: one group of processes, of one user. */
import type { Cell } from "../interface.js";

/** Of the first process, and of its group. */
export const PROCESS_ID = 1000;
export const OWN_ID: Cell<number> = { name: "process id", initial: PROCESS_ID };
export const PARENT_ID = 999;
/** Of the user and the group. It is not the superuser's, so permissions count. */
export const USER_ID = 1000;
export const PAGE_SIZE = 4096;
export const POSIX_VERSION = 200809;
