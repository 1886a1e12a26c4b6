// Run with --expose-gc: prints the most bytes that a search of FILE with -DMACRO holds, for each state that it stores.
import { readFileSync } from "node:fs";
import { explore } from "../../dist/library.js";

const [file, define] = process.argv.slice(2);
const search = (onProgress) =>
  explore({ sources: [{ name: file, content: readFileSync(file) }], macros: [{ define }], onProgress });

function liveBytes() {
  globalThis.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

// A first search has V8 compile the code, which would otherwise be counted.
await search();
let most = 0;
const { stats } = await search(() => {
  most = Math.max(most, liveBytes());
});
// Buffers are given back a little after they are collected.
liveBytes();
await new Promise((resolve) => setTimeout(resolve, 100));
console.log((most - liveBytes()) / stats.states);
