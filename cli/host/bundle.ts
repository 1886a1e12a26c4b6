/** Loads the bundled product with the V8 code cache that the build made, which saves compiling it at every start. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";

/** The bundle ends with a digest of itself, and its cache starts with it: V8 alone compares only lengths. */
const DIGEST_LENGTH = 32;

export interface Bundle {
  readonly exports: typeof import("../main.js");
  /** The content for main.cache, with every function that has run so far. */
  codeCache(): Buffer;
}

function cacheFor(directory: string, digest: string): Buffer | undefined {
  try {
    const cache = readFileSync(join(directory, "main.cache"));
    return cache.toString("latin1", 0, DIGEST_LENGTH) === digest ? cache.subarray(DIGEST_LENGTH) : undefined;
  } catch {
    return undefined;
  }
}

export function loadBundle(directory: string): Bundle {
  const filename = join(directory, "main.js");
  // The bundle is ASCII, and decoding it as UTF-8 would take ten times as long.
  const source = readFileSync(filename, "latin1");
  const digest = source.slice(-DIGEST_LENGTH);
  // V8 ignores a cache from another version, or made under other flags, and compiles as usual.
  const script = new Script(source, { filename, cachedData: cacheFor(directory, digest) });
  const module = { exports: {} as Bundle["exports"] };
  script.runInThisContext()(module, require, directory);
  return { exports: module.exports, codeCache: () => Buffer.concat([Buffer.from(digest), script.createCachedData()]) };
}
