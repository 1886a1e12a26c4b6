/** Tuned: `loadAggregate` and then `storeAggregate`, from page to page with no value in between. */

import type { Path } from "../../memory-model/effective-types.js";
import { UNSTAMPED } from "../../memory-model/effective-types.js";
import { PAGE_MASK, type Page } from "../../memory-model/paged/page.js";
import type { PagedBlock, PagedMemory } from "../../memory-model/paged/paged-memory.js";
import type { Pointer } from "../../memory-model/pointer.js";
import { shapeOf } from "../../memory-model/shape.js";
import type { Value } from "../../memory-model/values.js";
import type { AccessEffect, Operation } from "../../semantics/dynamic/code/operation.js";
import type { Machine } from "../../semantics/dynamic/machine/machine.js";
import type { Access } from "../../semantics/dynamic/objects/access.js";
import { layoutOf, pathToPair } from "../../semantics/dynamic/objects/member-types.js";
import { moved } from "./operands.js";
import { pageOf, Site } from "./sites.js";

/** One assignment in the text. */
export class CopySite {
  readonly read: Access;
  readonly write: Access;
  readonly reading: Site;
  readonly writing: Site;
  readonly hasUnion: boolean;

  constructor(readonly operation: Operation) {
    const accessOf = ({ effect }: Operation): Access => (effect as AccessEffect).storage.access as Access;
    this.read = accessOf(operation.operands[1]);
    this.write = accessOf(operation);
    this.reading = new Site(operation.operands[1], this.read);
    this.writing = new Site(operation, this.write);
    this.hasUnion = shapeOf(this.write.type).hasUnion;
  }
}

export function copyRecord(
  machine: Machine,
  site: CopySite,
  to: Pointer,
  toOffset: number,
  toLow: number,
  toHigh: number,
  from: Pointer,
  fromOffset: number,
  fromLow: number,
  fromHigh: number,
): void {
  const { read, write, operation } = site;
  const start = toOffset + write.offset;
  const sourceStart = fromOffset + read.offset;
  const source = pageOf(machine, site.reading, from, fromOffset, fromLow, fromHigh);
  const isPlain =
    write.padding !== null &&
    source !== null &&
    pageOf(machine, site.writing, to, toOffset, toLow, toHigh) !== null &&
    !to.block.origin.readOnly &&
    !machine.executable.settings.strictUnions &&
    (to.block !== from.block || Math.abs(start - sourceStart) >= read.size) &&
    ((start | sourceStart) & 1) === 0 &&
    stampsAgree(machine, read, from, source, sourceStart & PAGE_MASK);
  if (isPlain) {
    const target = (machine.memory as PagedMemory).writablePage(to.block as PagedBlock, start);
    if (target.copyFrom(start & PAGE_MASK, source, sourceStart & PAGE_MASK, read.size)) {
      for (const { at, kept } of write.padding ?? []) target.keepBits((start & PAGE_MASK) + at, kept);
      if (to.block.origin.stamped) restamp(machine, site, target, start & PAGE_MASK, source, sourceStart & PAGE_MASK);
      machine.spend(read.size >> 4);
      return;
    }
  }
  const loading = operation.operands[1];
  machine.frame.at = loading.id;
  const value = loading.apply(machine, [moved(from, fromOffset, fromLow, fromHigh)]) as Value;
  machine.frame.at = operation.id;
  operation.apply(machine, [moved(to, toOffset, toLow, toHigh), value]);
  site.reading.remember(from, fromOffset);
  site.writing.remember(to, toOffset);
}

/** Whether `checkMembers` finds no stamp that clashes. */
function stampsAgree(machine: Machine, read: Access, from: Pointer, page: Page, index: number): boolean {
  const { stamped, shape } = from.block.origin;
  if (!stamped || !read.path || !read.indirect) return true;
  for (let at = 0, passed = UNSTAMPED, passedBy: Path | null = null; at + 1 < read.size; at += 2) {
    const stamp = page.stampAt(index + at);
    const path = stamp === UNSTAMPED ? null : pathToPair(machine, read, at >> 1);
    if (!path || (stamp === passed && path === passedBy)) continue;
    if (machine.executable.stamps.clash(path, stamp, shape !== null)) return false;
    passed = stamp;
    passedBy = path;
  }
  return true;
}

function restamp(
  machine: Machine,
  { write, hasUnion }: CopySite,
  target: Page,
  to: number,
  source: Page,
  from: number,
): void {
  const layout = write.path ? layoutOf(machine, write) : null;
  const carries = hasUnion && source.stamps >= 0;
  for (let i = 0; i < write.size; i += 2) {
    const stamp =
      layout && i + 1 < write.size
        ? layout[i >> 1] || (carries ? machine.executable.stamps.carried(source.stampAt(from + i)) : 0)
        : 0;
    target.view.setUint16(target.stamps + to + i, stamp, true);
  }
}
