/**
 * 7.1.4p5: the state of the library that is not protected against data races. To the rule of races, each part of it is
 * an object of one byte that no pointer reaches. The rest of the library's state is locked.
 */
import { Block, Origin } from "../../memory-model/block.js";

export interface HiddenState {
  readonly block: Block;
  /** The functions that can write it. In a program that names none of them, it has no race to look for. */
  readonly writers: readonly string[];
}

/** Below the number of every real block, and every mark that stands for one. */
let serial = -1000;

const words = (text: string): string[] => text.trim().split(/\s+/);

function hidden(description: string, writers: string): HiddenState {
  return {
    block: new Block(serial--, 1, new Origin("hidden", description, null, 1, false, null)),
    writers: words(writers),
  };
}

/** 7.11.1.1p5. */
export const LOCALE = hidden("the locale", "setlocale");
/** 7.22.4.6p2. */
export const ENVIRONMENT = hidden("the environment", "setenv unsetenv");
/** 7.24.5.8p6. */
export const TOKEN_POSITION = hidden("the position that `strtok` keeps", "strtok");
/** POSIX does not ask for a lock, and glibc has none. */
export const SEED_48 = hidden("the seed of `drand48`", "drand48 lrand48 mrand48 srand48");

/** 7.28.1p1, 7.29.6.3p1, 7.29.6.4p1: each of these has a state of its own, for calls that are given none. */
export const CONVERSION_STATES: ReadonlyMap<string, HiddenState> = new Map(
  words("mbrlen mbrtowc wcrtomb mbsrtowcs wcsrtombs mbrtoc8 c8rtomb mbrtoc16 c16rtomb mbrtoc32 c32rtomb").map(
    (name) => [name, hidden(`the conversion state of \`${name}\``, name)],
  ),
);

const CLASSES = words("alnum alpha blank cntrl graph lower print punct space upper");
const FORMATTED = words(`printf fprintf sprintf snprintf dprintf asprintf scanf fscanf sscanf
  wprintf fwprintf swprintf wscanf fwscanf swscanf`);
const NUMBERS = words("tod tof told tol toll toul toull toimax toumax");
const CALENDAR = words("localtime localtime_r mktime ctime ctime_r strftime wcsftime tzset");

/** 7.11.1.1p2. Ours give the same in both locales, or nearly, but a real library looks. */
const AFFECTED_BY_LOCALE = [
  ...CLASSES.flatMap((name) => [`is${name}`, `isw${name}`]),
  ...FORMATTED.flatMap((name) => [name, `v${name}`]),
  ...NUMBERS.flatMap((name) => [`str${name}`, `wcs${name}`]),
  ...CONVERSION_STATES.keys(),
  ...words(`tolower toupper towlower towupper iswctype wctype towctrans wctrans atof atoi atol atoll strfromd strfromf
    strfroml strcoll strxfrm wcscoll wcsxfrm strcasecmp strncasecmp strcasestr wcscasecmp wcsncasecmp strerror perror
    strftime wcsftime localeconv setlocale __ctype_get_mb_cur_max mblen mbtowc wctomb mbstowcs wcstombs btowc wctob
    fgetwc fgetws fputwc fputws getwc getwchar putwc putwchar ungetwc`),
];

/** By function: what every call of it reads. Those of the calendar look up the time zone. */
export const STATES_READ = new Map<string, HiddenState[]>();

for (const [state, readers] of [
  [LOCALE, AFFECTED_BY_LOCALE],
  [ENVIRONMENT, CALENDAR],
] as const)
  for (const name of readers) STATES_READ.set(name, [...(STATES_READ.get(name) ?? []), state]);
