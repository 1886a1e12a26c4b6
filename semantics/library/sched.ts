/** The part of POSIX's <sched.h> that needs no operating system. Every schedule is searched, so a policy has no effect. */
import { PRIVATE } from "./concurrent/conventions.js";
import { define, type Header } from "./interface.js";

export const SCHED_H: Header = {
  name: "sched.h",
  text: `#include <bits/types.h>
#include <bits/struct_timespec.h>
#define SCHED_OTHER 0
#define SCHED_FIFO 1
#define SCHED_RR 2
struct sched_param { int sched_priority; };
int sched_get_priority_max(int);
int sched_get_priority_min(int);
int sched_getparam(pid_t, struct sched_param *);
int sched_setparam(pid_t, const struct sched_param *);
int sched_getscheduler(pid_t);
int sched_setscheduler(pid_t, int, const struct sched_param *);
int sched_rr_get_interval(pid_t, struct timespec *);
`,
  functions: [define("int sched_yield(void)", () => 0, PRIVATE)],
};
