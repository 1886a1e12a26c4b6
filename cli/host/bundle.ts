/** Loads the bundled product with the V8 code cache that the build made, which saves compiling it at every start. */
import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";
import { frugally } from "./economy.js";

/** The bundle ends with a digest of itself, and its cache starts with it: V8 alone compares only lengths. */
const DIGEST_LENGTH = 32;

export interface Bundle {
  readonly exports: typeof import("../main.js");
  /** The content for main.cache, with every function that has run so far. */
  codeCache(): Buffer;
}

const SPARE_BYTES = 2 ** 20;

/** Reads files into one buffer, each over the last. Fresh memory costs more than the reading does. */
class Scratch {
  private buffer = Buffer.alloc(0);

  read(path: string): Buffer {
    const descriptor = openSync(path, "r");
    try {
      const { size } = fstatSync(descriptor);
      // There is room for a somewhat larger file next. Much more would count towards V8's first full collection.
      if (size > this.buffer.length) this.buffer = Buffer.allocUnsafeSlow(size + SPARE_BYTES);
      let length = 0;
      for (let count = 1; count > 0 && length < size; length += count)
        count = readSync(descriptor, this.buffer, length, size - length, null);
      return this.buffer.subarray(0, length);
    } finally {
      closeSync(descriptor);
    }
  }
}

function cacheFor(directory: string, digest: string, scratch: Scratch): Buffer | undefined {
  try {
    const cache = scratch.read(join(directory, "main.cache"));
    return cache.toString("latin1", 0, DIGEST_LENGTH) === digest ? cache.subarray(DIGEST_LENGTH) : undefined;
  } catch {
    return undefined;
  }
}

export function loadBundle(directory: string): Bundle {
  const filename = join(directory, "main.js");
  const scratch = new Scratch();
  // The bundle is ASCII, and decoding it as UTF-8 would take ten times as long.
  const source = scratch.read(filename).toString("latin1");
  const digest = source.slice(-DIGEST_LENGTH);
  // V8 ignores a cache from another version, or made under other flags, and compiles as usual.
  const script = new Script(source, { filename, cachedData: cacheFor(directory, digest, scratch) });
  const module = { exports: {} as Bundle["exports"] };
  frugally(() => script.runInThisContext()(module, require, directory));
  return { exports: module.exports, codeCache: () => Buffer.concat([Buffer.from(digest), script.createCachedData()]) };
}
