/**
 * Tuned: the commonest calls of the library. Each function here yields what the library's own would, or else
 * `DECLINED`, having done nothing. None is tried while anybody is listening, or once there are threads.
 */

import type { Origin } from "../../memory-model/block.js";
import { PAGE_BITS, PAGE_MASK, PAGE_SIZE, type Page } from "../../memory-model/paged/page.js";
import type { PagedBlock, PagedMemory } from "../../memory-model/paged/paged-memory.js";
import { Pointer } from "../../memory-model/pointer.js";
import { VOLATILE } from "../../memory-model/types.js";
import type { Integer, Value } from "../../memory-model/values.js";
import type { CallSite } from "../../semantics/dynamic/calls/calls.js";
import type { CallEffect, Operation } from "../../semantics/dynamic/code/operation.js";
import type { Machine } from "../../semantics/dynamic/machine/machine.js";
import { keepFreed } from "../../semantics/dynamic/objects/freed.js";
import { allocateObject } from "../../semantics/dynamic/objects/lifetimes.js";
import { quietOwner } from "./sites.js";
import { arrayOf, type Source } from "./source.js";

const DECLINED = null;
/** No target refuses an allocation of this size. */
const SMALL = 0x7fff;

/** One call in the text, and the origin of the blocks that it has allocated. */
interface LibrarySite {
  readonly operation: Operation;
  origin: Origin | null;
}

type Tuned = (machine: Machine, site: LibrarySite, a: never, b: never) => Value | typeof DECLINED;

function malloc(machine: Machine, site: LibrarySite, size: Integer): Pointer | typeof DECLINED {
  if (typeof size !== "number" || size > SMALL || machine.library.surroundings.mallocMayFail) return DECLINED;
  if (site.origin !== null) return Pointer.to(allocateObject(machine, size, site.origin, false));
  const pointer = site.operation.apply(machine, [size]) as Pointer;
  if (!pointer.block.origin.naming?.dependsOnCaller) site.origin = pointer.block.origin;
  return pointer;
}

function free(machine: Machine, site: LibrarySite, { block, offset }: Pointer): undefined | typeof DECLINED {
  if (offset !== 0 || block.origin.storage !== "allocated" || !machine.memory.isAlive(block)) return DECLINED;
  if (machine.memory.addresses.neighbours.hasNeighbour(block)) return DECLINED;
  keepFreed(machine, block);
  machine.memory.release(block, site.operation.location);
  return undefined;
}

function pageAt(machine: Machine, { block, offset, low, high }: Pointer): Page | null {
  if ((block.origin.shape?.anyQualifiers ?? 0) & VOLATILE) return null;
  return offset >= low && offset < high && (machine.memory as PagedMemory).locate(block as PagedBlock)
    ? ((block as PagedBlock).pages as Page[])[offset >>> PAGE_BITS]
    : null;
}

/** The length of a string that ends within its bounds and its first page, and has only known bytes; else -1. */
function measure({ bytes, data, known }: Page, { offset, high }: Pointer): number {
  const start = offset & PAGE_MASK;
  const end = Math.min(PAGE_SIZE, start + high - offset);
  for (let index = start; index < end && bytes[known + index] === 0xff; index++)
    if (bytes[data + index] === 0) return index - start;
  return -1;
}

function strlen(machine: Machine, _: LibrarySite, string: Pointer): number | typeof DECLINED {
  const page = pageAt(machine, string);
  const length = page ? measure(page, string) : -1;
  if (length < 0) return DECLINED;
  machine.spend(length >> 3);
  return length;
}

function strcmp(machine: Machine, _: LibrarySite, left: Pointer, right: Pointer): number | typeof DECLINED {
  const first = pageAt(machine, left);
  const second = pageAt(machine, right);
  if (!first || !second) return DECLINED;
  const length = Math.min(measure(first, left), measure(second, right));
  if (length < 0) return DECLINED;
  machine.spend(length >> 2);
  const a = first.data + (left.offset & PAGE_MASK);
  const b = second.data + (right.offset & PAGE_MASK);
  let index = 0;
  while (index < length && first.bytes[a + index] === second.bytes[b + index]) index++;
  return first.bytes[a + index] - second.bytes[b + index];
}

const TUNED: ReadonlyMap<string, Tuned> = new Map(Object.entries({ malloc, free, strlen, strcmp }));

function isAlone(machine: Machine): boolean {
  return machine.threads === null && quietOwner(machine) > 0;
}

/** The site of a call that names its function, once the types of the two are known to agree. */
export function acceptedSite(call: Operation): CallSite | null {
  const { site } = call.effect as CallEffect;
  return site?.accepted && site.accepted === site.reached && !site.nonnull ? site : null;
}

/** An expression for a call by its rule, or by tuned code when there is one. */
export function libraryCode(source: Source, operation: Operation, values: readonly string[]): string {
  const byRule = source.call(operation.meaning, "m", source.call(arrayOf, ...values));
  const tuned = TUNED.get(acceptedSite(operation)?.library?.name ?? "");
  if (!tuned) return byRule;
  const site: LibrarySite = { operation, origin: null };
  return `${source.call(isAlone, "m")} && (u = ${source.call(tuned, "m", source.name(site), ...values)}) !== ${DECLINED} ? u : ${byRule}`;
}
