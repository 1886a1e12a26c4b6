import { describe, expect, test } from "vitest";
import { explore, Stepper, SteppingError } from "../index.js";

const sourcesOf = (content) => [{ name: "t.c", content }];
const open = (content, options = {}) => Stepper.open({ sources: sourcesOf(content), ...options });
const line = (stepper) => stepper.snapshot().location.line;

async function at(content, where) {
  const stepper = await open(content);
  stepper.addBreakpoint({ line: where });
  await stepper.move({ by: "breakpoint" });
  stepper.removeBreakpoint(1);
  return stepper;
}

async function linesVisited(stepper, motion) {
  const lines = [];
  while ((await stepper.move(motion)).reason === "arrived") lines.push(line(stepper));
  return lines;
}

async function outcomeOf(stepper) {
  await stepper.move({ by: "end" });
  return stepper.snapshot().ending.outcome;
}

const LOOP = `int twice(int n) {
  return 2 * n;
}
int main(void) {
  int sum = 0;
  for (int i = 1; i < 9; i++) {
    sum += twice(i);
    if (i == 2)
      break;
  }
  return sum;
}`;

const ORDER = `int n;
int set(int v) { n = v; return 0; }
int main(void) { int a = 1, b = 2; set(a) + set(b); return n; }`;

describe("motions", () => {
  test("lines are visited as in gdb, and backwards in the reverse order", async () => {
    const stepper = await open(LOOP);
    const forwards = await linesVisited(stepper, { by: "line" });
    expect(forwards).toEqual([6, 7, 2, 8, 6, 7, 2, 8, 9, 11]);
    expect(await linesVisited(stepper, { by: "line", backwards: true })).toEqual([...forwards.toReversed(), 5]);
    expect(await linesVisited(stepper, { by: "over" })).toEqual([6, 7, 8, 6, 7, 8, 9, 11]);
  });

  test("each round of a loop on one line is a stop", async () => {
    const stepper = await open("int main(void) {\n for (int i = 0; i < 3; i++) continue;\n return 0; }");
    expect(await linesVisited(stepper, { by: "line" })).toEqual([2, 2, 2, 3]);
  });

  test("a call is finished with its value, or undone", async () => {
    const stepper = await at(LOOP, 2);
    const { position } = stepper.snapshot();
    expect(await stepper.move({ by: "out" })).toMatchObject({ reason: "returned", value: { text: "2" } });
    await stepper.seek(position);
    await stepper.move({ by: "out", backwards: true });
    expect(stepper.snapshot().redex).toMatchObject({ rule: "function call", clause: "6.5.2.2p10", text: "twice(i)" });
    expect(() => stepper.move({ by: "out" })).toThrow(SteppingError);
  });

  test("every position looks the same on the way back", async () => {
    const stepper = await open(LOOP);
    const view = () => ({ ...stepper.snapshot(), furthest: 0, isComplete: false });
    const seen = [view()];
    while ((await stepper.move({ by: "rule" })).reason === "arrived") seen.push(view());
    expect(seen.length).toBeGreaterThan(30);
    for (const earlier of seen.toReversed()) {
      await stepper.move({ by: "rule", backwards: true });
      expect(view()).toEqual(earlier);
    }
  });

  test("a watchpoint finds a store far back, past many checkpoints", async () => {
    const stepper = await at(
      "int a[4];\nint main(void) {\n for (int i = 0; i < 2000; i++)\n a[i == 77] = i;\n return 0;\n}",
      5,
    );
    stepper.addBreakpoint({ watch: "a[1]" });
    expect(await stepper.move({ by: "breakpoint", backwards: true })).toMatchObject({ old: "77", new: "0" });
    expect(stepper.evaluate("i").text).toBe("77");
    expect(await stepper.move({ by: "breakpoint" })).toMatchObject({ reason: "watchpoint", old: "0", new: "77" });
  });

  test("conditions, scopes and cexplore_break stop it", async () => {
    const stepper = await open(`#include <cexplore.h>\n${LOOP.replace("return sum", "cexplore_break(); return sum")}`);
    stepper.addBreakpoint({ function: "twice", condition: "n > 1" });
    await stepper.move({ by: "breakpoint" });
    expect(stepper.evaluate("sum", { frame: 1 }).text).toBe("2");
    stepper.addBreakpoint({ watch: "n" });
    const reasons = [];
    for (let i = 0; i < 3; i++) reasons.push((await stepper.move({ by: "breakpoint" })).reason);
    expect(reasons).toEqual(["out-of-scope", "cexplore_break", "end"]);
  });

  test("an endless run ends as a divergence, at a budget or when it is interrupted", async () => {
    expect((await outcomeOf(await open("int main(void) { for (;;); }"))).kind).toBe("diverges");
    const counting = "int main(void) { for (unsigned long n = 1; n; n++); }";
    const limited = await open(counting, { maxSteps: 5000 });
    expect((await limited.move({ by: "end" })).message).toContain("--max-steps");
    const stop = await (await open(counting)).move({ by: "end", signal: AbortSignal.abort() });
    expect(stop).toEqual({ reason: "limit", message: "interrupted" });
  });
});

describe("choices", () => {
  const CHOOSING = `#include <cexplore.h>
#include <stdio.h>
int say(int n) { return printf("%d", n); }
int main(void) { int k = cexplore_choose(0, 2); say(1) + say(2); return 4 / k; }`;

  test.each([ORDER, CHOOSING])("every witness leads to its outcome", async (source) => {
    for (const engine of ["fast", "reference"]) {
      const { outcomes } = await explore({ sources: sourcesOf(source), engine });
      expect(outcomes.length).toBeGreaterThan(1);
      for (const { witness, notes: _, ...outcome } of outcomes)
        expect(await outcomeOf(await open(source, { witness }))).toMatchObject(outcome);
    }
  });

  test("an order that no witness records can be changed, operand by operand, and changed back", async () => {
    const stepper = await open(ORDER);
    await stepper.move({ by: "fork" });
    const { position, forks } = stepper.snapshot();
    expect(forks[0].alternatives.map(({ message }) => message)).toEqual([
      "evaluate `set(a)` first",
      "evaluate `set(b)` first",
    ]);
    for (const [alternative, status] of [
      [1, 1],
      [0, 2],
    ]) {
      await stepper.seek(position);
      stepper.choose(0, alternative);
      expect((await outcomeOf(stepper)).status).toBe(status);
      expect(stepper.snapshot().hasDeparted).toBe(alternative === 1);
    }
  });

  test("a witness's next move is not shown as a promise about its whole operand", async () => {
    const { witness } = (await explore({ sources: sourcesOf(ORDER) })).outcomes[0];
    const stepper = await open(ORDER, { witness });
    const taken = () => stepper.snapshot().forks.map((fork) => fork.alternatives[fork.taken].message);
    while (taken().length === 0) await stepper.move({ by: "rule" });
    expect(taken()).toEqual(["evaluate `a` first"]);
    stepper.choose(0, 1);
    stepper.choose(0, 0);
    expect(taken()).toEqual(["evaluate `set(a)` first"]);
    expect((await outcomeOf(stepper)).status).toBe(2);
  });

  test("a library function's choice can be changed", async () => {
    const stepper = await open(CHOOSING);
    expect(stepper.snapshot().forks[0].alternatives[2].message).toBe("`cexplore_choose` returns 2");
    expect(() => stepper.choose(0, 3)).toThrow(SteppingError);
    stepper.choose(0, 2);
    expect((await outcomeOf(stepper)).status).toBe(2);
    stepper.restart();
    expect((await outcomeOf(stepper)).id).toBe("division-by-zero");
  });
});

describe("threads", () => {
  const spinning = (type, test) => `#include <stdatomic.h>
#include <threads.h>
${type} flag;
int set(void *unused) { flag = 1; return 0; }
int main(void) { thrd_t t; thrd_create(&t, set, 0); while (${test}); thrd_join(t, 0); return 3; }`;

  test("every alternative of a weak load has a label, and a spin loop ends after any of them", async () => {
    const stepper = await open(spinning("atomic_int", "!atomic_load_explicit(&flag, memory_order_relaxed)"));
    const labels = new Set();
    for (let forks = 0; forks < 6 && (await stepper.move({ by: "fork" })).reason === "arrived"; forks++) {
      stepper.choose(0, stepper.snapshot().forks[0].count - 1);
      for (const { message } of stepper.snapshot().forks.flatMap((fork) => fork.alternatives)) labels.add(message);
    }
    expect([...labels].join("\n")).toMatch(/^`atomic_load.*` reads an older store$/m);
    expect([...labels].join("\n")).toMatch(/^`atomic_load.*` goes as in a plain interleaving$/m);
    expect((await outcomeOf(stepper)).status).toBe(3);
  });

  test("a thread begins once, after its creation, and is joined after its end", async () => {
    const stepper = await open(spinning("atomic_int", "0"));
    await stepper.move({ by: "end" });
    const { schedule } = stepper.snapshot();
    const edges = schedule.flatMap(({ after, action }) =>
      after === undefined ? [] : `${schedule[after].action} / ${action}`,
    );
    expect(edges).toEqual(["starts thread 1 in `set` / begins", "ends / joins thread 1"]);
  });

  test("a thread that spins on a plain object lets the other run, and going back undoes that", async () => {
    const source = spinning("int", "!flag");
    const { outcomes } = await explore({ sources: sourcesOf(source) });
    for (const options of [{}, { witness: outcomes.at(-1).witness }]) {
      const stepper = await open(source, options);
      const race = await outcomeOf(stepper);
      const { position } = stepper.snapshot();
      await stepper.seek(0);
      expect([race.id, await outcomeOf(stepper), stepper.snapshot().position]).toEqual(["data-race", race, position]);
    }
  });
});

describe("views", () => {
  test("the redex, the continuation and the sets of accesses", async () => {
    const stepper = await open("int x = 3, y = 4, z;\nint main(void) { return (z = x) + y * 2; }");
    await stepper.seek(2);
    expect(stepper.snapshot().accesses).toMatchObject({ read: [{ message: "x" }], pending: [{ message: "z ← 3" }] });
    await stepper.seek(3);
    const { redex, continuation, accesses } = stepper.snapshot();
    expect(redex).toMatchObject({ rule: "lvalue conversion", clause: "6.3.2.1p2", text: "y", result: "4" });
    expect(continuation.map(({ text }) => text)).toEqual(["□ * 2", "(3) + □", "return □;"]);
    expect(accesses).toMatchObject({ written: [{ message: "z" }], pending: [] });
  });

  test("memory has typed heap blocks, pointers, indeterminate values and dead blocks", async () => {
    const stepper = await at(
      `#include <stdlib.h>
struct node { int value; struct node *next; };
int main(void) {
  struct node *a = malloc(sizeof *a);
  a->next = malloc(sizeof *a);
  free(a->next);
  return 0;
}`,
      7,
    );
    const { threads, memory } = stepper.snapshot();
    const [live, dead] = memory.blocks;
    expect(threads[0].frames[0].variables[0].value.target).toEqual({
      block: live.id,
      offset: 0,
      dangling: false,
      past: false,
    });
    expect(live.value.parts).toMatchObject([
      { label: ".value", value: { indeterminate: true } },
      { label: ".next", value: { target: { block: dead.id, dangling: true } } },
    ]);
    expect(dead).toMatchObject({ value: null, endedAt: { line: 6 } });
  });
});

describe("expressions", () => {
  const SCOPES = `#define TEN 10
typedef struct { unsigned low : 3; char name[6]; float f; } item;
enum colour { RED, GREEN };
int hidden = 1;
int bump(void) { return ++hidden; }
int main(int argc, char **argv) {
  static int calls = 5;
  { static int hidden = 99; calls += hidden - 99; }
  item it = {5, "a\\n", 0.1f};
  int grid[2][argc + 1], n = 7, unset, *p = &grid[1][1];
  enum colour c = GREEN;
  *p = 4;
  return 0;
}`;

  test.each([
    ["n * TEN + calls + hidden", "76"],
    ["it", '{low = 5, name = "a\\n", f = 0.1}'],
    ["it.low", "5"],
    ["((item *)&it)->name[0]", "97 'a'"],
    ["*&n", "7"],
    ["grid[1][1] + sizeof grid", "20"],
    ["unset", "<indeterminate>"],
    ["p[-1]", "<indeterminate>"],
    ["c", "GREEN"],
    ["argv[0]", '&argv[0][0] "t"'],
    ['strlen("four") + bump()', "6"],
    ["n = 1, hidden = 2, *p = 3", "3"],
  ])("%s is %s, and changes nothing", async (expression, text) => {
    const stepper = await at(SCOPES, 13);
    const before = stepper.snapshot();
    expect(stepper.evaluate(expression).text).toBe(text);
    expect(stepper.snapshot()).toEqual(before);
  });

  test("a name that is out of scope draws no advice to change the program, however often it is asked for", async () => {
    const stepper = await at("int main(void) {\n  for (int i = 0; i < 2; i++) {}\n  return 0;\n}\n", 3);
    expect(() => stepper.evaluate("i")).toThrow(/it exists only in its own block or loop$/);
    for (const text of ["f(1)", "f(2)"]) expect(() => stepper.evaluate(text)).toThrow(/`f` is not declared$/);
  });

  test.each([
    ["", "an expression is needed"],
    ["n +", "expected an expression"],
    ["n); (n", "not one expression"],
    ["missing", "`missing` is not declared"],
    ["it + 1", "cannot be applied"],
    ["unset + 1", "undefined behaviour"],
    ["p[5]", "undefined behaviour"],
    ["exit(0)", "would end the program"],
  ])("`%s` is refused", async (expression, message) => {
    const stepper = await at(SCOPES, 13);
    expect(() => stepper.evaluate(expression)).toThrow(SteppingError);
    expect(() => stepper.evaluate(expression)).toThrow(message);
    expect(stepper.evaluate("n").text).toBe("7");
  });

  test("names are those of the frame's own unit, and then of the others", async () => {
    const stepper = await Stepper.open({
      sources: [
        { name: "a.c", content: "static int own = 1; extern int shared; int main(void) { return own + shared; }" },
        { name: "b.c", content: "static int own = 2; int shared = 30, other = 400;" },
      ],
    });
    expect(stepper.evaluate("own + shared + other").text).toBe("431");
  });
});

test("an execution that uses a dangling pointer ends before the stores that follow", async () => {
  const source = `void *malloc(unsigned long); void free(void *); int later;
    int main(void) { int *p = malloc(4); free(p); later = 1;
      int *q = p;
      later = 2; }\n`;
  const stepper = await Stepper.open({ sources: [{ name: "test.c", content: source }] });
  await stepper.move({ by: "end" });
  expect([stepper.snapshot().location.line, stepper.evaluate("later").text]).toEqual([3, "1"]);
});

test("the steps between a dangling pointer and the access through it can be taken", async () => {
  const source = `void *malloc(unsigned long); void free(void *); int later;
    int main(void) { int *p = malloc(4); free(p);
      int *q = p;
      later = 2;
      *q = 3; }\n`;
  const stepper = await Stepper.open({ sources: [{ name: "test.c", content: source }] });
  await stepper.move({ by: "end" });
  expect(stepper.snapshot().ending.outcome).toMatchObject({ id: "use-after-free", location: { line: 5 } });
  const seen = [];
  for (let back = 0; back < 3; back++) {
    await stepper.move({ by: "line", backwards: true });
    seen.push([stepper.snapshot().location.line, stepper.evaluate("later").text]);
  }
  expect(seen).toContainEqual([4, "0"]);
});
