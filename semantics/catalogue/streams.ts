/** Undefined behaviour of streams and of formatted input and output (7.21, 7.29.2, 7.29.3). */
import { kind } from "./kind.js";

interface Problem {
  readonly function: string;
  readonly problem: string;
}

interface StreamUse {
  readonly function: string;
  /** The stream in the user's words: "`stdin`", "the stream on `log.txt`". */
  readonly stream: string;
}

const problemInCall = (facts: Problem): string => `in this call of \`${facts.function}\`, ${facts.problem}`;

export const STREAMS = {
  "invalid-format": kind({
    clause: "7.21.6.1p9",
    annex: [153, 155, 156, 157, 158, 160, 161, 162],
    message: problemInCall,
    explanation:
      "A format is all that tells `printf` or `scanf` how many arguments there are and what types they have. " +
      "When it is malformed or disagrees with them, the function takes whatever lies in a register or on the stack, " +
      "and may print garbage, crash, or store through a wild pointer.",
    fix: "Give each conversion an argument of its own type: `%zu` for a `size_t`, `%ld` for a `long`, `%lf` to scan a `double`.",
    whenAllowed:
      "An integer to be printed is converted to the type that its conversion names, and a pointer of any type is used as it is. " +
      "A malformed format or a missing argument is still reported.",
  }),
  "invalid-multibyte-text": kind({
    clause: "7.21.6.1p3",
    annex: [167, 154, 198],
    message: (facts: { function: string; text: string }) =>
      `${facts.text} is not a sequence of multibyte characters in the current locale, as \`${facts.function}\` requires`,
    explanation:
      "A format, and any text that a formatted function turns into wide characters, must be valid in the encoding " +
      "of the current locale. A library may fail, stop early, or mistake part of a character for a `%`.",
    fix: 'Select the encoding of the text with `setlocale(LC_ALL, "C.UTF-8")`, or handle it as bytes with a plain `%s`.',
    whenAllowed: "The bytes of a format are taken one by one, and a conversion fails with `EILSEQ`.",
  }),
  "format-count-overflow": kind({
    clause: "7.21.6.1p14",
    annex: [163],
    message: (facts: { function: string; count: number; things: string }) =>
      `\`${facts.function}\` has counted ${facts.count} ${facts.things}, which its \`int\` result cannot hold`,
    explanation:
      "The formatted functions return a count as an `int`. Past `INT_MAX`, some libraries fail and others return " +
      "a wrapped count, from which a buffer of the wrong size is then made.",
    fix: "Bound the widths and precisions, or split the work among several calls.",
    whenAllowed: "The call returns -1 and sets `errno` to `EOVERFLOW`.",
  }),
  "scan-result-overflow": kind({
    clause: "7.21.6.2p10",
    annex: [165],
    message: (facts: { function: string; conversion: string; item: string; type: string }) =>
      `\`${facts.function}\` reads ${facts.item} for \`${facts.conversion}\`, which does not fit in \`${facts.type}\``,
    explanation:
      "`scanf` has no way to report a number that is too large for the object that receives it. " +
      "Libraries store a wrapped or a clamped value, and count the conversion as a success.",
    fix: "Read the text and convert it with `strtol`, which reports the overflow; or limit the digits, as in `%9d`.",
    whenAllowed: "The number is clamped to the range of `long` (or of a wider destination), then wrapped.",
  }),
  "scan-buffer-overflow": kind({
    clause: "7.21.6.2p12",
    annex: [166],
    message: (facts: { function: string; conversion: string; needed: number; room: number; object: string }) =>
      `\`${facts.conversion}\` makes \`${facts.function}\` store ${facts.needed} bytes, but ${facts.object} has room for ${facts.room}`,
    explanation:
      "`%s` and `%[` store as many characters as the input supplies, then a null; `%c` stores as many as its width. " +
      "`scanf` does not know the size of the array, so longer input overwrites whatever follows it.",
    fix: "Give a width that leaves room for the null: `%15s` for an array of 16 characters.",
  }),
  "invalid-scanned-pointer": kind({
    clause: "7.21.6.2p12",
    annex: [168],
    message: (facts: { function: string; item: string }) =>
      `\`${facts.function}\` reads ${facts.item} for \`%p\`, but this execution has not printed that pointer`,
    explanation:
      "`%p` can only read back a pointer that the same run of the program wrote with `%p`. " +
      "Any other address need not mean anything: objects move from one run to the next.",
    fix: "Save an index or an offset instead of an address, or read the number into a `uintptr_t`.",
    whenAllowed: "The number is converted to a pointer as by a cast.",
  }),
  "closed-stream": kind({
    clause: "7.21.3p4",
    annex: [148],
    message: (facts: { stream: string }) => `${facts.stream} is used after it was closed`,
    explanation:
      "`fclose` ends the lifetime of the `FILE` object, and makes every pointer to it indeterminate. " +
      "The library frees or reuses the object, so a later call may corrupt the heap or reach another file.",
    fix: "Close each stream once, after its last use, and set the pointer to null if it stays in scope.",
  }),
  "invalid-stream": kind({
    clause: "7.21.3p6",
    annex: [108],
    message: (facts: { function: string; given: string }) =>
      `\`${facts.function}\` needs a stream, but is given ${facts.given}`,
    explanation:
      "Only the very pointer that `fopen`, `freopen` or `tmpfile` returned, or a standard stream, controls a stream. " +
      "A null pointer from a failed `fopen` does not, and neither does a copy of the `FILE` object.",
    fix: "Test the result of `fopen` for null, and pass the `FILE *` around instead of copying what it points to.",
  }),
  "stream-orientation": kind({
    clause: "7.21.2p5",
    annex: [146],
    message: (facts: StreamUse & { orientation: "byte" | "wide" }) =>
      `\`${facts.function}\` is a ${facts.orientation === "byte" ? "wide-character" : "byte"} function, but ${facts.stream} is ${facts.orientation}-oriented`,
    explanation:
      "The first input or output on a stream makes it a stream of bytes or of wide characters until it is reopened. " +
      "In glibc, a function of the other kind then fails without a word, and its output is lost.",
    fix: "Keep to one family on each stream: `printf` writes wide strings with `%ls`, and `wprintf` narrow ones with `%s`.",
  }),
  "overwritten-wide-file": kind({
    clause: "7.21.2p5",
    annex: [147],
    message: (facts: StreamUse & { position: number }) =>
      `\`${facts.function}\` reads byte ${facts.position} of ${facts.stream}, which is indeterminate since a wide character was written before it`,
    explanation:
      "Wide characters take different numbers of bytes in a file. Writing one in the middle may cut another in two, " +
      "so everything that follows it becomes indeterminate.",
    fix: "Rewrite the file to its end, or edit it through a byte-oriented stream.",
    whenAllowed: "The bytes that were not overwritten keep their values.",
  }),
  "flush-of-input": kind({
    clause: "7.21.5.2p2",
    annex: [149],
    message: (facts: { stream: string; update: boolean }) =>
      `\`fflush\` is applied to ${facts.stream}, ${facts.update ? "whose last operation was input" : "which is an input stream"}`,
    explanation:
      "`fflush` delivers pending output, and ISO C gives it no meaning for input. " +
      "Some libraries discard what was typed ahead; glibc leaves it to be read.",
    fix: "To skip the rest of a line, read up to the newline. To turn from reading to writing, call `fseek(stream, 0, SEEK_CUR)`.",
    whenAllowed: "As in POSIX: characters pushed back onto a file are dropped, and nothing else changes.",
  }),
  "invalid-open-mode": kind({
    clause: "7.21.5.3p3",
    annex: [150],
    message: (facts: { function: string; mode: string }) => `${facts.mode} is not a mode of \`${facts.function}\``,
    explanation:
      "A mode is `r`, `w` or `a`, then `+` and `b` in either order if wanted, then `x` if it began with `w`. " +
      'A library may ignore other letters, give them a meaning of its own, or abort: `"rw"` opens for reading only.',
    fix: 'Use `"r+"` or `"w+"` to both read and write, and drop `t`: a stream is a text stream unless it has `b`.',
    whenAllowed: "As in glibc: unknown letters are ignored, and a wrong first letter fails with `EINVAL`.",
  }),
  "stream-direction": kind({
    clause: "7.21.5.3p7",
    annex: [151],
    message: (facts: StreamUse & { now: "input" | "output" }) =>
      facts.now === "input"
        ? `\`${facts.function}\` reads ${facts.stream} directly after output, with no flush or seek between`
        : `\`${facts.function}\` writes to ${facts.stream} directly after input, with no seek between`,
    explanation:
      "A stream that is open for update has one buffer for both directions, and must be told when to turn round. " +
      "Otherwise a read may return stale bytes, and a write may land in the wrong place.",
    fix: "Call `fseek(stream, 0, SEEK_CUR)` between reading and writing, in either order.",
    whenAllowed: "The stream turns round at its present position.",
  }),
  "late-setvbuf": kind({
    clause: "7.21.5.6p2",
    annex: [],
    message: (facts: StreamUse) => `\`${facts.function}\` is applied to ${facts.stream} after another operation on it`,
    explanation:
      "Buffering can be chosen only once, before anything else is done with the stream. " +
      "Replacing a buffer that is in use may lose the characters in it.",
    fix: "Call `setvbuf` straight after `fopen`, or first thing in `main` for a standard stream.",
    whenAllowed: "The new buffering takes effect, and nothing is lost.",
  }),
  "stream-buffer-misuse": kind({
    clause: "7.21.5.6p2",
    annex: [152],
    message: (facts: { stream: string; buffer: string; ended: boolean }) =>
      facts.ended
        ? `${facts.stream} is still open, but the lifetime of its buffer, ${facts.buffer}, has ended`
        : `the program has stored into ${facts.buffer} while it is the buffer of ${facts.stream}`,
    explanation:
      "An array given to `setvbuf` or `setbuf` belongs to the stream until that is closed, which for a standard " +
      "stream is after `main` has returned. Its contents are indeterminate, and the library may use it at any time.",
    fix: "Make the array `static` and leave it alone, or pass a null pointer so that the library supplies one.",
    whenAllowed: "The stream does not use the array.",
  }),
  "indeterminate-file-position": kind({
    clause: "7.21.7.10p5",
    annex: [171, 172],
    message: (facts: StreamUse & { cause: string }) =>
      `\`${facts.function}\` uses the position of ${facts.stream}, which is indeterminate after ${facts.cause}`,
    explanation:
      "A binary stream has no position while more characters are pushed back than were read, and no stream has one " +
      "after `fread` or `fwrite` meets an error. Whatever depends on it may reach any part of the file.",
    fix: "Read the character again first, or set the position afresh with `rewind`, `fsetpos` or `SEEK_SET`.",
  }),
  "invalid-file-position": kind({
    clause: "7.21.9.2p4",
    annex: [174, 175],
    message: problemInCall,
    explanation:
      "A position in a text stream, like any `fpos_t`, is a token and not a count: it is good only for returning to " +
      "a place in the same file. Where a line ends in two bytes, arithmetic on it lands elsewhere.",
    fix: 'Open the file in binary mode, as with `"rb"`, or go only to positions that `ftell` or `fgetpos` gave for it.',
    whenAllowed: "As in POSIX: a position is a number of bytes, in every stream.",
  }),
};
