/**
 * Writes parts of a configuration out as text, with nothing hashed and nothing left out but what is only for reports.
 *
 * It goes by the data rather than by a list of fields, so a field that is added to a frame or a cell is compared without
 * anyone having to remember it. A block is written as a hole, which the caller fills with its name.
 */

import { Block } from "../../memory-model/block.js";
import { encodeFloat } from "../../memory-model/float-encoding.js";
import { itemsOf } from "../../memory-model/list.js";
import type { Memory } from "../../memory-model/memory.js";
import { PlainMemory } from "../../memory-model/plain/plain-memory.js";
import { Pointer } from "../../memory-model/pointer.js";
import { Bytes, CarriedByte, textOf } from "../../memory-model/values.js";
import type { Executable } from "../../semantics/dynamic/code/executable.js";
import { Operation } from "../../semantics/dynamic/code/operation.js";
import { Routine } from "../../semantics/dynamic/code/routine.js";
import type { Frame } from "../../semantics/dynamic/machine/frame.js";
import { Access } from "../../semantics/dynamic/objects/access.js";
import { ForReports } from "../../semantics/remark.js";
import { Footprint } from "../reduction/footprint.js";
import type { Reductions } from "../reduction/reductions.js";
import { localsThatMatter } from "./identity.js";

/** A text that has been given a number, and the blocks of its holes in order. */
export interface Passage {
  readonly number: number;
  readonly blocks: readonly Block[];
}

/** These belong to the program rather than to its state, and are known by their identity. */
const isOfProgram = (item: object): boolean =>
  item instanceof Operation || item instanceof Routine || item instanceof Access;

/** Large blocks are numbered piece by piece, so that their versions share most of their text. */
const PIECE = 256;

/** Gives equal texts one number, and keeps the passage of each part of a published configuration. */
export class Passages {
  /** How many characters have been written. */
  work = 0;
  private readonly numbers = new Map<unknown, number>();
  private readonly known = new WeakMap<object, Passage>();

  constructor(
    readonly executable: Executable,
    readonly reductions: Reductions,
  ) {}

  /** For a text, or an object that is known by its identity. */
  numberOf(thing: unknown): number {
    if (!this.numbers.has(thing)) this.numbers.set(thing, this.numbers.size);
    return this.numbers.get(thing) as number;
  }

  /** `part` is what `write` depends on, if that is one object that never changes. */
  of(part: object | null, write: (transcript: Transcript) => void): Passage {
    let passage = part && this.known.get(part);
    if (!passage) {
      const transcript = new Transcript(this);
      write(transcript);
      passage = transcript.finish();
      if (part) this.known.set(part, passage);
    }
    return passage;
  }

  contents(memory: Memory, block: Block): Passage {
    const { size, origin } = block;
    const part = memory instanceof PlainMemory ? memory.contentsOf(block) : null;
    return this.of(part, (transcript) => {
      transcript.write([
        size,
        origin.storage,
        origin.shape?.key,
        origin.shape?.definitionNumber,
        origin.shape?.anyQualifiers,
        origin.alignment,
        origin.readOnly,
      ]);
      for (let at = 0; at < size; at += PIECE)
        transcript.include(this.of(null, (piece) => piece.write(memory.load(block, at, Math.min(PIECE, size - at)))));
    });
  }
}

export class Transcript {
  private text = "";
  private readonly blocks: Block[] = [];

  constructor(private readonly passages: Passages) {}

  finish(): Passage {
    this.passages.work += this.text.length;
    return { number: this.passages.numberOf(this.text), blocks: this.blocks };
  }

  include({ number, blocks }: Passage): void {
    this.text += `#${number} `;
    for (const block of blocks) this.blocks.push(block);
  }

  /** Each word ends in a space, and each string and list starts with its length, so no two values have one text. */
  write(root: unknown): void {
    const pending = [root];
    while (pending.length > 0) this.text += this.wordFor(pending.pop(), pending);
  }

  /** Leaves the parts of the item in `pending`. */
  private wordFor(item: unknown, pending: unknown[]): string {
    if (typeof item === "number") return Object.is(item, item | 0) ? `${item} ` : `x${encodeFloat("binary64", item)} `;
    if (item === undefined || item === null) return "- ";
    if (typeof item === "string") return `"${item.length} ${item}`;
    if (typeof item === "function") return `@${this.passages.numberOf(item)} `;
    if (typeof item !== "object") return `${String(item)} `;
    if (Array.isArray(item)) {
      for (const part of item) pending.push(part);
      return `(${item.length} `;
    }
    if (item instanceof Block) {
      this.blocks.push(item);
      return "_ ";
    }
    if (item instanceof ForReports) return "- ";
    if (isOfProgram(item)) return `@${this.passages.numberOf(item)} `;
    const standIn = this.standInFor(item);
    pending.push(standIn ?? Object.values(item));
    return standIn ? "" : `{${this.passages.numberOf(Object.keys(item).join())} `;
  }

  /** Null for an object that is written field by field. */
  private standInFor(item: object): unknown[] | null {
    if (item instanceof Pointer) return Object.values(item);
    if (item instanceof CarriedByte) return [item.byte];
    if (item instanceof Uint8Array) return [textOf(item, 0, item.length)];
    if (item instanceof Bytes) {
      const { stamps, pointers, ...rest } = item;
      // Where a store was made is for reports only.
      const paths = stamps?.map((stamp) => this.passages.executable.stamps.byNumber[stamp].path?.id ?? 0);
      // Each byte that is a part of a pointer says so itself, so a run of them needs its pointer once.
      const runs = pointers?.flatMap((pointer, at) =>
        pointer && (pointer !== pointers[at - 1] || item.data[at] === 1) ? [at, pointer] : [],
      );
      return [paths?.some(Boolean) ? paths.join() : null, runs, rest];
    }
    if (item instanceof Footprint)
      return [...item.marks].map(([subject, { whole, chunks }]) => [subject, whole, chunks]);
    return Symbol.iterator in item ? [...(item as Iterable<unknown>)] : null;
  }

  /** One call, without its callers. What a position in the code settles, such as the type of an argument, is left out. */
  frame(frame: Frame): void {
    const { slots, waiting, suspended, belongings, ...fields } = frame;
    const position = { ...fields, owner: null, caller: null, values: null };
    const { variadic, checkpoints, ...others } = belongings;
    const { reductions, executable } = this.passages;
    for (const { touched, ...rest } of [position, ...itemsOf(suspended)])
      this.write([rest, itemsOf(touched).sort((a, b) => a.operation.id - b.operation.id)]);
    this.write(localsThatMatter(frame, reductions, executable).map(({ slot }) => slots[slot]));
    this.write(
      itemsOf(waiting).map(({ function: callee, continuation, state }) => [callee.name, continuation?.name, state]),
    );
    this.write([variadic?.block, variadic?.values.map(({ value }) => value), others, checkpoints.length]);
    for (const { frame: saved, ...rest } of checkpoints) {
      this.write(rest);
      this.frame(saved);
    }
  }
}
