/**
 * Tuned: `load` and `store` of objects/access.ts and `peek` and `poke` of page-scalars.ts, spelled out for one aligned scalar.
 * In the code, `b` is the block, `p` the page, `v` its view and `i` the index in it.
 *
 * The code stands in line only in a small loop. Elsewhere all the accesses of one kind share a function, which the
 * host optimizes once: that keeps a region quick to compile, and quick before it is compiled.
 */
import { NOWHERE } from "../../memory-model/block.js";
import { PAGE_BITS, PAGE_MASK, PAGE_SIZE, UNKNOWN, VARIED } from "../../memory-model/paged/page.js";
import { Form, formOf, peekPointer, peekWide, poke, pokePointer } from "../../memory-model/paged/page-scalars.js";
import type { Operation } from "../../semantics/dynamic/code/operation.js";
import type { Access } from "../../semantics/dynamic/objects/access.js";
import { asMoved, type Moved, type Operand, partsOf, whole } from "./operands.js";
import { REMEMBERED_STAMPS, readByRule, Site, writeByRule } from "./sites.js";
import { Source } from "./source.js";

/** For the forms that are one call of a `DataView`: its name, and what tells the host the type of the rule's value. */
const VIEWS: Partial<Record<Form, readonly [name: string, before: string, after: string]>> = {
  [Form.int8]: ["Int8", "", ""],
  [Form.uint8]: ["Uint8", "", ""],
  [Form.int16]: ["Int16", "", " | 0"],
  [Form.uint16]: ["Uint16", "", " | 0"],
  [Form.int32]: ["Int32", "", " | 0"],
  [Form.uint32]: ["Uint32", "", " >>> 0"],
  [Form.float32]: ["Float32", "+", ""],
  [Form.float64]: ["Float64", "+", ""],
};

/** All that the code for an access depends on. The rest it reads from its `Site`. */
interface Kind {
  /** Whether the rule yields only numbers, and no unset bits. */
  readonly yieldsNumbers: boolean;
  readonly form: Form;
  readonly size: number;
  readonly little: boolean;
  readonly indirect: boolean;
  readonly heedsStamps: boolean;
  readonly throughUnion: boolean;
}

function kindOf(
  { type, bitField, isAggregate, size, indirect, path }: Access,
  { target: { endian }, unlessOrdinary }: Source,
): Kind {
  const form = bitField || isAggregate ? Form.other : formOf(type);
  const throughUnion = path?.throughUnion === true;
  const heedsStamps = path !== null && !(throughUnion && (!indirect || path.claim?.hasCharacters));
  return {
    yieldsNumbers: unlessOrdinary === null,
    form,
    size,
    little: endian === "little",
    indirect,
    heedsStamps,
    throughUnion,
  };
}

/** Conditions that set `b`, `p`, `v` and `i`, and hold only if `pageOf` would give that page. */
function locating(source: Source, { size, indirect }: Kind, site: string, place: Operand): string[] {
  const { base, offset, low, high } = asMoved(place);
  const tests = [
    `(b = ${base}.block).seenBy === ${source.owner}`,
    `(i = ${offset} + ${site}.offset) >= ${low} && i + ${size} <= ${high}`,
  ];
  if (size > 1) tests.push(`(i & ${size - 1}) === 0`);
  if (indirect) {
    tests.push(`((${offset} | (p = b.origin).alignment) & ${site}.misaligning) === 0`);
    const passed = `(u = ${offset} % u.stride) >= v.passedFrom && u < v.passedTo`;
    tests.push(`((u = p.shape) === null || u === (v = ${site}).passedShape && ${passed})`);
  }
  tests.push(`(p = i < ${PAGE_SIZE} ? b.firstPage : b.pages[i >> ${PAGE_BITS}], i &= ${PAGE_MASK}, v = p.view, true)`);
  return tests;
}

/** The calls that get or set `size` bytes of a plane, four at a time. */
function words(verb: "get" | "set", plane: string, size: number, value = ""): string[] {
  const call = (at: string): string => `v.${verb}Int${8 * Math.min(size, 4)}(${at}, ${value && `${value}, `}true)`;
  return size > 4 ? [call(`p.${plane} + i`), call(`p.${plane} + i + 4`)] : [call(`p.${plane} + i`)];
}

/** A condition that sets `u` to a stamp, and holds if all `size` bytes have that one. */
function stampOfAll(size: number): string {
  if (size <= 2) return "(u = v.getUint16(p.stamps + (i & -2), true)) >= 0";
  const [first, second] = words("get", "stamps", size);
  return second
    ? `(u = ${first}) === ${second} && u >>> 16 === (u &= 0xffff)`
    : `(u = ${first}) >>> 16 === (u &= 0xffff)`;
}

/** An expression. */
function loading(source: Source, kind: Kind, site: string, place: Operand): string {
  const { form, size, little } = kind;
  const slow = source.call(readByRule, "m", site, ...partsOf(place));
  if (form === Form.other) return slow;
  const tests = locating(source, kind, site, place);
  if (kind.heedsStamps) {
    const passed = `${stampOfAll(size)} && (${site}.passed[u & ${REMEMBERED_STAMPS - 1}] === u || u === 0)`;
    tests.push(`(${kind.throughUnion ? "b.origin.shape !== null || " : ""}p.stamps < 0 || ${passed})`);
  }
  const view = VIEWS[form];
  if (view) {
    tests.push(`(${words("get", "known", size).join(" & ")}) === -1`);
    return `${tests.join(" && ")} ? v.get${view[0]}(p.data + i, ${little}) : ${kind.yieldsNumbers ? view[1] + slow + view[2] : slow}`;
  }
  if (form === Form.bool) tests.push("v.getInt8(p.known + i) === -1 && (u = v.getUint8(p.data + i)) <= 1");
  else if (form === Form.pointer64) tests.push(`(u = ${source.call(peekPointer, "p", "i")}) !== undefined`);
  else tests.push(`(u = ${source.call(peekWide, "p", "i", `${form === Form.int64}`, `${little}`)}) !== undefined`);
  return `${tests.join(" && ")} ? u : ${slow}`;
}

/** An expression. */
function storing(source: Source, kind: Kind, site: string, place: Operand, value: string): string {
  const { form, size, little } = kind;
  const slow = source.call(writeByRule, "m", site, ...partsOf(place), value);
  if (form === Form.other) return slow;
  const tests = [...locating(source, kind, site, place), "p.owner === owner && !b.origin.readOnly"];
  if (kind.heedsStamps && !kind.throughUnion) tests.push("(p.stamps < 0 || !m.executable.settings.strictUnions)");
  if (size === 1) tests.push(`typeof ${value} === "number"`);
  const unknown = form === Form.pointer64 ? ` + (${value}.block === ${source.name(NOWHERE)} ? 0 : ${UNKNOWN})` : "";
  tests.push(`(p.marking === ${VARIED} || p.marking === (p.stamps < 0 ? 0 : ${site}.access.stamp)${unknown})`);
  const view = VIEWS[form === Form.bool ? Form.uint8 : form];
  const writes = view ? [`v.set${view[0]}(p.data + i, ${value}, ${little})`, ...words("set", "known", size, "-1")] : [];
  if (form === Form.pointer64) tests.push(source.call(pokePointer, "p", "i", value));
  else if (!view) tests.push(source.call(poke, "p", "i", form, `${little}`, value));
  const stamping =
    size === 1 ? "v.setInt16(p.stamps + (i & -2), 0, true)" : words("set", "stamps", size, `${site}.stamps`);
  return `${tests.join(" && ")} ? (${[...writes, `p.stamps < 0 || (${stamping})`]}) : ${slow}`;
}

const shared = new Map<string, unknown>();
const PARTS: Moved = { kind: "moved", base: "base", offset: "offset", low: "low", high: "high" };

/** A load when there is no `value`. */
function accessing(source: Source, site: Site, place: Operand, value: string | null): string {
  const kind = kindOf(site.access, source);
  const code = (into: Source, siteName: string, at: Operand, stored: string): string =>
    value === null ? loading(into, kind, siteName, at) : storing(into, kind, siteName, at, stored);
  if (source.inSmallLoop || kind.form === Form.other) return code(source, source.name(site), place, value ?? "");
  const operands = (at: Operand, stored: string): string[] => [
    ...(at.kind === "whole" ? [at.text] : partsOf(at)),
    ...(value === null ? [] : [stored]),
  ];
  const key = `${Object.values(kind)} ${place.kind} ${value === null}`;
  if (!shared.has(key)) {
    const own = new Source(source.target);
    const at = place.kind === "whole" ? whole("base") : PARTS;
    own.line(`return ${code(own, "site", at, "value")};`);
    shared.set(key, own.compile(value === null ? "load" : "store", ["owner", "site", ...operands(at, "value")], false));
  }
  return source.call(shared.get(key), "m", source.owner, source.name(site), ...operands(place, value ?? ""));
}

/** Returns the variable that has the value. */
export function loadAt(source: Source, operation: Operation, access: Access, place: Operand): string {
  return source.bind(accessing(source, new Site(operation, access), place, null));
}

export function storeAt(source: Source, operation: Operation, access: Access, place: Operand, value: string): void {
  const stored = access.widens ? source.bind(`${value}.widened()`) : value;
  source.line(`${accessing(source, new Site(operation, access), place, stored)};`);
}
