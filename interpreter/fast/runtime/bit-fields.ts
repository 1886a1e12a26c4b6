/** Tuned: `extractBitField` and `insertBitField` with their access, for a field of at most 32 bits on a little-endian target. */
import { Cell, Global, Held, SiteRecord, SPARE, STAMPS, State, TAGS, Tag } from "../arena/layout.js";
import * as w from "../wasm/code.js";
import { define, type Locals } from "../wasm/functions.js";
import { byRule } from "./host.js";
import { locate } from "./locating.js";
import { blockOf, global, inPlane, markCard, sizeOf, stateOf, storeParts } from "./pieces.js";
import { storeCell } from "./values.js";

interface Field {
  readonly address: w.Local;
  readonly at: w.Local;
  readonly index: w.Local;
  /** Its bits, and those that are known, in the bytes that it touches. */
  readonly mask: w.Local;
  readonly known: w.Local;
  readonly size: w.Code;
  readonly firstBit: w.Code;
}

function fieldIn(locals: Locals, site: w.Local): Field {
  const [address, at, index] = locals.several(3);
  const [size, firstBit] = [w.load(site, SiteRecord.size), w.widenU(w.load(site, SiteRecord.firstBit))];
  return { address, at, index, mask: locals.add(w.I64), known: locals.add(w.I64), size, firstBit };
}

const span = (): w.Code => global(Global.span);

function gathering(field: Field, site: w.Local, pointer: readonly w.Local[], miss: w.Label): w.Code {
  const { address, at, index, mask, known, size, firstBit } = field;
  const tag = w.load8(inPlane(at, span(), TAGS));
  const ofByte = w.select(w.eq(tag, Tag.partial), w.load8(inPlane(at, span(), SPARE)), w.select(tag, 0, 0xff));
  return [
    w.brIf(miss, w.not(w.tee(address, locate(site, ...pointer)))),
    w.set(mask, w.i64.shl(w.i64.sub(w.i64.shl(1n, w.widenU(w.load(site, SiteRecord.width))), 1n), firstBit)),
    w.stepping(index, size, 1, [
      w.set(at, w.add(address, index)),
      w.brIf(miss, w.gt(tag, Tag.partial)),
      w.set(known, w.i64.or(known, w.i64.shl(w.widenU(ofByte), w.widenU(w.shl(index, 3))))),
    ]),
  ];
}

/** Yields bits of which only the low ones count. */
export const loadBitField = define("loadBitField", 5, w.I32, (locals, site, ...pointer) => {
  const field = fieldIn(locals, site);
  const { address, mask, known, firstBit } = field;
  return [
    w.block((miss) => [
      gathering(field, site, pointer, miss),
      w.brIf(miss, w.i64.ne(w.i64.and(known, mask), mask)),
      w.yields(w.lowHalf(w.i64.shrU(w.i64.load(address), firstBit))),
    ]),
    storeParts(0, Global.operands, pointer),
    byRule(site, Global.operands),
    global(Global.result + Cell.value),
  ];
});

export const storeBitField = define("storeBitField", 6, null, (locals, site, ...rest) => {
  const [pointer, value] = [rest.slice(0, 4), rest[4]];
  const field = fieldIn(locals, site);
  const { address, at, index, mask, known, size, firstBit } = field;
  const [bits, byte, descriptor] = [locals.add(w.I64), locals.add(), locals.add()];
  const byteOf = (word: w.Code): w.Code => w.and(w.lowHalf(w.i64.shrU(word, w.widenU(w.shl(index, 3)))), 0xff);
  const others = w.i64.and(w.i64.and(w.i64.load(address), known), w.i64.xor(mask, -1n));
  const offset = w.add(w.add(pointer[1], w.load(site, SiteRecord.offset)), index);
  const stamp = w.select(w.lt(w.or(offset, 1), sizeOf(descriptor)), w.load16(site, SiteRecord.stamp), 0);
  return [
    w.block((miss) => [
      gathering(field, site, pointer, miss),
      w.set(descriptor, blockOf(pointer[0])),
      w.set(bits, w.i64.or(others, w.i64.and(w.i64.shl(w.widenU(value), firstBit), mask))),
      w.stepping(index, size, 1, [
        w.store8(w.tee(at, w.add(address, index)), 0, byteOf(bits)),
        w.set(byte, byteOf(w.i64.or(known, mask))),
        w.store8(inPlane(at, span(), TAGS), 0, w.select(w.eq(byte, 0xff), Tag.known, Tag.partial)),
        w.when(w.ne(byte, 0xff), w.store8(inPlane(at, span(), SPARE), 0, byte)),
        w.when(w.and(stateOf(descriptor), State.stamped), w.store16(inPlane(w.and(at, ~1), span(), STAMPS), 0, stamp)),
        markCard(at),
      ]),
      w.yields(),
    ]),
    storeParts(0, Global.operands, pointer),
    storeCell(0, Global.operands + Cell.bytes, Held.int32, [value]),
    byRule(site, Global.operands),
  ];
});
