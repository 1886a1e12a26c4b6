/** `cexplore check` and `cexplore merge`, as users start them. */
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { describe, expect, test, vi } from "vitest";
import { isInstalled, sandbox } from "../../scripts/sandbox.js";
import { PLAIN } from "../text/palette.js";
import { findFiles } from "./discovery.js";
import { SuiteMonitor } from "./progress.js";

vi.setConfig({ testTimeout: 120_000 });

const GOOD = "int main(void) { return 0; }\n";
const ENDLESS = "int main(void) { unsigned long long n = 1; while (n) n++; }\n";

const box = sandbox({
  "src/get.c": "int get(int *p) {\n  return *p;\n}\n",
  "tests/good.c": GOOD,
  "tests/null.c": "int get(int *);\nint main(void) { return get(0); }\n",
  "tests/deep/again.c": "int get(int *);\nint main(void) { return 1 + get(0); }\n",
  "tests/flags.c": "// flags: -DN=3 -- a b\n// expect: exit 6\nint main(int argc, char **argv) { return argc + N; }\n",
  "tests/unmet.c": `// expect: exit 1\n${GOOD}`,
  "tests/broken.c": "int main(void) { return 1 +; }\n",
  "tests/notes.txt": "not C",
});
const json = (line) => JSON.parse(box.sh(`cexplore ${line} --format json`).stdout);
const statuses = ({ tests }) => Object.fromEntries(tests.map(({ name, status }) => [name, status]));
const SUITE = "check tests --with src -j1";

describe("check", () => {
  test("the summary groups by kind and place, and its replay line works", () => {
    const { stdout, stderr, status } = box.sh(`cexplore ${SUITE}`);
    expect(status).toBe(1);
    expect(stderr).toContain("[1/6] invalid    tests/broken.c\n");
    expect(stdout).toMatch(/null-dereference .*, 1 place\n.*\n +--> src\/get.c:2:10 in get\n/);
    expect(stdout).toContain("reached by: tests/deep/again.c, tests/null.c\n");
    expect(stdout).toContain("tests/unmet.c: missing `exit 1`; unexpected `exit 0`");
    expect(stdout).toMatch(/6 tests: 2 passed, 2 undefined, 1 failed, 1 invalid\n$/);
    expect(box.sh(`cexplore run ${/replay: cexplore \w+ (.*)/.exec(stdout)[1]}`).status).toBe(125);
  });

  test("files, globs and exclusions give each test once, under one name", () => {
    const suite = json(`check ./tests/good.c "$PWD/tests/good.c" 'tests/**/[abf]*' --exclude tests/deep -j1`);
    expect(statuses(suite)).toEqual({
      "tests/broken.c": "invalid",
      "tests/flags.c": "passed",
      "tests/good.c": "passed",
    });
    expect(suite.status).toBe("invalid");
  });

  test("a link to a folder does not double its tests", () => {
    box.write({ "linked/a.c": GOOD });
    box.sh("ln -s . linked/again");
    expect(findFiles([`${box.folder}/linked`])).toEqual([`${box.folder}/linked/a.c`]);
  });

  test("shards merge into the report of the whole", () => {
    for (const index of [1, 2]) box.sh(`cexplore ${SUITE} --shard ${index}/2 --format json --output out/${index}.json`);
    expect(readdirSync(`${box.folder}/out`)).toEqual(["1.json", "2.json"]);
    const untimed = (line) => box.sh(`cexplore ${line} --format json`).stdout.replace(/"milliseconds": \d+/g, "");
    expect(untimed("merge out/2.json out/1.json")).toBe(untimed(SUITE));
    expect(box.sh("cexplore merge out/1.json")).toMatchObject({
      status: 2,
      stderr: "cexplore: shard 2/2 is missing\n",
    });
    box.write({ "damaged.json": box.read("out/1.json").replace('"outcomes"', '"x"') });
    expect(box.sh("cexplore merge damaged.json").stderr).toContain("is damaged, at /tests/0");
  });

  test("a baseline hides what it lists", () => {
    const line = "cexplore check tests/null.c --with src --baseline known.json --quiet";
    expect(box.sh(`${line} --update-baseline`).status).toBe(0);
    expect(box.sh(line)).toMatchObject({
      status: 0,
      stdout: "1 test: 1 passed; 1 known finding not shown\n",
      stderr: "",
    });
    box.write({ "known.json": box.read("known.json").replace('"schema": 1', '"schema": 2') });
    expect(box.sh(line).stderr).toContain("has format version 2, but this cexplore reads version 1");
  });

  test("each file gets its own flags from a compilation database", () => {
    const directory = `${box.folder}/db/build`;
    box.write({
      "db/h/two.h": "#define TWO 2\n",
      "db/main.c": "// expect: exit 6\nint f(void);\nint main(void) { return N + sizeof S + f(); }\n",
      "db/f.c": '#include "two.h"\nf() { return N * TWO; }\n',
      "db/build/compile_commands.json": JSON.stringify([
        { directory, file: "../main.c", command: 'cc -DN=0 -D "S=\\"a b\\"" -mavx2 -o main.o -c ../main.c' },
        { directory, file: "../f.c", arguments: ["cc", "-isystem", "../h", "-DN=1", "-std=gnu89", "-c", "../f.c"] },
      ]),
    });
    expect(statuses(json("check db --with db/f.c --compile-commands db/build"))).toEqual({ "db/main.c": "passed" });
  });

  test.each([
    ["check nowhere", "cannot read `nowhere`"],
    ["check 'tests/*.cpp'", "there is no C file in"],
    ["check tests --shard 3/2", "--shard takes I/N"],
    ["check tests -std=c++11", "is no standard"],
    ["check tests --output tests/good.c", "must not take the place of a C file"],
    ["check tests --baseline tests/notes.txt --update-baseline", "is not a baseline"],
    ["check tests --baseline b --update-baseline --shard 1/2", "cexplore merge"],
    ["check tests --compile-commands tests/notes.txt", "is not a compilation database"],
    ["check tests --basline b", "did you mean `--baseline`?"],
  ])("%s is refused before any test runs", (line, message) => {
    const { status, stderr } = box.sh(`cexplore ${line}`);
    expect([status, stderr.split("\n").length]).toEqual([2, 2]);
    expect(stderr).toContain(message);
  });
});

describe("one test never costs the others their results", () => {
  test("when it needs a deep stack, has faulty flags, hangs, crashes or runs out of memory", () => {
    // Loaded into each worker, it does to the process what the name of the test says.
    const saboteur = `if (process.send) process.on("message", ({ params }) => {
      const name = params?.[0].name ?? "";
      if (name.endsWith("crash.c")) process.exit(9);
      if (name.endsWith("hang.c")) process.nextTick(() => { for (;;) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0); });
      if (name.endsWith("memory.c")) for (const kept = []; ; ) kept.push(new Array(1e6).fill(0.5));
    });`;
    box.write({
      "saboteur.cjs": saboteur,
      "hard/crash.c": GOOD,
      "hard/deep.c": `int main(void) { return ${"(".repeat(1990)}0${"+0)".repeat(1990)}; }`,
      "hard/flags.c": `// flags: -E\n${GOOD}`,
      "hard/hang.c": `// flags: --timeout 100ms\n${GOOD}`,
      "hard/memory.c": GOOD,
      "hard/sound.c": GOOD,
    });
    const node = "ulimit -c 0; NODE_OPTIONS='--require ./saboteur.cjs --max-old-space-size=64'";
    const { stdout, status } = box.sh(`${node} cexplore check hard -j1 --format json`);
    expect(JSON.parse(stdout).tests.map(({ status, findings }) => [status, findings[0]?.message])).toEqual([
      ["fault", "the worker ended with status 9"],
      ["passed", undefined],
      ["invalid", expect.stringContaining("-E")],
      ["incomplete", "the time limit of 0.1 s ran out; raise --timeout"],
      ["incomplete", "the worker ran out of memory; raise --max-memory"],
      ["passed", undefined],
    ]);
    expect(status).toBe(70);
  });

  test("at Ctrl-C", async () => {
    box.write({ "slow/a.c": GOOD, "slow/b.c": `// expect: incomplete\n${ENDLESS}`, "slow/c.c": GOOD });
    const child = box.start("cexplore check slow -j1 --format json --output slow.json");
    await once(child.stderr, "data");
    child.kill("SIGINT");
    expect((await once(child, "exit"))[0]).toBe(3);
    expect(Object.values(statuses(JSON.parse(box.read("slow.json"))))).toEqual(["passed", "incomplete", "incomplete"]);
  });
});

test("a terminal gets a bar, with the tests that did not pass above it", () => {
  let screen = "";
  const monitor = new SuiteMonitor({
    isScreen: () => true,
    columns: () => 80,
    palette: () => PLAIN,
    write: (_, text) => (screen += text),
  });
  monitor.progress({ done: 1, total: 3, result: { name: "a\x1b.c", status: "failed" } });
  monitor.end();
  expect(screen).toBe(
    `\r\x1b[Kfailed     a\\x1b.c\n[${"=".repeat(10).padEnd(30)}] 1/3, 1 not passed (Ctrl-C stops)\r\x1b[K`,
  );
});

test.skipIf(!isInstalled("bash"))("completion offers commands, options, values and ids", () => {
  const lines = ["che", "check --sh", "a.c --format = s", "run --format ''", "explain use-after-f", "check --with ''"];
  const calls = lines.map(
    (line) =>
      `COMP_WORDS=(cexplore ${line}); COMP_CWORD=$((\${#COMP_WORDS[@]} - 1)); _cexplore; echo "\${COMPREPLY[*]}"`,
  );
  box.write({ "complete.sh": `source <(cexplore completion bash)\n${calls.join("\n")}` });
  expect(box.sh("bash complete.sh").stdout).toBe("check\n--shard\nsarif\ntext json\nuse-after-free\n\n");
});
