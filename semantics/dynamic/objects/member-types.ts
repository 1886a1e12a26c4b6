/**
 * 6.5p6-7 for a struct or union that is accessed whole: each member is held to the rule for a scalar.
 *
 * A struct may be copied with members unset (6.2.6.1p6), and in storage that is reused those still bear the stamps of
 * the earlier object. So where there is a sign that the storage has become this struct, a member with another stamp is
 * no fault. It is indeterminate in the copy, so using it there is undefined, just as reading it in place is.
 */

import type { Block } from "../../../memory-model/block.js";
import type { Path } from "../../../memory-model/effective-types.js";
import { stampedSize, UNSTAMPED } from "../../../memory-model/effective-types.js";
import { holds, mayAlias, shapeOf } from "../../../memory-model/shape.js";
import type { Bytes } from "../../../memory-model/values.js";
import type { UndefinedId } from "../../catalogue/index.js";
import type { Machine } from "../machine/machine.js";
import type { Access } from "./access.js";
import { checkStamp, idOfClash } from "./aliasing.js";

const NONE: readonly number[] = [];

/** The stamps that the aggregate of an access has when it is stored whole. */
export function layoutOf(machine: Machine, access: Access): Uint16Array {
  access.layout ??= machine.executable.stamps.layout(access.path as Path, access.size, access.place?.location ?? null);
  return access.layout;
}

/** The path by which an access reaches one pair of its bytes; null where anything may have been stored. */
export function pathToPair(machine: Machine, access: Access, pair: number): Path | null {
  const { stamps } = machine.executable;
  const whole = access.path as Path;
  const { path } = stamps.byNumber[layoutOf(machine, access)[pair]];
  if (path || !whole.shape.hasUnion) return path;
  access.pathInUnions ??= stamps.path({ ...whole, claim: whole.claim ?? whole.shape, throughUnion: true });
  return access.pathInUnions;
}

/** 6.5p7: each member suits what was stored there. Yields the pairs of `bytes` that are left from an earlier object. */
export function checkMembers(
  machine: Machine,
  access: Access,
  block: Block,
  offset: number,
  bytes: Bytes,
  writes: boolean,
): readonly number[] {
  const found = bytes.stamps;
  if (!found || !access.path || !access.indirect) return NONE;
  const { stamps, settings } = machine.executable;
  const storedAt = (pair: number): Path | null => stamps.byNumber[found[pair] ?? UNSTAMPED].path;
  const clashing = new Map<number, UndefinedId>();
  for (let pair = 0; pair < found.length; pair++) {
    const path = found[pair] === UNSTAMPED ? null : pathToPair(machine, access, pair);
    const clash = path && stamps.clash(path, found[pair], block.origin.shape !== null);
    if (clash) clashing.set(pair, idOfClash(clash, path, storedAt(pair) as Path, block));
  }
  if (clashing.size === 0) return NONE;

  const isWhole = (pair: number): boolean => isWholeScalar(machine, block, offset + 2 * pair);
  const first = [...clashing.keys()].find(isWhole);
  const isRemnant = (pair: number): boolean => storedAt(pair) !== null && !isWhole(pair);
  const renews = (pair: number, old: Path): boolean => {
    const stored = storedAt(pair);
    const isTyped = layoutOf(machine, access)[pair] !== UNSTAMPED;
    // Characters have been written where the earlier struct had none, or over a part of one of its scalars.
    const isNew = old.claim?.hasCharacters === false && bytes.data[2 * pair] !== 0;
    if (!stored) return !isTyped && (isNew || [pair - 1, pair + 1].some(isRemnant));
    if (clashing.has(pair) || !isWhole(pair)) return false;
    if (stored.record) return holds(shapeOf(access.type), stored.record);
    // A store through a pointer to the member, unless it and the other may be the elements of one array.
    return isTyped && !stored.throughUnion && (old.claim !== null || !mayAlias(stored.shape, old.shape));
  };
  if (first !== undefined && !found.some((_, pair) => renews(pair, storedAt(first) as Path)))
    checkStamp(machine, pathToPair(machine, access, first) as Path, found[first], block, offset + 2 * first, writes);
  if (settings.policy.ignores("strict-aliasing")) return NONE;
  return [...clashing].flatMap(([pair, fault]) => (settings.policy.ignores(fault) ? [] : [pair]));
}

/** Whether the stamp at `offset` still covers as many bytes as its scalar has. */
function isWholeScalar({ memory, executable }: Machine, block: Block, offset: number): boolean {
  const stamp = memory.stampAt(block, offset);
  const size = stampedSize(executable.stamps.byNumber[stamp].path as Path);
  let [start, end] = [offset, offset + 2];
  while (end - start < size && start >= 2 && memory.stampAt(block, start - 2) === stamp) start -= 2;
  while (end - start < size && end < block.size && memory.stampAt(block, end) === stamp) end += 2;
  return end - start >= size;
}
