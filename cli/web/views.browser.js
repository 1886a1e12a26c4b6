import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { address, context, dist, explore, has, page, shows, step } from "./browser-harness.js";

const rectanglesOf = (selector) =>
  page
    .locator(selector)
    .evaluateAll((nodes) =>
      nodes.map((node) => ({ ...node.getBoundingClientRect().toJSON(), text: node.textContent })),
    );
const isWithin = (inner, outer) =>
  inner.left >= outer.left && inner.right <= outer.right && inner.top >= outer.top && inner.bottom <= outer.bottom;

/** At the width of a laptop and then of a phone, once the page has settled. */
async function atBothWidths(check) {
  for (const width of [1280, 390]) {
    await page.setViewportSize({ width, height: 720 });
    await expect
      .poll(() =>
        check().then(
          () => null,
          (error) => error.message,
        ),
      )
      .toBeNull();
    expect(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth)).toBe(true);
  }
}

/** The keys of the nodes, row by row. Nothing may be clipped at the side, and no arrow may cross a node that is not its own. */
async function expectRows(rows) {
  const [[pane], nodes] = [await rectanglesOf("#stepper .scroller:has(#memory)"), await rectanglesOf(".heap .linked")];
  const tops = [...new Set(nodes.map(({ top }) => top))].sort((a, b) => a - b);
  const keysAt = (top) =>
    nodes
      .filter((node) => node.top === top)
      .sort((a, b) => a.left - b.left)
      .map(({ text }) => Number(/key(\d+)/.exec(text)[1]));
  expect(rows.length === 1 ? [tops.flatMap(keysAt)] : tops.map(keysAt)).toEqual(rows);
  for (const { left, right } of await rectanglesOf("#memory :is(.box, .pointer)"))
    expect(left >= pane.left && right <= pane.right).toBe(true);
  const touched = await page.locator("#memory .shaft").evaluateAll(
    (paths, boxes) =>
      paths.map((path) => {
        const along = Array.from({ length: 99 }, (_, index) =>
          path.getPointAtLength((index * path.getTotalLength()) / 100),
        );
        const points = along.map((point) => point.matrixTransform(path.getScreenCTM()));
        return boxes.filter((box) =>
          points.some(({ x, y }) => x > box.left && x < box.right && y > box.top && y < box.bottom),
        ).length;
      }),
    nodes,
  );
  expect(Math.max(...touched)).toBe(1);
}

test("a tree looks like a tree and a list like a list, on a laptop and on a phone", async () => {
  await explore(`#include <stdlib.h>
struct t { int key; struct t *left, *right; };
struct t *grow(int low, int high) {
  if (low > high) return NULL;
  struct t *t = malloc(sizeof *t);
  t->key = (low + high) / 2;
  t->left = grow(low, t->key - 1);
  t->right = grow(t->key + 1, high);
  return t;
}
int main(void) { struct t *root = grow(1, 7), *inner = root->right->left; abort(); }`);
  await has(".heap .linked", 7);
  await atBothWidths(() => expectRows([[4], [2, 6], [1, 3, 5, 7]]));
  await explore(`#include <stdlib.h>
struct n { int key; struct n *next; } *last, *list;
int main(void) {
  for (int i = 9; i > 0; i--) {
    struct n *n = malloc(sizeof *n);
    *n = (struct n){i, list};
    list = n;
    if (!last) last = n;
  }
  abort();
}`);
  await has(".heap .linked", 9);
  await atBothWidths(() => expectRows([[1, 2, 3, 4, 5, 6, 7, 8, 9]]));
});

test("output keeps its spaces and lines", async () => {
  await explore('#include <stdio.h>\nint main(void) { printf("  *\\n *  *\\n"); }');
  await shows("#position", "rule 0 ");
  await page.click("#to-end");
  await shows("#output", "*");
  for (const selector of ["#outcomes samp", "#output"]) expect(await page.innerText(selector)).toBe("  *\n *  *\n");
});

test("the box for input appears when the program reads, and arguments reach it", async () => {
  expect(await page.isVisible("#stdin")).toBe(false);
  await explore('#include <stdio.h>\nint main(int argc, char **argv) { int n = 0; scanf("%d", &n); return n + argc; }');
  await shows("#outcomes", "exit 1");
  await page.fill("#stdin", "40");
  await page.fill("#arguments", "one 'and two'");
  await page.keyboard.press("Enter");
  await shows("#outcomes", "exit 43");
});

test("files are added, stepped into, shared and removed", async () => {
  await page.click("#add-file");
  await page.keyboard.insertText("half.c");
  await page.keyboard.press("Enter");
  await explore("int half(int n) {\n  return 2 / n;\n}");
  await page.click(".file:text('prog.c')");
  await explore("int half(int);\nint main(void) { return half(0); }");
  await shows("#outcomes", "half.c:2");
  await shows(".file[aria-pressed=true]", "half.c");
  await shows(".cm-lintRange-error", "2 / n");
  await page.click("#to-start");
  await shows(".file[aria-pressed=true]", "prog.c");
  await page.click("#share");
  await shows("#toast", "Link copied");
  await page.reload();
  await shows("#outcomes", "half.c:2");
  await shows("#position", "rule 0 ");
  page.on("dialog", (dialog) => dialog.accept());
  await page.click(".file:text('half.c')");
  await page.click(".remove");
  await page.click("#explore");
  await shows("#summary", "invalid");
});

test("a link of format 1 opens whole", async () => {
  const fragment = readFileSync(join(dist, "../torture-tests/stored/format-1/playground-link.txt"), "utf8").trim();
  await page.goto(`${address.origin}/#${fragment}`);
  await shows(".outcome[aria-pressed=true]", "4x");
  await shows("#position", "rule 3 ");
  const values = await Promise.all(["#standard", "#target", "#model", "#stdin"].map((id) => page.inputValue(id)));
  expect([...values, await page.isVisible("#stdin")]).toEqual(["c11", "i386", "sc", "x", true]);
});

test("a runaway recursion is named, and stepped into", async () => {
  await explore("int down(int n) {\n  return 1 + down(n - 1);\n}\nint main(void) { return down(3); }");
  await shows(".outcome[aria-pressed=true]", "runaway recursion");
  await shows("#position", "rule 0 ");
  await page.focus("#next-line");
  for (let call = 0; call < 3; call++) await step("ArrowRight");
  await has("#memory .frame", 4);
});

test("a graph opens fitted to its pane, and stays so", async () => {
  await page.selectOption("#gallery", "The order of arguments");
  await shows("#summary", "6 outcomes");
  await page.click("#graph-tab");
  await has("#graph .exit", 6);
  const fits = async () => isWithin((await rectanglesOf("#graph svg"))[0], (await rectanglesOf("#graph"))[0]);
  await atBothWidths(async () => expect(await fits()).toBe(true));
  await page.click("#zoom-whole");
  expect(await fits()).toBe(false);
});

test("the stepper's words are explained on the spot, and a rule links to the manual", async () => {
  await page.click("#back-rule");
  for (const [term, text] of [
    ["rule", "smallest step"],
    ["continuation", "left to do"],
    ["hole", "waits for a value"],
  ]) {
    await page.locator(`[data-term=${term}]`).first().click();
    await shows("#explanation:popover-open", text);
    expect(isWithin((await rectanglesOf("#explanation"))[0], { left: 0, top: 0, right: 1280, bottom: 720 })).toBe(true);
    await page.keyboard.press("Escape");
  }
  const [manual] = await Promise.all([context.waitForEvent("page"), page.click("#now a.clause")]);
  expect(await manual.textContent(":target")).toContain("lvalue conversion");
});
