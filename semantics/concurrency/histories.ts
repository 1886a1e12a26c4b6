/**
 * Which history belongs to some bytes, when objects overlap, are overwritten by plain stores, or die.
 *
 * C has no atomic objects that overlap. GCC's builtins allow them, and on the targets an access synchronizes with the
 * last store to each of its bytes. So a history that is partly overwritten lives on in pieces.
 */
import type { Block } from "../../memory-model/block.js";
import { forgetLocation, orderEarlierStores } from "./models/forgetting.js";
import { type History, type Message, message } from "./state.js";
import type { Threads } from "./threads.js";
import { View } from "./views.js";

export interface Range {
  readonly block: Block;
  readonly offset: number;
  readonly size: number;
}

const overlap = (one: Range, other: Range): boolean =>
  one.offset < other.offset + other.size && other.offset < one.offset + one.size;

export const lastOf = ({ messages }: History): Message => messages[messages.length - 1];

export function historiesOver(threads: Threads, range: Range): History[] {
  return threads.historiesOf(range.block).filter((history) => overlap(history, range));
}

/** What is left of a history for the bytes from `start` up to `end`: what its last store released. */
function pieceOf(history: History | null, block: Block, start: number, end: number): History {
  const { view, event } = history ? lastOf(history) : { view: View.EMPTY, event: null };
  const messages = [message(0, undefined, view, false, event)];
  return { block, offset: start, size: end - start, location: -1, messages, heads: history?.heads ?? [] };
}

/** Histories of the last store alone that cover a range exactly. There is one, unless objects overlap. */
export function piecesOf(threads: Threads, range: Range): History[] {
  const { block, offset, size } = range;
  const known = threads.history(block, offset);
  if (known?.size === size) return [known.location < 0 ? known : pieceOf(known, block, offset, offset + size)];
  const pieces: History[] = [];
  let covered = offset;
  for (const history of historiesOver(threads, range)) {
    threads.machine.observer.objectsOverlap();
    if (covered < history.offset) pieces.push(pieceOf(null, block, covered, history.offset));
    covered = Math.min(history.offset + history.size, offset + size);
    pieces.push(pieceOf(history, block, Math.max(history.offset, offset), covered));
  }
  if (covered < offset + size) pieces.push(pieceOf(null, block, covered, offset + size));
  return pieces;
}

/** It takes the place of whatever its bytes had. */
export function setHistory(threads: Threads, history: History): void {
  const { block, offset, size, location } = history;
  const known = threads.history(block, offset);
  if (known?.size !== size || known.location !== location) dropHistories(threads, history);
  const histories = threads.historiesOf(block).slice();
  let index = 0;
  while (index < histories.length && histories[index].offset < offset) index++;
  if (histories[index]?.offset === offset) histories[index] = history;
  else histories.splice(index, 0, history);
  threads.setHistories(block, histories);
}

/** No access will be made to these bytes as the objects that they were. */
export function dropHistories(threads: Threads, range: Range): void {
  const { block, offset, size } = range;
  for (const { offset: start } of historiesOver(threads, range)) {
    const { location } = threads.history(block, start) as History;
    if (location >= 0) forgetLocation(threads, threads.history(block, start) as History);
    const remains = (history: History): History[] => {
      if (history.offset !== start) return [history];
      const before = pieceOf(history, block, start, offset);
      const after = pieceOf(history, block, offset + size, start + history.size);
      return [before, after].filter((piece) => piece.size > 0);
    };
    threads.setHistories(block, threads.historiesOf(block).flatMap(remains));
  }
}

/**
 * A plain store happens after every access to its bytes so far, so no earlier store can be read any more. An object
 * that it overwrites stays the same location, which matters if it has had `seq_cst` accesses.
 */
export function restartHistories(threads: Threads, range: Range): void {
  for (const { offset } of historiesOver(threads, range)) {
    const history = threads.history(range.block, offset) as History;
    if (!orderEarlierStores(threads, history)) {
      const end = Math.min(range.offset + range.size, offset + history.size);
      const start = Math.max(range.offset, offset);
      dropHistories(threads, { block: range.block, offset: start, size: end - start });
    } else {
      const first = { ...message(threads.time++, undefined, View.EMPTY, false, null), sources: WAS_ORDERED };
      setHistory(threads, { ...history, messages: [first], heads: [] });
    }
  }
}

/** A reach that leads from no store, but says that the location has had `seq_cst` accesses. */
const WAS_ORDERED = [0];

/** 5.1.2.4p10: a release sequence is carried on by the thread that began it, and not by a later one with its number. */
export function endReleaseSequences(threads: Threads, thread: number): void {
  for (const history of threads.histories())
    if (history.heads[thread]) setHistory(threads, { ...history, heads: history.heads.with(thread, undefined) });
}

/** Leaves out the executions in which any thread reads an older store from these histories, or stores before their last. */
export function catchUp(threads: Threads, histories: readonly History[]): void {
  for (const history of histories)
    for (let number = 0; number < threads.all.length && history.messages.length > 1; number++) {
      const thread = threads.own(number);
      thread.view = thread.view.seeing(history.location, lastOf(history).time);
    }
}
