import { afterEach, expect, test } from "vitest";
import { Dice } from "../../torture-tests/generators/dice.js";
import { NO_SEGMENTS, NODE, segmentsOver, withRecord } from "./segments.js";

const { parts } = NODE;
afterEach(() => Object.assign(NODE, { parts }));

const heightOf = (node) => (node.isLeaf ? 1 : 1 + Math.max(...node.parts.map(heightOf)));

test("the tree holds what a list for each byte does", () => {
  for (let seed = 0; seed < 60; seed++) {
    const dice = new Dice(seed);
    NODE.parts = 2 + dice.below(3);
    const bytes = Array.from({ length: 60 }, () => []);
    let segments = NO_SEGMENTS;
    for (let round = 0; round < 40; round++) {
      const start = dice.below(60);
      const end = Math.min(60, start + 1 + dice.below(dice.oneIn(6) ? 40 : 2));
      const [added, replacesAll] = [{ thread: dice.below(3) }, dice.oneIn(3)];
      const survives = ({ thread }) => !replacesAll && thread !== added.thread;
      segments = withRecord(segments, start, end, added, survives, (one, other) => one.thread === other.thread);
      for (let at = start; at < end; at++)
        bytes[at] = [...bytes[at].filter(survives), added].sort((a, b) => a.thread - b.thread);
    }
    expect(bytes.map((_, at) => segmentsOver(segments, at, at + 1).flatMap(({ records }) => records))).toEqual(bytes);
  }
});

test("it stays shallow when threads deal an array out", () => {
  let segments = NO_SEGMENTS;
  for (const thread of [0, 1])
    for (let at = thread; at < 20_000; at += 2)
      segments = withRecord(
        segments,
        at,
        at + 1,
        { thread },
        () => true,
        () => false,
      );
  expect([segmentsOver(segments).length, heightOf(segments)]).toEqual([20_000, 4]);
});
