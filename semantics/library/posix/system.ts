/** The system that a program seems to run on: one process of one user. */

export const PROCESS_ID = 1000;
export const PARENT_ID = 999;
/** Of the user and the group. It is not the superuser's, so permissions count. */
export const USER_ID = 1000;
export const PAGE_SIZE = 4096;
export const POSIX_VERSION = 200809;
