/** 7.21: <stdio.h>. */

import { EXTENDED, GNU, POSIX } from "../features.js";
import { WHENCE } from "../files/flags.js";
import { L_TMPNAM, TEMPORARY_NAME } from "../files/temporary.js";
import { macros } from "../header-text.js";
import { define, type Header, type LibraryFunction, type Traits } from "../interface.js";
import { OFF_T } from "../posix/types.js";
import { VA_LIST } from "../stdarg.js";
import { ACCESS_FUNCTIONS } from "./access.js";
import { BUFFERING, BUFFERING_FUNCTIONS, BUFSIZ } from "./buffering.js";
import { CHARACTER_FUNCTIONS } from "./characters.js";
import { DIRECT_FUNCTIONS } from "./direct.js";
import { ERROR_FUNCTIONS } from "./errors.js";
import { FORMATTED_FUNCTIONS } from "./formatted.js";
import { LOCK_FUNCTIONS, waitingForLock } from "./locks.js";
import { waitingForPipe } from "./pipe-waits.js";
import { FPOS_T, POSITIONING_FUNCTIONS } from "./positioning.js";
import { STREAM_OBJECTS } from "./stream.js";

const LOCKING_FUNCTIONS = [
  ...ACCESS_FUNCTIONS,
  ...BUFFERING_FUNCTIONS,
  ...FORMATTED_FUNCTIONS,
  ...CHARACTER_FUNCTIONS,
  ...DIRECT_FUNCTIONS,
  ...POSITIONING_FUNCTIONS,
  ...ERROR_FUNCTIONS,
].map(waitingForPipe);

/** A library call is one step, so the `_unlocked` form of a function means the same, but orders nothing. */
function unlocked(names: string, traits: Traits): LibraryFunction[] {
  const wanted = names.split(" ");
  return LOCKING_FUNCTIONS.filter(({ name }) => wanted.includes(name)).map(({ name, prototype, meaning }) =>
    define(String(prototype).replace(`${name}(`, `${name}_unlocked(`), meaning, { ...traits, unlocked: true }),
  );
}

export const STDIO_H: Header = {
  name: "stdio.h",
  get text(): string {
    return `#include <bits/size_t.h>
#include <bits/va_list.h>
#include <bits/FILE.h>
#if ${EXTENDED}
#include <bits/ssize_t.h>
${OFF_T}
${VA_LIST}
#define L_ctermid 9
#define P_tmpdir "/tmp"
#endif
${FPOS_T}
#define EOF (-1)
${macros({ ...BUFFERING, BUFSIZ, FOPEN_MAX: 16, FILENAME_MAX: 4096, L_tmpnam: L_TMPNAM, ...WHENCE, TMP_MAX: 238328 })}
extern FILE *stdin;
extern FILE *stdout;
extern FILE *stderr;
#define stdin stdin
#define stdout stdout
#define stderr stderr
`;
  },
  functions: [
    ...LOCKING_FUNCTIONS.map(waitingForLock),
    ...unlocked("getc getchar putc putchar fgetc fputc fread fwrite fflush clearerr feof ferror fileno", POSIX),
    ...unlocked("fgets fputs", GNU),
    ...LOCK_FUNCTIONS,
  ],
  objects: [...STREAM_OBJECTS, TEMPORARY_NAME],
};

/** The tag is glibc's, which some programs declare for themselves. */
export const FILE_H: Header = {
  name: "bits/FILE.h",
  text: "typedef struct _IO_FILE { __SIZE_TYPE__ __opaque[(__SIZEOF_POINTER__ == 8 ? 216 : 148) / __SIZEOF_POINTER__]; } FILE;",
  functions: [],
};
