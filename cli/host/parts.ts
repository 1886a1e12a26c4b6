/**
 * A part is a bundle of its own, which a plain `cexplore prog.c` never reads. It takes the interpreter and the host
 * from main.js, so that it gets their cached code, and so that an error class means the same on both sides.
 */
import { join } from "node:path";

interface Parts {
  readonly suite: typeof import("../suite/index.js");
  readonly compiler: typeof import("../compiler/index.js");
  readonly debugger: typeof import("../debug/index.js");
  readonly graph: typeof import("../graph/file.js");
  readonly playground: typeof import("../web/index.js");
  readonly manual: typeof import("../manual.js");
  readonly completion: typeof import("../options/completion.js");
}

type Modules = Readonly<Record<string, unknown>>;

const loaded = new Map<keyof Parts, unknown>();
let sharedModules: () => Modules;

export function shareWithParts(modules: () => Modules): void {
  sharedModules = modules;
}

export function loadPart<Name extends keyof Parts>(name: Name): Parts[Name] {
  if (!loaded.has(name)) {
    const part = { exports: {} };
    require(join(__dirname, `${name}.js`)).link(sharedModules(), part);
    loaded.set(name, part.exports);
  }
  return loaded.get(name) as Parts[Name];
}
