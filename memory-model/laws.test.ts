/** The laws of Leroy and Blazy's memory model, on memories that random histories lead to. */
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { cases } from "../torture-tests/generators/seeds.js";
import { basicTypes } from "./basic-types.js";
import { type Block, Origin } from "./block.js";
import { decodeFloat } from "./float-encoding.js";
import type { MemoryDraft } from "./memory.js";
import { PAGE_SIZE } from "./paged/page.js";
import { PagedMemory } from "./paged/paged-memory.js";
import { PlainMemory } from "./plain/plain-memory.js";
import { NULL, Pointer } from "./pointer.js";
import { bitFieldBytes, decode, encode, extractBitField, insertBitField, wholePointer } from "./representation.js";
import { TARGETS } from "./targets.js";
import { Bytes, canonical } from "./values.js";

const ORIGINS = [
  new Origin("allocated", "malloc", null, 16, false, null),
  new Origin("static", "x", null, 1, false, null),
];

const sizes = fc.oneof(
  fc.integer({ min: 1, max: 40 }),
  fc.constantFrom(200, PAGE_SIZE, PAGE_SIZE + 24, 2 * PAGE_SIZE + 3),
);
const targets = fc.constantFrom(...Object.values(TARGETS));

/** `block`, `offset` and `length` are reduced to fit whatever is alive when it is applied. */
const operations = fc.record({
  kind: fc.constantFrom("allocate", "allocate", "release", "write", "write", "pointer", "fill", "copy", "fork"),
  block: fc.nat(),
  offset: fc.oneof(fc.nat(40), fc.integer({ min: PAGE_SIZE - 9, max: PAGE_SIZE + 1 })),
  length: sizes,
  byte: fc.option(fc.constantFrom(0, 1, 0xff), { freq: 3 }),
});
type Operation = typeof operations extends fc.Arbitrary<infer Item> ? Item : never;
const histories = fc.array(operations, { maxLength: 30, size: "max" });

/** A byte: its value, `?` when it has none, or the number of the block that it points to and its position. */
type Cell = number | string;

/** A memory beside the plainest account of what it should hold. Blocks are numbered in the order of allocation. */
class World {
  constructor(
    public memory: MemoryDraft,
    readonly blocks: Block[] = [],
    readonly expected: (Cell[] | null)[] = [],
  ) {}

  static after(Kind, history: readonly Operation[], target = TARGETS.x86_64): World {
    const world = new World(new Kind(target));
    world.allocate(64, 0, false);
    for (const operation of history) world.apply(operation);
    return world;
  }

  fork(): World {
    return new World(this.memory.publish().draft(), [...this.blocks], structuredClone(this.expected));
  }

  allocate(size: number, origin: number, zeroed: boolean): Block {
    this.blocks.push(this.memory.allocate(size, ORIGINS[origin % 2], zeroed));
    this.expected.push(new Array(size).fill(zeroed ? 0 : "?"));
    return this.blocks.at(-1) as Block;
  }

  apply({ kind, block: pick, offset: wanted, length: most, byte }: Operation): void {
    const live = this.blocks.flatMap((_, number) => (this.expected[number] ? [number] : []));
    const number = live[pick % live.length];
    const [block, cells] = [this.blocks[number], this.expected[number] as Cell[]];
    const offset = wanted % block.size;
    const length = Math.min(most, block.size - offset);
    const other = live[most % live.length];
    if (kind === "allocate") this.allocate(most, pick, byte === 0);
    else if (kind === "fork") this.memory = this.memory.publish().draft();
    else if (kind === "release" && number > 0) {
      this.memory.release(block, null);
      this.expected[number] = null;
    } else if (kind === "fill") {
      this.memory.fill(block, offset, length, byte);
      cells.fill(byte ?? "?", offset, offset + length);
    } else if (kind === "write") {
      const data = Uint8Array.from({ length }, (_, index) => pick + index);
      this.memory.store(block, offset, Bytes.of(data));
      cells.splice(offset, length, ...data);
    } else if (kind === "pointer" && offset + 8 <= block.size) {
      const target = TARGETS.x86_64;
      this.memory.store(block, offset, encode(basicTypes(target)["void *"], Pointer.to(this.blocks[other]), target));
      for (let i = 0; i < 8; i++) cells[offset + i] = `${other}.${i + 1}`;
    } else if (kind === "copy") {
      const count = Math.min(length, this.blocks[other].size);
      this.memory.store(block, offset, this.memory.load(this.blocks[other], 0, count));
      cells.splice(offset, count, ...(this.expected[other] as Cell[]).slice(0, count));
    }
  }

  actual(): (string | null)[] {
    return this.blocks.map((block) => {
      if (!this.memory.isAlive(block)) return null;
      const { data, known, pointers } = this.memory.load(block, 0, block.size);
      const cellAt = (value: number, index: number): Cell => {
        const pointer = pointers?.[index];
        return pointer ? `${this.blocks.indexOf(pointer.block)}.${value}` : known[index] === 0xff ? value : "?";
      };
      return Array.from(data, cellAt).join();
    });
  }

  expectAsAccounted(): void {
    expect(this.actual()).toEqual(this.expected.map((cells) => cells?.join() ?? null));
  }
}

describe.each([PlainMemory, PagedMemory])("$name", (Kind) => {
  // A plain memory takes a hundred times as long over a page.
  const share = (count: number) => cases(Kind === PlainMemory ? count / 5 : count);

  test("each byte is what was last stored in it: operations on one block or range leave the others alone", () =>
    fc.assert(
      fc.property(histories, (history) => World.after(Kind, history).expectAsAccounted()),
      share(150),
    ));

  test("a load sees the last store, for every integer type of every target", () =>
    fc.assert(
      fc.property(targets, fc.nat(), fc.nat(16), fc.bigInt(), (target, pick, back, bits) => {
        const world = World.after(Kind, [], target);
        const types = Object.values(basicTypes(target)).filter((it) => it.kind === "integer" && it.rank !== "bool");
        const type = types[pick % types.length];
        const value = canonical(type.signed ? BigInt.asIntN(type.width, bits) : BigInt.asUintN(type.width, bits));
        const block = world.allocate(PAGE_SIZE + 16, pick, false);
        world.memory.store(block, PAGE_SIZE - back, encode(type, value, target));
        expect(decode(type, world.memory.load(block, PAGE_SIZE - back, type.size), target)).toBe(value);
        expect(world.memory.loadScalar(block, PAGE_SIZE - back, type, null)).toBe(value);
      }),
      share(100),
    ));

  test("a pointer survives being copied a byte at a time, in any order", () =>
    fc.assert(
      fc.property(targets, fc.nat(8), fc.nat(7), (target, offset, first) => {
        const world = World.after(Kind, []);
        const { size } = target.pointer;
        const [from, to] = [world.allocate(size, 0, false), world.allocate(PAGE_SIZE + size, 1, false)];
        const pointer = Pointer.to(world.blocks[0]).plus(offset);
        world.memory.store(from, 0, encode(basicTypes(target)["void *"], pointer, target));
        const copied = (): Pointer | undefined => wholePointer(world.memory.load(to, PAGE_SIZE - offset, size));
        for (let done = 0; done < size; done++) {
          expect(copied()).toBeUndefined();
          const index = (first + done) % size;
          world.memory.store(to, PAGE_SIZE - offset + index, world.memory.load(from, index, 1));
        }
        expect(copied()).toBe(pointer);
      }),
      share(50),
    ));

  test("a store to a bit-field is seen by a load, and leaves its neighbour's bits as they were", () =>
    fc.assert(
      fc.property(
        targets,
        fc.integer({ min: 1, max: 7 }),
        fc.integer({ min: 1, max: 16 }),
        fc.nat(),
        fc.boolean(),
        (target, start, width, bits, hasNeighbour) => {
          const world = World.after(Kind, []);
          const type = basicTypes(target)["unsigned int"];
          const [neighbour, field] = [
            { start: 0, width: start },
            { start, width },
          ];
          const bytesOf = (it: typeof field): Bytes => world.memory.load(world.blocks[0], 0, bitFieldBytes(it));
          const store = (it: typeof field, value: number): void =>
            world.memory.store(world.blocks[0], 0, insertBitField(it, bytesOf(it), value, target));
          if (hasNeighbour) store(neighbour, 1);
          store(field, bits);
          expect(extractBitField(type, field, bytesOf(field), target)).toBe(bits % 2 ** width);
          expect(extractBitField(type, neighbour, bytesOf(neighbour), target)).toBe(hasNeighbour ? 1 : null);
        },
      ),
      share(100),
    ));

  test("a fresh block is distinct from every block there has been, and indeterminate", () =>
    fc.assert(
      fc.property(histories, sizes, fc.nat(1), (history, size, origin) => {
        const world = World.after(Kind, history);
        const earlier = [...world.blocks];
        const block = world.allocate(size, origin, false);
        expect(earlier.filter((other) => other === block || other.serial >= block.serial)).toEqual([]);
        // The first store takes a page, which a freed block may have had.
        world.memory.fill(block, 0, 1, 1);
        expect(world.memory.load(block, 1, size - 1).known.some((bits) => bits !== 0)).toBe(false);
      }),
      share(100),
    ));

  test("a freed block admits no access, even when its place has been taken", () =>
    fc.assert(
      fc.property(histories, sizes, histories, (before, size, later) => {
        const world = World.after(Kind, before);
        const block = world.allocate(size, 0, true);
        world.memory.fill(block, 0, 1, 1);
        world.memory.release(block, null);
        world.expected[world.expected.length - 1] = null;
        for (const operation of later) world.apply(operation);
        const { memory } = world;
        expect(memory.liveBlocks().includes(block)).toBe(false);
        expect(() => memory.load(block, 0, 1)).toThrow("not alive");
        expect(() => memory.store(block, 0, Bytes.of(Uint8Array.of(1)))).toThrow("not alive");
        expect(() => memory.fill(block, 0, 1, 0)).toThrow("not alive");
        expect(() => memory.release(block, null)).toThrow("not alive");
      }),
      share(60),
    ));

  test("two drafts of a memory change neither it nor each other", () =>
    fc.assert(
      fc.property(histories, histories, (shared, later) => {
        const published = World.after(Kind, shared);
        const drafts = [published.fork(), published.fork()];
        for (const operation of later) drafts[operation.length % 2].apply(operation);
        for (const world of [published, ...drafts]) world.expectAsAccounted();
        expect(() => published.memory.fill(published.blocks[0], 0, 1, 7)).toThrow("cannot change");
      }),
      share(80),
    ));

  test("the numbering of blocks changes nothing that they hold", () =>
    fc.assert(
      fc.property(histories, fc.integer({ min: 1, max: 150 }), (history, skipped) => {
        const renamed = World.after(Kind, []);
        const others = Array.from({ length: skipped }, () => renamed.memory.allocate(8, ORIGINS[0], false));
        for (const block of others.filter((_, index) => index % 3 > 0)) renamed.memory.release(block, null);
        for (const operation of history) renamed.apply(operation);
        expect(renamed.actual()).toEqual(World.after(Kind, history).actual());
      }),
      share(60),
    ));

  test("a snapshot stays as it is while its draft goes on", () =>
    fc.assert(
      fc.property(histories, histories, (before, later) => {
        const world = World.after(Kind, before);
        const snapshot = new World(world.memory.snapshot(), [...world.blocks], structuredClone(world.expected));
        for (const operation of later) world.apply(operation);
        for (const each of [snapshot, world]) each.expectAsAccounted();
      }),
      share(80),
    ));
});

const types = basicTypes(TARGETS.x86_64);
const SCALARS = [
  "unsigned char",
  "short",
  "int",
  "unsigned long",
  "float",
  "double",
  "long double",
  "bool",
  "void *",
].map((name) => types[name]);

/** Every operation of the interface, on two blocks that have a page boundary between `FROM` and their ends. */
const FROM = PAGE_SIZE - 24;
const calls = fc.record({
  kind: fc.constantFrom("scalar", "scalar", "scalar", "text", "fill", "copy", "move", "restamp", "fork"),
  block: fc.nat(1),
  at: fc.oneof(
    fc.nat(32),
    fc.nat(4).map((words) => 8 * words),
  ),
  other: fc.oneof(
    fc.nat(32),
    fc.nat(4).map((words) => 8 * words),
  ),
  length: fc.constantFrom(1, 2, 3, 4, 8, 16),
  type: fc.constantFrom(...SCALARS),
  small: fc.nat(3),
});

function answersOf(Kind, history) {
  let memory = new Kind(TARGETS.x86_64);
  const blocks = [false, true].map((zeroed) => memory.allocate(PAGE_SIZE + 24, ORIGINS[0], zeroed));
  const shown = (value) => (value instanceof Pointer ? `${blocks.indexOf(value.block)}+${value.offset}` : value);
  const answers = [];
  for (const { kind, block: which, at, other, length, type, small } of history) {
    const [block, offset] = [blocks[which], FROM + at];
    const source = Pointer.to(blocks[small % 2]).plus(FROM + other);
    if (kind === "scalar") {
      const number = type.rank === "long double" ? decodeFloat(type.format, BigInt(small)) : small % 2;
      memory.storeScalar(block, offset, type, type.kind !== "pointer" ? number : small ? source : NULL, small);
    } else if (kind === "text") memory.storeText(block, offset, "ab\0cdefghijklmnop".slice(small, small + length));
    else if (kind === "fill") memory.fill(block, offset, length, small === 3 ? null : small);
    else if (kind === "restamp") memory.restamp(block, offset, small);
    else if (kind === "copy") memory.store(block, offset, memory.load(source.block, source.offset, length));
    else if (kind === "move")
      memory.copy(Pointer.to(block).plus(offset), source, length, new Uint16Array(8).fill(small));
    else memory = memory.publish().draft();
    const { data, known, pointers, stamps } = memory.load(block, FROM, 48);
    answers.push(
      [data, known, pointers && Array.from(pointers, shown), stamps, memory.stampAt(block, FROM + other)],
      SCALARS.map((scalar) => shown(memory.loadScalar(block, offset, scalar, null))),
      memory.loadScalar(block, offset, types.int, { start: small, width: length }),
      memory.loadText(block, offset, FROM + 48, 100),
    );
  }
  return answers;
}

test("the paged memory gives the answers of the plain one", () =>
  fc.assert(
    fc.property(fc.array(calls, { maxLength: 25, size: "max" }), (history) => {
      expect(answersOf(PagedMemory, history)).toEqual(answersOf(PlainMemory, history));
    }),
    cases(200),
  ));
