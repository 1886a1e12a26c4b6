// Preloaded with --expose-gc: writes to descriptor 3 the most bytes that were live whenever the search paused.
let most = 0;
setInterval(() => {
  globalThis.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  most = Math.max(most, heapUsed + arrayBuffers);
}, 100).unref();
process.on("exit", () => require("node:fs").writeSync(3, String(most)));
