import { expect, test } from "vitest";
import { optionsFor } from "../torture-tests/harness.js";
import { TransitionSystem } from "./step.js";

const RACING_CALLS = "int n; int set(int v) { return n = v; } int main(void) { set(1) + set(2); return n; }";

test.each(["reference", "fast"] as const)("the steps of the %s engine lead to every outcome", async (engine) => {
  const system = (await TransitionSystem.of(optionsFor(RACING_CALLS, { engine }))) as TransitionSystem;
  const statuses = new Set<unknown>();
  const pending = [system.initial];
  for (let next = pending.pop(); next; next = pending.pop()) {
    for (const { configuration, cause } of system.step(next)) {
      if (cause === null) pending.push(configuration);
      else statuses.add(cause.kind === "exit" ? cause.status : cause.kind);
    }
  }
  expect(statuses).toEqual(new Set([1, 2]));
});

test("an invalid program has a report and no steps", async () => {
  expect(await TransitionSystem.of(optionsFor("int main(void) { return x; }"))).toMatchObject({ verdict: "invalid" });
});
