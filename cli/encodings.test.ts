/** Files as Windows saves them. */
import { expect, test } from "vitest";
import { sandbox } from "../scripts/sandbox.js";
import { baselineOf, check, explore } from "./library.js";

const utf16 = (text) => Buffer.from(text, "utf16le");
const ENCODINGS = {
  "UTF-8": (text) => Buffer.from(`\ufeff${text}`),
  "UTF-16": (text) => utf16(`\ufeff${text}`),
  "big-endian UTF-16": (text) => utf16(`\ufeff${text}`).swap16(),
  "unmarked UTF-16": utf16,
};

const FAULTY = "int zero;\nint main(void) { return 1 / zero; } // é\n";
const box = sandbox({ "faulty.c": FAULTY, "size.c": "int main(void) { return N + sizeof(long); }\n" });

test.each(["UTF-8", "UTF-16"])("every file that a command reads loads from %s with a mark", async (encoding) => {
  const suite = await check({ tests: [{ name: "faulty.c", content: FAULTY }] });
  const files = {
    "report.json": JSON.stringify(suite),
    "known.json": JSON.stringify(baselineOf(suite.tests)),
    "target.json": '{ "base": "i386" }',
    "database.json": JSON.stringify([{ directory: box.folder, file: "size.c", command: "cc @flags -c size.c" }]),
    flags: "-DN=10\r\n",
    script: "print 6 * 7\r\nquit\r\n",
  };
  box.write(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, ENCODINGS[encoding](text)])));
  expect(box.sh("cexplore merge report.json --baseline known.json")).toMatchObject({ status: 0, stderr: "" });
  expect(box.sh("cexplore merge report.json --baseline known.json --update-baseline").stderr).toContain("1 finding");
  expect(box.sh("cexplore run size.c --target target.json --compile-commands database.json").status).toBe(14);
  expect(box.sh("cexplore debug faulty.c < script").stdout).toContain("$1 = 42");
});

const reading = (call) => [
  { name: "a.c", content: `#include <stdio.h>\n#include <unistd.h>\nchar c;\nint main(void) { ${call}; }\n` },
];

test.each(Object.keys(ENCODINGS))("standard input in %s gets a note where it is read", async (encoding) => {
  const stdin = ENCODINGS[encoding]("12\r\n");
  for (const call of ["return getchar()", "read(0, &c, 1); return c & 255"]) {
    const { diagnostics, outcomes } = await explore({ sources: reading(call), stdin });
    expect(diagnostics).toMatchObject([{ kind: "input-encoding", location: { line: 4 } }]);
    expect([diagnostics[0].message.includes(encoding.split(" ").at(-1)), outcomes[0].status]).toEqual([true, stdin[0]]);
  }
});

test("input that is plain, binary or never read gets none", async () => {
  for (const stdin of ["12\n", "é\n", Uint8Array.of(65, 0, 0, 0, 66, 0, 0, 0), Uint8Array.of(1, 0, 2, 0, 10, 0)])
    expect((await explore({ sources: reading("getchar()"), stdin })).diagnostics).toEqual([]);
  expect((await explore({ sources: reading(""), stdin: utf16("\ufeff1") })).diagnostics).toEqual([]);
});
