/** The parts into which a suite or a sample is cut, so that several machines can share it. */
import { UsageError } from "./options.js";

/** The `index`th of `count`, from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

export const WHOLE: Shard = { index: 1, count: 1 };

export function checked({ index, count }: Shard): Shard {
  if (!Number.isInteger(index) || !Number.isInteger(count) || index < 1 || index > count)
    throw new UsageError(`there is no shard ${index}/${count}; they are numbered from 1`);
  return { index, count };
}

/** Returns only if these are all the shards of one `whole`, each given once. `differ` is said of two that are not. */
export function requireAllShards(parts: readonly { shard: Shard; whole: string }[], differ: string): void {
  if (parts.length === 0) throw new UsageError("no report is given");
  const [{ whole, shard }] = parts;
  const seen = new Set<number>();
  for (const part of parts) {
    const { index, count } = checked(part.shard);
    const both = `shards ${shard.index}/${shard.count} and ${index}/${count}`;
    if (count !== shard.count) throw new UsageError(`${both} are of different splits`);
    if (part.whole !== whole) throw new UsageError(`${both} ${differ}`);
    if (seen.has(index)) throw new UsageError(`shard ${index}/${count} is given twice`);
    seen.add(index);
  }
  let missing = 1;
  while (seen.has(missing)) missing++;
  if (missing > shard.count) return;
  const others = shard.count - seen.size - 1;
  throw new UsageError(`shard ${missing}/${shard.count} is missing${others > 0 ? `, and ${others} more` : ""}`);
}
