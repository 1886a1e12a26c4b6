/** Undefined behaviour of streams (7.21, 7.29.3). */
import type { Location } from "../../memory-model/location.js";
import type { Pointer } from "../../memory-model/pointer.js";
import type { Integer } from "../../memory-model/values.js";
import { describePointee } from "./descriptions.js";
import { kind } from "./kind.js";
import { FORMATS } from "./library/formats.js";
import { type InFunction, noteAt, shown } from "./library/wording.js";

/** What a user knows a stream by. */
export type StreamIdentity =
  | { readonly kind: "standard" | "named"; readonly name: string }
  | { readonly kind: "memory" | "temporary" | "descriptor" };

export interface StreamUse extends InFunction {
  readonly stream: StreamIdentity;
}

export type PositionFault =
  | { readonly kind: "offset-not-told" | "relative-offset"; readonly offset: Integer }
  | { readonly kind: "not-saved"; readonly object: string };

type Place = Location | null | undefined;

function describeStream(stream: StreamIdentity): string {
  switch (stream.kind) {
    case "standard":
      return `\`${stream.name}\``;
    case "named":
      return `the stream on \`${shown(stream.name)}\``;
    case "memory":
      return "the stream on memory";
    case "temporary":
      return "the temporary file";
    case "descriptor":
      return "the stream from `fdopen`";
  }
}

function describePosition(fault: PositionFault, stream: StreamIdentity): string {
  if (fault.kind === "not-saved")
    return `${fault.object} holds no position that \`fgetpos\` gave for ${describeStream(stream)}`;
  const why =
    fault.kind === "offset-not-told" ? "is not one that `ftell` gave for its file" : "is not counted from `SEEK_SET`";
  return `${describeStream(stream)} is a text stream, and the offset ${fault.offset} ${why}`;
}

export const STREAMS = {
  ...FORMATS,
  "closed-stream": kind({
    clause: "7.21.3p4",
    annex: [148],
    message: (facts: { file: Pointer; closed: Location | null }) =>
      `${describePointee(facts.file)} is used after it was closed`,
    notes: ({ file, closed }) => [
      ...noteAt(file.block.origin.location, "opened here"),
      ...noteAt(closed, "closed here"),
    ],
    explanation:
      "`fclose` ends the lifetime of the `FILE` object, and makes every pointer to it indeterminate. " +
      "The library frees or reuses the object, so a later call may corrupt the heap or reach another file.",
    fix: "Close each stream once, after its last use, and set the pointer to null if it stays in scope.",
  }),
  "invalid-stream": kind({
    clause: "7.21.3p6",
    annex: [108],
    message: ({ function: name, given }: InFunction & { given: Pointer }) =>
      `\`${name}\` needs a stream, but is given ${given.isNull ? "a null pointer, which is what `fopen` yields when it fails; check its result" : `a pointer into ${describePointee(given)}, which does not control one`}`,
    explanation:
      "Only the very pointer that `fopen`, `freopen` or `tmpfile` returned, or a standard stream, controls a stream. " +
      "A null pointer from a failed `fopen` does not, and neither does a copy of the `FILE` object.",
    fix: "Test the result of `fopen` for null, and pass the `FILE *` around instead of copying what it points to.",
  }),
  "stream-orientation": kind({
    clause: "7.21.2p5",
    annex: [146],
    message: (facts: StreamUse & { orientation: "byte" | "wide"; since: Place }) =>
      `\`${facts.function}\` is a ${facts.orientation === "byte" ? "wide-character" : "byte"} function, but ${describeStream(facts.stream)} is ${facts.orientation}-oriented`,
    notes: (facts) => noteAt(facts.since, `it becomes ${facts.orientation}-oriented here`),
    explanation:
      "The first input or output on a stream makes it a stream of bytes or of wide characters until it is reopened. " +
      "In glibc, a function of the other kind then fails without a word, and its output is lost.",
    fix: "Keep to one family on each stream: `printf` writes wide strings with `%ls`, and `wprintf` narrow ones with `%s`.",
  }),
  "overwritten-wide-file": kind({
    clause: "7.21.2p5",
    annex: [147],
    risk: "low",
    message: (facts: StreamUse & { position: number }) =>
      `\`${facts.function}\` reads byte ${facts.position} of ${describeStream(facts.stream)}, which is indeterminate since a wide character was written before it`,
    explanation:
      "Wide characters take different numbers of bytes in a file. Writing one in the middle may cut another in two, " +
      "so everything that follows it becomes indeterminate.",
    fix: "Rewrite the file to its end, or edit it through a byte-oriented stream.",
    whenAllowed: "The bytes that were not overwritten keep their values.",
  }),
  "flush-of-input": kind({
    clause: "7.21.5.2p2",
    annex: [149],
    risk: "low",
    message: (facts: StreamUse & { update: boolean; since: Place }) =>
      `\`fflush\` is applied to ${describeStream(facts.stream)}, ${facts.update ? "whose last operation was input" : "which is an input stream"}`,
    notes: (facts) => noteAt(facts.since, "the input is here"),
    explanation:
      "`fflush` delivers pending output, and ISO C gives it no meaning for input. " +
      "Some libraries discard what was typed ahead; glibc leaves it to be read.",
    fix: "To skip the rest of a line, read up to the newline. To turn from reading to writing, call `fseek(stream, 0, SEEK_CUR)`.",
    whenAllowed: "As in POSIX: characters pushed back onto a file are dropped, and nothing else changes.",
  }),
  "invalid-open-mode": kind({
    clause: "7.21.5.3p3",
    annex: [150],
    risk: "low",
    message: (facts: { function: string; mode: string }) =>
      `"${shown(facts.mode)}" is not a mode of \`${facts.function}\``,
    explanation:
      "A mode is `r`, `w` or `a`, then `+` and `b` in either order if wanted, then `x` if it began with `w`. " +
      'A library may ignore other letters, give them a meaning of its own, or abort: `"rw"` opens for reading only.',
    fix: 'Use `"r+"` or `"w+"` to both read and write, and drop `t`: a stream is a text stream unless it has `b`.',
    whenAllowed: "As in glibc: unknown letters are ignored, and a wrong first letter fails with `EINVAL`.",
  }),
  "stream-direction": kind({
    clause: "7.21.5.3p7",
    annex: [151],
    risk: "medium",
    message: (facts: StreamUse & { now: "input" | "output"; since: Place }) =>
      facts.now === "input"
        ? `\`${facts.function}\` reads ${describeStream(facts.stream)} directly after output, with no flush or seek between`
        : `\`${facts.function}\` writes to ${describeStream(facts.stream)} directly after input, with no seek between`,
    notes: (facts) => noteAt(facts.since, `the ${facts.now === "input" ? "output" : "input"} begins here`),
    explanation:
      "A stream that is open for update has one buffer for both directions, and must be told when to turn round. " +
      "Otherwise a read may return stale bytes, and a write may land in the wrong place.",
    fix: "Call `fseek(stream, 0, SEEK_CUR)` between reading and writing, in either order.",
    whenAllowed: "The stream turns round at its present position.",
  }),
  "late-setvbuf": kind({
    clause: "7.21.5.6p2",
    annex: [],
    risk: "low",
    message: (facts: StreamUse & { used: Place }) =>
      `\`${facts.function}\` is applied to ${describeStream(facts.stream)} after another operation on it`,
    notes: (facts) => noteAt(facts.used, "the stream is used here"),
    explanation:
      "Buffering can be chosen only once, before anything else is done with the stream. " +
      "Replacing a buffer that is in use may lose the characters in it.",
    fix: "Call `setvbuf` straight after `fopen`, or first thing in `main` for a standard stream.",
    whenAllowed: "The new buffering takes effect, and nothing is lost.",
  }),
  "stream-buffer-misuse": kind({
    clause: "7.21.5.6p2",
    annex: [152],
    message: (facts: StreamUse & { buffer: string; ended: boolean; lent: Place; end: Place }) =>
      facts.ended
        ? `${describeStream(facts.stream)} is still open, but the lifetime of its buffer, ${facts.buffer}, has ended`
        : `the program has stored into ${facts.buffer} while it is the buffer of ${describeStream(facts.stream)}`,
    notes: ({ lent, end }) => [
      ...noteAt(lent, "the buffer is supplied here"),
      ...noteAt(end, "its lifetime ends here"),
    ],
    explanation:
      "An array given to `setvbuf` or `setbuf` belongs to the stream until that is closed, which for a standard " +
      "stream is after `main` has returned. Its contents are indeterminate, and the library may use it at any time.",
    fix: "Make the array `static` and leave it alone, or pass a null pointer so that the library supplies one.",
    whenAllowed: "The stream does not use the array.",
  }),
  "indeterminate-file-position": kind({
    clause: "7.21.7.10p5",
    annex: [171, 172],
    message: (facts: StreamUse & { cause: "ungetc" | { errorIn: string } }) =>
      `\`${facts.function}\` uses the position of ${describeStream(facts.stream)}, which is indeterminate after ${facts.cause === "ungetc" ? "`ungetc` at position 0" : `an error in \`${facts.cause.errorIn}\``}`,
    explanation:
      "A binary stream has no position while more characters are pushed back than were read, and no stream has one " +
      "after `fread` or `fwrite` meets an error. Whatever depends on it may reach any part of the file.",
    fix: "Read the character again first, or set the position afresh with `rewind`, `fsetpos` or `SEEK_SET`.",
  }),
  "invalid-file-position": kind({
    clause: "7.21.9.2p4",
    annex: [174, 175],
    risk: "low",
    message: (facts: StreamUse & { fault: PositionFault }) =>
      `in this call of \`${facts.function}\`, ${describePosition(facts.fault, facts.stream)}`,
    explanation:
      "A position in a text stream, like any `fpos_t`, is a token and not a count: it is good only for returning to " +
      "a place in the same file. Where a line ends in two bytes, arithmetic on it lands elsewhere.",
    fix: 'Open the file in binary mode, as with `"rb"`, or go only to positions that `ftell` or `fgetpos` gave for it.',
    whenAllowed: "As in POSIX: a position is a number of bytes, in every stream.",
  }),
};
