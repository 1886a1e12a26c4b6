import { describe, expect, test } from "vitest";
import { optionsFor } from "../torture-tests/harness.js";
import { relationOf } from "../torture-tests/relation.js";
import { watchingPublications } from "../torture-tests/snapshot.js";

async function lastConfigurations(source, engine) {
  const { initial, successors, identity } = await relationOf(optionsFor(source, { engine }));
  const seen = identity.newTable();
  const ends = [];
  const pending = [initial];
  for (let next = pending.pop(); next; next = pending.pop()) {
    for (const configuration of successors(next)) {
      if (configuration.ending) ends.push(configuration);
      else if (seen.size === seen.numberOf(configuration)) pending.push(configuration);
    }
  }
  return ends;
}

describe.each(["reference", "fast"])("with the %s engine", (engine) => {
  test("the steps lead to every outcome", async () => {
    const source = "int n; int set(int v) { return n = v; } int main(void) { set(1) + set(2); return n; }";
    const statuses = (await lastConfigurations(source, engine)).map(({ ending }) => ending.status);
    expect(new Set(statuses)).toEqual(new Set([1, 2]));
  });

  test("the use of a dangling pointer ends in the memory that it was met in", () =>
    watchingPublications(async () => {
      const source = `void *malloc(unsigned long); void free(void *); int later = 1;
        int main(void) { later = 2; int *p = malloc(4); free(p); int *q = p; later = 3; return 0; }`;
      const ends = await lastConfigurations(source, engine);
      expect(ends.length).toBeGreaterThan(0);
      for (const { ending, memory } of ends) {
        expect(ending.behaviour.id).toBe("dangling-pointer-value");
        const later = memory.liveBlocks().find(({ origin }) => origin.name === "later");
        expect(memory.load(later, 0, 1).data[0]).toBe(2);
      }
    }));
});
