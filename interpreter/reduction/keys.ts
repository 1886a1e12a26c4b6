/** What assumptions know an object by, in every execution: the place that declares or allocates it, and an offset. */
import type { Block, Origin } from "../../memory-model/block.js";

/** The keys are kept so that each is hashed once. */
const keys = new WeakMap<Origin, { readonly whole: string; readonly byOffset: Map<number, string> }>();

function keysOf({ origin }: Block): NonNullable<ReturnType<typeof keys.get>> {
  let known = keys.get(origin);
  if (!known) {
    const { name, location } = origin;
    known = { whole: `${name} ${location?.file}:${location?.line}:${location?.column}`, byOffset: new Map() };
    keys.set(origin, known);
  }
  return known;
}

export function keyOfBlock(block: Block): string {
  return keysOf(block).whole;
}

export function keyOfObject({ block, offset }: { readonly block: Block; readonly offset: number }): string {
  const { whole, byOffset } = keysOf(block);
  let key = byOffset.get(offset);
  if (key === undefined) {
    key = `${whole} ${offset}`;
    byOffset.set(offset, key);
  }
  return key;
}
