// Builds the playground: a folder of static files that any host can serve.
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import manualPages from "./manual-pages.js";
import { packagesIn } from "./notices.js";

const page = fileURLToPath(new URL("../cli/web/page/", import.meta.url));

/** Gives the name and the content of each file, and the folders of the packages that they hold. */
export default async function buildPlayground() {
  const { outputFiles, metafile } = await build({
    absWorkingDir: page,
    entryPoints: ["main.ts", "worker.ts", "style.css", "manual.css"],
    outdir: ".",
    bundle: true,
    write: false,
    metafile: true,
    minify: true,
    format: "iife",
    target: "es2023",
    logLevel: "warning",
  }).catch(() => process.exit(1)); // esbuild has printed the errors.
  const files = [
    ["index.html", readFileSync(`${page}index.html`)],
    ...manualPages(),
    ...outputFiles.map(({ path, contents }) => [basename(path), contents]),
  ];
  return { files, packages: packagesIn(metafile, page) };
}
