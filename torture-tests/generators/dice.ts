import { type Chooser, random } from "../../interpreter/search/choosers.js";

/** The random choices that make one case. The same seed makes the same ones. */
export class Dice {
  private readonly chooser: Chooser;

  constructor(seed: number) {
    this.chooser = random(seed, "all");
  }

  below(count: number): number {
    return this.chooser.choose(count, count);
  }

  oneIn(count: number): boolean {
    return this.below(count) === 0;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)];
  }

  /** From `least` to `most` things, each made anew. */
  several<Item>(least: number, most: number, make: () => Item): Item[] {
    return Array.from({ length: least + this.below(most - least + 1) }, make);
  }
}
