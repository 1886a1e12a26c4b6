// What the tools share: cexplore's sources as a module, so that thousands of programs need only one process.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { compileGrammar } from "../../scripts/compile-grammar.js";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** Clang's name for each built-in target. */
export const TRIPLES = {
  x86_64: "x86_64-linux-gnu",
  aarch64: "aarch64-linux-gnu",
  i386: "i386-linux-gnu",
  win64: "x86_64-pc-windows-msvc",
  powerpc: "powerpc-linux-gnu",
  avr: "avr",
};

/** The URL of a module with everything that these export; their paths are from the project's root. */
export async function bundled(...modules) {
  await compileGrammar();
  const contents = modules.map((path) => `export * from "./${path}";`).join("\n");
  const stdin = { contents, resolveDir: ROOT };
  const { outputFiles } = await build({ stdin, bundle: true, write: false, format: "esm", external: ["node:*"] });
  const text = `${outputFiles[0].text}\n//# sourceURL=cexplore.js`;
  return `data:text/javascript;base64,${Buffer.from(text).toString("base64")}`;
}

export async function load(...modules) {
  return import(await bundled(...modules));
}

export function readFile(path) {
  try {
    return readFileSync(path);
  } catch {
    return null;
  }
}

export function stop(message) {
  console.error(message);
  process.exit(2);
}

/** One line on why a report is not simply an exit. */
export function findingOf(report) {
  const error = report.diagnostics.find(({ severity }) => severity === "error");
  const outcome = report.outcomes.find(({ kind }) => kind === "undefined") ?? report.outcomes.find((o) => o.location);
  const { id, clause, location, message } = error ?? outcome ?? { location: report.limitLocation };
  const exits = report.outcomes.map(({ status }) => `exit ${status}`).join(", ");
  const where = location && `line ${location.line}:`;
  return [id ?? report.verdict, clause && `(${clause})`, where, message ?? report.limit ?? exits]
    .filter(Boolean)
    .join(" ");
}

/** "3 of-one-id, 1 of-another", commonest first. */
export function tally(names) {
  const counts = new Map();
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  return [...counts]
    .sort(([, a], [, b]) => b - a)
    .map(([name, count]) => `${count} ${name}`)
    .join(", ");
}
