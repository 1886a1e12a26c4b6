import { gunzipSync, gzipSync } from "node:zlib";
import { describe, expect, test, vi } from "vitest";
import { explore } from "../../interpreter/index.js";
import { sandbox } from "../../scripts/sandbox.js";

vi.setConfig({ testTimeout: 120_000 });

const OVERFLOW = "int main(void) { int x = __INT_MAX__; x++; }\n";
const next = (name, comment = "") => `int ${name}(int x) { return x + 1; } ${comment}\n`;
const ALLOW = "// cexplore: allow signed-overflow";
const GLOB = "--allow 'signed-overflow@vendor/**'";

// The checkout itself lies below a folder named `vendor`.
const box = sandbox({
  "vendor/p/.cexplorerc": "--allow signed-overflow@vendor/**,signed-overflow@linked\n",
  "vendor/p/vendor/w.c": OVERFLOW,
  "vendor/p/vendor/up.c": '#include "../src/w.c"\n',
  "vendor/p/src/w.c": OVERFLOW,
  "vendor/p/src/down.c": '#include "../vendor/w.c"\n',
  "vendor/p/src/vendor/w.c": OVERFLOW,
  "vendor/p/third/w.c": OVERFLOW,
  "vendor/p/build/compile_commands.json": JSON.stringify(
    ["src", "vendor"].map((folder) => ({ directory: "..", file: `${folder}/w.c`, command: `cc ${GLOB} -c w.c` })),
  ),
  "two/a/util.c": `${next("v", ALLOW)}#include "own.h"\n`,
  "two/b/util.c": `${next("w")}#include "own.h"\n`,
  "two/a/own.h": next("g"),
  "two/b/own.h": next("h", ALLOW),
  "two/m.c": `int v(int), w(int), g(int), h(int);
int main(void) { v(__INT_MAX__); h(__INT_MAX__); w(__INT_MAX__); g(__INT_MAX__); }
`,
});
box.sh("cd vendor/p; ln -s third linked; ln -s ../src/w.c vendor/link.c");

describe("a glob", () => {
  test.each([
    ["cd vendor; cexplore run w.c", 0],
    ["cexplore run src/down.c", 0],
    ["cexplore run linked/w.c", 0],
    ["cd vendor; cexplore check w.c --jobs 1", 0],
    ["(cd vendor; cexplore-cc -c w.c); cexplore-cc vendor/w.o; ./a.out", 0],
    ["cexplore run vendor/up.c", 125],
    ["cexplore run vendor/link.c", 125],
    ["cexplore run src/vendor/w.c", 125],
    ["cd vendor; cexplore run - < ../src/w.c", 125],
    ["cd build; cexplore-cc $PWD/../src/w.c; ./a.out", 125],
    ["(cd src; cexplore-cc vendor/w.c -o ../a.out); ./a.out", 125],
    [`cexplore run --no-config ${GLOB} src/vendor/w.c`, 0],
    [`cd build; cexplore run --no-config ${GLOB} ../src/down.c`, 0],
    ["cd src; cexplore run --no-config --allow signed-overflow@../linked ../third/w.c", 0],
    [`cexplore run --no-config ${GLOB} vendor/up.c`, 125],
    [`cexplore run --no-config ${GLOB} $PWD/src/w.c`, 125],
    ["cexplore run --no-config --allow signed-overflow@./vendor src/vendor/w.c", 125],
    [`cexplore-cc -c vendor/w.c; cexplore-cc ${GLOB} w.o; cd vendor; CEXPLORE_FLAGS=--no-config ../a.out`, 0],
    [`cexplore-cc ${GLOB} src/w.c; cd ../..; vendor/p/a.out`, 125],
    ["cd ../..; cexplore run --compile-commands vendor/p/build vendor/p/vendor/w.c", 0],
    ["cd ../..; cexplore run --compile-commands vendor/p/build vendor/p/src/w.c", 125],
  ])("`%s` exits %i", (line, status) => expect(box.sh(`cd vendor/p; ${line}`).status).toBe(status));

  test("of the project does not guess where the source of an older object was", () => {
    box.sh("cd vendor/p/src; cexplore-cc -c vendor/w.c -o ../old.o");
    const older = box.read("vendor/p/old.o").replace(/(?<=# units ).*/, (payload) => {
      const units = JSON.parse(gunzipSync(Buffer.from(payload, "base64")).toString());
      return gzipSync(JSON.stringify(units.map(({ realPaths: _, ...unit }) => unit))).toString("base64");
    });
    box.write({ "vendor/p/old.o": older });
    expect(box.sh("cd vendor/p; cexplore run old.o").status).toBe(125);
    expect(box.sh(`cd vendor/p; cexplore run old.o ${GLOB}`).status).toBe(0);
  });

  test("leaves a witness the same wherever it is written", () => {
    const witness = (line) => JSON.parse(box.sh(`cd vendor/p; ${line} --format json`).stdout).outcomes[0].witness;
    const typed = `cexplore src/w.c --no-config ${GLOB} --allow signed-overflow@linked`;
    expect(witness("cexplore src/w.c")).toBe(witness(typed));
  });
});

describe("a comment holds in its own file alone", () => {
  test("when objects name their sources and headers alike", () => {
    const build = "(cd a; cexplore-cc -c util.c); (cd b; cexplore-cc -c util.c)";
    const { stdout } = box.sh(`cd two; ${build}; cexplore m.c a/util.o b/util.o --keep-going --format json`);
    const found = JSON.parse(stdout).outcomes.flatMap(({ stack }) => stack?.[0].function ?? []);
    expect(found.sort()).toEqual(["g", "w"]);
  });

  const verdictOf = async (...contents) =>
    (await explore({ sources: contents.map((content) => ({ name: "u.c", content })) })).verdict;

  test("in the initializer of a static object", async () => {
    const [stray, main] = ["int a[2], *p = a + 5;", "extern int *p; int main(void) { return !&p; }"];
    const comment = " // cexplore: allow stray-pointer\n";
    expect(await verdictOf(`${main}\n`, stray + comment)).toBe("defined");
    expect(await verdictOf(main + comment, `${stray}\n`)).toBe("undefined");
  });

  test("for either access of a race", async () => {
    const comment = " // cexplore: allow data-race\n";
    const work = "int n; void *work(void *p) { n = 1; return p; }";
    const main = `
#include <pthread.h>
extern int n; void *work(void *);
int main(void) { pthread_t t; pthread_create(&t, 0, work, 0); n = 2; pthread_join(t, 0); }\n`;
    expect(await verdictOf(main, work + comment)).toBe("defined");
    expect(await verdictOf(comment.trimEnd() + main, `${work}\n`)).toBe("undefined");
  });
});
