/** GCC's flags mean the same on every route: the command line, a compilation database and `cexplore-cc`. */
import { describe, expect, test, vi } from "vitest";
import { describeOutcome, explore, preprocessOnly } from "../../interpreter/index.js";
import { withDatabase } from "../compiler/database.js";
import { Host } from "../host/host.js";
import { programOf } from "../program.js";
import { parseFlags } from "./settings.js";

function hostWith(files) {
  const known = new Map(Object.entries(files).map(([name, text]) => [name, Buffer.from(`${text}\n`)]));
  return new Host(() => {}, false, { files: known, stdin: [], written: 0 });
}

const typed = (line, files) => programOf(parseFlags(line.split(" ").filter(Boolean)), hostWith(files), () => null);

let databases = 0;
function listed(commands, files, line = Object.keys(commands).join(" ")) {
  const entries = Object.entries(commands).map(([file, flags]) => ({
    directory: ".",
    file,
    command: `cc ${flags} -c`,
  }));
  const path = `database-${databases++}.json`;
  return withDatabase(typed(line, files), path, hostWith({ ...files, [path]: JSON.stringify(entries) }));
}

async function result(program) {
  const { outcomes, verdict } = await explore(program);
  return outcomes.map(describeOutcome).join() || verdict;
}

const returning = (value, before = "") => `${before}\nint main(void) { return ${value}; }`;
const OVERFLOWS = returning("most + 1 < 0", "int most = __INT_MAX__;");
const CHAR = returning("((char)200 > 0) + (CHAR_MIN == 0) + ('\\xff' > 0)", "#include <limits.h>");
const ENUMS = returning("sizeof(enum a) * 10 + sizeof(enum b)", "enum a { A = 255 }; enum b { B = -129 };");

describe.each([
  ["the command line", (flags, files) => typed(`a.c ${flags}`, files)],
  ["a database", (flags, files) => listed({ "a.c": flags }, files)],
])("on %s", (_, programWith) => {
  test.each([
    ["-fwrapv", OVERFLOWS, "exit 1"],
    ["-fno-strict-overflow", OVERFLOWS, "exit 1"],
    ["-fwrapv -fno-wrapv", OVERFLOWS, "undefined signed-overflow"],
    ["-fno-strict-aliasing", returning("*(int *)&f", "float f;"), "exit 0"],
    ["-fno-strict-aliasing -fstrict-aliasing", returning("*(int *)&f", "float f;"), "undefined strict-aliasing"],
    ["-funsigned-char", CHAR, "exit 3"],
    ["-funsigned-char -fsigned-char", CHAR, "exit 0"],
    ["--target=aarch64-unknown-linux-gnu", CHAR, "exit 3"],
    ["--target aarch64 -fno-unsigned-char", CHAR, "exit 0"],
    ["-fshort-enums", ENUMS, "exit 12"],
    ["-fshort-enums -fno-short-enums", ENUMS, "exit 44"],
    ["-m32", returning("sizeof(long)"), "exit 4"],
    ["-m32 -m64", returning("sizeof(long)"), "exit 8"],
    ["-ffreestanding", returning("__STDC_HOSTED__"), "exit 0"],
    ["-fgnu89-inline", returning("__GNUC_GNU_INLINE__"), "exit 1"],
    ["--std=c99", returning("__STDC_VERSION__ % 100 + __STRICT_ANSI__"), "exit 2"],
    ["--include=p.h", returning("P + p"), "exit 7"],
    ["-imacros p.h", returning("P + p", "int p = 1;"), "exit 4"],
    ["-Wp,-DA=1,-MD,a.d -Xpreprocessor -DB=2 --define-macro=C=4", returning("A + B + C"), "exit 7"],
    ["-Xclang -include-pch -Xclang p.pch -Xclang -include -Xclang p.h", returning("P"), "exit 3"],
  ])("%s", async (flags, source, expected) => {
    expect(await result(programWith(flags, { "a.c": source, "p.h": "#define P 3\nint p = 4;" }))).toBe(expected);
  });

  test("harmless flags leave the witness as it is, and others change it", async () => {
    const witness = async (flags) => (await explore(programWith(flags, { "a.c": returning(0) }))).outcomes[0].witness;
    const harmless = `-fsigned-char -fexceptions -ffile-prefix-map=a=b -fcf-protection -fno-math-errno -ffp-contract=off
      -msse2 -mavx512f --coverage --param ssp-buffer-size=4 -z now -gsplit-dwarf -MMD -MF a.d -fno-common`;
    const program = programWith(harmless.replace(/\s+/g, " "), { "a.c": "" });
    expect([program.sources.length, program.warnings ?? []]).toEqual([1, []]);
    expect(await witness(harmless.replace(/\s+/g, " "))).toBe(await witness(""));
    for (const flag of ["-fshort-enums", "-funsigned-char"]) expect(await witness(flag)).not.toBe(await witness(""));
  });

  test("a flag whose meaning we lack is refused", () => {
    expect(() => programWith("-fpack-struct", { "a.c": "" })).toThrow("unsupported option `-fpack-struct`");
  });
});

test("-fcommon joins definitions, unless two have initializers", async () => {
  const files = { "a.c": returning("n", "int n;"), "b.c": "int n = 5;", "c.c": "int n = 0;" };
  const lines = ["a.c b.c", "a.c b.c -fcommon", "a.c b.c c.c -fcommon"];
  expect(await Promise.all(lines.map((line) => result(typed(line, files))))).toEqual(["invalid", "exit 5", "invalid"]);
});

describe("a database", () => {
  const files = { "a.c": returning(0), "b.c": "int b;" };
  test.each([
    [{ "a.c": "" }, "does not list `b.c`"],
    [{ "a.c": "-fnew-in-gcc-30", "b.c": "" }, "`-fnew-in-gcc-30` in the compilation database is ignored"],
    [{ "a.c": "--target=arm-none-eabi", "b.c": "" }, "`--target=arm-none-eabi` in the compilation database"],
    [{ "a.c": "-fwrapv", "b.c": "" }, "although `b.c` was compiled without that"],
  ])("%j draws a warning", async (commands, message) => {
    expect((await explore(listed(commands, files, "a.c b.c"))).diagnostics).toMatchObject([
      { severity: "warning", message: expect.stringContaining(message) },
    ]);
  });

  test("must agree on the machine, unless the command line decides", () => {
    const commands = { "a.c": "-funsigned-char", "b.c": "" };
    expect(() => listed(commands, files)).toThrow("`b.c` was compiled for the target x86_64 with a signed `char`");
    expect(listed(commands, files, "a.c b.c -fsigned-char").unsignedChar).toBe(false);
  });

  test("hands the program no file", () => {
    expect(listed({ "a.c": "--file b.c" }, files).files).toEqual({});
  });
});

describe("the search for headers", () => {
  const folders = ["quote", "user", "variable", "system", "after", "/usr/include"];
  const files = Object.fromEntries(
    folders.flatMap((folder) => [
      [`${folder}/x.h`, `"${folder}"\n#if __has_include_next(<x.h>)\n#include_next "x.h"\n#endif`],
      [`${folder}/iso646.h`, `#define and "${folder}"`],
    ]),
  );
  const text = (flags, source) =>
    preprocessOnly(typed(`a.c ${flags}`, { ...files, "a.c": source }), "unmarked")
      .text.replaceAll('"', "")
      .split(/\s+/)
      .join(" ")
      .trim();

  test("goes in GCC's order, through each folder once", () => {
    vi.stubEnv("CPATH", "variable");
    const flags = "-idirafter after -I/usr/include/ -Isystem -isystem system -Iuser -I./user -iquote quote";
    expect(text(flags, '#include "x.h"')).toBe("quote user variable system /usr/include after");
    expect(text(flags, "#include <x.h>")).toBe("user variable system /usr/include after");
    vi.unstubAllEnvs();
  });

  test.each([
    ["-iquote quote -idirafter after -I/usr/include -isystem /usr/include", "&&"],
    ["-isystem system", "system"],
  ])("with %s, <iso646.h> gives %s", (flags, expected) => {
    expect(text(flags, "#include <iso646.h>\nand")).toBe(expected);
  });
});

test("-dM prints the macros in force at the end", () => {
  const source = "#define F(a, ...) a  ## __VA_ARGS__\n#define G(rest...)\n#define H 1\n#undef H\nint x;";
  const { text } = preprocessOnly(typed("a.c -DN=2", { "a.c": source }), "macros");
  expect(text).toContain("#define __GNUC__ 12\n");
  expect(text).not.toContain("__LINE__");
  expect(text.split("\n").slice(-4)).toEqual([
    "#define N 2",
    "#define F(a,...) a ## __VA_ARGS__",
    "#define G(rest...) ",
    "",
  ]);
});
