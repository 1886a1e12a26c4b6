/**
 * Tuned: `load` and `store` of access.ts and `peek` and `poke` of page-scalars.ts, spelled out for one aligned scalar.
 * In the code, `b` is the block, `p` the page, `v` its view and `i` the index in it.
 */
import { NOWHERE } from "../../memory-model/block.js";
import { PAGE_BITS, PAGE_MASK, PAGE_SIZE, UNKNOWN, VARIED } from "../../memory-model/page.js";
import { Form, peekPointer, peekWide, poke, pokePointer } from "../../memory-model/page-scalars.js";
import type { Access } from "../dynamic/access.js";
import type { Operation } from "../dynamic/operation.js";
import { asMoved, type Operand, partsOf } from "./operands.js";
import { REMEMBERED_STAMPS, readByRule, Site, writeByRule } from "./sites.js";
import type { Source } from "./source.js";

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

/** Conditions that set `b`, `p`, `v` and `i`, and hold only if `pageOf` would give that page. */
function locating(source: Source, access: Access, place: Operand): string[] {
  const { base, offset, low, high } = asMoved(place);
  const tests = [
    `(b = ${base}.block).seenBy === owner && !m.watching`,
    `(i = ${offset}${access.offset ? ` + ${access.offset}` : ""}) >= ${low} && i + ${access.size} <= ${high}`,
  ];
  if (access.size > 1) tests.push(`(i & ${access.size - 1}) === 0`);
  if (access.indirect) {
    const memo = source.name(access);
    if (access.alignment > 1) tests.push(`((${offset} | b.origin.alignment) & ${access.alignment - 1}) === 0`);
    const passed = `(u = ${offset} % u.stride) >= ${memo}.passedFrom && u < ${memo}.passedTo`;
    tests.push(`((u = b.origin.shape) === null || u === ${memo}.passedShape && ${passed})`);
  }
  tests.push(`(p = i < ${PAGE_SIZE} ? b.firstPage : b.pages[i >> ${PAGE_BITS}], i &= ${PAGE_MASK}, v = p.view, true)`);
  return tests;
}

/** The calls that get or set `size` bytes of a plane, four at a time. */
function words(verb: "get" | "set", plane: string, size: number, value = ""): string[] {
  const call = (at: string): string => `v.${verb}Int${8 * Math.min(size, 4)}(${at}, ${value && `${value}, `}true)`;
  return size > 4 ? [call(`p.${plane} + i`), call(`p.${plane} + i + 4`)] : [call(`p.${plane} + i`)];
}

/** Returns the variable that has the value. */
export function loadAt(source: Source, operation: Operation, access: Access, place: Operand): string {
  const { form, size, little, path } = access;
  const site = new Site(operation, access);
  const slow = source.call(readByRule, "m", source.name(site), ...partsOf(place));
  if (form === Form.other) return source.bind(slow);
  const tests = locating(source, access, place);
  if (path !== null && !path.throughUnion) {
    const isWhole = `(u = v.getUint16(p.stamps + i, true)) === v.getUint16(p.stamps + i + ${size - 2}, true)`;
    const hasPassed = `(${source.name(site.passed)}[u & ${REMEMBERED_STAMPS - 1}] === u || u === 0)`;
    tests.push(`(p.stamps < 0 || ${isWhole} && ${hasPassed})`);
  }
  const view = VIEWS[form];
  if (view) {
    tests.push(`(${words("get", "known", size).join(" & ")}) === -1`);
    return source.bind(`${tests.join(" && ")} ? v.get${view[0]}(p.data + i, ${little}) : ${view[1]}${slow}${view[2]}`);
  }
  if (form === Form.bool) tests.push("v.getInt8(p.known + i) === -1 && (u = v.getUint8(p.data + i)) <= 1");
  else if (form === Form.pointer64) tests.push(`(u = ${source.call(peekPointer, "p", "i")}) !== undefined`);
  else tests.push(`(u = ${source.call(peekWide, "p", "i", `${form === Form.int64}`, `${little}`)}) !== undefined`);
  return source.bind(`${tests.join(" && ")} ? u : ${slow}`);
}

export function storeAt(source: Source, operation: Operation, access: Access, place: Operand, value: string): void {
  const { form, size, little, stamp } = access;
  const slow = `${source.call(writeByRule, "m", source.name(new Site(operation, access)), ...partsOf(place), value)};`;
  if (form === Form.other) {
    source.line(slow);
    return;
  }
  const tests = [...locating(source, access, place), "p.owner === owner && !b.origin.readOnly"];
  if (access.path !== null) tests.push("(p.stamps < 0 || !m.executable.settings.strictUnions)");
  const view = VIEWS[form === Form.bool ? Form.uint8 : form];
  if (size === 1) tests.push(`typeof ${value} === "number"`);
  const plain = stamp === 0 ? "0" : `(p.stamps < 0 ? 0 : ${stamp})`;
  const marking =
    form === Form.pointer64 ? `${plain} + (${value}.block === ${source.name(NOWHERE)} ? 0 : ${UNKNOWN})` : plain;
  tests.push(`(p.marking === ${VARIED} || p.marking === ${marking})`);
  const writes = view ? [`v.set${view[0]}(p.data + i, ${value}, ${little})`, ...words("set", "known", size, "-1")] : [];
  if (form === Form.pointer64) tests.push(source.call(pokePointer, "p", "i", value));
  else if (!view) tests.push(source.call(poke, "p", "i", form, `${little}`, value));
  const stamping =
    size === 1
      ? ["v.setInt16(p.stamps + (i & -2), 0, true)"]
      : words("set", "stamps", size, `${stamp | (stamp << 16)}`);
  source.line(
    `if (${tests.join(" && ")}) { ${writes.join("; ")}; if (p.stamps >= 0) { ${stamping.join("; ")}; } } else ${slow}`,
  );
}
