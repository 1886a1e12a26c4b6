// Runs Csmith's random programs under cexplore and GCC, and compares the checksums that they print.
// Usage: npm run csmith -- [FIRST [LAST]] [--resume] [--folder DIR] [--timeout SECONDS]
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { findingOf, load, ROOT, readFile, stop, tally } from "./product.js";

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    /** Keeps the programs, what GCC's builds print, and the results. */
    folder: { type: "string", default: join(ROOT, ".cache/csmith") },
    /** Skips the seeds that passed before. */
    resume: { type: "boolean", default: false },
    timeout: { type: "string", default: "600" },
  },
});
const [first = 1, last = positionals.length ? first : 300] = positionals.map(Number);
const folder = resolve(options.folder);
const headers = process.env.CSMITH_INCLUDE ?? "/usr/include/csmith";

const isInstalled = (command) => spawnSync(command, ["--version"], { cwd: folder }).status === 0;

function output(command, ...args) {
  const { status, stdout, stderr } = spawnSync(command, args, { cwd: folder, encoding: "utf8", maxBuffer: 2 ** 28 });
  return status === 0 ? stdout : stop(`${command} failed: ${stderr}`);
}

function remembered(name, compute) {
  const path = join(folder, name);
  if (!existsSync(path)) writeFileSync(path, compute());
  return readFileSync(path, "utf8");
}

/** What GCC's build prints, or nothing when it needs more than a second of processor time. */
function nativeOutput(seed) {
  output("gcc", "-w", `-I${headers}`, `${seed}.c`, "-o", `${seed}.out`);
  const limited = `ulimit -S -c 0; ulimit -S -t 1; exec ./${seed}.out`;
  const { status, signal, stdout } = spawnSync("sh", ["-c", limited], { cwd: folder, encoding: "utf8" });
  rmSync(join(folder, `${seed}.out`));
  if (signal === "SIGXCPU") return "";
  return status === 0 ? stdout : stop(`GCC's build of seed ${seed} ended with ${signal ?? status}`);
}

/** Each finding that has a meaning on hardware is allowed in turn, so that the checksum is still compared. */
async function compare(seed, content, expected) {
  const settings = { sources: [{ name: `${seed}.c`, content }], readFile, includePaths: [headers] };
  const [allow, findings] = [[], []];
  for (;;) {
    const report = await explore({ ...settings, allow, timeout: Number(options.timeout) });
    const finding = report.outcomes.find(({ kind }) => kind === "undefined");
    if (finding) {
      findings.push(findingOf(report));
      if (allow.includes(finding.id) || !kinds().find(({ id }) => id === finding.id).whenAllowed)
        return { result: "undefined", findings };
      allow.push(finding.id);
    } else if (report.verdict !== "defined") return { result: report.verdict, findings: [findingOf(report)] };
    else if (report.outcomes.some(({ status, stdout }) => status !== 0 || stdout !== expected))
      return { result: "differs", findings: report.outcomes.map(({ stdout }) => stdout.trim()) };
    else return { result: allow.length ? "agrees when allowed" : "agrees", findings };
  }
}

const passes = ({ result }) => ["agrees", "agrees when allowed", "undefined", "left out"].includes(result);

async function resultOf(seed) {
  const content = remembered(`${seed}.c`, () => output("csmith", "--seed", `${seed}`));
  const expected = remembered(`${seed}.expected`, () => nativeOutput(seed));
  if (!expected) return { result: "left out", findings: [] };
  const record = join(folder, `${seed}.json`);
  const known = options.resume && JSON.parse(readFile(record));
  if (known && passes(known)) return known;
  const fresh = await compare(seed, content, expected).catch(({ message }) => ({
    result: "crashes",
    findings: [message],
  }));
  writeFileSync(record, JSON.stringify(fresh));
  return fresh;
}

if (!(Number.isInteger(first) && Number.isInteger(last) && first <= last)) stop("give the first and the last seed");
mkdirSync(folder, { recursive: true });
if (!isInstalled("csmith") || !isInstalled("gcc") || !existsSync(join(headers, "csmith.h"))) {
  stop(`This needs Csmith, its headers and GCC. On Debian or Ubuntu: apt-get install csmith libcsmith-dev gcc
Elsewhere, set CSMITH_INCLUDE to the folder that holds csmith.h.`);
}
const { explore, kinds } = await load("interpreter/index.js");
const results = [];
for (let seed = first; seed <= last; seed++) {
  const { result, findings } = await resultOf(seed);
  results.push({ result, findings });
  console.log([`seed ${seed}: ${result}`, ...findings].join("\n  "));
}
console.log(tally(results.map(({ result }) => result)));
const ids = results.filter(passes).flatMap(({ findings }) => findings.map((finding) => finding.split(" ")[0]));
if (ids.length) console.log(`findings: ${tally(ids)}`);
process.exitCode = results.every(passes) ? 0 : 1;
