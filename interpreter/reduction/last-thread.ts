/**
 * Part of `persistent-sets`: the ends of threads commute, unless the exit handlers can tell which thread runs them.
 *
 * Threads differ only in their identifiers, the locks that they hold, their objects of thread storage duration and
 * their own cells of the library. A program that has none of those, and names no function that shows one, cannot tell.
 */

import type { Threads } from "../../semantics/concurrency/threads.js";
import { hasExitHandlers } from "../../semantics/library/exit.js";
import { mayObserveFlags } from "./unobserved-flags.js";

/** Stands for the knowledge of which thread ends last. */
export const LAST_THREAD = "last thread";

const SHOW_THE_THREAD =
  `pthread_self thrd_current pthread_getspecific tss_get __errno_location perror warn vwarn err verr
  sigprocmask pthread_sigmask pthread_cancel`.split(/\s+/);

export function canTellLastThread({ machine, all }: Threads): boolean {
  const { executable, library } = machine;
  const { threadObjects, libraryNames, program } = executable;
  const differ =
    all.some(({ held }) => held.length > 0) ||
    threadObjects.some(({ block }) => block.origin.type !== null) ||
    SHOW_THE_THREAD.some((name) => libraryNames.has(name)) ||
    mayObserveFlags(program);
  return differ && hasExitHandlers(library);
}
