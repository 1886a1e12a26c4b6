import { expect, test } from "vitest";
import { Dice } from "../../../torture-tests/generators/dice.js";
import { Vocabulary } from "./words.js";

test("a set of outputs is counted as the list of them is", () => {
  for (let seed = 0; seed < 200; seed++) {
    const dice = new Dice(seed);
    const vocabulary = new Vocabulary(
      (ending) => ending < 2,
      () => true,
    );
    const sets = [0, 1, 2].map((ending) => ({ words: vocabulary.only(ending), list: [["", "", ending]] }));
    const text = () => dice.pick(["", "", "a", "b", "ab", "aa"]);
    for (let round = 0; round < 14; round++) {
      const [one, other] = [0, 1].map(() => {
        const [{ words, list }, out, err] = [dice.pick(sets), text(), text()];
        return {
          words: vocabulary.after(out, err, words),
          list: list.map(([o, e, ending]) => [out + o, err + e, ending]),
        };
      });
      const both = { words: vocabulary.union(one.words, other.words), list: [...one.list, ...other.list] };
      const outputs = both.list.flatMap(([out, err, ending]) => (Number(ending) < 2 ? `${out} ${err}` : []));
      expect([both.words.outcomes, both.words.outputs].map(Number)).toEqual([
        new Set(both.list.map(String)).size,
        new Set(outputs).size,
      ]);
      sets.push(both);
    }
  }
});
