/** Undefined behaviour in the library (clause 7), streams, variable arguments and mathematics aside. */
import { kind } from "./kind.js";

interface InFunction {
  readonly function: string;
}

interface Problem extends InFunction {
  readonly problem: string;
}

export const LIBRARY = {
  "invalid-library-argument": kind({
    clause: "7.1.4p1",
    annex: [113, 108, 128, 187, 192, 201],
    message: (facts: Problem) => `invalid call of \`${facts.function}\`: ${facts.problem}`,
    explanation:
      "A library function does not check its arguments. Each pointer must point to an object, even when the length " +
      "is zero, and each number must lie in the function's domain. Compilers rely on this: after `memcpy(to, from, 0)` " +
      "they delete tests of whether `from` is null, and `isalpha` indexes a table with whatever it is given.",
    fix: "Test the argument before the call. For the functions of <ctype.h>, cast a `char` to `unsigned char`.",
  }),
  "overlapping-copy": kind({
    clause: "7.24.2.1p2",
    annex: [100],
    message: (facts: InFunction & { object: string }) =>
      `\`${facts.function}\` copies between overlapping parts of ${facts.object}`,
    explanation:
      "Apart from `memmove` and `wmemmove`, a function that copies may read and write in any order and in chunks of " +
      "any size. When source and destination overlap, it can overwrite bytes that it has yet to read.",
    fix: "Use `memmove`, or copy through a separate buffer.",
    whenAllowed: "The whole source is read before anything is written, as by `memmove`.",
  }),
  "double-free": kind({
    clause: "7.22.3.3p2",
    annex: [179],
    message: (facts: InFunction & { object: string }) =>
      `\`${facts.function}\` is given ${facts.object}, which was already freed`,
    explanation:
      "Freed storage belongs to the allocator, which may have handed it out again. Freeing it once more corrupts the " +
      "allocator's lists or releases an unrelated object. A successful `realloc` frees its argument too.",
    fix: "Give each block one owner, and set a pointer to null when its block is freed.",
  }),
  "invalid-free": kind({
    clause: "7.22.3.3p2",
    annex: [179],
    message: (facts: InFunction & { pointer: string }) =>
      `\`${facts.function}\` is given ${facts.pointer}, not one that an allocation function returned`,
    explanation:
      "`free` and `realloc` look for the allocator's records beside the address that they are given. Only the very " +
      "pointer that `malloc`, `calloc`, `aligned_alloc` or `realloc` returned has such records.",
    fix: "Keep the original pointer and free that. Never free a variable, a string literal or the middle of a block.",
  }),
  "invalid-allocation-alignment": kind({
    clause: "7.22.3.1p2",
    annex: [178],
    message: (facts: Problem) => `\`${facts.function}\` is asked for ${facts.problem}`,
    explanation:
      "In C11, the alignment given to `aligned_alloc` must be a power of two and the size a multiple of it. C17 " +
      "dropped the rule on the size, and makes a bad alignment return null.",
    fix: "Round the size up to a multiple of the alignment, or use `-std=c17`.",
  }),
  "unrepresentable-result": kind({
    clause: "7.22.6.1p2",
    annex: [119],
    message: (facts: InFunction & { result: string; type: string }) =>
      `the result of \`${facts.function}\`, ${facts.result}, does not fit in \`${facts.type}\``,
    explanation:
      "`abs`, `div`, `atoi` and their relatives have no way to report that a result is out of range. Compilers " +
      "assume, for one, that `abs` never returns a negative number.",
    fix: "Convert text with `strtol` and test `errno`. Treat the most negative value apart before `abs` or `div`.",
    whenAllowed: "The result wraps around, after `atoi` has clamped it to the range of `long`.",
  }),
  "exit-during-exit": kind({
    clause: "7.22.4.4p2",
    annex: [182],
    message: (facts: InFunction & { first: string }) =>
      `\`${facts.function}\` is called while \`${facts.first}\` is already ending the program`,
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
    message: (facts: { signal: string }) => `\`raise\` is called by the handler of \`${facts.signal}\``,
    explanation:
      "ISO C does not require `raise` to be reentrant, so a handler that `raise` or `abort` started may not call it. " +
      "POSIX does allow it.",
    fix: "Set a flag in the handler, and raise the next signal after it has returned.",
    whenAllowed: "As in POSIX: the signal is delivered, after the handler returns if it is the one being handled.",
  }),
  "inconsistent-comparison": kind({
    clause: "7.22.5p4",
    annex: [188],
    message: (facts: Problem) => `the comparison function given to \`${facts.function}\` ${facts.problem}`,
    explanation:
      "A comparison function must define a total order: if `a` is less than `b`, then `b` is greater than `a`, every " +
      "time. Sorting algorithms rely on that to stay inside the array.",
    fix: "Return `(a > b) - (a < b)`: negative, zero or positive. `a > b` alone is never negative.",
    whenAllowed: "The array is merge sorted with the answers as they come.",
  }),
  "comparison-alters-array": kind({
    clause: "7.22.5p3",
    annex: [188, 1],
    message: (facts: InFunction & { object: string }) =>
      `the comparison function given to \`${facts.function}\` changes ${facts.object}`,
    explanation:
      "While an array is sorted or searched, the library may hold copies of its elements and remembers how they " +
      "compared. A change made meanwhile may be lost, or break the order.",
    fix: "Read the elements through pointers to `const`, and compute any keys before the call.",
  }),
  "unsorted-search": kind({
    clause: "7.22.5.1p2",
    annex: [189],
    message: (facts: { object: string; problem: string }) =>
      `\`bsearch\` is given ${facts.object}, which is out of order: ${facts.problem}`,
    explanation:
      "`bsearch` needs the elements that are less than the key to come first, then the equal ones, then the greater " +
      "ones. Otherwise it can miss an element that is there.",
    fix: "Sort the array with the same ordering before searching it.",
    whenAllowed: "The binary search runs on the array as it is.",
  }),
  "invalid-conversion-state": kind({
    clause: "7.29.6p3",
    annex: [200, 190],
    message: (facts: Problem) => `\`${facts.function}\` uses a conversion state that ${facts.problem}`,
    explanation:
      "A conversion state holds the part of a character that has been converted so far. That part means something " +
      "only in the same direction, and under the same `LC_CTYPE`, as when it was stored.",
    fix: "Keep one `mbstate_t` for each text and direction, and set it to zero before each use.",
  }),
  "invalid-token-sequence": kind({
    clause: "7.24.5.8p2",
    annex: [194, 199],
    message: (facts: Problem) => `\`${facts.function}\` is asked to continue, but ${facts.problem}`,
    explanation:
      "A null first argument tells `strtok` or `wcstok` to go on from where its previous call stopped. Without that " +
      "position, it follows a null or stray pointer.",
    fix: "Pass the string to the first call and null to the later ones, and leave the saved pointer alone.",
  }),
  "invalid-broken-down-time": kind({
    clause: "7.27.3.1p3",
    annex: [197],
    message: (facts: Problem) => `\`${facts.function}\` is given a time whose ${facts.problem}`,
    explanation:
      "`asctime` and `ctime` index tables of names with the members of a `struct tm`, and print into 26 bytes. A " +
      "member out of range, or a year that has not four digits, overruns one or the other.",
    fix: "Normalize the time with `mktime`, or format it with `strftime`.",
  }),
  "invalid-time-format": kind({
    clause: "7.27.3.5p6",
    annex: [162, 154],
    message: (facts: Problem) => `the format of \`${facts.function}\` ${facts.problem}`,
    explanation:
      "`strftime` knows a fixed list of conversions. Libraries differ on the others: some copy them, some give them " +
      "a meaning of their own, and some end the program.",
    fix: "Use only the standard conversions, and write `%%` for a percent sign.",
  }),
  "stale-locale-descriptor": kind({
    clause: "7.30.2.2.1p2",
    annex: [202, 203],
    message: (facts: InFunction & { maker: string }) =>
      `\`${facts.function}\` is given a value that \`${facts.maker}\` returned under another \`LC_CTYPE\``,
    explanation: "A `wctype_t` or `wctrans_t` refers to a table of the locale that was in force when it was made.",
    fix: "Call `wctype` or `wctrans` again after `setlocale`.",
  }),
  "unreachable-reached": kind({
    clause: "4p2",
    annex: [],
    message: (facts: InFunction) => `execution reaches \`${facts.function}\`, which promises that it never will`,
    explanation:
      "C23's `unreachable()` and GNU's `__builtin_unreachable()` promise that control never gets there. Compilers " +
      "delete the path and the tests that lead to it, so execution falls into whatever code comes next.",
    fix: "Handle the case, or call `abort` if it is an error.",
  }),
};
