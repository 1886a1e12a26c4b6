/** Exploring, stepping and sharing in the playground. */
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { basename, extname, join } from "node:path";
import { expect, test } from "vitest";
import { address, dist, explore, has, newPage, page, shows, step, textOf } from "./browser-harness.js";

test("it opens with the files, the arguments and the target that it was given", async () => {
  await page.goto(address.href);
  await shows("#outcomes", "exit 24");
  await page.selectOption("#target", "x86_64");
  await shows("#outcomes", "exit 28");
});

test("a program is edited, explored and stepped to its use after free, and back", async () => {
  await explore(`#include <stdlib.h>
int main(void) {
  int *p = malloc(2 * sizeof *p);
  p[0] = 7;
  free(p);
  return p[0] + 1;
}`);
  await shows("#summary", "1 outcome, which is undefined");
  await shows(".cm-lintRange-error", "p[0]");
  await shows("#now", "line 5");
  await page.click("#to-start");
  await shows("#position", "rule 0 ");
  await step("ArrowRight");
  await has("#memory .live .indeterminate", 2);
  await has("#memory .arrows .pointer", 1);
  await step("ArrowRight");
  await has("#memory .live .indeterminate", 1);
  await step("ArrowRight");
  await shows("#memory .dead", "freed at line 5");
  await has("#memory .arrows .dangling", 1);
  await shows("#now", "lvalue conversionC17 6.3.2.1p2");
  expect(await textOf(".cm-content .redex")).toBe("p");
  expect(await textOf("#continuation")).toContain("□ + 1");
  await step("Shift+ArrowRight");
  await shows("#accesses", "readp");
  await step("ArrowRight");
  await shows("#now", "use-after-free");
  await step("ArrowLeft");
  await step("ArrowLeft");
  await has("#memory .dead", 0);
});

test("a pointer just past an array is not drawn at its last element", async () => {
  await page.selectOption("#gallery", "One past the end");
  await shows("#now", "out-of-bounds");
  await has("#memory .ghost", 1);
  await page.click("#to-start");
  await has("#memory .ghost", 0);
});

test("the other branch of a fork leads to the other outcome", async () => {
  await page.click("#back-fork");
  await shows(".fork.matters", "first");
  await page.locator("#to-start").click();
  await shows("#position", "rule 0 ");
  while (!(await textOf("#forks")).includes("peek(top)")) await step("]");
  await page.getByRole("button", { name: "evaluate peek(top) first" }).click();
  await shows("#remark", "left");
  await step("End");
  await shows("#now", "exit 1");
});

test("a data race is stepped to, with the threads in lanes", async () => {
  await page.selectOption("#gallery", "A data race");
  await shows("#now", "data-race");
  await page.click("#to-start");
  await shows("#position", "rule 0 ");
  while (!(await textOf("#now")).includes("data-race")) await step("ArrowRight");
  await has("#lanes .lane", 2);
  await has("#lanes .culprit", 2);
  await has("#lanes .arrows .race", 2);

  await page.selectOption("#gallery", "A mutex orders threads");
  await shows("#summary", "2 outcomes");
  await shows("#position", "rule 0 ");
  await page.click("#to-end");
  await shows("#lanes", "joins thread 1");
  await has("#lanes .arrows .synchronizes", 3);
});

test("an endless search shows progress, leaves the page alive, and stops", async () => {
  await explore("int main(void) { for (unsigned __int128 n = 1; n; n++); }");
  await shows("#summary .progress", "steps");
  await page.click("#theme");
  expect(await page.evaluate(() => getComputedStyle(document.documentElement).colorScheme)).toBe("dark");
  await page.click("#stop");
  await shows("#summary", "interrupted");
  await shows("#summary .pill", "incomplete");
  await shows(".outcome[aria-pressed=true]", "cut short");
  await shows("#position", "rule 0 of at least");
  for (let round = 0; round < 3; round++) await step("ArrowRight");
  expect(await textOf("#memory")).toMatch(/n[2-4]/);
  await explore("int main(void) { return 5; }");
  await shows("#outcomes", "exit 5");
});

test("a late fault is reached by leaps, stepped back from, and counted on request", async () => {
  await explore(`int cells[100];
int main(void) {
  unsigned sum = 0;
  for (int i = 0; i < 300000; i++) sum += cells[i % 100] + 1;
  return cells[100 + sum % 2];
}`);
  await shows("#outcomes", "out-of-bounds");
  await page.click(".outcome");
  await shows("#now", "out-of-bounds");
  await shows("#position", "rules not counted");
  await page.click("#back-line");
  await page.click("#back-line");
  await expect.poll(() => textOf("#memory")).toMatch(/i300000/);
  await page.click("#count");
  await expect.poll(() => textOf("#position"), { timeout: 60_000 }).toMatch(/^rule \d,\d{3},\d{3} of/);
  await has("#count:visible", 0);
}, 90_000);

test("a shared link brings back the program, its settings, the outcome and the position", async () => {
  await page.selectOption("#standard", "c11");
  await explore('#include <stdio.h>\nint main(void) {\n  return printf("é") + printf("b"), puts("");\n}');
  await page.locator(".outcome", { hasText: "éb" }).click();
  await shows(".outcome[aria-pressed=true]", "éb");
  await shows("#position", "rule 0 ");
  await step("Shift+ArrowRight");
  await shows("#output", "é");
  await page.click("#share");
  await shows("#toast", "Link copied");
  const link = await page.evaluate(() => navigator.clipboard.readText());
  const source = await textOf(".cm-content");

  await newPage();
  await page.goto(link);
  await shows(".outcome[aria-pressed=true]", "éb");
  await shows("#position", "rule 1 ");
  expect([await textOf(".cm-content"), await page.inputValue("#standard"), await textOf("#output")]).toEqual([
    source,
    "c11",
    "é",
  ]);

  await page.goto(link.slice(0, -20));
  await shows("#toast", "damaged");
});

test("an outcome of the graph is opened from the keyboard", async () => {
  await page.focus("#step-tab");
  await page.keyboard.press("ArrowRight");
  await shows("#graph", "pop() first");
  await page.focus("#graph .exit");
  await page.keyboard.press("Enter");
  await shows("#position", "rule 0 ");
  await step("End");
  await shows("#now", "exit 1");
  expect(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth)).toBe(true);
});

test("source text and output stay text everywhere", async () => {
  await explore(`#include <stdio.h>
int main(void) {
  const char *s = "<img src=x id=planted>";
  return printf("<b id=planted>") + puts(s);
}`);
  await shows("#outcomes", "<b id=planted>");
  await shows("#position", "rule 0 ");
  await page.click("#next-line");
  await shows("#memory", "<");
  await page.click("#to-end");
  await shows("#output", "<img src=x id=planted>");
  await page.click("#graph-tab");
  await shows("#graph", "<b id=planted>");
  await has("#planted", 0);
  await explore("#error <i id=planted>");
  await shows("#outcomes", "<i id=planted>");
  await has("#planted", 0);
});

test("the same folder works from a folder of a plain static host", async () => {
  const types = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };
  const host = createServer(({ url }, response) => {
    const path = join(dist, "web", basename(url));
    if (!url.startsWith("/course/") || !existsSync(path)) response.writeHead(404).end();
    else response.writeHead(200, { "Content-Type": types[extname(path)] }).end(readFileSync(path));
  });
  await once(host.listen(0, "127.0.0.1"), "listening");
  try {
    await page.goto(`http://127.0.0.1:${host.address().port}/course/index.html`);
    await shows("#now", "use-after-free");
  } finally {
    host.close();
  }
});
