import { expect, test } from "vitest";
import { explore, Stepper } from "../../interpreter/index.js";
import { converse, Debugger } from "./index.js";

/** The transcript of a script, with the exit status. */
async function debug(content, script, options = {}) {
  let output = "";
  const write = (text) => {
    output += text;
    return true;
  };
  const chunks = [new TextEncoder().encode(script)];
  const host = { isTerminal: () => false, readStdin: () => chunks.shift() ?? null };
  const stepper = await Stepper.open({ sources: [{ name: "t.c", content }], ...options });
  const status = await converse(new Debugger(stepper, { sourceOf: () => content }, write), host, "witness" in options);
  return { output, status };
}

/** Runs the commands of a transcript, and expects the whole of it back. */
async function expectTranscript(source, transcript, options) {
  const script = [...transcript.matchAll(/^\(cexplore\) (.*)/gm)].map(([, line]) => line).join("\n");
  expect((await debug(source, script, options)).output).toBe(transcript.slice(1));
}

const SUM = `#include <stdio.h>
int total;
int add(int n) {
  total += n;
  return total;
}
int main(void) {
  for (int i = 1; i <= 3; i++)
    add(i * 10);
  printf("%d\\033\\n", total);
}
`;

test("breakpoints, frames, watchpoints and their reverse forms", () =>
  expectTranscript(
    SUM,
    `
main () at t.c:8
8\t  for (int i = 1; i <= 3; i++)
(cexplore) tb add if n == 20
Breakpoint 1 at t.c:4 if n == 20
(cexplore) r
Temporary breakpoint 1, add (n=20) at t.c:4
4\t  total += n;
(cexplore) bt
#0  add (n=20) at t.c:4
#1  main () at t.c:9
(cexplore) up
#1  main () at t.c:9
9\t    add(i * 10);
(cexplore) p/x i * 8
$1 = 0x10
(cexplore) do
#0  add (n=20) at t.c:4
4\t  total += n;
(cexplore) fin
main () at t.c:9
9\t    add(i * 10);
Value returned is $2 = 30
(cexplore) c
60\\x1b
[The program has exited with status 0]
(cexplore) wa total
Watchpoint 2: total
(cexplore) rc
Watchpoint 2: total
Old value = 60
New value = 30
add (n=30) at t.c:4
4\t  total += n;
(cexplore) d 2
(cexplore) i b
No breakpoints or watchpoints.
(cexplore) reverse-finish
main () at t.c:9
9\t    add(i * 10);
(cexplore) rn 2
8\t  for (int i = 1; i <= 3; i++)
(cexplore) i locals
i = 2
`,
  ));

test("a witness runs to its finding, and `choose` leaves it", async () => {
  const source = "int n = 1;\nint zero(void) { return n = 0; }\nint main(void) { return 6 / n + zero(); }\n";
  const { witness } = (await explore({ sources: [{ name: "t.c", content: source }] })).outcomes[1];
  const { output, status } = await debug(source, "reverse-fork\nchoose 1\nrule\ncells k\nc\nrun\nquit\nprint 1", {
    witness,
  });
  const expected = [
    "undefined behaviour: division-by-zero",
    "* 2. evaluate `zero()` first",
    "* 1. evaluate `6 / n` first",
    "division (C17 6.5.5p5): 6 / n → 6\n  ↷ □ + zero()\n  ↷ return □;",
    "exited with status 6",
    "undefined behaviour: division-by-zero",
  ];
  const at = expected.reduce((from, text) => (from < 0 ? from : output.indexOf(text, from)), 0);
  expect([at >= 0, status, output.endsWith("quit\n")], output).toEqual([true, 0, true]);
});

test("threads are listed, selected and read at a data race", async () => {
  const source = `#include <threads.h>
int shared;
_Thread_local int own = 1;
int work(void *unused) { own = 2; return shared++; }
int main(void) { thrd_t t; thrd_create(&t, work, 0); shared = 5; thrd_join(t, 0); }
`;
  const { output } = await debug(source, "c\np own\nthread 0\np own\np shared++\ninfo threads\ninfo schedule");
  expect(output).toMatch(/data-race[\s\S]*\$1 = 2[\s\S]*\$2 = 1[\s\S]*\$3 = 5/);
  expect(output).toMatch(/\* 0 {2}main, blocked.*\n {2}1 {2}work, running/);
  expect(output).toContain("thread 0 starts thread 1 in `work` (line 5)");
});

test.each([
  ["brek", "did you mean `break`"],
  ["re", "ambiguous"],
  ["break nowhere", "no function `nowhere`"],
  ["break 99", "no statement at line 99"],
  ["break other.c:1", "no function in a file"],
  ["step x", "not a whole number"],
  ["delete 4", "no breakpoint 4"],
  ["frame 3", "no frame 3"],
  ["thread 3", "no thread 3"],
  ["finish", "outermost"],
  ["choose 1", "no such choice"],
  ["cells heap", "no cell `heap`"],
  ["print/z 1", "the formats are"],
  ["print \x1b[2J", "error:"],
  ["list 99", "only 11 lines"],
  ["info", "takes one of"],
])("%j is refused, and the script goes on", async (command, message) => {
  const { output, status } = await debug(SUM, `${command}\nprint 6 * 7`);
  expect(output).toContain(message);
  expect(output).toContain("$1 = 42");
  expect([status, output.includes("\x1b")]).toEqual([2, false]);
});
