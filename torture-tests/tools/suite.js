// Reruns a public suite from a checkout of its repository. docs/suites.md says where each comes from.
// Usage: npm run suite -- NAME CHECKOUT [--only REGEX] [--timeout SECONDS]
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { findingOf, load, ROOT, readFile, stop, tally } from "./product.js";

const STRICT = { standard: "c17", pedanticErrors: true };
/** `verdicts` are those that a suite of faulty programs accepts. The programs of the others must exit with 0. */
const SUITES = {
  "c-testsuite": { folder: "tests/single-exec" },
  "kcc-defined": { folder: "tests/unit-pass" },
  "gcc-torture": { folder: "tests/gcc-torture/execute" },
  "kcc-undefined": { folder: "tests/unit-fail", verdicts: ["undefined"], settings: STRICT },
  "kcc-rejected": { folder: "tests/unit-fail-compilation", verdicts: ["undefined", "invalid"], settings: STRICT },
};

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: { only: { type: "string", default: "" }, timeout: { type: "string", default: "60" } },
});
const [name, checkout] = positionals;
if (!Object.hasOwn(SUITES, name) || !checkout)
  stop(`give one of ${Object.keys(SUITES).join(", ")}, and then the folder of its checkout`);
const suite = SUITES[name];
// npm runs a script in the project's root, and says where it was called.
const folder = resolve(process.env.INIT_CWD ?? ".", checkout, suite.folder);
if (!existsSync(folder)) stop(`${checkout} has no folder ${suite.folder}, so it is not a checkout of ${name}`);

function rowsOf(path) {
  const lines = readFileSync(join(ROOT, path), "utf8").split("\n");
  return lines.filter((line) => line && !line.startsWith("#")).map((line) => line.split("\t"));
}

/** What the checkout does not say of a program, by its name: "left-out", "invalid", "undefined ID" or "stdout DIGEST". */
const facts = new Map(
  rowsOf("torture-tests/tools/suites.tsv")
    .filter(([owner]) => owner === name)
    .flatMap(([, fact, programs]) => programs.split(" ").map((program) => [`${program}.c`, fact.split(" ")])),
);
const disputed = new Set(rowsOf("torture-tests/disputed.tsv").map(([path]) => path));
const digestOf = (bytes) => createHash("sha256").update(bytes).digest("hex").slice(0, 16);

/** kcc's `NAME-link1.c` is linked with `NAME-link2.c`. A program that needs implicit `int` is read as GNU C89. */
async function reportOf(file) {
  const partner = file.replace(/-link1\.c$/, "-link2.c");
  const paths = [...new Set([file, partner])].map((each) => join(folder, each));
  const sources = paths.map((path) => ({ name: path, content: readFileSync(path) }));
  const settings = { sources, readFile, timeout: Number(options.timeout), ...suite.settings };
  const report = await explore(settings);
  return report.verdict === "invalid" && !suite.settings ? explore({ ...settings, standard: "gnu89" }) : report;
}

function resultOf(file, { verdict, outcomes }) {
  const [fact, detail] = facts.get(file) ?? [];
  const isDisputed = disputed.has(`${suite.folder}/${file}`);
  if (suite.verdicts) {
    if (suite.verdicts.includes(verdict) || verdict === fact) return "pass";
    return isDisputed ? "disputed" : "FAIL";
  }
  if (fact === "undefined") {
    if (!outcomes.some(({ id }) => id === detail)) return "FAIL";
    return isDisputed ? "disputed" : "known to be undefined";
  }
  const printed = fact === "stdout" ? detail : digestOf(readFile(join(folder, `${file}.expected`)) ?? "");
  const isExpected = ({ status, stdout, stdoutBase64 }) =>
    status === 0 && digestOf(stdoutBase64 ? Buffer.from(stdoutBase64, "base64") : stdout) === printed;
  return verdict === "defined" && outcomes.some(isExpected) ? "pass" : "FAIL";
}

const { explore } = await load("interpreter/index.js");
const files = readdirSync(folder)
  .filter((file) => /(?<!-link2)\.c$/.test(file) && facts.get(file)?.[0] !== "left-out")
  .filter((file) => new RegExp(options.only).test(file));
if (files.length === 0) stop("no program is selected");
const results = [];
for (const file of files.sort()) {
  const [result, finding] = await reportOf(file).then(
    (report) => [resultOf(file, report), findingOf(report)],
    (fault) => ["FAIL", fault.message],
  );
  results.push(result);
  if (result !== "pass") console.log(`${result}: ${file}: ${finding}`);
}
console.log(`${name}: ${files.length} programs: ${tally(results)}`);
process.exitCode = results.includes("FAIL") ? 1 : 0;
