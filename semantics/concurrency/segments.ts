/** The accesses that are recorded for a block, as runs of bytes that all have the same records. */
import type { AccessRecord } from "./races.js";

interface Span {
  readonly start: number;
  readonly end: number;
}

/** Its records are in the order of their threads. */
export interface Segment<Record = AccessRecord> extends Span {
  readonly records: readonly Record[];
}

/** Segments in order, none overlapping another. It is a B-tree, since threads that interleave in an array make one for each element. */
export type Segments<Record = AccessRecord> = Span &
  (
    | { readonly isLeaf: true; readonly parts: readonly Segment<Record>[] }
    | { readonly isLeaf: false; readonly parts: readonly Segments<Record>[] }
  );

export const NO_SEGMENTS: Segments<never> = { start: 0, end: 0, isLeaf: true, parts: [] };

/** The most parts of a node. Tests lower it. */
export const NODE = { parts: 24 };

/** The index of the first part that ends after `offset`. */
function firstAfter(parts: readonly Span[], offset: number): number {
  let low = 0;
  for (let high = parts.length; low < high; ) {
    const middle = (low + high) >>> 1;
    if (parts[middle].end <= offset) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Those that have some of the bytes from `start` up to `end`; by default, all. */
export function segmentsOver<Record>(
  segments: Segments<Record>,
  start = 0,
  end = Number.POSITIVE_INFINITY,
  found: Segment<Record>[] = [],
): Segment<Record>[] {
  const { parts } = segments;
  for (let index = firstAfter(parts, start); index < parts.length && parts[index].start < end; index++)
    if (segments.isLeaf) found.push(segments.parts[index]);
    else segmentsOver(segments.parts[index], start, end, found);
  return found;
}

/** How far from `start` every byte has a record that `passes`. */
export function extentWith<Record>(
  segments: readonly Segment<Record>[],
  start: number,
  passes: (record: Record) => boolean,
): number {
  let reached = start;
  for (const segment of segments) {
    if (segment.start > reached || !segment.records.some(passes)) break;
    reached = segment.end;
  }
  return reached;
}

function nodesOf<Record>(parts: readonly Span[], isLeaf: boolean): Segments<Record>[] {
  if (parts.length === 0) return [];
  if (parts.length <= NODE.parts)
    return [{ start: parts[0].start, end: parts[parts.length - 1].end, isLeaf, parts } as Segments<Record>];
  const half = parts.length >> 1;
  return nodesOf<Record>(parts.slice(0, half), isLeaf).concat(nodesOf(parts.slice(half), isLeaf));
}

/** The nodes that take the place of one, with `added` instead of the segments that overlap them. */
function spliced<Record>(node: Segments<Record>, { start, end }: Span, added: Segment<Record>[]): Segments<Record>[] {
  const parts: readonly Span[] = node.parts;
  const first = Math.min(firstAfter(parts, start), node.isLeaf ? parts.length : parts.length - 1);
  let last = first;
  while (last < parts.length && parts[last].start < end) last++;
  let middle: readonly Span[] = added;
  if (!node.isLeaf) {
    middle = spliced(node.parts[first], { start, end }, added);
    if (last > first + 1) middle = middle.concat(spliced(node.parts[last - 1], { start, end }, []));
    last = Math.max(last, first + 1);
  }
  const changed =
    middle.length === 1 && last === first + 1
      ? parts.with(first, middle[0])
      : parts.slice(0, first).concat(middle, parts.slice(last));
  return nodesOf(changed, node.isLeaf);
}

/** With `added` on the bytes from `start` up to `end`, beside the earlier records there that survive it. */
export function withRecord<Record extends { readonly thread: number }>(
  segments: Segments<Record>,
  start: number,
  end: number,
  added: Record,
  survives: (record: Record) => boolean,
  same: (one: Record, other: Record) => boolean,
): Segments<Record> {
  const result: Segment<Record>[] = [];
  const put = (from: number, to: number, records: readonly Record[]): void => {
    if (from >= to) return;
    const before = result.length > 0 ? result[result.length - 1] : null;
    const continues =
      before?.end === from &&
      before.records.length === records.length &&
      before.records.every((record, i) => same(record, records[i]));
    if (continues) result[result.length - 1] = { start: before.start, end: to, records };
    else result.push({ start: from, end: to, records });
  };
  const alone = [added];
  let done = start;
  // The neighbours are taken in, so that a sweep over an array stays one segment.
  for (const segment of segmentsOver(segments, start - 1, end + 1)) {
    put(segment.start, Math.min(segment.end, start), segment.records);
    put(done, Math.min(segment.start, end), alone);
    const from = Math.max(segment.start, start);
    const to = Math.min(segment.end, end);
    if (from < to) put(from, to, inserted(segment.records.filter(survives), added));
    done = Math.max(done, to);
    put(Math.max(segment.start, end), segment.end, segment.records);
  }
  put(done, end, alone);
  if (result.length === 0) return segments;
  let nodes = spliced(segments, { start: result[0].start, end: result[result.length - 1].end }, result);
  while (nodes.length > 1) nodes = nodesOf(nodes, false);
  let [root] = nodes;
  while (!root.isLeaf && root.parts.length === 1) [root] = root.parts;
  return root;
}

function inserted<Record extends { readonly thread: number }>(records: Record[], added: Record): Record[] {
  let index = records.push(added) - 1;
  for (; index > 0 && records[index - 1].thread > added.thread; index--) records[index] = records[index - 1];
  records[index] = added;
  return records;
}
