/** Long executions, with the strides that a user has. torture-tests/stepping/ compares random sessions. */
import { expect, test, vi } from "vitest";
import { optionsFor } from "../../../torture-tests/harness.js";
import { Stepper } from "../../index.js";
import { Timeline } from "../timeline.js";

const open = (source, options) => Stepper.open(optionsFor(source, options));
const line = (stepper) => stepper.snapshot().location.line;

async function endOf(stepper) {
  await stepper.move({ by: "end" });
  return stepper.snapshot().ending;
}

const LATE = `int cells[100], early;
int add(int rounds) {
  unsigned sum = 0;
  while (rounds--) sum += cells[rounds % 100];
  return sum;
}
int main(void) {
  for (int round = 0; round < 10; round++) {
    if (round == 3) early = 1, early = 0, round++, round--;
    cells[round] = add(ROUNDS) + 1;
  }
  return cells[100];
}`;
const late = (rounds, options) => open(LATE.replace("ROUNDS", rounds), options);

test("a late fault is reached and left backwards with few rules and few snapshots", async () => {
  const stepper = await late(300_000);
  const advance = vi.spyOn(Timeline.prototype, "advance");
  expect((await endOf(stepper)).outcome.id).toBe("out-of-bounds");
  await stepper.move({ by: "over", backwards: true });
  stepper.addBreakpoint({ watch: "early" });
  expect(await stepper.move({ by: "breakpoint", backwards: true })).toMatchObject({ old: "0", new: "1" });
  expect([line(stepper), stepper.evaluate("round").text, stepper.snapshot().position]).toEqual([9, "3", null]);
  expect(advance.mock.calls.length).toBeLessThan(100_000);
  expect(stepper.timeline.checkpoints.all.length).toBeLessThan(60);
  advance.mockRestore();
});

test("the rules that were leapt over are counted when asked for, and an interrupted count goes nowhere", async () => {
  const [leaping, walking] = [await late(300), await late(300, { without: ["leaps"] })];
  for (const stepper of [leaping, walking]) await stepper.move({ by: "end" });
  const before = leaping.snapshot();
  expect(before.position).toBe(null);
  const stopped = await late(30_000);
  await stopped.move({ by: "end" });
  expect([(await stopped.count(AbortSignal.abort())).reason, line(stopped)]).toEqual(["limit", 12]);
  await leaping.count();
  expect(leaping.snapshot()).toMatchObject({ position: walking.snapshot().position, isComplete: true });
});

test.each(["for (;;);", "for (int i = 0;; i = (i + 1) % 999);"])("`%s` is noticed after a long way", async (loop) => {
  const stepper = await open(`int main(void) { for (int i = 0; i < 500000; i++);\n${loop} }`);
  expect((await endOf(stepper)).outcome).toMatchObject({ kind: "diverges", location: { line: 2 } });
});

test("no leap passes the end of a call, or a change of a variable that is undone at once", async () => {
  const stepper = await late(20_000);
  await stepper.move({ by: "over" });
  await stepper.move({ by: "over" });
  await stepper.move({ by: "line" });
  expect(await stepper.move({ by: "out" })).toMatchObject({ reason: "returned", value: { text: "0" } });
  await stepper.move({ by: "over" });
  await stepper.move({ by: "over", backwards: true });
  expect([line(stepper), stepper.evaluate("round").text]).toEqual([10, "0"]);
  stepper.addBreakpoint({ watch: "round > 3" });
  expect(await stepper.move({ by: "breakpoint" })).toMatchObject({ old: "0", new: "1" });
  expect(line(stepper)).toBe(9);
});
