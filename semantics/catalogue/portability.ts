/** The names and headers that belong to one compiler, one system or another language, and what C has in their place. */
import { libraryFunction } from "../library/index.js";

const byWord = (rows: Readonly<Record<string, string>>): ReadonlyMap<string, string> =>
  new Map(Object.entries(rows).flatMap(([words, advice]) => words.split(" ").map((word) => [word, advice])));

const SCREEN = "standard C has no control of the screen, so leave it out or print the terminal's escape sequences";

const NAMES = {
  scanf_s: "use `scanf`, with no size after an array but a width in the format, as in `%19s`",
  fscanf_s: "use `fscanf`, with no size after an array but a width in the format, as in `%19s`",
  sscanf_s: "use `sscanf`, with no size after an array but a width in the format, as in `%19s`",
  gets_s: "use `fgets(line, sizeof line, stdin)`",
  fopen_s: "use `file = fopen(name, mode)`, which yields NULL if it fails",
  "sprintf_s _snprintf _snprintf_s": "use `snprintf`",
  "strcpy_s strncpy_s": 'use `snprintf(to, size, "%s", from)`',
  "strcat_s strncat_s": "use `strncat(to, from, size - strlen(to) - 1)`",
  strtok_s: "use `strtok`, or POSIX's `strtok_r`",
  "strrev _strrev": "write a loop that swaps the characters from both ends",
  "strupr _strupr": "apply `toupper` from <ctype.h> to each character",
  "strlwr _strlwr": "apply `tolower` from <ctype.h> to each character",
  "stricmp strcmpi _stricmp _strcmpi": "use POSIX's `strcasecmp` from <strings.h>",
  "strnicmp strncmpi _strnicmp": "use POSIX's `strncasecmp` from <strings.h>",
  _strdup: "use `strdup`",
  "itoa ltoa ultoa _itoa _itoa_s": 'use `snprintf`, as in `snprintf(text, sizeof text, "%d", n)`',
  "getch getche _getch _getche": "use `getchar`, or leave it out if it only keeps a window open",
  "kbhit _kbhit": "standard C can only wait for input, as `getchar` does",
  "putch _putch": "use `putchar`",
  cprintf: "use `printf`",
  "clrscr gotoxy textcolor textbackground SetConsoleTextAttribute SetConsoleCursorPosition": SCREEN,
  "Sleep delay": "use `thrd_sleep` from <threads.h>, or POSIX's `sleep` from <unistd.h>",
  randomize: "use `srand(time(NULL))`",
  "flushall fpurge": "to drop the rest of a line, call `getchar` until it yields a newline or EOF",
  ZeroMemory: "use `memset`",
  "min max": "compare the two values, or use `fmin` and `fmax` from <math.h> for `double`",
  PI: "define it, or use POSIX's `M_PI` from <math.h>",
  "TRUE FALSE BOOL boolean Boolean": "use `bool`, `true` and `false` from <stdbool.h>",
  "string String": "keep text in an array of `char`",
  "byte BYTE": "use `unsigned char`",
  __int64: "use `long long`",
  "cout endl println": "print with `printf`",
  cin: "read with `scanf` or `fgets`",
};

/** The end of a message about a name that nothing declares; null unless it is a well-known one. */
export function portableName(name: string): string | null {
  const plain = /^(\w+)_s$/.exec(name)?.[1];
  const advice = byWord(NAMES).get(name) ?? (plain && libraryFunction(plain) ? `use \`${plain}\`` : null);
  return advice && `; it is not standard C: ${advice}`;
}

const HEADERS = {
  "conio.h": "it belongs to DOS and Windows: remove it, use `getchar` for `getch`, and leave out `clrscr`",
  "windows.h":
    "it belongs to Windows: remove it or put it under `#ifdef _WIN32`, and use `thrd_sleep` from <threads.h> for `Sleep`",
  "dos.h bios.h": "it belongs to DOS: remove it, and use `thrd_sleep` from <threads.h> for `delay`",
  "io.h direct.h": "it belongs to Windows: POSIX has its functions in <unistd.h> and <sys/stat.h>",
  "process.h": "it belongs to DOS and Windows: `exit` and `system` are in <stdlib.h>",
  "alloc.h": "it belongs to Turbo C: `malloc` is in <stdlib.h>",
  "mem.h": "it belongs to Turbo C: `memcpy` is in <string.h>",
  "graphics.h": "it belongs to Turbo C, and standard C has no graphics",
  "tchar.h": "it belongs to Windows: use `char` and `main`",
  "stdafx.h pch.h": "it is Visual Studio's precompiled header: include the standard headers in its place",
};

/** What to do without a header that only some systems have. */
export function portableHeader(name: string): string | undefined {
  return byWord(HEADERS).get(name.toLowerCase());
}
