// Times `cexplore check` with 2 jobs on 500 small programs, against 500 separate runs made two at a time.
// It fails unless the first takes at most a third of the time. Run `npm run build` first.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const COUNT = Number(process.argv[2] ?? 500);
const cexplore = fileURLToPath(new URL("../dist/cexplore.js", import.meta.url));

const PROGRAMS = [
  (n) => `#include <stdio.h>
int main(void) { long sum = 0; for (int i = 0; i < ${n}; i++) sum += i * i; printf("%ld\\n", sum); }`,
  (n) => `#include <assert.h>
#include <stdlib.h>
#include <string.h>
int main(void) { char *p = malloc(${n + 2}); memset(p, 'a', ${n}); p[${n}] = 0; assert(strlen(p) == ${n}); free(p); }`,
  (n) => `static int last;
static int note(int value) { return last = value; }
int main(void) { (void)(note(${n % 100}) + note(101)); return last; }`,
  (n) => `#include <stdlib.h>
static int order(const void *a, const void *b) { return *(const int *)a - *(const int *)b; }
int main(void) { int v[8]; for (int i = 0; i < 8; i++) v[i] = i * ${n} % 11; qsort(v, 8, sizeof *v, order); return v[7]; }`,
  (n) => `struct node { int value; struct node *next; };
static int length(const struct node *list) { return list ? 1 + length(list->next) : 0; }
int main(void) { struct node c = { ${n}, 0 }, b = { 2, &c }, a = { 1, &b }; return length(&a); }`,
];

/** The shell's `times` gives the CPU time of all that it has waited for. */
function measure(script) {
  const started = performance.now();
  const options = {
    cwd: folder,
    encoding: "utf8",
    env: { ...process.env, NODE: process.execPath, CEXPLORE: cexplore },
  };
  const times = execFileSync("sh", ["-ec", `${script} >/dev/null; times`], options)
    .trim()
    .split("\n")
    .at(-1);
  const cpu = [...times.matchAll(/(\d+)m([\d.]+)s/g)].reduce((sum, [, m, s]) => sum + 60 * m + Number(s), 0);
  return { wall: (performance.now() - started) / 1000, cpu };
}

const folder = mkdtempSync(join(tmpdir(), "cexplore-bench-"));
process.on("exit", () => rmSync(folder, { recursive: true }));
for (let n = 0; n < COUNT; n++) writeFileSync(join(folder, `p${n}.c`), `${PROGRAMS[n % PROGRAMS.length](n)}\n`);

const together = measure('"$NODE" "$CEXPLORE" check . --jobs 2 --quiet');
const apart = measure('ls | xargs -n 1 -P 2 "$NODE" "$CEXPLORE"');
const row = (name, { wall, cpu }) => console.log(`${name.padEnd(22)}${wall.toFixed(1)} s, ${cpu.toFixed(1)} s of CPU`);
row("check --jobs 2", together);
row(`${COUNT} separate runs`, apart);
console.log(
  `${"ratio".padEnd(22)}${(together.wall / apart.wall).toFixed(3)}, ${(together.cpu / apart.cpu).toFixed(3)} of CPU`,
);
process.exitCode = together.wall <= apart.wall / 3 ? 0 : 1;
