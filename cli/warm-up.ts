/** Run by the build: explores a typical program, then saves the code that V8 compiled for it. */
import { writeFileSync } from "node:fs";
import { loadBundle } from "./host/bundle.js";

async function warmUp(directory: string, cacheFile: string, program: string): Promise<void> {
  const bundle = loadBundle(directory);
  await bundle.exports.main([program]);
  await bundle.exports.main([program, "--format", "json"]);
  await bundle.exports.main(["run", program]);
  writeFileSync(cacheFile, bundle.codeCache());
}

warmUp(process.argv[2], process.argv[3], process.argv[4]);
