/** Ranges of bytes with their tags. Each is given as the address of its data, and the span of its planes. */
import { PAGE_BITS } from "../../../memory-model/paged/page.js";
import { CARDS, hasWholePointers, planesOf, SPARE, STAMPS, TAGS, Tag } from "../arena/layout.js";
import * as w from "../wasm/code.js";
import { define, type Locals } from "../wasm/functions.js";
import { inPlane, markCard } from "./pieces.js";

/** The host's own copy and fill cost a call that pays only above this. */
const SHORT = 96;

/** The bitwise or of some bytes. */
export const unionOf = define("unionOf", 2, w.I32, (locals, address, size) => {
  const index = locals.add();
  const all = locals.add(w.I64);
  const fold = (bits: bigint): w.Code => w.set(all, w.i64.or(all, w.i64.shrU(all, bits)));
  const word = (at: number): w.Code => w.i64.load(w.add(address, index), at);
  return [
    w.repeatWhile(w.le(w.add(index, 32), size), [
      w.set(all, [all, word(0), word(8), word(16), word(24)].reduce(w.i64.or)),
      w.increase(index, 32),
    ]),
    w.repeatWhile(w.le(w.add(index, 8), size), [w.set(all, w.i64.or(all, word(0))), w.increase(index, 8)]),
    w.when(w.lt(index, size), w.set(all, w.i64.or(all, w.i64.shl(word(0), w.widenU(w.shl(w.sub(index, size), 3)))))),
    [32n, 16n, 8n].map(fold),
    w.and(w.lowHalf(all), 0xff),
  ];
});

/** As `memmove`. */
export const move = define("move", 3, null, (locals, to, from, size) => {
  const index = locals.add();
  return [
    w.when(w.or(w.gt(size, SHORT), w.ltU(w.sub(to, from), size)), [w.copyMemory(to, from, size), w.yields()]),
    w.repeatWhile(w.le(w.add(index, 8), size), [
      w.i64.store(w.add(to, index), 0, w.i64.load(w.add(from, index))),
      w.increase(index, 8),
    ]),
    w.repeatWhile(w.lt(index, size), [
      w.store8(w.add(to, index), 0, w.load8(w.add(from, index))),
      w.increase(index, 1),
    ]),
  ];
});

/** As `memset`. */
export const fill = define("fill", 3, null, (locals, to, byte, size) => {
  const index = locals.add();
  const word = locals.add(w.I64);
  return [
    w.when(w.gt(size, SHORT), [w.fillMemory(to, byte, size), w.yields()]),
    w.set(word, w.i64.mul(w.widenU(byte), 0x0101010101010101n)),
    w.repeatWhile(w.le(w.add(index, 8), size), [w.i64.store(w.add(to, index), 0, word), w.increase(index, 8)]),
    w.repeatWhile(w.lt(index, size), [w.store8(w.add(to, index), 0, byte), w.increase(index, 1)]),
  ];
});

/** Whether a whole pointer lies on both sides of an edge of a range, so that the host must break it up first. */
export function cutsPointer({ target }: Locals, address: w.Code, span: w.Code, size: w.Code): w.Code {
  if (!hasWholePointers(target)) return 0;
  const isCut = (edge: w.Code): w.Code =>
    w.select(w.and(edge, target.pointer.size - 1), w.and(w.load8(inPlane(edge, span, TAGS)), Tag.pointer), 0);
  return w.or(isCut(address), isCut(w.add(address, size)));
}

export function markCards(address: w.Code, size: w.Code): w.Code {
  const [first, last] = [address, w.add(address, w.sub(size, 1))].map((edge) => w.shrU(edge, PAGE_BITS));
  return [
    markCard(address),
    w.when(w.ne(first, last), w.fillMemory(w.add(first, CARDS), 1, w.add(w.sub(last, first), 1))),
  ];
}

/** Erases the stamp of each pair that some bytes touch. */
export function erasingStamps(address: w.Code, span: w.Code, size: w.Code): w.Code {
  const start = w.and(address, ~1);
  return fill(inPlane(start, span, STAMPS), 0, w.sub(w.and(w.add(w.add(address, size), 1), ~1), start));
}

/** Moves one byte or more, without their stamps. Yields 0, having done nothing, if some pointer would not stay whole. */
export const moveBytes = define("moveBytes", 5, w.I32, (locals, to, toSpan, from, fromSpan, size) => {
  const { target } = locals;
  const [tags, index] = locals.several(2);
  const plane = (number: number): w.Code => move(inPlane(to, toSpan, number), inPlane(from, fromSpan, number), size);
  const spares = Array.from({ length: planesOf(target) - SPARE }, (_, index) => SPARE + index);
  const needsSpares = Tag.partial | (spares.length > 1 ? Tag.pointer : Tag.narrowed);
  const word = (number: number): w.Code =>
    w.i64.store(
      inPlane(w.add(to, index), toSpan, number),
      0,
      w.i64.load(inPlane(w.add(from, index), fromSpan, number)),
    );
  return [
    w.set(tags, unionOf(inPlane(from, fromSpan, TAGS), size)),
    w.when(w.and(tags, Tag.fragment), w.yields(0)),
    markCards(to, size),
    w.when(
      w.or(w.and(w.any(to, from, size), 7), w.or(w.gt(size, SHORT), w.ltU(w.sub(to, from), size))),
      [
        w.when(cutsPointer(locals, to, toSpan, size), w.yields(0)),
        w.when(
          w.and(tags, Tag.pointer),
          w.when(
            w.or(w.and(w.sub(to, from), target.pointer.size - 1), cutsPointer(locals, from, fromSpan, size)),
            w.yields(0),
          ),
        ),
        plane(0),
        // Tags that are all 0 already may be on pages that the host has not had to provide.
        w.when(tags, plane(TAGS), w.when(unionOf(inPlane(to, toSpan, TAGS), size), plane(TAGS))),
        w.when(w.and(tags, needsSpares), spares.map(plane)),
      ],
      w.stepping(index, size, 8, [word(0), word(TAGS), w.when(w.and(tags, needsSpares), spares.map(word))]),
    ),
    1,
  ];
});

/** Gives one byte or more a value and a tag, and erases their stamps if they are `stamped`. Yields 0 as `moveBytes` does. */
export const fillBytes = define("fillBytes", 6, w.I32, (locals, to, span, size, byte, tag, stamped) => [
  w.when(cutsPointer(locals, to, span, size), w.yields(0)),
  markCards(to, size),
  w.when(w.not(tag), fill(to, byte, size)),
  w.when(w.or(tag, unionOf(inPlane(to, span, TAGS), size)), fill(inPlane(to, span, TAGS), tag, size)),
  w.when(stamped, erasingStamps(to, span, size)),
  1,
]);
