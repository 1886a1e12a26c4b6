// Bundles the command line into one file, so that it starts quickly.
import { chmodSync } from "node:fs";
import { build } from "esbuild";

await build({
  entryPoints: { cexplore: "cli/main.ts" },
  outdir: "dist",
  bundle: true,
  platform: "node",
  format: "esm",
  target: "node20",
  logLevel: "warning",
});
chmodSync("dist/cexplore.js", 0o755);
