import { createColors } from "picocolors";
import { describe, expect, test } from "vitest";
import { shellQuoted } from "./escape.js";
import { exampleFrom } from "./explanation.js";
import { renderReport, renderRun } from "./report.js";

const at = (line, column, length = 1, file = "a.c") => ({
  file,
  line,
  column,
  endLine: line,
  endColumn: column + length,
});
const exit = (fields = {}) => ({ kind: "exit", status: 0, stdout: "", stderr: "", witness: "0", notes: [], ...fields });
const fault = (location, fields = {}) => ({
  ...exit({ kind: "undefined", id: "null-dereference", clause: "6.5.3.2p4", message: "it is null", witness: "1a" }),
  location,
  stack: [{ function: "main", location }],
  ...fields,
});
const report = (outcomes, fields = {}) => ({
  schema: 1,
  verdict: outcomes.some((outcome) => outcome.kind === "undefined") ? "undefined" : "defined",
  complete: true,
  limit: null,
  outcomes,
  properties: [],
  diagnostics: [],
  allowancesUsed: [],
  assumesLayout: false,
  stats: { states: 7000, steps: 1, milliseconds: 12.3 },
  ...fields,
});
const render = (given, sources = {}, presentation = {}) =>
  renderReport(given, { files: ["a.c"], sourceOf: (file) => sources[file], ...presentation });

/** The rows of the excerpt for a fault, without their margin. */
function excerpt(source, location, fields) {
  const lines = render(report([fault(location, fields)]), { "a.c": source }).split("\n");
  return lines.flatMap((line) => /^ +\d* \| (.*)$/.exec(line)?.[1] ?? []);
}

test("a whole report", () => {
  const source = "static int detach(void) { cursor = 0; return 0; }\n\n  return *cursor + detach();\n";
  const notes = [
    { message: "happens when this call runs first", location: at(3, 20, 8) },
    { message: "and stores to `cursor` here", location: at(1, 27, 10) },
  ];
  const given = report([exit({ status: 4, stdout: "hi\n" }), fault(at(3, 10, 7), { notes })]);
  expect(render(given, { "a.c": source }, { figures: true })).toBe(`a.c has 2 behaviours; 1 is undefined

1. exit 4
   stdout: "hi\\n"
   replay: cexplore debug a.c --witness 0

2. undefined behaviour: null-dereference (C17 6.5.3.2p4)
   it is null
    --> a.c:3:10 in main
     |
   3 |   return *cursor + detach();
     |          ^^^^^^^   -------- happens when this call runs first
     |
   1 | static int detach(void) { cursor = 0; return 0; }
     |                           ---------- and stores to \`cursor\` here
   replay: cexplore debug a.c --witness 1a

for the rule and how to fix it: cexplore explain null-dereference
search complete: 7,000 states, 12 ms
`);
  expect(render(given)).toMatch(/search complete\n$/);
});

describe("carets", () => {
  test.each([
    ["tabs", "\ta\t*p;", 4, 8],
    ["wide characters", '"日本語" *p;', 7, 9],
    ["an emoji", '"😀" *p;', 5, 5],
    ["combining marks", '"e\u0301\u20d7" *p;', 7, 4],
    ["an escaped control", '"\x1b" *p;', 5, 7],
  ])("stand right after %s", (_, source, column, cell) => {
    expect(excerpt(source, at(1, column, 2))[1]).toBe(`${" ".repeat(cell)}^^`);
  });

  test("a long line is shown through a window for each place", () => {
    const source = `${"a".repeat(5000)}*p${"b".repeat(5000)}q`;
    const rows = excerpt(source, at(1, 5001, 2), { notes: [{ message: "there", location: at(1, 10003) }] });
    expect(Math.max(...rows.map((row) => row.length))).toBeLessThan(130);
    expect(rows[1].indexOf("^^")).toBe(rows[0].indexOf("*p"));
    expect(rows[3].indexOf("- there")).toBe(rows[2].indexOf("q"));
  });

  test("a span of two lines, an empty span, and labels that overlap", () => {
    expect(excerpt("x = a /\r\n    b;", { ...at(1, 5), endLine: 2, endColumn: 6 })).toEqual([
      "x = a /",
      "    ^^^",
      "    b;",
      "    ^",
    ]);
    expect(excerpt("ab", at(1, 3, 0))).toEqual(["ab", "  ^"]);
    const notes = [
      { message: "all", location: at(1, 1, 5) },
      { message: "left", location: at(1, 1) },
    ];
    expect(excerpt("a + b", at(1, 1, 5), { notes })).toEqual(["a + b", "^^^^^ all", "- left"]);
  });

  test("notes keep their order when they come back to a line", () => {
    const notes = [
      { message: "first", location: at(2, 1) },
      { message: "then", location: at(1, 1) },
    ];
    expect(excerpt("a\nb", at(1, 1), { notes })).toEqual(["a", "^", "b", "- first", "a", "- then"]);
  });

  test("a line that `#line` may have renumbered is not shown", () => {
    const source = "first\n#line 3\nthird\nfourth";
    expect([excerpt(source, at(1, 1)), excerpt(source, at(3, 1))]).toEqual([["first", "^"], []]);
  });

  test("a place whose text is not at hand keeps its position and message", () => {
    const notes = [{ message: "freed here", location: at(9, 2, 1, "gen.y") }];
    const text = render(report([fault(at(1, 50), { notes })]), { "a.c": "short" });
    expect(text).toContain("--> a.c:1:50 in main\n     = gen.y:9:2: freed here\n");
  });
});

test("a macro from another file is shown where it is defined", () => {
  const location = { ...at(1, 1, 6), expansion: { macro: "GET", location: at(1, 16, 2, "m.h") } };
  const text = render(report([fault(location)]), { "a.c": "GET(p)", "m.h": "#define GET(x) *x" });
  expect(text).toContain(
    "::: m.h:1:16\n     |\n   1 | #define GET(x) *x\n     |                -- expanded from the macro `GET`",
  );
});

test("a stack folds repeated calls and counts the omitted ones", () => {
  const call = (name, line) => ({ function: name, location: at(line, 1) });
  const stack = [call("f", 1), call("f", 2), call("f", 2), call("f", 2), call("f", 2), call("main", 3)];
  expect(render(report([fault(at(1, 1), { stack, omittedCalls: 900 })]))).toContain(
    `   stack: f    at a.c:1:1
          f    at a.c:2:1 (2 times)
          ... 900 more calls
          f    at a.c:2:1 (2 times)
          main at a.c:3:1\n`,
  );
});

test("no control character reaches the terminal, wherever it comes from", () => {
  const noisy = "\x1b[2J\x07\r\x9b\u202e";
  const location = { ...at(1, 1, 1, noisy), expansion: { macro: noisy, location: at(1, 1, 1, noisy) } };
  const notes = [{ message: noisy, location }];
  const stack = [location, location].map(() => ({ function: noisy, location }));
  const given = report([fault(location, { message: noisy, notes, stack, stdout: noisy, stderr: `a\n${noisy}\n` })], {
    complete: false,
    limit: noisy,
    diagnostics: [{ severity: "warning", message: noisy, location }],
  });
  const text = render(given, { [noisy]: noisy }, { files: [noisy] });
  expect(text).toMatch(/^[ -~\n]+$/);
  expect(text).toContain('stdout: "\\x1b[2J\\x07\\r\\u009b\\u202e"');
  expect(shellQuoted("a\n'\x9b")).toBe("$'a\\x0a\\'\\xc2\\x9b'");
});

test("colour changes nothing but the colour", () => {
  const given = report([exit({ stdout: "a\nb" }), fault(at(1, 1))], { assumesLayout: true });
  const coloured = render(given, { "a.c": "*p" }, { palette: createColors(true) });
  expect(coloured).toContain("\x1b[31m^");
  expect(coloured.replaceAll("\x1b", "~").replace(/~\[\d+m/g, "")).toBe(render(given, { "a.c": "*p" }));
});

describe("output", () => {
  const numbers = Array.from({ length: 1000 }, (_, index) => `line ${index}\n`).join("");

  test("bytes that are not UTF-8 are shown as they are", () => {
    const stdoutBase64 = Buffer.from([0xc3, 0xa9, 0xff, 0xed, 0xa0, 0x80]).toString("base64");
    expect(render(report([exit({ stdout: "?", stdoutBase64 })]))).toContain('"é\\xff\\xed\\xa0\\x80"');
  });

  test("that of the only outcome is whole", () => {
    expect(render(report([exit({ stdout: numbers })])).match(/> line/g)).toHaveLength(1000);
  });

  test("a report of very many lines is hardly longer than they are, and still safe", () => {
    const stdout = `${"😀\n".repeat(50_000)}\x1b`;
    const text = render(report([exit({ stdout })]));
    expect(text).toContain(`\n${stdout.slice(0, -1)}\\x1b\n`);
    expect(text.length).toBeLessThan(stdout.length + 200);
  });

  test("that of several is shortened around their difference", () => {
    const other = numbers.replace("line 500", `line 500${"x".repeat(999)}`);
    const text = render(report([exit({ stdout: numbers }), exit({ stdout: other })]));
    expect(text).toContain("     : 497 lines not shown\n     > line 500\n     : 494 lines not shown\n");
    expect(text).toMatch(/> line 500x+\.\.\.\n/);
    expect(text.length).toBeLessThan(1000);
  });

  test("many exits take a line each", () => {
    const notes = [{ message: "this runs first", location: at(1, 1, 3) }];
    const exits = Array.from({ length: 40 }, (_, index) => exit({ stdout: `${index}`, witness: `w${index}`, notes }));
    const text = render(report(exits), { "a.c": "f() + g()" });
    expect(text).toContain('\n 8. exit 0  stdout: "7"  witness: w7\n');
    expect(text.match(/exit 0/g)).toHaveLength(40);
    expect(text.match(/f\(\) \+ g\(\)/g)).toHaveLength(1);
  });
});

test("a search that was cut short never reads as defined", () => {
  const cut = { verdict: "incomplete", complete: false, limit: "out of steps", limitLocation: at(1, 1) };
  for (const outcomes of [[], [exit()]]) {
    const text = render(report(outcomes, cut), { "a.c": "for (;;);" });
    expect(text).toContain("search incomplete: out of steps\n --> a.c:1:1\n");
    expect(text).not.toMatch(/\bdefined|\bcomplete/);
  }
});

test("allowances and the layout assumption are stated", () => {
  const allowancesUsed = [{ id: "signed-overflow", location: at(1, 1) }];
  const text = render(report([exit()], { allowancesUsed, assumesLayout: true }));
  expect(text).toContain("relies on --allow signed-overflow");
  expect(text).toContain("one layout of memory");
});

test("an invalid program has its first errors and their number", () => {
  const error = { severity: "error", message: "no `x`", clause: "6.5.1p2", location: at(1, 1) };
  const text = render(report([], { verdict: "invalid", diagnostics: Array(25).fill(error) }), { "a.c": "x" });
  expect(text.split("error: no `x` (C17 6.5.1p2)\n --> a.c:1:1\n  |\n1 | x\n  | ^\n")).toHaveLength(21);
  expect(text).toMatch(/and 5 more errors.*\n\na\.c is not a valid program: 25 errors\n$/);
});

test("run says nothing of an exit", () => {
  const presentation = { files: ["a.c"], sourceOf: () => undefined };
  expect(renderRun(report([exit({ status: 3 })]), presentation)).toBe("");
  expect(renderRun(report([fault(at(1, 1))]), presentation)).toMatch(/^undefined behaviour: null-dereference/);
});

test("an example loses the comments of the test runner", () => {
  expect(exampleFrom("// flags: -std=c89\n// expect: undefined x\n\nint a; // <- here\n")).toEqual({
    source: "int a; // undefined here\n",
    flags: "-std=c89",
  });
});

describe("outcomes of one cause", () => {
  test("many exits of one status are counted, and a finding after them is still shown", () => {
    const exits = Array.from({ length: 1002 }, (_, index) => exit({ stdout: `${index}` }));
    const text = render(report([...exits, exit({ status: 1 }), fault(at(1, 1))]));
    expect(text).toMatch(/1\. exit 0, with 1,002 different outputs\n( +stdout: .*\n){5} +and 997 more/);
    expect(text).toMatch(/1003\. exit 1.*1004\. undefined behaviour/s);
  });

  test("a deadlock is one entry wherever the others are, and another deadlock is another", () => {
    const thread = (line, fields) => {
      const location = at(line, 1);
      return {
        thread: 1,
        name: "f",
        message: "waits",
        location,
        stack: [{ function: "f", location }],
        locks: [],
        ...fields,
      };
    };
    const holder = (line) => thread(line, { locks: [{ message: "`m`", location: at(1, 1) }] });
    const deadlock = (stdout, ...threads) => fault(at(1, 1), { kind: "deadlock", stdout, threads });
    const text = render(
      report([
        deadlock("a long one", holder(2), holder(3), thread(8, { joins: 1 })),
        deadlock("b", holder(3), holder(2), thread(9)),
        deadlock("c", holder(2), holder(4)),
      ]),
    );
    expect(text.match(/^\d.*|stdout: .*/gm)).toEqual([
      "1. deadlock, with 2 different outputs",
      'stdout: "b"',
      "3. deadlock",
      'stdout: "c"',
    ]);
  });

  test("outputs that are not listed are counted, and a search that is not complete says what it covered", () => {
    const counted = render(report([exit()], { outputs: "3628800", omittedOutcomes: true }));
    expect(counted).toMatch(/^a.c has 3,628,800 different outputs/);
    expect(render(report([exit()], { outputs: "infinite" }))).toContain("infinitely many");
    const covered = ["every schedule with up to 2 pre-emptions"];
    expect(render(report([], { complete: false, limit: "time", covered }))).toContain(`covered: ${covered}\n`);
  });
});

describe("threads", () => {
  const step = (thread, line, action, fields = {}) => ({ thread, action, location: at(line, 1, 3), ...fields });
  const source = { "a.c": "f();\nx++;\n" };

  test("a race shows both accesses, and the locks that each held", () => {
    const state = (thread, message, locks) => ({
      thread,
      name: "work",
      message,
      location: at(2, 1, 3),
      stack: [],
      locks,
    });
    const threads = [state(1, "writes `x`", [{ message: "`m`", location: at(1, 1, 3) }]), state(2, "reads `x`", [])];
    expect(excerpt(source["a.c"], at(2, 1, 3), { threads })).toEqual([
      "x++;",
      "^^^ thread 1 (work) writes `x`",
      "--- thread 2 (work) reads `x`, holding no lock",
      "f();",
      "--- thread 1 holds `m` from here",
    ]);
  });

  test("an exit has a schedule only if it needs weak memory, and only as far as its last stale load", () => {
    const readsFrom = { thread: 0, location: at(1, 1) };
    const schedule = [
      step(0, 1, "stores 1"),
      step(0, 1, "stores 2"),
      step(1, 2, "loads 1", { readsFrom }),
      step(1, 3, "ends"),
    ];
    expect(render(report([exit({ schedule })]))).not.toContain("schedule");
    expect(render(report([exit({ schedule, needsWeakMemory: true })]))).toContain(`exit 0 (needs weak memory)
   schedule:
     thread 0  line 1  stores 1, stores 2
     thread 1  line 2  loads 1  <- stale: it reads the store of thread 0 at line 1

`);
  });

  test("a long schedule keeps its end and its stale loads, and counts the rest", () => {
    const turns = Array.from({ length: 100 }, (_, index) => step(index % 2, 2, "spins"));
    const schedule = [step(1, 1, "loads 0", { readsFrom: null }), ...turns];
    expect(render(report([fault(at(1, 1), { schedule, omittedSteps: 5 })]))).toMatch(
      /\.\.\. 5 steps\n.*initial value\n +\.\.\. 76 steps\n(.*spins\n){24} +replay/,
    );
  });

  test("a property that fails has its prefix and its loop", () => {
    const call = { ...step(0, 1, "this call runs first"), predicate: "runs first" };
    const loop = [call, call];
    const properties = [{ name: "live", result: "fails", witness: "w", prefix: [step(0, 2, "stores 1")], loop }];
    expect(render(report([exit()], { properties }), source)).toContain(`property \`live\` fails
   first:
     line 2  stores 1
   then for ever:
     line 1  \`f()\` runs first (2 times)
   replay: `);
  });
});
