/** POSIX: an access to a page of a mapping needs that page's protection to allow it. */
import type { Pointer } from "../../../memory-model/pointer.js";
import { undefinedBehaviour } from "../../catalogue/index.js";
import { GUARDS, type Guard } from "../../library/posix/protections.js";
import type { Machine } from "../machine/machine.js";

export function hasProtections({ executable, library }: Machine): boolean {
  return executable.mapsMemory && library.cells.has(GUARDS.name);
}

/** The cell is read unobserved: whoever changes it has made an access to the bytes that the change bears on. */
export function checkProtection(at: Machine, pointer: Pointer, offset: number, size: number, writes: boolean): void {
  const { block } = pointer;
  for (const guard of at.library.cells.get(GUARDS.name) as readonly Guard[]) {
    const { start, end, protection } = guard;
    if (guard.block !== block || end <= offset || offset + size <= start || size === 0) continue;
    if (protection === "closed" || protection === "unmapped") {
      const page = { writes, offset: Math.max(offset, start), protection };
      throw undefinedBehaviour("out-of-bounds", { at, pointer, page });
    }
    if (writes) throw undefinedBehaviour("modify-library-result", { at, block, offset, size, isProtected: true });
  }
}
