/**
 * Where each kind of record lies among a block's many segments. A node of their tree keeps this, so a fingerprint costs
 * only what has changed. The bytes from `start` up to `end` hash as the difference of those two's hashes, and sets of
 * bytes as sums, so it makes no difference how they are cut into segments.
 */
import { Hasher } from "../../memory-model/hasher.js";
import type { Segments } from "../../semantics/concurrency/segments.js";
import type { TunedRecord } from "../reduction/locksets.js";

export interface Spread {
  /** One that stands for its kind. */
  readonly records: readonly [TunedRecord];
  readonly bytes: number[];
}

export const lanesOf = ({ a, b, c }: Hasher): number[] => [a, b, c];

function lanesAt(offset: number): number[] {
  const hash = new Hasher();
  for (const word of [offset, 0, 0]) hash.word(word);
  return lanesOf(hash);
}

function kindOf({
  thread,
  epoch,
  verb,
  atomic,
  isExcused,
  byLockset,
  anonymous,
  isModelled,
  held = [],
}: TunedRecord): string {
  const locks = held.map(({ lock, forReading }) => `${lock.block.serial} ${lock.offset} ${forReading}`);
  return `${thread} ${epoch} ${verb} ${atomic} ${isExcused} ${byLockset} ${!anonymous} ${isModelled} ${locks}`;
}

const known = new WeakMap<Segments, ReadonlyMap<string, Spread>>();

export function spreadsOf(segments: Segments): ReadonlyMap<string, Spread> {
  const found = known.get(segments);
  if (found) return found;
  const spreads = new Map<string, Spread>();
  const add = (kind: string, record: TunedRecord, lanes: readonly number[], sign: number): void => {
    const spread = spreads.get(kind) ?? { records: [record] as const, bytes: [0, 0, 0] };
    for (let index = 0; index < lanes.length; index++)
      spread.bytes[index] = (spread.bytes[index] + sign * lanes[index]) | 0;
    spreads.set(kind, spread);
  };
  if (segments.isLeaf) {
    const kinds = new Map<TunedRecord, string>();
    for (const { start, end, records } of segments.parts)
      for (const record of records as readonly TunedRecord[]) {
        const kind = kinds.get(record) ?? kindOf(record);
        kinds.set(record, kind);
        add(kind, record, lanesAt(end), 1);
        add(kind, record, lanesAt(start), -1);
      }
  } else
    for (const part of segments.parts)
      for (const [kind, { records, bytes }] of spreadsOf(part)) add(kind, records[0], bytes, 1);
  known.set(segments, spreads);
  return spreads;
}
