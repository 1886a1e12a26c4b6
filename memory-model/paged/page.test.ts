import { expect, test } from "vitest";
import { Origin } from "../block.js";
import { Pointer } from "../pointer.js";
import { TARGETS } from "../targets.js";
import { Bytes } from "../values.js";
import { PAGE_SIZE, UNKNOWN, VARIED } from "./page.js";
import { Form, peek, poke } from "./page-scalars.js";
import { PagedMemory } from "./paged-memory.js";

const HEAP = new Origin("allocated", "malloc", null, 16, false, null);

function bytesOf(pointer) {
  return new Bytes(Uint8Array.of(1, 2, 3, 4, 5, 6, 7, 8), new Uint8Array(8), new Array(8).fill(pointer));
}

test("a page that is alike throughout becomes compact, and no write reaches the planes that it shares", () => {
  const memory = new PagedMemory(TARGETS.x86_64);
  const block = memory.allocate(400 * PAGE_SIZE, HEAP, false);
  for (let n = 0; n < 400; n++) {
    const page = memory.writablePage(block, n * PAGE_SIZE);
    page.fill(0, n === 3 ? PAGE_SIZE - 1 : PAGE_SIZE, n & 0xff).stamp(0, n === 4 ? 2 : PAGE_SIZE, 7);
  }
  const markings = (of) => [0, 1, 2, 3, 4, 399].map((n) => of.page(block, n * PAGE_SIZE).marking);
  expect(markings(memory)).toEqual([7, 7, 7, VARIED, VARIED, VARIED]);

  const draft = memory.publish().draft();
  expect(draft.writablePage(block, 0, 7).marking).toBe(7);
  draft.writablePage(block, PAGE_SIZE, 7);
  draft.fill(block, PAGE_SIZE + 2, 2, null);
  expect(draft.writablePage(block, 2 * PAGE_SIZE, 7 + UNKNOWN).marking).toBe(VARIED);
  const planes = (of, n) => {
    const { data, known, stamps } = of.load(block, n * PAGE_SIZE, 4);
    return [...data, ...known, ...stamps];
  };
  expect(planes(draft, 1)).toEqual([1, 1, 0, 0, 255, 255, 0, 0, 7, 0]);
  for (const n of [0, 1, 2, 5]) expect(planes(memory, n)).toEqual([n, n, n, n, 255, 255, 255, 255, 7, 7]);
  for (const n of [0, 2, 5]) expect(planes(draft, n)).toEqual(planes(memory, n));
});

test("pointers that share a word keep their own bytes", () => {
  for (let offset = 0; offset <= 16; offset++) {
    const memory = new PagedMemory(TARGETS.x86_64);
    const [block, copy] = [0, 1].map(() => memory.allocate(24, HEAP, true));
    const [first, second] = [1, 2].map((bytes) => Pointer.to(block).plus(bytes));
    expect(poke(memory.writablePage(block, 0), 8, Form.pointer64, true, first)).toBe(true);
    memory.store(block, offset, bytesOf(second));
    memory.copy(Pointer.to(copy), Pointer.to(block), 24, null);
    const expected = Array.from({ length: 24 }, (_, at) =>
      at >= offset && at < offset + 8 ? 2 : at >> 3 === 1 ? 1 : undefined,
    );
    for (const holder of [block, copy]) {
      expect(Array.from(memory.load(holder, 0, 24).pointers, (pointer) => pointer?.offset)).toEqual(expected);
      expect(peek(memory.page(holder, 0), 8, Form.pointer64, true)).toBe(
        offset === 8 ? second : offset % 16 ? undefined : first,
      );
    }
  }
});

test("the memos in a block never speak for another draft", () => {
  const parent = new PagedMemory(TARGETS.x86_64);
  const block = parent.allocate(8, HEAP, true);
  parent.publish();
  const [one, other] = [parent.draft(), parent.draft()];
  one.fill(block, 0, 1, 9);
  expect([other, one, other].map((memory) => memory.load(block, 0, 1).data[0])).toEqual([0, 9, 0]);
  other.release(block, null);
  expect([parent, one, other].map((memory) => memory.isAlive(block))).toEqual([true, true, false]);
});
