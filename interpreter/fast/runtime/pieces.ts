/** Small pieces of code that the runtime and the compiler share. */
import { PAGE_BITS } from "../../../memory-model/paged/page.js";
import { CARDS, Cell, Descriptor, Global, SiteRecord, TRAILING } from "../arena/layout.js";
import { add, and, type Code, load, mul, shl, shrU, store, store8, sub } from "../wasm/code.js";

export const global = (address: number): Code => load(0, address);
export const setGlobal = (address: number, value: Code): Code => store(0, address, value);
export const spend = (steps: Code): Code => setGlobal(Global.fuel, sub(global(Global.fuel), steps));

/** A reference, an offset and two bounds. */
export type Parts = readonly [reference: Code, offset: Code, low: Code, high: Code];

/** The descriptor or the view that a reference names. */
export const named = (reference: Code): Code =>
  typeof reference === "number" ? reference & ~TRAILING : and(reference, ~TRAILING);
export const blockOf = (reference: Code): Code => load(named(reference), Descriptor.block);
export const stateOf = (descriptor: Code): Code => load(descriptor, Descriptor.state);
export const sizeOf = (descriptor: Code): Code => load(descriptor, Descriptor.size);
export const baseOf = (descriptor: Code): Code => load(descriptor, Descriptor.base);
export const roundedUp = (size: Code): Code => and(add(size, 7), ~7);
export const spanOfBlock = (descriptor: Code): Code => roundedUp(sizeOf(descriptor));

/** The place in another plane of the data at `address`. */
export function inPlane(address: Code, span: Code, plane: number): Code {
  if (typeof span === "number") return add(address, span * plane);
  return plane === 0 ? address : add(address, plane === 1 ? span : plane === 2 ? shl(span, 1) : mul(span, plane));
}

export const markCard = (address: Code): Code => store8(shrU(address, PAGE_BITS), CARDS, 1);
export const isLenient = (site: Code, leniency: number): Code => and(load(site, SiteRecord.leniency), leniency);

const PLACES = [Cell.tag, Cell.offset, Cell.low, Cell.high];
export const partsAt = (base: Code, cell: number): Parts =>
  PLACES.map((at) => load(base, cell + at)) as unknown as Parts;
export const storeParts = (base: Code, cell: number, parts: readonly Code[]): Code =>
  parts.map((part, index) => store(base, cell + PLACES[index], part));

/** A byte, as many times over as a word of 64 bits holds it. */
export const everyByte = (byte: number): bigint => BigInt(byte) * 0x0101010101010101n;
