import fc from "fast-check";
import { expect, test } from "vitest";
import { layOut } from "./heap-layout.js";
import { Router } from "./routing.js";

/** Members whose names start with `_` are no links. */
function placesOf(structure, entries, room = 2000) {
  const blocks = Object.entries(structure).map(([id, members]) => ({
    id: Number(id),
    width: 80,
    height: 50,
    references: Object.entries(members).map(([label, to]) => ({ label, to, isLink: label[0] !== "_", y: 30 })),
  }));
  const { places } = layOut(
    blocks,
    entries.map((to) => ({ to, y: 0 })),
    room,
  );
  return Object.fromEntries(places.map(({ block, x, y }) => [block.id, { x, y }]));
}

const inOrder = (places) =>
  Object.keys(places)
    .map(Number)
    .sort((a, b) => places[a].y - places[b].y || places[a].x - places[b].x);

test("a list runs from its head, whatever points into it and though it is linked both ways", () => {
  const places = placesOf({ 1: { next: null }, 2: { next: 1 }, 3: { next: 2 }, 4: { _tail: 1, _head: 3 } }, [2, 4]);
  expect([4, 3, 2, 1].map((id) => places[id].x)).toEqual([0, 112, 224, 336]);
  const both = placesOf({ 1: { prev: null, next: 2 }, 2: { prev: 1, next: 3 }, 3: { prev: 2, next: null } }, [1, 3]);
  expect(Object.values(both)).toEqual([0, 112, 224].map((x) => ({ x, y: 0 })));
});

test("a long ring wraps within its room", () => {
  const ids = Array.from({ length: 12 }, (_, index) => index);
  const places = placesOf(Object.fromEntries(ids.map((id) => [id, { next: (id + 1) % 12 }])), [0], 600);
  expect([inOrder(places), Math.max(...ids.map((id) => places[id].x + 80))]).toEqual([ids, 528]);
});

test("a tree has its levels, and an only child stays on its side", () => {
  const node = (left, right, up) => ({ left, right, up });
  const places = placesOf(
    { 4: node(2, 5, null), 2: node(1, null, 4), 5: node(null, 6, 4), 1: node(null, null, 2), 6: node(null, null, 5) },
    [4, 1],
  );
  expect(inOrder(places)).toEqual([4, 2, 5, 1, 6]);
  expect([1, 2, 4, 5, 6].toSorted((a, b) => places[b].x - places[a].x)).toEqual([6, 5, 4, 2, 1]);
});

test("every block of any graph is placed once, and clear of the others", () => {
  const members = fc.dictionary(fc.constantFrom("left", "right", "up", "_data"), fc.option(fc.nat(11)));
  const property = fc.property(
    fc.array(members, { minLength: 12, maxLength: 12 }),
    fc.array(fc.nat(11)),
    (structure, entries) => {
      const places = Object.values(placesOf(structure, entries, 500));
      const overlaps = places.filter((a) =>
        places.some((b) => a !== b && Math.abs(a.x - b.x) < 80 && Math.abs(a.y - b.y) < 50),
      );
      expect([places.length, overlaps, places.filter(({ x, y }) => x < 0 || y < 0)]).toEqual([12, [], []]);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test("an arrow goes straight if it can, and else round what is in its way", () => {
  const [first, second, third] = [20, 140, 260].map((left) => ({ left, top: 40, right: left + 80, bottom: 100 }));
  const cell = { left: 60, top: 60, right: 90, bottom: 80 };
  const router = new Router(380, 160, [first, second, third], [cell]);
  expect(router.route(cell, second)).toEqual([
    [75, 70],
    [140, 70],
  ]);
  const points = router.route(cell, third);
  const crossesSecond = points.slice(1).some(([x, y], index) => {
    const [fromX, fromY] = points[index];
    return Math.max(x, fromX) > 140 && Math.min(x, fromX) < 220 && Math.max(y, fromY) > 40 && Math.min(y, fromY) < 100;
  });
  const [x, y] = points.at(-1);
  expect([crossesSecond, x >= 260 && x <= 340 && y >= 40 && y <= 100]).toEqual([false, true]);
});
