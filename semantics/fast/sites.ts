/**
 * Tuned: `load` and `store` of access.ts, for a pointer in parts. They go straight to the page when nothing is
 * watching and the memos of aliasing.ts say that the same check has passed before; otherwise they ask the rule.
 */
import { UNSTAMPED } from "../../memory-model/effective-types.js";
import { PAGE_BITS, PAGE_MASK, PAGE_SIZE, type Page } from "../../memory-model/page.js";
import { Form, markingOf, peek, peekPointer, peekWide, poke } from "../../memory-model/page-scalars.js";
import type { Pointer } from "../../memory-model/pointer.js";
import type { Value } from "../../memory-model/values.js";
import { type Access, load, store } from "../dynamic/access.js";
import type { Machine } from "../dynamic/machine.js";
import type { Operation } from "../dynamic/operation.js";
import { moved } from "./operands.js";

const REMEMBERED_STAMPS = 16;

/** One access in the text. */
export class Site {
  /** Stamps that have passed, each at its number modulo the length. */
  readonly passed = new Uint16Array(REMEMBERED_STAMPS);
  readonly heedsStamps: boolean;

  constructor(
    readonly operation: Operation,
    readonly access: Access,
  ) {
    this.heedsStamps = access.path !== null && !access.path.throughUnion;
  }
}

/** The page that holds all the bytes of an access, if `reach` and `checkLvalue` would pass without a word. */
export function pageOf(
  machine: Machine,
  access: Access,
  base: Pointer,
  offset: number,
  low: number,
  high: number,
): Page | null {
  const { block } = base;
  const start = offset + access.offset;
  const contents = machine.memory.contents(block);
  if (contents === null || start < low || start + access.size > high || machine.watching) return null;
  if ((start & PAGE_MASK) + access.size > PAGE_SIZE) return null;
  if (access.indirect) {
    const { shape, alignment } = block.origin;
    if ((offset | alignment) & (access.alignment - 1)) return null;
    if (shape !== null) {
      const within = offset % shape.stride;
      if (shape !== access.passedShape || within < access.passedFrom || within >= access.passedTo) return null;
    }
  }
  return contents.pages[start >>> PAGE_BITS];
}

function stampsPass({ passed, access, heedsStamps }: Site, base: Pointer, page: Page, index: number): boolean {
  if (!heedsStamps || !base.block.origin.stamped) return true;
  const stamp = page.stampAt(index);
  if (page.stampAt(index + access.size - 1) !== stamp) return false;
  return passed[stamp % REMEMBERED_STAMPS] === stamp || stamp === UNSTAMPED;
}

type Reader = (machine: Machine, site: Site, base: Pointer, offset: number, low: number, high: number) => Value;

const readByRule: Reader = (machine, { operation, access, passed }, base, offset, low, high) => {
  machine.frame.at = operation.id;
  const value = load(machine, access, moved(base, offset, low, high));
  passed[access.passedStamp % REMEMBERED_STAMPS] = access.passedStamp;
  return value;
};

// The host learns what each function is given, so the commonest forms have one each.

const readAny: Reader = (machine, site, base, offset, low, high) => {
  const { access } = site;
  const page = pageOf(machine, access, base, offset, low, high);
  const index = (offset + access.offset) & PAGE_MASK;
  const value =
    page !== null && stampsPass(site, base, page, index) ? peek(page, index, access.form, access.little) : undefined;
  return value !== undefined ? value : readByRule(machine, site, base, offset, low, high);
};

const readWide: Reader = (machine, site, base, offset, low, high) => {
  const { access } = site;
  const page = pageOf(machine, access, base, offset, low, high);
  const index = (offset + access.offset) & PAGE_MASK;
  const value =
    page !== null && stampsPass(site, base, page, index)
      ? peekWide(page, index, access.form === Form.int64, access.little)
      : undefined;
  return value !== undefined ? value : readByRule(machine, site, base, offset, low, high);
};

const readPointer: Reader = (machine, site, base, offset, low, high) => {
  const page = pageOf(machine, site.access, base, offset, low, high);
  const index = (offset + site.access.offset) & PAGE_MASK;
  const value = page !== null && stampsPass(site, base, page, index) ? peekPointer(page, index) : undefined;
  return value !== undefined ? value : readByRule(machine, site, base, offset, low, high);
};

export function readerFor({ form }: Access): Reader {
  if (form === Form.int64 || form === Form.uint64) return readWide;
  return form === Form.pointer64 ? readPointer : form === Form.other ? readByRule : readAny;
}

type Writer = (
  machine: Machine,
  site: Site,
  base: Pointer,
  offset: number,
  low: number,
  high: number,
  value: Value,
) => void;

const writeByRule: Writer = (machine, { operation, access }, base, offset, low, high, value) => {
  machine.frame.at = operation.id;
  store(machine, access, moved(base, offset, low, high), value);
};

const writeAny: Writer = (machine, site, base, offset, low, high, value) => {
  const { access } = site;
  const page = pageOf(machine, access, base, offset, low, high);
  const index = (offset + access.offset) & PAGE_MASK;
  const { stamped, readOnly } = base.block.origin;
  const stamp = stamped && !(index & 1) ? access.stamp : UNSTAMPED;
  const isOpen =
    page !== null && page.owner === machine.memory.owner && page.admits(markingOf(access.form, value, stamp));
  const isChecked = readOnly || (stamped && machine.executable.settings.strictUnions);
  if (!isOpen || isChecked || !poke(page, index, access.form, access.little, value))
    writeByRule(machine, site, base, offset, low, high, value);
  else if (stamped) page.stamp(index, access.size, stamp);
};

export function writerFor({ form }: Access): Writer {
  return form === Form.other ? writeByRule : writeAny;
}
