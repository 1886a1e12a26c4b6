#!/usr/bin/env node
/**
 * Compares the bundled headers of POSIX with those that a C compiler has: names, values, layouts and prototypes.
 *
 *   node torture-tests/tools/headers.js [--names] [--target NAME] [--cc COMMAND] [--flags FLAGS] [HEADER...]
 *
 * It prints each difference, and fails if there is one. With --names it lists too the names that one side lacks.
 * The compiler only checks syntax, so another target needs nothing but its headers. Build cexplore first.
 */
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

const HEADERS = `aio arpa/inet cpio dirent dlfcn fcntl fmtmsg fnmatch ftw glob grp iconv langinfo libgen limits locale
  monetary mqueue net/if netdb netinet/in netinet/tcp nl_types poll pthread pwd regex sched search semaphore setjmp signal
  spawn stdarg stdio stdlib string strings sys/ipc sys/mman sys/msg sys/resource sys/select sys/sem sys/shm sys/socket sys/stat
  sys/statvfs sys/time sys/times sys/types sys/uio sys/un sys/utsname sys/wait syslog tar termios time ulimit unistd utime
  utmpx wordexp`;

/** The differences that docs/posix.md lists. */
const INTENDED =
  /our (?:sizeof\(pthread_(?:spinlock|once)_t\)|sizeof\(fpos_t\)|F_[GS]ETLKW?|PTHREAD_MUTEX_(?:NORMAL|ADAPTIVE_NP)) is/;

/** Macros that glibc makes numbers, or that only seem so after an error. */
const NOT_NUMBERS = /^(?:PTHREAD_ONCE_INIT|s[at]_\w+)$/;

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    names: { type: "boolean" },
    target: { type: "string", default: "x86_64" },
    cc: { type: "string", default: "gcc" },
    flags: { type: "string", default: "-std=c11 -D_XOPEN_SOURCE=700" },
  },
});
const words = (text) => text.trim().split(/\s+/);
const folder = mkdtempSync(join(tmpdir(), "cexplore-headers-"));
const source = join(folder, "probe.c");

function execute([command, ...rest], text) {
  writeFileSync(source, `${text}\n`);
  const result = spawnSync(command, [...rest, ...words(options.flags), source], {
    encoding: "utf8",
    maxBuffer: 2 ** 26,
  });
  if (result.error) throw result.error;
  return result;
}

const theirs = (text, ...flags) => execute([...words(options.cc), "-w", ...flags], text);
const CEXPLORE = fileURLToPath(new URL("../../dist/cexplore.js", import.meta.url));
const ours = (text, ...flags) => execute([process.execPath, CEXPLORE, ...flags, "--target", options.target], text);

/** The items for which the compiler rejects the line that `line` makes. */
function rejected(include, items, line) {
  const { stderr } = theirs([include, ...items.map(line)].join("\n"), "-fsyntax-only", "-ftrack-macro-expansion=0");
  const lines = new Set([...stderr.matchAll(/probe\.c:(\d+):\d+: error/g)].map((match) => Number(match[1])));
  return items.filter((_, index) => lines.has(index + 2));
}

const accepted = (include, items, line) => {
  const bad = new Set(rejected(include, items, line));
  return items.filter((item) => !bad.has(item));
};

const isPublic = (name) => /^(?:[A-Za-z]|_(?:SC|PC|POSIX2?|XOPEN)_(?!(?:C_)?SOURCE))/.test(name);
const functionIn = (declaration) => /(\w+)\s*\((?!\s*\*)/.exec(declaration)?.[1];

/** The declarations of the preprocessed header, each on one line. */
function declarationsIn(text) {
  const declarations = [""];
  let depth = 0;
  for (const character of text.replace(/^#.*/gm, "").replace(/\s+/g, " ")) {
    depth += character === "{" ? 1 : character === "}" ? -1 : 0;
    if (character === ";" && depth === 0) declarations.push("");
    else declarations[declarations.length - 1] += character;
  }
  return declarations.map((each) => each.trim());
}

function typeIn(declaration) {
  const pattern = declaration.startsWith("typedef") ? /\w+(?=(?:\[\w*\])?$)/ : /^(?:struct|union) \w+(?= \{)/;
  return pattern.exec(declaration)?.[0];
}

/** The expressions that tell the layout of the type that a declaration defines. */
function layoutOf(declaration) {
  const type = typeIn(declaration);
  const body = (/\{(.*)\}/.exec(declaration)?.[1] ?? "").replace(/\[[^\]]*\]/g, "");
  const members = [...body.matchAll(/(\w+) *[;,]|\(\*(\w+)\)/g)].map((match) => match[1] ?? match[2]).filter(isPublic);
  const ofMember = (name) => [`__builtin_offsetof(${type}, ${name})`, `sizeof(((${type} *)0)->${name})`];
  return [`sizeof(${type})`, `__alignof__(${type})`, ...members.flatMap(ofMember)];
}

function compare(header) {
  const include = `#include <${header}>`;
  const macrosIn = (text) =>
    [...theirs(text, "-E", "-dM").stdout.matchAll(/^#define (\w+)(\(?)/gm)].filter(([, name]) => isPublic(name));
  const predefined = new Set(macrosIn("").map(([, name]) => name));
  const macros = macrosIn(include).filter(([, name]) => !predefined.has(name));
  const probe = ours(
    [include, ...macros.map(([, name]) => `#ifndef ${name}\n"lacks ${name}"\n#endif`)].join("\n"),
    "-E",
  );
  if (probe.status !== 0) return { differences: [`cannot be included: ${probe.stderr}`] };
  const lacking = new Set([...probe.stdout.matchAll(/"lacks (\w+)"/g)].map((match) => match[1]));
  const declarations = declarationsIn(probe.stdout.replace(/"lacks \w+"/g, ""));
  const prototypes = declarations.filter((each) => !/^typedef|\{/.test(each) && isPublic(functionIn(each) ?? ""));

  const definitions = declarations.filter(
    (each) => isPublic(typeIn(each)?.replace(/^\w+ /, "") ?? "") && !/context_t$/.test(each),
  );
  const types = accepted(include, definitions, (each, index) => `enum { e${index} = sizeof(${typeIn(each)}) };`);
  const shared = macros
    .filter(([, name, parameters]) => !parameters && !lacking.has(name) && !NOT_NUMBERS.test(name))
    .map(([, name]) => name);
  const expressions = accepted(
    include,
    [...shared, ...types.flatMap(layoutOf)],
    (each, index) => `enum { e${index} = (${each}) % 2 };`,
  );
  const printing = expressions.map((each) => `__builtin_printf("%lld\\n", (long long)(${each}));`);
  const run = ours([include, "int main(void) {", ...printing, "return 0; }"].join("\n"), "run");
  if (run.status !== 0) return { differences: [`cannot be evaluated: ${run.stderr}`] };
  const facts = run.stdout.split("\n", expressions.length).map((value, index) => [expressions[index], value]);

  const undeclared = rejected(
    include,
    prototypes.map(functionIn),
    (name, index) => `enum { e${index} = sizeof &${name} };`,
  );
  const conflicting = rejected(include, prototypes, (each) => `${each.replace(/(\w+) *\((?! *\*)/, "($1)(")};`);
  const unequal = rejected(
    include,
    facts,
    ([each, value]) => `_Static_assert((long long)(${each}) == (long long)${value}ULL, "");`,
  );
  theirs(include, "-fsyntax-only", "-aux-info", join(folder, "functions"));
  const functions = readFileSync(join(folder, "functions"), "utf8")
    .replace(/\/\*.*?\*\//g, "")
    .split("\n")
    .map(functionIn);
  const declared = new Set(prototypes.map(functionIn));
  return {
    differences: [
      ...conflicting
        .filter((each) => !undeclared.includes(functionIn(each)))
        .map((each) => `another prototype: ${each}`),
      ...unequal.map(([each, value]) => `another value: our ${each} is ${value}`),
    ],
    extra: undeclared,
    missing: [
      ...lacking,
      ...functions.filter((name) => name && isPublic(name) && !declared.has(name)).map((name) => `${name}()`),
    ],
  };
}

const told = new Set();
try {
  for (const header of positionals.length > 0 ? positionals : words(HEADERS).map((stem) => `${stem}.h`)) {
    const { differences, missing = [], extra = [] } = compare(header);
    const fresh = differences.filter((each) => !told.has(each) && !INTENDED.test(each));
    for (const difference of fresh) console.log(`${header}: ${difference}`);
    for (const difference of fresh) told.add(difference);
    if (options.names && extra.length > 0) console.log(`${header}: adds ${extra.join(" ")}`);
    if (options.names && missing.length > 0) console.log(`${header}: lacks ${missing.sort().join(" ")}`);
    if (fresh.length > 0) process.exitCode = 1;
  }
} finally {
  rmSync(folder, { recursive: true });
}
