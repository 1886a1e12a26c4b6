/** The built command, as users start it. */
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";

vi.setConfig({ testTimeout: 60_000, hookTimeout: 120_000 });

const folder = mkdtempSync(join(tmpdir(), "cexplore-"));
const built = join(folder, "dist");
const entry = join(built, "cexplore.js");

const FILES = {
  "hello.c": '#include <stdio.h>\nint main(void) { puts("hello"); return 7; }\n',
  "null.c": '#include <stdio.h>\nint main(void) {\n  int *p = 0;\n  printf("before");\n  return *p;\n}\n',
  "abort.c": "#include <assert.h>\nint main(void) { assert(1 > 2); }\n",
  "invalid.c": "int main(void) { return 1 +; }\n",
  "count.c": "int main(void) { unsigned long long n = 1; while (n) n++; }\n",
  "overflow.c": "int main(void) { int n = 2147483647; return n + 1 < 0; }\n",
  "late.c": '#include <stdio.h>\nint main(void) { int n = -1; n <<= 1; puts("on"); for (long i = 1; i; ) i++; }\n',
  "order.c": "int n;\nint set(int v) { n = v; return 0; }\nint main(void) { set(1) + set(2); return n; }\n",
  "cat.c": "#include <stdio.h>\nint main(void) { for (int c; (c = getchar()) != EOF;) putchar(c); }\n",
  "ask.c": '#include <stdio.h>\nint main(void) { puts("name?"); return getchar(); }\n',
  "slurp.c":
    '#include <stdio.h>\nchar all[1 << 20] = "a"; int main(void) { fputs(all, stdout); putchar(98); fwrite(all, 1, fread(all, 1, sizeof all, stdin), stdout); }\n',
  "bomb.c": `#define A0 s++;\n${Array.from({ length: 16 }, (_, n) => `#define A${n + 1} A${n} A${n}\n`).join("")}int main(void) { int s = 0; A16 }`,
  "yes.c": '#include <stdio.h>\nint main(void) { for (long long n = 0;; n++) printf("%lld\\n", n); }\n',
  "large.c": '#include <stdio.h>\nint main(void) { for (int n = 0; n < 3000; n++) printf("%0999d\\n", n); }\n',
  "macro.c": '#include "limit.h"\nint main(void) { return LIMIT + N; }\n',
  "include/limit.h": "#define LIMIT 40\n",
  "data.txt": "from a file",
  "world.c": `#include <stdio.h>
#include <stdlib.h>
int main(int argc, char **argv) {
  char text[20];
  fgets(text, sizeof text, fopen("data.txt", "r"));
  printf("%s|%s|%s|%d", argv[argc - 1], getenv("K"), text, fopen("hello.c", "r") == NULL);
}
`,
};

beforeAll(() => {
  execFileSync(process.execPath, [fileURLToPath(new URL("../build.js", import.meta.url)), built]);
  for (const [name, content] of Object.entries(FILES)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
});

afterAll(() => rmSync(folder, { recursive: true }));

function cexplore(line, input = "", command = entry) {
  const words = line === "" ? [] : line.split(" ");
  return spawnSync(process.execPath, [command, ...words], { cwd: folder, input, encoding: "utf8", maxBuffer: 1 << 26 });
}

const json = (line, input) => JSON.parse(cexplore(`--format json ${line}`, input).stdout);
const start = (line) => spawn(process.execPath, [entry, ...line.split(" ")], { cwd: folder });

async function finish(child) {
  const output = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"]) child[stream].on("data", (chunk) => (output[stream] += chunk));
  const [status] = await once(child, "close");
  return { status, ...output };
}

describe("explore", () => {
  test.each([
    ["hello.c", "defined", 0],
    ["null.c", "undefined", 1],
    ["abort.c", "failed", 1],
    ["invalid.c", "invalid", 2],
    ["count.c --max-steps 10k", "incomplete", 3],
    ["missing.c", "invalid", 2],
    ["include", "invalid", 2],
    ["hello.c --no-such-flag", "invalid", 2],
    ["hello.c --target vax", "invalid", 2],
    ["hello.c --target data.txt", "invalid", 2],
    ["hello.c -std=c++11", "invalid", 2],
    ["hello.c --allow null-dereference", "invalid", 2],
  ])("%s is %s in JSON, with status %i", (line, verdict, status) => {
    const result = cexplore(`${line} --format json`);
    expect([JSON.parse(result.stdout).verdict, result.status, result.stderr]).toEqual([verdict, status, ""]);
  });

  test("the text report has the source, and no colour in a pipe", () => {
    const { stdout, status } = cexplore("null.c");
    expect(status).toBe(1);
    expect(stdout).toContain("   5 |   return *p;\n     |          ^^");
    expect(stdout).not.toContain("\x1b");
  });

  test("each replay line leads to its outcome", () => {
    const replays = [...cexplore("order.c").stdout.matchAll(/replay: cexplore (.*)/g)];
    expect(replays.map(([, line]) => /exited with status (\d)/.exec(cexplore(line).stdout)[1])).toEqual(["1", "2"]);
    expect(replays.map(([, line]) => cexplore(line.replace("debug", "run")).status)).toEqual([1, 2]);
  });

  test("the options reach the program", () => {
    expect(json("-Iinclude -DN=1 -UN -D N=2 macro.c").outcomes[0].status).toBe(42);
    expect(json("world.c --env K=v=w --file data.txt -- a -b").outcomes[0].stdout).toBe("-b|v=w|from a file|1");
    expect(json("overflow.c -fwrapv")).toMatchObject({
      verdict: "defined",
      allowancesUsed: [{ id: "signed-overflow" }],
    });
    expect(json("- --target avr", "int main(void) { return sizeof(int); }").outcomes[0].status).toBe(2);
    expect(cexplore("-E -Iinclude -DN=1 macro.c").stdout).toMatch(/return 40 ?\+ ?1;/);
  });

  test("standard input comes from a redirection or from --stdin", () => {
    expect(json("cat.c", "piped").outcomes[0].stdout).toBe("piped");
    expect(json("cat.c --stdin data.txt", "piped").outcomes[0].stdout).toBe("from a file");
  });

  test("an open standard input that the program never reads holds nothing up", async () => {
    expect((await finish(start("hello.c"))).status).toBe(0);
  });

  test("large output is whole", () => {
    expect(json("large.c").outcomes[0].stdout).toHaveLength(3_000_000);
    expect(cexplore("large.c").stdout.match(/> \d{999}\n/g)).toHaveLength(3000);
  });

  test("a closed pipe leaves the verdict's status", async () => {
    const child = start("large.c");
    child.stdout.destroy();
    expect(await finish(child)).toMatchObject({ status: 0, stderr: "" });
  });
});

describe("run", () => {
  test("it has the program's output and status", () => {
    expect(cexplore("run hello.c")).toMatchObject({ status: 7, stdout: "hello\n", stderr: "" });
    expect(cexplore("run large.c").stdout).toHaveLength(3_000_000);
    expect(["left", "right"].map((order) => cexplore(`run order.c --order ${order}`).status)).toEqual([2, 1]);
  });

  test("what goes wrong is on standard error", () => {
    const stopped = (line, status, text) =>
      expect(cexplore(line)).toMatchObject({ status, stderr: expect.stringContaining(text) });
    expect(cexplore("run null.c").stdout).toBe("before");
    stopped("run null.c", 125, "undefined behaviour: null-dereference");
    stopped("run abort.c", 134, "1 > 2");
    stopped("run invalid.c", 2, "invalid.c:1:");
    stopped("run count.c --max-steps 10k", 3, "--max-steps");
    stopped("run order.c --witness ?!", 2, "witness");
  });

  test("it answers before its input ends", async () => {
    const child = start("run cat.c");
    child.stdin.write("ping\n");
    expect(String(await once(child.stdout, "data"))).toBe("ping\n");
    child.stdin.end("pong\n");
    expect(await finish(child)).toEqual({ status: 0, stdout: "pong\n", stderr: "" });
  });

  test.each(["SIGINT", "SIGTERM"])("%s does not lose the findings that it has gone on from", async (signal) => {
    const child = start("run late.c --keep-going");
    await once(child.stdout, "data");
    child.kill(signal);
    expect(await finish(child)).toMatchObject({ status: 125, stderr: expect.stringContaining("late.c:2") });
  });

  test("a closed pipe ends an endless program", async () => {
    const child = start("run yes.c");
    await once(child.stdout, "data");
    child.stdout.destroy();
    expect(await finish(child)).toMatchObject({ status: 141, stderr: "" });
  });
});

describe("limits hold", () => {
  test.each([
    ["ask.c --timeout 1", /time limit of 1 s ran out/],
    ["- --timeout 100ms", /time limit of 0.1 s ran out/],
    ["bomb.c --timeout 100ms", /ran out during translation/],
  ])("`%s` ends, with its standard input left open", async (line, limit) => {
    expect(await finish(start(line))).toMatchObject({ status: 3, stdout: expect.stringMatching(limit) });
  });

  test("a run that waits for input says where, and then dies of its signal", async () => {
    const child = start("run ask.c");
    await once(child.stdout, "data");
    child.kill("SIGTERM");
    expect((await finish(child)).stderr).toMatch(/waited for standard input \(at ask.c:2\)/);
    expect(child.signalCode).toBe("SIGTERM");
  });

  test("calls that may be broken off lose no input and no output", () => {
    const input = "0123456789".repeat(20_000);
    expect(cexplore("run slurp.c", input)).toMatchObject({ status: 0, stdout: `ab${input}` });
  });

  test("input that comes late is read, and no output is repeated", async () => {
    const child = start("run ask.c");
    const finished = finish(child);
    await once(child.stdout, "data");
    // Long enough, as a rule, for the command to start again in a worker.
    setTimeout(() => child.stdin.end("A"), 900);
    expect(await finished).toEqual({ status: 65, stdout: "name?\n", stderr: "" });
  });
});

test("the shards of a sample are merged into its report, without the sources", () => {
  const untimed = ({ status, stdout }) => [status, stdout.replace(/, [\d.]+ m?s\n$/, "")];
  writeFileSync(join(folder, "gone.c"), FILES["null.c"]);
  const whole = cexplore("gone.c --sample 3");
  for (const index of [1, 2]) cexplore(`gone.c --sample 3 --shard ${index}/2 --format json --output s${index}.json`);
  rmSync(join(folder, "gone.c"));
  expect(untimed(cexplore("merge s2.json s1.json"))).toEqual(untimed(whole));
  expect(whole.stdout).toContain("return *p;");
});

describe("a command that needs more room than Node starts with", () => {
  const nested = (depth) => `int main(void) { int n = 5; return ${"(".repeat(depth)}n${"+0)".repeat(depth)}; }`;

  test("source nested almost to the limit works, even from standard input", () => {
    expect(cexplore("run -", nested(1990))).toMatchObject({ status: 5, stderr: "" });
  });

  test("source nested beyond the limit gets a report", () => {
    const { stdout, stderr, status } = cexplore("-", nested(100_000));
    expect([stderr, status === 2 || status === 3]).toEqual(["", true]);
    expect(stdout).toMatch(/nest/);
  });

  test("a large memory budget changes nothing else", () => {
    expect(cexplore("run cat.c --max-memory 64GB", "in")).toMatchObject({ status: 0, stdout: "in", stderr: "" });
  });
});

describe("usage", () => {
  test.each([
    ["missing.c", "cannot read `missing.c`: no such file"],
    ["hello.c --timout 3", "did you mean `--timeout`?"],
    ["exlpain", "did you mean `explain`?"],
    ["hello", "did you mean `hello.c`?"],
    ["explain use-after-fre", "did you mean `use-after-free`?"],
    ["hello.c --allow signed-overflw", "did you mean `signed-overflow`?"],
    ["hello.c --env K", "NAME=VALUE"],
    ["run", "no C file"],
    ["- --stdin -", "only once"],
    ["\x1b[2J.c", "`\\x1b[2J.c`"],
  ])("%j gets one line", (line, message) => {
    const { status, stdout, stderr } = cexplore(line);
    expect([status, stdout, stderr.split("\n").length]).toEqual([2, "", 2]);
    expect(stderr).toContain(message);
  });

  test("help and version", () => {
    expect(cexplore("--help")).toMatchObject({ status: 0, stdout: expect.stringContaining("Examples:") });
    expect(cexplore("run -h").stdout).toContain("--witness W");
    expect(cexplore("")).toMatchObject({ status: 2, stderr: expect.stringContaining("Usage:") });
    expect(cexplore("--version").stdout).toMatch(/^cexplore \d+\.\d+\.\d+\n$/);
  });

  test("explain lists the ids, and the example of one shows it", () => {
    expect(cexplore("explain").stdout).toMatch(/^signed-overflow +6\.5p5 +can be allowed$/m);
    expect(cexplore("explain signed-overflow").stdout).toMatch(/C17 6\.5p5; Annex J\.2.*Example.*Fix.*--allow/s);
    const { source } = json("explain signed-overflow").example;
    expect(source).not.toContain("expect:");
    expect(json("-", source).outcomes[0].id).toBe("signed-overflow");
  });
});

describe("a changed copy of the build", () => {
  function changed(file, change) {
    const copy = mkdtempSync(join(folder, "copy-"));
    cpSync(built, copy, { recursive: true });
    writeFileSync(join(copy, file), change(readFileSync(join(built, file), "latin1")), "latin1");
    return join(copy, "cexplore.js");
  }

  test("a code cache that V8 rejects is passed over in silence", () => {
    const command = changed("main.cache", (cache) => cache.slice(0, 40));
    expect(cexplore("run hello.c", "", command)).toMatchObject({ status: 7, stderr: "" });
  });

  test("a fault in cexplore is one line and status 70", () => {
    const breaking = (bundle) => `${bundle.replace(/function renderReport\([^)]*\) ?\{/, "$& null.x;")}!`;
    const { status, stderr } = cexplore("hello.c", "", changed("main.js", breaking));
    expect(status).toBe(70);
    expect(stderr).toMatch(/^cexplore: internal error[^\n]*\n$/);
  });
});
