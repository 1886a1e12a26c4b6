import { expect, test } from "vitest";
import { explore } from "../../interpreter/index.js";
import { renderAsSuite } from "./index.js";

test("JUnit gives one account of a cause only when a stopped search has very many outcomes", async () => {
  const content = "int main(void) { int *p = 0; return *p; }\n";
  const report = await explore({ sources: [{ name: "a.c", content }] });
  const accounts = (count, complete) => {
    const many = { ...report, complete, outcomes: Array(count).fill(report.outcomes[0]) };
    return renderAsSuite(many, "junit", { files: ["a.c"], sourceOf: () => content }).match(/undefined behaviour: /g)
      .length;
  };
  const each = accounts(1, false);
  expect([accounts(2, false), accounts(1001, false), accounts(1001, true)]).toEqual([2 * each, each, 1001 * each]);
});
