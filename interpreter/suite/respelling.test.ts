import { expect, test } from "vitest";
import { againstBaseline, baselineOf } from "./baseline.js";

const testOf = (...files) => ({
  name: "t",
  findings: files.map((file) => ({ kind: "signed-overflow", location: { file, line: 1, column: 1 }, source: "n++;" })),
});

test.each([
  ["trie.c", ["src/trie.c"], [true]],
  ["../trie.c", ["src/trie.c"], [true]],
  ["/build/src/trie.c", ["src/trie.c"], [true]],
  ["trie.c", ["trie.c", "src/trie.c"], [true, false]],
  ["trie.c", ["a/trie.c", "b/trie.c"], [false, false]],
  ["a/trie.c", ["b/trie.c"], [false]],
  ["rie.c", ["src/trie.c"], [false]],
])("a baseline's %s, against %j", (spelled, files, expected) => {
  const [{ findings }] = againstBaseline([testOf(...files)], baselineOf([testOf(spelled)]));
  expect(findings.map(({ known }) => known === true)).toEqual(expected);
});
