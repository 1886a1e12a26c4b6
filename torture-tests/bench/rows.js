// The measures. Each prints its figures as it gets them, and gives `judge` those that have a limit.
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { agreeing, cexplore, explore, HERE, race, run, succeed } from "./measure.js";

export const PROGRAMS = [
  ...["calls", "hash64", "matrix", "sieve", "tree", "words", "shift", "watched"],
  ...["bytecode", "particles", "parser", "queens", "dictionary", "packing", "routes", "spectrum", "terms"],
];
/** At this size the work counts, and not the start of either tool. */
const LARGE = "-DSCALE=1000";
const MB = 1e6;

const sourceOf = (name) => join(HERE, `${name}.c`);
const geometricMean = (values) => Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
const megabytes = (bytes) => `${Math.round(bytes / MB)} MB`;

function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Prints two times and their ratio, and returns that. */
function compare({ clock }, name, ours, theirs, more = "") {
  const ratio = ours[clock] / theirs[clock];
  const [a, b] = [ours, theirs].map((one) => `${one[clock].toFixed(2).padStart(6)} s`);
  console.log(`  ${name.padEnd(12)} ${a} against ${b} ${ratio.toFixed(2).padStart(6)} times${more}`);
  return ratio;
}

/** Builds a program with `gcc -O0`, and runs it once. */
function native({ scratch }, words) {
  const binary = join(scratch, "native");
  succeed("gcc", ["-O0", "-w", "-o", binary, ...words, "-lm", "-pthread"]);
  return { binary, stdout: succeed(binary, []).stdout };
}

function valgrind(bench) {
  const ratios = new Map();
  for (const name of bench.programs) {
    const { binary, stdout } = native(bench, [LARGE, sourceOf(name)]);
    const peer = () => {
      const result = succeed("valgrind", ["-q", "--error-exitcode=1", binary]);
      if (result.stdout !== stdout) throw new Error(`${name} prints something else under valgrind`);
      return result;
    };
    ratios.set(
      name,
      compare(bench, name, ...race(bench.rounds, () => agreeing(explore([LARGE, sourceOf(name)]), stdout), peer)),
    );
  }
  bench.judge("geometric mean", geometricMean([...ratios.values()]), 0.5);
  bench.judge("worst", Math.max(...ratios.values()), 1.5);
}

function growth(bench) {
  const forks = (words) => () => agreeing(explore([...words, sourceOf("forks-in-a-large-heap")]), "");
  const times = race(bench.rounds, forks(["-DBLOCKS=100000", "-DFORKS=2000"]), forks([]));
  bench.judge("ten times the forks in ten times the heap", compare(bench, "forks", ...times), 15);

  const late = sourceOf("late-fault");
  const [{ witness }] = explore([late]).report.outcomes;
  const arriving = (words) => () => {
    const result = cexplore(words);
    if (!result.stdout.includes("out-of-bounds") && !result.stderr.includes("out-of-bounds"))
      throw new Error(`cexplore ${words[0]} does not come to the fault of late-fault.c`);
    return result;
  };
  const arrivals = race(bench.rounds, arriving(["debug", late, "--witness", witness]), arriving(["run", late]));
  bench.judge("the debugger's way to a late fault, against `run`", compare(bench, "late fault", ...arrivals), 3);

  const { peak } = agreeing(explore([sourceOf("long-list")], { weigh: true }), "");
  bench.judge("a list of 1.9 million nodes, in MB", peak / MB, 300);
}

function memory(bench) {
  const peakOf = (words) => agreeing(explore(words, { weigh: true }), native(bench, words).stdout).peak;
  const [short, long] = [500, 2500].map((size) => peakOf([`-DSCALE=${size}`, sourceOf("churn")]));
  console.log(`  5 million allocations take ${megabytes(short)}, and 25 million ${megabytes(long)}`);
  bench.judge("growth when freeing", long / short, 1.25);
  for (const [element, value] of [
    ["char", "(char)(n)"],
    ["int", "(n)"],
    ["char *", "pointers[(n) & 1]"],
  ])
    for (const [where, flags] of [
      ["static", []],
      ["from malloc", ["-DHEAP"]],
    ]) {
      const peak = peakOf([`-DELEMENT=${element}`, `-DVALUE(n)=${value}`, ...flags, sourceOf("array")]);
      bench.judge(`100 MB of ${element}, ${where}, in MB`, peak / MB, 400);
    }
}

function hello(bench) {
  const ours = () => agreeing(explore([sourceOf("hello")]), "hello, world\n");
  const times = race(7 * bench.rounds, ours, () => succeed(process.execPath, ["-e", "0"]));
  bench.judge("ratio", compare(bench, "hello", ...times), 2.5);
}

function csmith(bench) {
  const { scratch } = bench;
  const headers = [process.env.CSMITH_INCLUDE, "/usr/include/csmith", "/usr/local/include/csmith"].find(
    (folder) => folder && existsSync(join(folder, "csmith.h")),
  );
  if (!headers) throw new Error("csmith.h is not found: install libcsmith-dev, or name its folder in CSMITH_INCLUDE");
  const [file, binary] = [join(scratch, "csmith.c"), join(scratch, "sanitized")];
  const ratios = [];
  for (let seed = 1; seed <= 20; seed++) {
    succeed("csmith", ["--seed", String(seed), "--output", file], { cwd: scratch });
    const build = succeed("clang", ["-w", "-fsanitize=address,undefined", "-I", headers, "-o", binary, file]);
    const ran = run(binary, [], { seconds: 3 });
    if (ran.status === null) {
      console.log(`  seed ${seed} does not end`);
      continue;
    }
    const search = explore(["-I", headers, file]);
    // A program of Csmith's is meant to be defined, but not all are; the reader is shown which.
    const fault = search.report.outcomes.find(({ kind }) => kind === "undefined");
    if (!fault) agreeing(search, ran.stdout);
    const theirs = { wall: build.wall + ran.wall, cpu: build.cpu + ran.cpu };
    const ratio = compare(
      bench,
      `seed ${seed}`,
      search,
      theirs,
      fault ? `, not counted: ${fault.id} at line ${fault.location.line}` : "",
    );
    if (!fault) ratios.push(ratio);
  }
  bench.judge(`median of ${ratios.length}`, median(ratios), 5);
}

function manyFunctions(count) {
  const each = (text) => Array.from({ length: count }, (_, n) => text(n)).join("\n");
  const body = (n) => `{\n  for (int i = 0; i < 3; i++) x = x % 2 ? x * 3 + ${n} : x / 2 + table[i];\n  return x;\n}`;
  return `#include <stdio.h>\nstatic unsigned table[] = {5, 7, 11};\n${each((n) => `static unsigned f${n}(unsigned x) ${body(n)}`)}
int main(void) {\n  unsigned x = 1;\n${each((n) => `  x = f${n}(x);`)}\n  printf("%u\\n", x);\n}\n`;
}

function longInitializer(count) {
  const elements = Array.from({ length: count }, (_, n) => `${(n * 7919) % 10007},${n % 16 === 15 ? "\n" : " "}`);
  return `#include <stdio.h>\nstatic const int table[] = {\n${elements.join("")}};
int main(void) {\n  int sum = 0;\n  for (int i = 0; i < ${count}; i++) sum += table[i];\n  printf("%d\\n", sum);\n}\n`;
}

function size(bench) {
  const file = join(bench.scratch, "large.c");
  for (const [name, write, count] of [
    ["functions", manyFunctions, 5000],
    ["initializer", longInitializer, 100_000],
  ]) {
    const [large, small] = [count, count / 10].map((amount) => {
      writeFileSync(file, write(amount));
      return agreeing(explore([file], { weigh: true }), native(bench, [file]).stdout);
    });
    const held = `; ${megabytes(large.peak)} against ${megabytes(small.peak)}`;
    bench.judge(`${count} against ${count / 10}: time`, compare(bench, name, large, small, held), 11);
    bench.judge(`${count} against ${count / 10}: memory`, large.peak / small.peak, 11);
  }
}

/** With so few states, the resident size would tell more of V8's young heap than of them, so it is live bytes that count. */
function states(bench) {
  const timed = explore(["-DN=6", sourceOf("producer-consumer")]);
  const { limit, stats, verdict } = timed.report;
  if (verdict !== "defined") throw new Error(`producer-consumer.c is defined, but cexplore says ${limit ?? verdict}`);
  console.log(`  6 items each: ${stats.states} states, ${Math.round(stats.states / timed.wall)} a second`);
  const { stdout } = succeed(process.execPath, [
    "--expose-gc",
    join(HERE, "held.js"),
    sourceOf("producer-consumer"),
    "N=6",
  ]);
  bench.judge("live bytes for each state", Number(stdout), 300);
}

const COMPLETED = [
  ["philosophers", "-DSEATS=5", 1],
  ["philosophers", "-DSEATS=12", 30],
  ["locked-counter", "-DTHREADS=24", 30],
  ["own-counters", "-DTHREADS=64", 30],
  ["long-counter", "-DN=100000", 30],
  ["long-counter", "-DN=100000 -DATOMIC", 30],
  ["producer-consumer", "", 30],
  ["pool", "", 30],
  ["hello-threads", "", 30],
  ["parallel-sum", "-DSTRIDED", 30],
  ["lock-free-stack", "-DTHREADS=5", 30],
];

const FAULTY = [
  ["bank-deadlock", "", "deadlock"],
  ["racy-counter", "-DN=100000000", "data-race"],
  ["printing-philosophers", "-DN=100", "deadlock"],
  ["lost-update", "-DN=100000", "abort"],
];

/** `check` throws unless the report is the right one. */
function timeSearch(bench, name, flags, seconds, check) {
  const search = explore([...flags.split(" ").filter(Boolean), sourceOf(name)], { weigh: true });
  check(search.report);
  bench.judge(`${`${name}.c ${flags}`.trim()}, ${search.report.stats.states} states: seconds`, search.wall, seconds);
  bench.judge("the same: megabytes", search.peak / MB, 2000);
}

function threads(bench) {
  for (const [name, flags, seconds] of COMPLETED)
    timeSearch(bench, name, flags, seconds, ({ verdict, limit }) => {
      if (verdict !== "defined") throw new Error(`${name}.c is defined, but cexplore says ${limit ?? verdict}`);
    });
}

function faults(bench) {
  for (const [name, flags, fault] of FAULTY)
    timeSearch(bench, name, flags, 10, ({ outcomes }) => {
      if (!outcomes.some(({ id, kind }) => (id ?? kind) === fault))
        throw new Error(`the ${fault} in ${name}.c is not found`);
    });
}

export const ROWS = [
  {
    measure: valgrind,
    needs: ["gcc", "valgrind"],
    title: "each program at -DSCALE=1000, against `valgrind -q` on a `gcc -O0` build",
  },
  { measure: growth, needs: [], title: "costs that must not multiply" },
  { measure: memory, needs: ["gcc"], title: "the peak resident size" },
  { measure: hello, needs: [], title: "a hello world, against `node -e 0`" },
  { measure: csmith, needs: ["csmith", "clang"], title: "against building and running with clang's sanitizers" },
  { measure: size, needs: ["gcc"], title: "a source file, against one a tenth of its size" },
  { measure: states, needs: [], title: "the search of two producers and two consumers" },
  { measure: threads, needs: [], title: "whole searches of threaded programs" },
  { measure: faults, needs: [], title: "searches that must find a fault, and end" },
];
