/** The accesses that are recorded for a block, as runs of bytes that all have the same records. */
import type { AccessRecord } from "./races.js";

/** A block's segments are in order, and do not overlap. The records of one are in the order of their threads. */
export interface Segment<Record = AccessRecord> {
  readonly start: number;
  readonly end: number;
  readonly records: readonly Record[];
}

/** The index of the first segment that ends after `offset`. */
export function firstAfter(segments: readonly Segment<unknown>[], offset: number): number {
  let low = 0;
  for (let high = segments.length; low < high; ) {
    const middle = (low + high) >>> 1;
    if (segments[middle].end <= offset) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The index of the first segment from `first` on that starts at `end` or later. */
export function firstFrom(segments: readonly Segment<unknown>[], first: number, end: number): number {
  let last = first;
  while (last < segments.length && segments[last].start < end) last++;
  return last;
}

/** How far from `start` every byte has a record that `passes`. */
export function extentWith<Record>(
  segments: readonly Segment<Record>[],
  start: number,
  end: number,
  passes: (record: Record) => boolean,
): number {
  let reached = start;
  for (let index = firstAfter(segments, start); reached < end && segments[index]?.start <= reached; index++) {
    if (!segments[index].records.some(passes)) break;
    reached = segments[index].end;
  }
  return reached;
}

/** With `added` on the bytes from `start` up to `end`, beside the earlier records there that survive it. */
export function withRecord<Record extends { readonly thread: number }>(
  segments: readonly Segment<Record>[],
  start: number,
  end: number,
  added: Record,
  survives: (record: Record) => boolean,
  same: (one: Record, other: Record) => boolean,
): Segment<Record>[] {
  const result: Segment<Record>[] = [];
  const put = (from: number, to: number, records: readonly Record[]): void => {
    if (from >= to) return;
    const before = result[result.length - 1];
    const continues =
      before?.end === from &&
      before.records.length === records.length &&
      before.records.every((record, i) => same(record, records[i]));
    if (continues) result[result.length - 1] = { start: before.start, end: to, records };
    else result.push({ start: from, end: to, records });
  };
  const first = firstAfter(segments, start);
  // The neighbours are taken in, so that a sweep over an array stays one segment.
  const outset = Math.max(0, first - 1);
  const replaced = segments.slice(outset, firstFrom(segments, first, end) + 1);
  let done = start;
  for (const segment of replaced) {
    put(segment.start, Math.min(segment.end, start), segment.records);
    put(done, Math.min(segment.start, end), [added]);
    const [from, to] = [Math.max(segment.start, start), Math.min(segment.end, end)];
    if (from < to)
      put(
        from,
        to,
        [...segment.records.filter(survives), added].sort((a, b) => a.thread - b.thread),
      );
    done = Math.max(done, Math.min(segment.end, end));
    put(Math.max(segment.start, end), segment.end, segment.records);
  }
  put(done, end, [added]);
  return segments.toSpliced(outset, replaced.length, ...result);
}
