/** The end of a program (7.22.4), and signals (7.14). */
import type { Location } from "../../../memory-model/location.js";
import { kind } from "../kind.js";
import { type InFunction, noteAt } from "./wording.js";

export const TERMINATION = {
  "exit-during-exit": kind({
    clause: "7.22.4.4p2",
    annex: [182],
    message: (facts: InFunction & { first: string; begun: Location }) =>
      `\`${facts.function}\` is called while \`${facts.first}\` is already ending the program`,
    notes: (facts) => noteAt(facts.begun, "the program began to end here"),
    explanation:
      "A program may call `exit` or `quick_exit` once, and returning from `main` counts as `exit`. A second call, " +
      "from a handler, may run handlers twice, skip them or hang.",
    fix: "Return from the handler, or call `_Exit` to stop at once.",
  }),
  "longjmp-from-exit-handler": kind({
    clause: "7.22.4.4p3",
    annex: [183],
    message: (facts: InFunction) => `\`longjmp\` leaves a handler that \`${facts.function}\` called`,
    explanation:
      "Once `exit` or `quick_exit` has begun, the library is being taken down. A jump out of a handler resumes a " +
      "program whose surroundings are partly gone.",
    fix: "Return from the handler.",
  }),
  "signal-during-quick-exit": kind({
    clause: "7.22.4.7p2",
    annex: [185],
    message: (facts: { signal: string }) => `\`${facts.signal}\` is raised while \`quick_exit\` is running`,
    explanation: "`quick_exit` promises to call no signal handler, so a signal raised while it runs has no meaning.",
    fix: "Raise the signal before `quick_exit`, or call the handler as a function.",
  }),
  "signal-handler-returned": kind({
    clause: "7.14.1.1p3",
    annex: [130, 129],
    risk: "low",
    message: (facts: { signal: string }) =>
      `the handler of \`${facts.signal}\` returns, but that signal leaves nothing to resume`,
    explanation:
      "`SIGFPE`, `SIGILL`, `SIGSEGV` and `SIGBUS` stand for an operation that cannot be completed. When their handler " +
      "returns, most systems try the same instruction again, for ever.",
    fix: "End the handler with `_Exit` or `abort`.",
    whenAllowed: "`raise` returns, as it does for any other signal.",
  }),
  "raise-in-signal-handler": kind({
    clause: "7.14.1.1p4",
    annex: [131],
    risk: "low",
    message: (facts: { signal: string }) => `\`raise\` is called by the handler of \`${facts.signal}\``,
    explanation:
      "ISO C does not require `raise` to be reentrant, so a handler that `raise` or `abort` started may not call it. " +
      "POSIX does allow it.",
    fix: "Set a flag in the handler, and raise the next signal after it has returned.",
    whenAllowed: "As in POSIX: the signal is delivered, after the handler returns if it is the one being handled.",
  }),
};
