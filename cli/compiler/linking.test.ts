/** Archives, shared libraries, probes and precompiled headers. */
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { describeOutcome, explore } from "../../interpreter/index.js";
import { Host } from "../host/host.js";
import { drive } from "./driver.js";
import { withObjects } from "./objects.js";
import { readVersionScript } from "./version-script.js";

const folder = mkdtempSync(join(tmpdir(), "cexplore-"));
afterAll(() => rmSync(folder, { recursive: true }));

/** In a command, `%` stands for the folder of the test. */
const wordsOf = (line) => line.replaceAll("%", `${folder}/`).split(" ").filter(Boolean);

function write(files) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), `${text}\n`);
  }
}

/** Gives the errors, or nothing when it succeeds. */
function cc(line) {
  const host = new Host(() => {});
  const errors = [];
  host.write = (_, text) => errors.push(text) > 0;
  return drive(wordsOf(line), host) === 0 ? "" : errors.join("");
}

function archive(name, source) {
  expect(cc(`-c %${source} -o %member.o`)).toBe("");
  const object = readFileSync(join(folder, "member.o"), "latin1");
  const header = `${"member.o/".padEnd(48)}${String(object.length).padEnd(10)}\`\n`;
  writeFileSync(join(folder, name), `!<arch>\n${header}${object}`);
}

async function outcomeOf(line) {
  const sources = wordsOf(line).map((name) => ({ name, content: readFileSync(name) }));
  const { outcomes } = await explore(withObjects({ sources }));
  return outcomes.map(describeOutcome).join();
}

async function linked(line) {
  return cc(`-L% ${line} -o %prog`) || outcomeOf("%prog");
}

const PUBLIC = '__attribute__((visibility("default")))';
const helped = (n, before = "") =>
  `${before} int helper(void) { return ${n}; }\n${PUBLIC} int f${n}(void) { return helper(); }`;

write({
  "four.c": "int number(void) { return 4; }",
  "five.c": "int number(void) { return 5; }",
  "number.c": "int number(void);\nint main(void) { return number(); }",
  "setter.c": "extern int n;\n__attribute__((constructor)) static void set(void) { n = 5; }",
  "n.c": "int n;\nint main(void) { return n; }",
  "both.c": "int f1(void), f2(void);\nint main(void) { return 10 * f1() + f2(); }",
  "exports.map": "V1 { global: f[12]; local: *; };",
  "none.list": "{ other; };",
});
archive("libutil.a", "four.c");
archive("setter.a", "setter.c");

test.each([
  ["%number.c -lutil", "exit 4"],
  ["%number.c -Wl,-lutil", "exit 4"],
  ["-u number -lutil %number.c", "exit 4"],
  ["%n.c %setter.a", "exit 0"],
  ["%n.c -Wl,--whole-archive,%setter.a,--no-whole-archive", "exit 5"],
  ["%n.c -Xlinker --whole-archive -Xlinker %setter.a", "exit 5"],
  ["%n.c -Wl,--push-state,--whole-archive,--pop-state %setter.a", "exit 0"],
  ["%n.c -Wl,-soname,absent.so -Wl,-rpath -Wl,@loader_path -z now", "exit 0"],
])("linking %s", async (line, expected) => {
  expect(await linked(line)).toBe(expected);
});

test("a shared library is taken before an archive, and the system's own parts never", async () => {
  write({ "libm.so": "\x7fELF" });
  archive("libn.a", "four.c");
  cc("-shared %five.c -o %libn.so");
  expect(await linked("%number.c -lm -ln")).toBe("exit 5");
  expect(await linked("%number.c -Wl,-Bstatic -ln -Wl,-Bdynamic")).toBe("exit 4");
});

test.each([
  ["", "", "exit 11"],
  ["", '__attribute__((visibility("hidden")))', "exit 12"],
  ["", "#pragma GCC visibility push(hidden)\n", "exit 12"],
  ["", "#pragma GCC visibility push(hidden)\n#pragma GCC visibility pop\n", "exit 11"],
  ["-fvisibility=hidden", "", "exit 12"],
  ["-fvisibility=hidden", PUBLIC, "exit 11"],
  ["-fvisibility=protected", "", "exit 12"],
  ["-Wl,--version-script,%exports.map", "", "exit 12"],
  ["-Wl,--dynamic-list=%none.list", "", "exit 12"],
  ["-Wl,-Bsymbolic-functions", "", "exit 12"],
])("two libraries with a helper of one name, under %j and %j", async (flags, before, expected) => {
  write({ "1.c": helped(1, before), "2.c": helped(2, before) });
  for (const n of [1, 2]) expect(cc(`-shared ${flags} %${n}.c -o %lib${n}.so`)).toBe("");
  expect(await linked("%both.c -l1 -l2")).toBe(expected);
});

test("the program overrides a library's function, unless it hides its own", async () => {
  write({
    "1.c": helped(1),
    "own.c": "int f1(void);\nint helper(void) { return 3; }\nint main(void) { return f1(); }",
  });
  cc("-shared %1.c -o %lib1.so");
  expect(await linked("%own.c -l1")).toBe("exit 3");
  expect(await outcomeOf("%own.c %lib1.so %lib1.so")).toBe("exit 3");
  expect(await linked("-fvisibility=hidden %own.c -l1")).toBe("exit 1");
  expect(await linked("%own.c %1.c")).toContain("defined more than once");
});

test("libraries load breadth first and once, and start before what needs them", async () => {
  const starts = (digit) => `__attribute__((constructor)) static void start(void) { n = 4 * n + ${digit}; }`;
  write({
    "deep.c": `int n;\nint number(void) { return 100; }\n${starts(1)}`,
    "upper.c": `extern int n;\n${starts(2)}`,
    "top.c": `extern int n;\nint number(void);\n${starts(3)}\nint main(void) { return n + number(); }`,
  });
  for (const line of ["%deep.c -o %libdeep.so", "%upper.c -ldeep -o %libupper.so", "%five.c -o %libfive.so"])
    expect(cc(`-shared -L% ${line}`)).toBe("");
  expect(await linked("%top.c -lupper -lfive -ldeep")).toBe(`exit ${0b011011 + 5}`);
  expect(await linked("%top.c -ldeep -lupper -lfive")).toBe(`exit ${0b011011 + 100}`);
});

test("a version script", () => {
  const read = (text) => readVersionScript(Buffer.from(text), "x.map");
  const scopeOf = read(`\ufeff/* a; */ A { global: z*; "q*"; extern "C++" { cpp*; }; extern "C" { c?; };\r
    local: zed; _*; # b;\r
  }; B { b_[!0-9]; } A;`);
  const names = ["zip", "zed", "q*", "qq", "cpp1", "c1", "_x", "a", "b", "b_x", "b_1", "A"];
  expect(names.map((name) => scopeOf(name)?.[0] ?? "-").join("")).toBe("glg--gl--g--");
  for (const text of ["", "{ a;", "{ a; }; }", "{ [z-a]; };"]) expect(() => read(text)).toThrow("not a version script");
});

test("only a probe fails to link with a function that cannot run", () => {
  write({
    "dummy.c": "char socket();\nint main(void) { return socket(); }",
    "real.c": "int socket(int, int, int);\nint main(void) { return socket(0, 0, 0); }",
    "runs.c": "char strdup();\nint main(void) { return strdup(); }",
    "meson-private/tmp/keep": "",
  });
  for (const line of [
    "%dummy.c -o %p",
    ...["conftest", "cmTC_0f", "meson-private/tmp/output.exe"].map((to) => `%real.c -o %${to}`),
  ])
    expect(cc(line), line).toContain("unsupported: `socket`");
  write({ "assembly.c": 'int main(void) { asm("cpuid"); }' });
  expect(cc("-c %assembly.c -o %conftest.o")).toContain("so this probe fails");
  expect(cc("-c %assembly.c -o %assembly.o")).toBe("");
  expect([cc("%real.c -o %p"), cc("%runs.c -o %conftest")]).toEqual(["", ""]);
});

test("a precompiled header serves where the header is not", async () => {
  write({
    "pch/all.h": '#include "six.h"',
    "pch/six.h": "#define SIX 6",
    "six.c": "int main(void) { return SIX; }",
    "out/keep": "",
  });
  expect([cc("%pch/all.h"), cc("-x c-header -c %pch/all.h -o %out/all.h.gch")]).toEqual(["", ""]);
  expect(await linked("-Winvalid-pch -include %pch/all.h %six.c")).toBe("exit 6");
  expect(await linked("-I%out -fpch-preprocess -include all.h -MD -MF %six.d %six.c")).toBe("exit 6");
  expect(readFileSync(join(folder, "six.d"), "utf8")).toContain("out/all.h.gch");
});
