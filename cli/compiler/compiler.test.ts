/** `cexplore-cc`, as a build starts it. Whole Make and CMake projects are in scripts/integration/. */
import { expect, test, vi } from "vitest";
import { sandbox } from "../../scripts/sandbox.js";
import { membersOf } from "./archive.js";
import { jobOf } from "./arguments.js";
import { dependencyRule } from "./dependencies.js";

vi.setConfig({ testTimeout: 120_000 });

const box = sandbox({
  "my h/scale.h": "int scale(int);\n",
  "scale.c": '#include "scale.h"\nint scale(int n) { return n * FACTOR; }\n',
  "unused.c": "int nowhere(void);\nint unused(void) { return nowhere(); }\n",
  "main.c": `#include <stdio.h>
#include <stdlib.h>
int scale(int);
const unsigned short order[] = { 0x4241, 0x4443, 0 };
int main(int argc, char **argv) { printf("%d %c", scale(atoi(argv[1])), getchar()); return FACTOR; }
`,
});

function archive(members, mark = "!<arch>\n") {
  const entry = ([name, text]) =>
    `${name.padEnd(48)}${String(text.length).padEnd(10)}\`\n${text}${text.length % 2 ? "\n" : ""}`;
  return mark + members.map(entry).join("");
}

test("objects keep their own flags and headers, and an archive gives only what is needed", () => {
  expect(box.sh("cexplore-cc -c -O2 -MMD -I 'my h' -DFACTOR=1000 scale.c unused.c")).toMatchObject({
    status: 0,
    stderr: "",
  });
  expect(box.read("scale.d")).toBe("scale.o: scale.c \\\n my\\ h/scale.h\n");
  box.write({ "lib/libs.a": archive(["unused.o", "scale.o"].map((name) => [`${name}/`, box.read(name)])) });
  expect(box.sh("rm -r 'my h' scale.c; cexplore-cc -DFACTOR=7 main.c -Llib -ls -lm -o prog")).toMatchObject({
    status: 0,
    stderr: "",
  });
  expect(box.sh("echo x | ./prog 2")).toMatchObject({ status: 7, stdout: "2000 x" });
  expect(box.read("prog")).toContain("ABCD");
  expect(box.sh("./prog 3000000")).toMatchObject({
    status: 125,
    stderr: expect.stringContaining("return n * FACTOR;"),
  });
  expect(box.sh("CEXPLORE_FLAGS=-fwrapv ./prog 3000000").status).toBe(7);
  expect(box.sh("cexplore prog -- 3000000").stdout).toContain("signed-overflow");
});

test("files are named from the current folder, and `__FILE__` as they were compiled", () => {
  box.write({
    "tree/inc/twice.h": "static int twice(int n) { puts(__FILE__); return 2 * n; }\n",
    "tree/lib/first.h": "#include <stdio.h>\n",
    "tree/lib/util.c": "#include <twice.h>\nint grow(int n) { puts(__FILE__); return twice(n) + n; }\n",
    "tree/app/util.c": "int grow(int);\nint main(void) { return grow(2000000000) + 1000000000; }\n",
  });
  const build =
    "cd tree/lib && cexplore-cc -c -I../inc -include first.h util.c && cd ../app && cexplore-cc util.c ../lib/util.o -o t";
  expect(box.sh(build)).toMatchObject({ status: 0, stderr: "" });
  const { stdout, stderr } = box.sh("cd tree && app/t; cexplore run app/t --keep-going --allow signed-overflow@inc");
  expect(stdout).toBe("util.c\n../inc/twice.h\n".repeat(2));
  expect(stderr.match(/(?<=--> )[^:]+/g)).toEqual(["inc/twice.h", "app/util.c"]);
  expect(stderr).toContain("return grow(2000000000) + 1000000000;");
  expect(box.sh("mv tree moved && moved/app/t").stderr).toContain("--> ../inc/twice.h:1");
});

test.each([
  ["-DFACTOR=7 -Llib -ls main.c", 1, "`scale` is used but never defined"],
  ["-DFACTOR=7 main.c -Wl,--whole-archive lib/libs.a", 1, "`nowhere` is used but never defined"],
  ["-c main.c", 1, "FACTOR"],
  ["unused.o -lnone", 2, "cannot find -lnone"],
  ["scale.d", 2, "was not made by cexplore-cc"],
  ["-m32 -DFACTOR=7 main.c scale.o", 2, "compiled for the target"],
  ["-c main.c -o main.c", 2, "both an input and the output"],
])("cexplore-cc %s fails and writes nothing", (line, status, message) => {
  const result = box.sh(`cexplore-cc ${line}; status=$?; ls a.out main.o 2>/dev/null; exit $status`);
  expect(result).toMatchObject({ status, stdout: "", stderr: expect.stringContaining(message) });
});

test("long member names, in the GNU and BSD forms", () => {
  const read = (text) => membersOf(Buffer.from(text), "x.a", null).map(({ name, content }) => `${name}=${content}`);
  expect(
    read(
      archive([
        ["/", "index"],
        ["//", "first.o/\nsecond.o/\n"],
        ["/9", "b"],
        ["#1/5", "c.o\0\0cc"],
      ]),
    ),
  ).toEqual(["second.o=b", "c.o=cc"]);
  expect(() => read(archive([["a.o/", "abcd"]]).slice(0, -1))).toThrow("damaged");
});

test("GCC's words", () => {
  const files = { readFile: () => Buffer.from("-D 'A=b c' -x c x.txt") };
  const job = jobOf(["-isystem", "s", "@more", "-Wp,-MD,x.d", "-MQ", "$x", "-MP", "-Ii", "--target", "avr"], files);
  expect(job).toMatchObject({
    flags: ["-isystem", "s", "-D", "A=b c", "-Ii", "--target", "avr"],
    inputs: [{ kind: "source", word: "x.txt" }],
  });
  expect(dependencyRule(job, "x.o", "x.c", ["a.h"])).toBe("$$x: x.c \\\n a.h\na.h:\n");
  expect(() => jobOf(["a.cpp"], files)).toThrow("C source files only");
});
