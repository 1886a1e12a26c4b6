/** Tuned: what `enterScope`, `leaveScope` and a declaration do to a variable in memory. Each is given the address of its cell. */
import { Cell, Global, Held, State } from "../arena/layout.js";
import * as w from "../wasm/code.js";
import { define } from "../wasm/functions.js";
import { allocate, dirtying, mayRelease, release } from "./heap.js";
import { byRule } from "./host.js";
import { isQuiet } from "./memos.js";
import { baseOf, global, partsAt, sizeOf, spanOfBlock, spend, stateOf, storeParts } from "./pieces.js";
import { fillBytes } from "./planes.js";
import { lacks } from "./values.js";

/** `origin` is 0 for an object that is too large for `allocate`. */
export const beginLocal = define("beginLocal", 4, null, (locals, site, cell, origin, size) => {
  const descriptor = locals.add();
  return [
    w.when(
      origin,
      w.when(w.tee(descriptor, allocate(origin, size)), [storeParts(cell, 0, [descriptor, 0, 0, size]), w.yields()]),
    ),
    byRule(site, 0),
    storeParts(cell, 0, partsAt(0, Global.result)),
  ];
});

export const endLocal = define("endLocal", 3, null, (locals, site, cell, ending) => {
  const descriptor = locals.add();
  return [
    w.set(descriptor, w.select(lacks(cell, 0, Held.pointer), 0, w.load(cell))),
    w.when(mayRelease(descriptor), release(descriptor, ending), byRule(site, cell)),
    w.store(cell, Cell.tag, Held.nothing),
  ];
});

/** Equivalent to `clear`, with zeros unless the tag is `Tag.unset`. */
export const clearLocal = define("clearLocal", 3, null, (locals, site, cell, tag) => {
  const [descriptor, state] = locals.several(2);
  return [
    w.block((miss) => [
      w.brIf(miss, lacks(cell, 0, Held.pointer)),
      w.brIf(miss, w.not(w.and(w.tee(state, stateOf(w.tee(descriptor, w.load(cell)))), State.resident))),
      w.when(global(Global.listening), w.brIf(miss, w.not(isQuiet(descriptor)))),
      w.when(w.not(w.and(state, State.dirty)), dirtying(descriptor, state)),
      w.drop(
        fillBytes(
          baseOf(descriptor),
          spanOfBlock(descriptor),
          spanOfBlock(descriptor),
          0,
          tag,
          w.and(state, State.stamped),
        ),
      ),
      spend(w.shrU(sizeOf(descriptor), 8)),
      w.yields(),
    ]),
    byRule(site, cell),
  ];
});
