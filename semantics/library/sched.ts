/** The part of POSIX's <sched.h> that needs no operating system. Every schedule is searched, so a policy has no effect. */
import { PRIVATE } from "./concurrent/conventions.js";
import { define, type Header } from "./interface.js";

export const SCHED_H: Header = {
  name: "sched.h",
  text: `#define SCHED_OTHER 0
#define SCHED_FIFO 1
#define SCHED_RR 2
struct sched_param { int sched_priority; };
`,
  functions: [define("int sched_yield(void)", () => 0, PRIVATE)],
};
