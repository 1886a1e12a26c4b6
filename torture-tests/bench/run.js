// `npm run bench`: runs cexplore and its peers side by side, checks that their outputs agree, and prints the ratios.
import { mkdtempSync, rmSync } from "node:fs";
import { cpus, loadavg, tmpdir } from "node:os";
import { join } from "node:path";
import { isInstalled } from "./measure.js";
import { PROGRAMS, ROWS } from "./rows.js";

const PACKAGES = {
  gcc: "gcc",
  valgrind: "valgrind",
  clang: "clang libclang-rt-dev",
  csmith: "csmith libcsmith-dev",
};
const NAMES = ROWS.map(({ measure }) => measure.name);
const USAGE = `usage: npm run bench -- [--wall] [--once] [ROW...] [PROGRAM...]
  rows:      ${NAMES.join(" ")}
  programs:  ${PROGRAMS.join(" ")} (for the first row)
  --wall     compare wall-clock times, as must be done outside Linux, and not CPU times
  --once     take each time once, not as the least of three
The status is 0 if every row that was asked for ran and kept within its limits, 1 if not, and 2 for a usage error.`;

/** Whether the row ran and kept within its limits. */
function attempt({ measure, needs, title }, settings) {
  console.log(`\n${measure.name}: ${title}`);
  const absent = needs.filter((tool) => !isInstalled(tool, settings.scratch));
  if (absent.length > 0) {
    const packages = absent.map((tool) => PACKAGES[tool]).join(" ");
    console.log(`  NOT RUN: it needs ${absent.join(" and ")}. On Debian or Ubuntu: sudo apt-get install ${packages}`);
    return false;
  }
  let within = true;
  const judge = (what, figure, limit) => {
    within &&= figure <= limit;
    console.log(
      `  ${figure <= limit ? "ok    " : "MISSED"} ${what}: ${figure.toFixed(figure < 100 ? 2 : 0)} (limit ${limit})`,
    );
  };
  try {
    measure({ ...settings, judge });
    return within;
  } catch (problem) {
    console.log(`  FAILED: ${problem.message}`);
    return false;
  }
}

function main(words) {
  const unknown = words.find((word) => ![...NAMES, ...PROGRAMS, "--wall", "--once"].includes(word));
  if (unknown !== undefined) {
    console.error(unknown === "--help" ? USAGE : `${JSON.stringify(unknown)} is no row, program or option\n${USAGE}`);
    return unknown === "--help" ? 0 : 2;
  }
  const programs = PROGRAMS.filter((name) => words.includes(name));
  const named = ROWS.filter(({ measure }) => words.includes(measure.name));
  const rows = named.length > 0 ? named : programs.length > 0 ? ROWS.slice(0, 1) : ROWS;
  const settings = {
    programs: programs.length > 0 ? programs : PROGRAMS,
    clock: words.includes("--wall") || process.platform !== "linux" ? "wall" : "cpu",
    rounds: words.includes("--once") ? 1 : 3,
    scratch: mkdtempSync(join(tmpdir(), "cexplore-bench-")),
  };
  const machine = `${cpus().length} x ${cpus()[0]?.model}, Node ${process.versions.node}, load ${loadavg()[0].toFixed(1)}`;
  console.log(`${machine}; ${settings.clock === "cpu" ? "CPU" : "wall-clock"} time of whole processes`);
  try {
    return rows.map((row) => attempt(row, settings)).every(Boolean) ? 0 : 1;
  } finally {
    rmSync(settings.scratch, { recursive: true, force: true });
  }
}

process.exitCode = main(process.argv.slice(2));
