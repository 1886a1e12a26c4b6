// Builds the playground: a folder of static files that any host can serve.
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const page = fileURLToPath(new URL("../cli/web/page/", import.meta.url));

/** Gives the name and the content of each file. */
export default async function buildPlayground() {
  const { outputFiles } = await build({
    absWorkingDir: page,
    entryPoints: ["main.ts", "worker.ts", "style.css"],
    outdir: ".",
    bundle: true,
    write: false,
    minify: true,
    format: "iife",
    target: "es2023",
    logLevel: "warning",
  }).catch(() => process.exit(1)); // esbuild has printed the errors.
  return [
    ["index.html", readFileSync(`${page}index.html`)],
    ...outputFiles.map(({ path, contents }) => [basename(path), contents]),
  ];
}
