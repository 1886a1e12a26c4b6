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

const LIST = `#include <stdlib.h>
typedef struct node { int value; struct node *next; } Node;
enum colour { RED, GREEN = 5, BLUE };
struct mixed { char tag; union { short s; float f; }; unsigned low : 3; int (*pick)(Node *); } mixed;
int squares[5] = {0, 1, 4, 9, 16};
char word[] = "hi\\0there";
Node *push(Node *rest, int value) {
  Node *made = malloc(sizeof *made);
  *made = (Node){value, rest};
  return made;
}
int main(void) {
  int count = 2;
  Node *list = push(push(NULL, 1), 2), *at = list;
  for (; at; at = at->next)
    at->value *= 10, count++;
  free(list);
  return 0;
}
`;

test("types, formats, `@` and `x`", () =>
  expectTranscript(
    LIST,
    `
main () at t.c:13
13\t  int count = 2;
(cexplore) whatis Node
type = struct node
(cexplore) ptype Node *
type = struct node {
    int value;
    struct node *next;
} *
(cexplore) ptype enum colour
type = enum colour {RED, GREEN = 5, BLUE}
(cexplore) ptype/o mixed
type = struct mixed {
    char tag;  /* offset 0, size 1 */
    union {
        short s;  /* offset 4, size 2 */
        float f;  /* offset 4, size 4 */
    };  /* offset 4, size 4 */
    unsigned int low : 3;  /* offset 8, bit 0 */
    int (*pick)(Node *);  /* offset 16, size 8 */
    /* 24 bytes in all */
}
(cexplore) whatis squares[1]@2
type = int[2]
(cexplore) p squares[1]@3
$1 = {1, 4, 9}
(cexplore) p/x squares[0]@2@2
$2 = {{0x0, 0x1}, {0x4, 0x9}}
(cexplore) p/c word[0]@3
$3 = {104 'h', 105 'i', 0 '\\0'}
(cexplore) p/u -1
$4 = 4294967295
(cexplore) p/z (short)10
$5 = 0x000a
(cexplore) p/x 17.5
$6 = 0x11
(cexplore) display/t squares[2]
1: /t squares[2] = 100
(cexplore) x/3dw squares
<squares>:\t0\t1\t4
(cexplore) x
<squares+12>:\t9\t16
(squares has 20 bytes, and nothing lies beyond an object)
(cexplore) x/4xb &squares[3]
<squares+12>:\t0x09\t0x00\t0x00\t0x00
(cexplore) x/2s word
<word>:\t"hi"
<word+3>:\t"there"
(cexplore) x/f &mixed.f
<mixed+4>:\t0
`,
  ));

test("earlier values keep their contents, and their pointers outlast going back", () =>
  expectTranscript(
    LIST,
    `
main () at t.c:13
13\t  int count = 2;
(cexplore) p &count
$1 = (int *) &count
(cexplore) tb push
Breakpoint 1 at t.c:8
(cexplore) c
Temporary breakpoint 1, push (rest=NULL, value=1) at t.c:8
8\t  Node *made = malloc(sizeof *made);
(cexplore) fin
main () at t.c:14
14\t  Node *list = push(push(NULL, 1), 2), *at = list;
Value returned is $2 = &heap#27
(cexplore) p *$
$3 = {value = 1, next = NULL}
(cexplore) adv 17
Temporary breakpoint 2, main () at t.c:17
17\t  free(list);
(cexplore) p *list
$4 = {value = 20, next = &heap#27}
(cexplore) p *$.next
$5 = {value = 10, next = NULL}
(cexplore) p $$.value + $3.value
$6 = 21
(cexplore) p *$1
$7 = 4
(cexplore) p $1 == &count
$8 = 1
(cexplore) x/2gx list
<heap#29>:\t<indeterminate>\t&heap#27
(cexplore) p list
$9 = (Node *) &heap#29
(cexplore) start
main () at t.c:13
13\t  int count = 2;
(cexplore) adv 15
Temporary breakpoint 3, main () at t.c:15
15\t  for (; at; at = at->next)
(cexplore) p *$9
$10 = {value = 2, next = &heap#27}
(cexplore) p $4
$11 = {value = 20, next = &heap#27}
(cexplore) p malloc(1)
$12 = (void *) &heap#30
(cexplore) p *(char *)$
error: that value points to an object which was undone with the expression that made it
`,
  ));

test("`watch -l` stays with its object, and `condition` changes when a point stops", () =>
  expectTranscript(
    LIST,
    `
main () at t.c:13
13\t  int count = 2;
(cexplore) adv 15
Temporary breakpoint 1, main () at t.c:15
15\t  for (; at; at = at->next)
(cexplore) watch -l at->value
Watchpoint 2: -location at->value
(cexplore) b 16
Breakpoint 3 at t.c:16
(cexplore) cond 3 at->value == 1
Breakpoint 3 at t.c:16 if at->value == 1
(cexplore) con
Watchpoint 2: -location at->value
Old value = 2
New value = 20
main () at t.c:16
16\t    at->value *= 10, count++;
(cexplore) c
Breakpoint 3, main () at t.c:16
16\t    at->value *= 10, count++;
(cexplore) cond 3
Breakpoint 3 at t.c:16
(cexplore) watch -l count if at == list
Watchpoint 4: -location count if at == list
(cexplore) i b
Watchpoint 2: -location at->value
Breakpoint 3 at t.c:16
Watchpoint 4: -location count if at == list
(cexplore) d 3
(cexplore) c
Watchpoint 2 is deleted, because the lifetime of its object has ended.
main () at t.c:17
17\t  free(list);
(cexplore) c
[The program has exited with status 0]
(cexplore) rc
Watchpoint 4: -location count
Old value = 3
New value = 2
main () at t.c:16
16\t    at->value *= 10, count++;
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

test("a runaway recursion is named where it stops, and its calls can be looked at", async () => {
  const source = "int down(int n) { return 1 + down(n + 1); }\nint main(void) { return down(0); }\n";
  const { output } = await debug(source, "c\nup\np n > 2000", { maxMemory: 2 ** 21 });
  expect(output).toMatch(/cannot go on: runaway recursion: `down` calls itself[\s\S]*\$1 = 1/);
  expect(output).not.toContain("--max-memory");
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
  ["print/k 1", "the formats are"],
  ["print $1", "nothing has been printed"],
  ["print $pc", "no registers"],
  ["print 1@2", "no object that has an address"],
  ["print total@2", "bytes 0 to 7 of `total`, which has 4"],
  ["print total@0", "positive integer"],
  ["print (total@1)[0]", "outermost operator"],
  ["ptype nothing", "`nothing`"],
  ["x 4096", "a pointer is needed"],
  ["x (int *)0", "points to no object"],
  ["x/i main", "no machine instructions"],
  ["x/2k &total", "a count, a format"],
  ["watch -l total + 1", "no object that has an address"],
  ["condition 3 total", "no breakpoint 3"],
  ["run < input", "--stdin FILE"],
  ["set var total = 1", "lacks gdb's `set`"],
  ["disas", "lacks gdb's `disassemble`"],
  ["igno 1 2", "lacks gdb's `ignore`: `condition"],
  ["i r", "lacks gdb's `info registers`"],
  ["t apply all bt", "lacks gdb's `thread apply`"],
  ["!ls", "lacks gdb's `shell`"],
  ["print \x1b[2J", "error:"],
  ["list 99", "only 11 lines"],
  ["info", "takes one of"],
])("%j is refused, and the script goes on", async (command, message) => {
  const { output, status } = await debug(SUM, `${command}\nprint 6 * 7`);
  expect(output).toContain(message);
  expect(output).toContain("$1 = 42");
  expect([status, output.includes("\x1b")]).toEqual([2, false]);
});

test("`info program` counts the rules that a leap has passed over", async () => {
  const source = "int main(void) {\n  for (int i = 0; i < 2000; i++);\n  return 0;\n}";
  const script = "break 3\ncontinue\ninfo program\nreverse-step\ninfo program\n";
  const { output } = await debug(source, script);
  expect(output).toMatch(/After \d+,\d{3} rules/);
  expect(output).toBe((await debug(source, script, { without: ["leaps"] })).output);
});
