/**
 * Tuned: `load` and `store` of objects/access.ts, for a scalar. Each has three ways: a quick test that the site's last
 * case has come again; `locate`, for any case that has passed before; and the rule.
 *
 * The quick test stands in line in code that is small and hot. Elsewhere all the accesses of one form share a function.
 */

import type { Target } from "../../../memory-model/target.js";
import {
  BARE_REFERENCE,
  Cell,
  Descriptor,
  FIRST_CARRIED,
  Global,
  Held,
  NULL_REFERENCE,
  placesOfParts,
  SiteRecord,
  STAMPS,
  State,
  TAGS,
  Tag,
} from "../arena/layout.js";
import * as w from "../wasm/code.js";
import { type Callee, define, family, type Locals } from "../wasm/functions.js";
import { byRule } from "./host.js";
import { keyBits, locate, passedAt } from "./locating.js";
import * as p from "./pieces.js";
import { erasingStamps, unionOf } from "./planes.js";
import { partsOfResult, storeCell, typesOf } from "./values.js";

/** All that the code of an access depends on. The rest it reads from its site. */
export interface Form {
  readonly held: Held;
  readonly size: number;
  readonly signed: boolean;
  readonly isBool: boolean;
  readonly indirect: boolean;
  readonly heedsStamps: boolean;
}

export interface Place {
  readonly site: w.Code;
  readonly pointer: p.Parts;
  /** Those of the access. */
  readonly offset: w.Code;
  readonly misaligning: w.Code;
}

/** The variables that one access uses. */
export interface Scratch {
  readonly target: Target;
  /** Whether the quick test is to serve for a pointer that has a basis, which costs a load. */
  readonly followsViews: boolean;
  readonly descriptor: w.Local;
  readonly address: w.Local;
  readonly span: w.Local;
  readonly word: w.Local;
  readonly wide: w.Local;
}

export function scratchIn(locals: Locals, followsViews = true): Scratch {
  const [descriptor, address, span, word] = locals.several(4);
  return { target: locals.target, followsViews, descriptor, address, span, word, wide: locals.add(w.I64) };
}

const LOADS = { 1: w.load8, 2: w.load16, 4: w.load, 8: w.i64.load } as Record<number, w.Load>;
const STORES = { 1: w.store8, 2: w.store16, 4: w.store, 8: w.i64.store } as Record<number, w.Store>;
const repeated = (byte: number, size: number): w.Code =>
  size === 8 ? p.everyByte(byte) : Number(BigInt.asIntN(32, BigInt.asUintN(8 * size, p.everyByte(byte))));
const differs = (size: number, a: w.Code, b: w.Code): w.Code => (size === 8 ? w.i64.ne(a, b) : w.ne(a, b));

const swapped = define("swapped", [w.I64], w.I64, (_, bits) =>
  [0n, 8n, 16n, 24n, 32n, 40n, 48n, 56n]
    .map((shift) => w.i64.shl(w.i64.and(w.i64.shrU(bits, shift), 0xffn), 56n - shift))
    .reduce(w.i64.or),
);

/** The bits of `size` bytes in the other order, if the target's is not the arena's. */
function inOrder({ endian }: Target, size: number, bits: w.Code): w.Code {
  if (endian === "little" || size === 1) return bits;
  return size === 8 ? swapped(bits) : w.lowHalf(w.i64.shrU(swapped(w.widenU(bits)), BigInt(64 - 8 * size)));
}

/** Sets the descriptor, the address and the span, or else branches to `miss`. */
function quickly(s: Scratch, form: Form, writes: boolean, place: Place, miss: w.Label): w.Code {
  const { site, pointer } = place;
  const [reference, offset, low, high] = pointer;
  const { descriptor, address, span } = s;
  const key = w.and(
    p.stateOf(w.tee(descriptor, s.followsViews ? p.blockOf(reference) : p.named(reference))),
    keyBits(writes),
  );
  const isUnheard = w.any(
    w.xor(p.global(Global.listening), w.load(site, SiteRecord.heardEpoch)),
    w.xor(reference, w.load(site, SiteRecord.heardReference)),
    w.geU(w.sub(address, w.load(site, SiteRecord.heardFrom)), w.load(site, SiteRecord.heardLength)),
  );
  const isOlder = w.i64.lt(w.i64.load(descriptor, Descriptor.serial), w.i64.load(0, Global.quietFrom));
  const isOutside = (within: w.Code): w.Code =>
    w.geU(w.sub(within, w.load(site, SiteRecord.from)), w.load(site, SiteRecord.length));
  return [
    w.brIf(miss, w.ne(key, w.load(site, SiteRecord.key))),
    w.brIf(miss, w.lt(w.tee(address, place.offset === 0 ? offset : w.add(offset, place.offset)), low)),
    w.brIf(miss, w.gt(w.add(address, form.size), high)),
    form.size > 1 ? w.brIf(miss, w.and(address, form.size - 1)) : null,
    w.when(p.global(Global.listening), w.brIf(miss, w.and(isOlder, w.ne(isUnheard, 0)))),
    place.misaligning === 0 ? null : w.brIf(miss, w.and(offset, place.misaligning)),
    form.indirect
      ? w.when(isOutside(offset), w.brIf(miss, isOutside(w.remU(offset, w.load(site, SiteRecord.stride)))))
      : null,
    w.increase(address, p.baseOf(descriptor)),
    w.set(span, p.spanOfBlock(descriptor)),
  ];
}

/** Branches to `miss` unless all the bytes have one stamp, which has passed. */
function quickStamps({ address, span, word, wide }: Scratch, size: number, site: w.Code, miss: w.Label): w.Code {
  const stamps = p.inPlane(size === 1 ? w.and(address, ~1) : address, span, STAMPS);
  const isMixed =
    size === 8
      ? w.i64.ne(w.tee(wide, w.i64.load(stamps)), w.i64.rotl(wide, 16n))
      : w.ne(w.tee(word, w.load(stamps)), w.i32.rotl(word, 16));
  const stamp = size === 8 ? w.and(w.lowHalf(wide), 0xffff) : size === 4 ? w.and(word, 0xffff) : w.load16(stamps);
  return [
    size >= 4 ? w.brIf(miss, isMixed) : null,
    w.when(w.tee(word, stamp), w.brIf(miss, w.ne(w.load16(passedAt(site, word), SiteRecord.passed), word))),
  ];
}

/** Sets `into` to the value at the address, or branches to `miss` if its bytes do not settle it. */
function reading(s: Scratch, form: Form, into: readonly w.Local[], miss: w.Label): w.Code {
  const { target, address, span } = s;
  const { size, held, signed } = form;
  const tags = LOADS[size](p.inPlane(address, span, TAGS));
  const hasTags = (byte: number): w.Code => w.not(differs(size, tags, repeated(byte, size)));
  if (held === Held.pointer) {
    const [reference, offset, low, high] = into;
    const stored = placesOfParts(target).map(([plane, distance]) => w.load(p.inPlane(address, span, plane), distance));
    const isNull = [
      w.brIf(miss, differs(size, tags, repeated(0, size))),
      w.brIf(miss, differs(size, LOADS[size](address), repeated(0, size))),
      into.map((part, index) => w.set(part, index === 0 ? NULL_REFERENCE : 0)),
    ];
    const whole = [
      w.set(reference, stored[0]),
      w.set(offset, stored[1]),
      w.set(low, 0),
      w.set(high, p.sizeOf(p.named(reference))),
    ];
    const narrowed = into.map((part, index) => w.set(part, stored[index]));
    return w.when(hasTags(Tag.pointer), whole, w.when(hasTags(Tag.pointer | Tag.narrowed), narrowed, isNull));
  }
  const isPlain = target.endian === "little" || size === 1;
  const bits = inOrder(target, size, LOADS[size](address));
  let value = bits;
  if (held === Held.float32) value = w.f32OfBits(bits);
  else if (held === Held.float64) value = w.f64OfBits(bits);
  else if (signed && size === 1) value = w.load8Signed(address);
  else if (signed && size === 2) value = isPlain ? w.load16Signed(address) : w.shr(w.shl(bits, 16), 16);
  return [
    w.brIf(miss, differs(size, tags, repeated(0, size))),
    w.set(into[0], value),
    form.isBool ? w.brIf(miss, w.gtU(into[0], 1)) : null,
    // The rule holds a `float` as a `double`, which makes a signalling NaN quiet.
    held === Held.float32 ? w.brIf(miss, w.f32.ne(into[0], into[0])) : null,
  ];
}

/** Branches to `miss` if the value needs the rule. */
function refusing({ held }: Form, value: readonly w.Code[], miss: w.Label): w.Code {
  if (held === Held.pointer) return w.brIf(miss, w.eq(value[0], BARE_REFERENCE));
  return held === Held.character && typeof value[0] !== "number" ? w.brIf(miss, w.ge(value[0], FIRST_CARRIED)) : null;
}

/** Writes the data and the tags, or branches to `miss` if that would break up a pointer. */
function writing(s: Scratch, form: Form, value: readonly w.Code[], isAligned: boolean, miss: w.Label): w.Code {
  const { target, address, span } = s;
  const { size, held } = form;
  const tags = p.inPlane(address, span, TAGS);
  const tagWith = (byte: number): w.Code => STORES[size](tags, 0, repeated(byte, size));
  if (held === Held.pointer) {
    const [reference, , low, high] = value;
    const parts = placesOfParts(target).map(([plane, distance], index) =>
      w.store(p.inPlane(address, span, plane), distance, value[index]),
    );
    const isNarrowed = w.or(low, w.ne(high, p.sizeOf(p.named(reference))));
    return [
      isAligned ? null : w.brIf(miss, w.and(address, size - 1)),
      w.when(
        w.eq(reference, NULL_REFERENCE),
        [STORES[size](address, 0, repeated(0, size)), tagWith(Tag.known)],
        [
          parts.slice(0, 2),
          w.when(isNarrowed, [parts.slice(2), tagWith(Tag.pointer | Tag.narrowed)], tagWith(Tag.pointer)),
        ],
      ),
    ];
  }
  const bits = held === Held.float32 ? w.bitsOfF32(value[0]) : held === Held.float64 ? w.bitsOfF64(value[0]) : value[0];
  const hasPointer = isAligned ? w.and(w.load8(tags), Tag.pointer) : w.and(unionOf(tags, size), Tag.pointer);
  return [
    w.when(differs(size, LOADS[size](tags), repeated(0, size)), [
      isAligned && size >= target.pointer.size ? null : w.brIf(miss, hasPointer),
      tagWith(Tag.known),
    ]),
    STORES[size](address, 0, inOrder(target, size, bits)),
  ];
}

/** For an even address, or one byte. */
function stamping({ address, span }: Scratch, size: number, site: w.Code): w.Code {
  if (size === 1) return w.store16(p.inPlane(w.and(address, ~1), span, STAMPS), 0, 0);
  return STORES[size](p.inPlane(address, span, STAMPS), 0, LOADS[size](site, SiteRecord.stamp));
}

const AT = [w.I32, w.I32, w.I32, w.I32, w.I32] as const;
const placeOf = (site: w.Local, pointer: readonly w.Code[]): Place => ({
  site,
  pointer: pointer as p.Parts,
  offset: w.load(site, SiteRecord.offset),
  misaligning: w.load(site, SiteRecord.misaligning),
});

/** Sets the address and the span by `locate`, or else branches to `miss`. */
function locating({ address, span }: Scratch, site: w.Code, pointer: readonly w.Code[], miss: w.Label): w.Code {
  return [w.brIf(miss, w.not(w.tee(address, locate(site, ...pointer)))), w.set(span, p.global(Global.span))];
}

/** A function yields a pointer in `Global.result`, and any other value as its own. */
function loadFunction(name: string, form: Form, body: (s: Scratch, place: Place, into: w.Local[]) => w.Code): Callee {
  const types = typesOf(form.held);
  return define(name, AT, types.length > 1 ? null : types[0], (locals, site, ...pointer) => {
    const into = types.map((type) => locals.add(type));
    const code = body(scratchIn(locals), placeOf(site, pointer), into);
    return [code, into.length > 1 ? p.storeParts(0, Global.result, into) : into];
  });
}

function taking(call: w.Code, form: Form, into: readonly w.Local[]): w.Code {
  if (into.length === 1) return w.set(into[0], call);
  return [call, partsOfResult(form.held).map((part, index) => w.set(into[index], part))];
}

const loadSlowly = family((form: Form) =>
  loadFunction("loadSlowly", form, (s, { site, pointer }, into) =>
    w.block((done) => [
      w.block((miss) => [
        locating(s, site, pointer, miss),
        form.held === Held.pointer ? w.brIf(miss, w.and(s.address, form.size - 1)) : null,
        reading(s, form, into, miss),
        w.br(done),
      ]),
      p.storeParts(0, Global.operands, pointer),
      byRule(site, Global.operands),
      partsOfResult(form.held).map((part, index) => w.set(into[index], part)),
    ]),
  ),
);

const loadApart = family((form: Form) =>
  loadFunction("load", form, (s, place, into) => loadInLine(s, form, place, into)),
);

/** What the slow way depends on. */
const plainly = (form: Form): Form => ({ ...form, indirect: true, heedsStamps: true });

export function loadInLine(s: Scratch, form: Form, place: Place, into: readonly w.Local[]): w.Code {
  return w.block((done) => [
    w.block((miss) => [
      quickly(s, form, false, place, miss),
      form.heedsStamps ? quickStamps(s, form.size, place.site, miss) : null,
      reading(s, form, into, miss),
      w.br(done),
    ]),
    taking(loadSlowly(plainly(form))(place.site, ...place.pointer), form, into),
  ]);
}

export function loadByCall(form: Form, { site, pointer }: Place, into: readonly w.Local[]): w.Code {
  return taking(loadApart(form)(site, ...pointer), form, into);
}

const isStamped = (descriptor: w.Code): w.Code => w.and(p.stateOf(descriptor), State.stamped);

const storeSlowly = family((form: Form) =>
  define("storeSlowly", [...AT, ...typesOf(form.held)], null, (locals, site, ...rest) => {
    const s = scratchIn(locals);
    const { address, span } = s;
    const [pointer, value] = [rest.slice(0, 4), rest.slice(4)];
    return [
      w.block((miss) => [
        refusing(form, value, miss),
        locating(s, site, pointer, miss),
        w.when(
          w.and(address, form.size - 1),
          writing(s, form, value, false, miss),
          writing(s, form, value, true, miss),
        ),
        w.when(
          isStamped(p.blockOf(pointer[0])),
          w.when(w.and(address, 1), erasingStamps(address, span, form.size), stamping(s, form.size, site)),
        ),
        p.markCard(address),
        p.markCard(w.add(address, form.size - 1)),
        w.yields(),
      ]),
      p.storeParts(0, Global.operands, pointer),
      storeCell(0, Global.operands + Cell.bytes, form.held, value),
      byRule(site, Global.operands),
    ];
  }),
);

const storeApart = family((form: Form) =>
  define("store", [...AT, ...typesOf(form.held)], null, (locals, site, ...rest) =>
    storeInLine(scratchIn(locals), form, placeOf(site, rest.slice(0, 4)), rest.slice(4)),
  ),
);

export function storeInLine(s: Scratch, form: Form, place: Place, value: readonly w.Code[]): w.Code {
  return w.block((done) => [
    w.block((miss) => [
      refusing(form, value, miss),
      quickly(s, form, true, place, miss),
      form.heedsStamps ? quickStamps(s, form.size, place.site, miss) : null,
      writing(s, form, value, true, miss),
      w.when(isStamped(s.descriptor), stamping(s, form.size, place.site)),
      p.markCard(s.address),
      w.br(done),
    ]),
    storeSlowly(plainly(form))(place.site, ...place.pointer, ...value),
  ]);
}

export function storeByCall(form: Form, { site, pointer }: Place, value: readonly w.Code[]): w.Code {
  return storeApart(form)(site, ...pointer, ...value);
}
