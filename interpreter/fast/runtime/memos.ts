/** Looks up what host/learning.ts and host/listeners.ts have remembered. Each hash is written for both sides here. */
import { Descriptor, Global, HEARD, HEARD_ENTRIES, Heard, PASSED, PASSED_ENTRIES, Passed } from "../arena/layout.js";
import * as w from "../wasm/code.js";
import { define } from "../wasm/functions.js";
import { global } from "./pieces.js";

const [MIX, OTHER_MIX] = [0x9e3779b1 | 0, 0x85ebca6b | 0];
const PASSED_SHIFT = Math.clz32(PASSED_ENTRIES) + 1;

/** The entry of `PASSED` that has these keys, or else the empty one where they belong. */
export const findPassed = define("findPassed", [w.I32, w.I32, w.I64], w.I32, (locals, site, first, second) => {
  const [index, entry] = locals.several(2);
  const folded = w.add(w.lowHalf(second), w.mul(w.lowHalf(w.i64.shrU(second, 32n)), OTHER_MIX));
  const isIt = w.and(
    w.and(w.eq(w.load(entry, Passed.site), site), w.eq(w.load(entry, Passed.first), first)),
    w.i64.eq(w.i64.load(entry, Passed.second), second),
  );
  return [
    w.set(index, w.shrU(w.mul(w.add(w.mul(w.add(w.mul(site, MIX), first), OTHER_MIX), folded), MIX), PASSED_SHIFT)),
    w.repeatWhile(w.load(w.tee(entry, w.add(PASSED, w.mul(index, Passed.bytes))), Passed.site), [
      w.when(isIt, w.yields(entry)),
      w.set(index, w.and(w.add(index, 1), PASSED_ENTRIES - 1)),
    ]),
    entry,
  ];
});

/** The `first` key of a stamp's entry, by whether the block is declared. That of a kind is the kind, and of a word of stamps its offset. */
export const STAMP_KEYS = [-1, -2];

export const hasPassed = (site: w.Code, first: w.Code, second: w.Code): w.Code =>
  w.load(findPassed(site, first, second), Passed.site);

/** A stretch is 32 bytes of a block. Three others stand for a use of a pointer to it, for every access to it, and for the first of its restrictions. */
export const STRETCH_BITS = 5;
export const [USE, EVERY_ACCESS, FIRST_RECORDING] = [-1, -2, -3];

/** Neighbouring stretches have neighbouring entries. */
export function heardEntry(site: number, reference: number, stretch: number): number {
  return (
    HEARD +
    Heard.bytes * (((Math.imul(site + Math.imul(reference, OTHER_MIX), MIX) >>> 8) + stretch) & (HEARD_ENTRIES - 1))
  );
}

/** Whether the bytes of `mask` in a stretch have been heard. */
export function wasHeard(entry: w.Local, site: w.Code, reference: w.Code, stretch: w.Code, mask: w.Code): w.Code {
  const index = w.add(w.shrU(w.mul(w.add(site, w.mul(reference, OTHER_MIX)), MIX), 8), stretch);
  const differences = w.any(
    w.xor(w.load(w.tee(entry, w.mul(w.and(index, HEARD_ENTRIES - 1), Heard.bytes)), HEARD + Heard.site), site),
    w.xor(w.load(entry, HEARD + Heard.reference), reference),
    w.xor(w.load(entry, HEARD + Heard.stretch), stretch),
    w.xor(w.load(entry, HEARD + Heard.epoch), global(Global.listening)),
    w.and(w.xor(w.load(entry, HEARD + Heard.mask), -1), mask),
  );
  return w.not(differences);
}

export function markingHeard(entry: w.Local, site: w.Code, reference: w.Code, stretch: w.Code, mask: w.Code): w.Code {
  const keys = [site, reference, stretch, global(Global.listening), 0];
  return [
    w.when(
      w.not(wasHeard(entry, site, reference, stretch, 0)),
      keys.map((key, index) => w.store(entry, HEARD + 4 * index, key)),
    ),
    w.store(entry, HEARD + Heard.mask, w.or(w.load(entry, HEARD + Heard.mask), mask)),
  ];
}

/** Whether nobody need hear of any access to a block. */
export const isQuiet = define("isQuiet", 1, w.I32, (locals, descriptor) => [
  w.when(w.i64.ge(w.i64.load(descriptor, Descriptor.serial), w.i64.load(0, Global.quietFrom)), w.yields(1)),
  wasHeard(locals.add(), 0, descriptor, EVERY_ACCESS, 1),
]);
