// Runs one process at a time, and says what it cost.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const HERE = fileURLToPath(new URL(".", import.meta.url));
const CEXPLORE = join(HERE, "../../dist/cexplore.js");
const TICKS_A_SECOND = 100;

/** Node reads these certificates at every start, which would flatter a ratio to `node -e 0`. */
const { NODE_EXTRA_CA_CERTS: _, ...environment } = process.env;

/** The CPU time of all the children that have ended, where Linux tells it. */
function childrenSeconds() {
  if (!existsSync("/proc/self/stat")) return Number.NaN;
  const fields = readFileSync("/proc/self/stat", "utf8").split(") ").at(-1).split(" ");
  return (Number(fields[13]) + Number(fields[14])) / TICKS_A_SECOND;
}

/** `status` is null when the time ran out. */
export function run(command, words, { seconds = 300, cwd } = {}) {
  const [cpuBefore, before] = [childrenSeconds(), performance.now()];
  const { status, output, error } = spawnSync(command, words, {
    cwd,
    env: environment,
    encoding: "utf8",
    stdio: ["ignore", "pipe", "pipe", "pipe"],
    timeout: 1000 * seconds,
    killSignal: "SIGKILL",
    maxBuffer: 2 ** 26,
  });
  const wall = (performance.now() - before) / 1000;
  if (error && error.code !== "ETIMEDOUT") throw error;
  return {
    status,
    stdout: output[1],
    stderr: output[2],
    peak: Number(output[3]),
    wall,
    cpu: childrenSeconds() - cpuBefore,
  };
}

export function succeed(command, words, options) {
  const result = run(command, words, options);
  if (result.status === 0) return result;
  throw new Error(
    `\`${[command, ...words].join(" ")}\` failed (${result.status ?? "stopped"}): ${result.stderr.trim()}`,
  );
}

export function cexplore(words, nodeFlags = []) {
  return run(process.execPath, [...nodeFlags, CEXPLORE, ...words]);
}

/** A default search. With `weigh`, `peak` is its largest resident size, in bytes. */
export function explore(words, { weigh } = {}) {
  const preload = weigh ? ["--require", join(HERE, "peak.cjs")] : [];
  const result = cexplore(["--format", "json", ...words], preload);
  if (result.status === null || result.stdout === "")
    throw new Error(`cexplore ${words.join(" ")} gave no report: ${result.stderr.trim()}`);
  return { ...result, report: JSON.parse(result.stdout) };
}

/** Returns the search only if it is complete and its one outcome prints `expected`. */
export function agreeing(search, expected) {
  const { verdict, outcomes, limit, diagnostics } = search.report;
  if (verdict === "defined" && outcomes.length === 1 && outcomes[0].stdout === expected) return search;
  const found =
    limit ??
    diagnostics.find(({ severity }) => severity === "error")?.message ??
    outcomes.map((one) => one.message ?? one.stdout);
  throw new Error(
    `the native program prints ${JSON.stringify(expected)}, but cexplore says ${verdict}: ${JSON.stringify(found)}`,
  );
}

/** Runs the contenders in turn, `rounds` times, and gives the least times of each. */
export function race(rounds, ...contenders) {
  const results = Array.from({ length: rounds }, () => contenders.map((contender) => contender()));
  const least = (index, clock) => Math.min(...results.map((round) => round[index][clock]));
  return contenders.map((_, index) => ({ wall: least(index, "wall"), cpu: least(index, "cpu") }));
}

/** Csmith leaves a file where it runs, even when it is asked only for its version. */
export function isInstalled(command, cwd) {
  return !spawnSync(command, ["--version"], { stdio: "ignore", cwd }).error;
}
