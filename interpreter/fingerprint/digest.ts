/** Hashes the parts of a configuration. A part that is frozen keeps its digest, so it is hashed once. */

import { isCollection } from "immutable";
import { Block } from "../../memory-model/block.js";
import { Hasher } from "../../memory-model/hasher.js";
import type { List } from "../../memory-model/list.js";
import { cons, itemsOf } from "../../memory-model/list.js";
import { type Digest, PAGE_SIZE, type Page } from "../../memory-model/paged/page.js";
import type { Contents, PagedBlock, PagedMemory } from "../../memory-model/paged/paged-memory.js";
import { Pointer } from "../../memory-model/pointer.js";
import { Bytes, CarriedByte } from "../../memory-model/values.js";
import type { Executable } from "../../semantics/dynamic/code/executable.js";
import type { Frame, Suspension } from "../../semantics/dynamic/machine/frame.js";
import { ForReports } from "../../semantics/remark.js";
import type { Reductions } from "../reduction/reductions.js";
import { resumptionOf } from "../reduction/woken-waits.js";
import { localsThatMatter } from "./identity.js";

const Tag = { absent: -1, number: -2, pointer: -3, text: -4, list: -5, object: -6, bytes: -7, block: -8 };

/** The hash of a frame and its callers apart from where their pointers point, and those blocks, frame by frame. */
interface StackDigest {
  readonly hash: Hasher;
  readonly targets: List<readonly Block[]>;
}

/** Builds one digest. A permanent block is hashed by its number; any other is left to the caller to name. */
export class Digester implements Digest {
  readonly hash = new Hasher();
  readonly targets: Block[] = [];

  constructor(private readonly digests: Digests) {}

  block(block: Block): void {
    const permanent = block.serial < this.digests.executable.firstDynamicSerial;
    this.hash.word(permanent ? block.serial : Tag.block);
    if (!permanent) this.targets.push(block);
  }

  pointer(pointer: Pointer): void {
    const { hash } = this;
    hash.word(Tag.pointer);
    this.block(pointer.block);
    hash.word(pointer.offset);
    hash.word(pointer.low);
    hash.word(pointer.high);
    // A pointer that strays may be far from its block.
    if (pointer.isTrailing || pointer.offset !== (pointer.offset | 0)) this.data([pointer.offset]);
    if (pointer.address !== 0) this.data(pointer.address);
    for (let basis = pointer.basis; basis; basis = basis.next) this.block(basis.restriction);
  }

  include({ hash, targets }: Digest): void {
    this.hash.include(hash);
    for (const target of targets) this.targets.push(target);
  }

  /** A value, or any of the data that a cell or continuation may hold. */
  data(root: unknown): void {
    const { hash } = this;
    const pending = [root];
    while (pending.length > 0) {
      const item = pending.pop();
      this.digests.work++;
      if (typeof item === "number") {
        hash.word(Tag.number);
        hash.number(item);
      } else if (item === undefined || item === null || item instanceof ForReports) hash.word(Tag.absent);
      else if (item instanceof Pointer) this.pointer(item);
      else if (typeof item === "bigint") hash.bigint(item);
      else if (typeof item !== "object") this.text(String(item));
      else if (item instanceof Block) this.block(item);
      else if (item instanceof CarriedByte) pending.push(item.byte);
      else if (item instanceof Bytes) this.bytes(item);
      else if (item instanceof Uint8Array) this.numbers(item);
      else if (Array.isArray(item) || isCollection(item)) {
        const items = Array.isArray(item) ? item : [...item];
        hash.word(Tag.list);
        hash.word(items.length);
        for (const inner of items) pending.push(inner);
      } else {
        hash.word(Tag.object);
        for (const [key, inner] of Object.entries(item)) pending.push(inner, key);
      }
    }
  }

  private text(text: string): void {
    this.hash.word(Tag.text);
    this.hash.text(text);
    this.digests.work += text.length;
  }

  private numbers(numbers: Uint8Array): void {
    this.hash.word(Tag.bytes);
    this.hash.word(numbers.length);
    for (const number of numbers) this.hash.word(number);
    this.digests.work += numbers.length;
  }

  private bytes({ data, known, pointers, stamps }: Bytes): void {
    this.numbers(data);
    this.numbers(known);
    for (const pointer of pointers ?? []) if (pointer) this.pointer(pointer);
    for (const stamp of stamps ?? []) this.stamp(stamp);
  }

  /** Where a store was made is for reports only. */
  private stamp(stamp: number): void {
    this.hash.word(this.digests.executable.stamps.byNumber[stamp].path?.id ?? 0);
  }

  /** Only `length` bytes count, so that a page hashes alike before and after it is first copied. */
  page(page: Page, length: number): void {
    const { hash } = this;
    const { view } = page;
    const size = Math.min(page.size, length);
    for (let index = 0; index < size; index += 4) {
      const mask = size - index < 4 ? (1 << (8 * (size - index))) - 1 : -1;
      hash.word(view.getInt32(page.data + index, true) & mask);
      hash.word(view.getInt32(page.known + index, true) & mask);
    }
    for (let index = 0; page.stamps >= 0 && index < size; index += 2) {
      const stamp = page.stampAt(index);
      if (stamp === 0) continue;
      hash.word(index);
      this.stamp(stamp);
    }
    let previous: Pointer | undefined;
    for (let index = 0; page.pointers && index < size; index++) {
      const pointer = page.pointerAt(index);
      if (pointer && (page.bytes[page.data + index] === 1 || !pointer.isLike(previous))) {
        hash.word(index);
        this.pointer(pointer);
      }
      previous = pointer;
    }
    this.digests.work += size;
  }

  private position({ at, progress, touched, temporaries }: Suspension): void {
    this.hash.word(at);
    if (progress) {
      this.data(progress.values);
      this.hash.word(Number(progress.calling));
      for (const { operation, operands } of progress.stores) this.data([operation.id, operands]);
    }
    for (const touch of itemsOf(touched).sort((a, b) => a.operation.id - b.operation.id)) {
      this.data([touch.operation.id, touch.block, touch.start, touch.end]);
    }
    if (temporaries) this.data(itemsOf(temporaries));
  }

  frame(frame: Frame): void {
    const { hash } = this;
    hash.word(frame.routine.index);
    const { reductions, executable } = this.digests;
    const resumption = resumptionOf(frame, reductions);
    if (resumption) {
      hash.word(-1 - resumption.instruction);
      this.pointer(resumption.mutex);
    } else this.position(frame);
    for (let rest = frame.suspended; rest; rest = rest.tail) this.position(rest.head);
    for (const { slot } of localsThatMatter(frame, reductions, executable)) {
      // Where the position is not hashed, it cannot say which variables these are.
      if (resumption) hash.word(slot);
      this.data(frame.slots[slot]);
    }
    this.data(frame.saved);
    this.data(frame.result);
    for (let rest = resumption ? null : frame.waiting; rest; rest = rest.tail) {
      const { function: callee, continuation, state } = rest.head;
      hash.include(this.digests.name(callee.name));
      hash.include(this.digests.name(continuation?.name ?? ""));
      this.data(state);
    }
    const { variadic, checkpoints, openLists, blocks } = frame.belongings;
    if (blocks === null && openLists.length === 0) return;
    const passed = variadic?.values.map(({ value }) => value);
    this.data([passed, openLists, itemsOf(blocks)]);
    for (const checkpoint of checkpoints) {
      this.data([checkpoint.name, checkpoint.contents]);
      this.frame(checkpoint.frame);
    }
  }
}

export class Digests {
  /** Roughly how many words have been hashed. */
  work = 0;
  private readonly ofData = new WeakMap<object, Digest>();

  private readonly ofNames = new Map<string, Hasher>();
  private readonly ofStatics = { sum: new Hasher(), known: [] as (Digest & { readonly contents: Contents | null })[] };
  private readonly ofStacks = new WeakMap<Frame, StackDigest>();

  constructor(
    readonly executable: Executable,
    readonly reductions: Reductions,
  ) {}

  contents(contents: Contents): Digest {
    if (contents.digest) return contents.digest;
    const { block, pages } = contents;
    const { storage, shape, alignment, readOnly } = block.origin;
    const digester = new Digester(this);
    digester.hash.include(this.name(storage));
    for (const word of [
      block.size,
      shape?.key ?? 0,
      shape?.definitionNumber ?? 0,
      shape?.anyQualifiers ?? 0,
      alignment,
      Number(readOnly),
    ])
      digester.hash.word(word);
    pages.forEach((page, index) => {
      const length = Math.min(PAGE_SIZE, block.size - index * PAGE_SIZE);
      // The blank pages are shared between blocks, so their digest is that of a whole page.
      const cacheable = page.owner !== 0 || length === PAGE_SIZE;
      let digest = cacheable ? page.digest : null;
      if (!digest) {
        const inner = new Digester(this);
        inner.page(page, length);
        digest = inner;
        if (cacheable) page.digest = digest;
      }
      digester.include(digest);
    });
    this.work += pages.length;
    contents.digest = digester;
    return digester;
  }

  /** The sum of a hash for each variable of static storage, so only those that have changed cost anything. */
  statics(memory: PagedMemory): { hash: Hasher; targets: (readonly Block[])[] } {
    const { variables } = this.executable;
    const { sum, known } = this.ofStatics;
    const targets: (readonly Block[])[] = [];
    for (let index = 0; index < variables.length; index++) {
      const contents = memory.contents(variables[index] as PagedBlock);
      let last = known[index];
      if (last?.contents !== contents) {
        const digest = contents && this.contents(contents);
        const hash = digest?.hash.copy() ?? new Hasher();
        hash.word(index);
        sum.add(hash, 1);
        if (last) sum.add(last.hash, -1);
        last = { contents, hash, targets: digest?.targets ?? [] };
        known[index] = last;
      }
      if (last.targets.length > 0) targets.push(last.targets);
    }
    this.work += variables.length;
    return { hash: sum, targets };
  }

  name(text: string): Hasher {
    let hash = this.ofNames.get(text);
    if (!hash) {
      hash = new Hasher();
      hash.text(text);
      this.ofNames.set(text, hash);
    }
    return hash;
  }

  cell(content: unknown): Digest {
    const known = typeof content === "object" && content !== null ? this.ofData.get(content) : undefined;
    if (known) return known;
    const digester = new Digester(this);
    digester.data(content);
    if (typeof content === "object" && content !== null) this.ofData.set(content, digester);
    return digester;
  }

  stack(top: Frame): StackDigest {
    const fresh: Frame[] = [];
    let below: StackDigest | undefined;
    for (let frame: Frame | null = top; frame && !below; frame = frame.caller) {
      below = this.ofStacks.get(frame);
      if (!below) fresh.push(frame);
    }
    for (const frame of fresh.reverse()) {
      const digester = new Digester(this);
      if (below) digester.hash.include(below.hash);
      digester.frame(frame);
      const targets = below?.targets ?? null;
      below = { hash: digester.hash, targets: digester.targets.length > 0 ? cons(digester.targets, targets) : targets };
      this.ofStacks.set(frame, below);
    }
    return below as StackDigest;
  }
}
