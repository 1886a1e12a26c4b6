import { SaxesParser } from "saxes";
import { expect, test } from "vitest";
import { explore } from "../../interpreter/index.js";
import { GRAPH_STATES, renderGraph } from "./file.js";
import { pictureOf } from "./picture.js";

const reportOf = (content, graph = GRAPH_STATES) => explore({ sources: [{ name: "t.c", content }], graph });

async function edgesOf(source, graph) {
  const { nodes, edges, caption } = pictureOf(await reportOf(source, graph), () => source);
  const title = (id) => nodes.find((node) => node.id === id).lines[0] ?? "fork";
  return {
    caption,
    edges: edges.map(({ from, to, lines }) => [title(from), lines.join(" "), title(to)].join(" | ")).sort(),
  };
}

test("forks are labelled in the words of the source, and straight runs are collapsed", async () => {
  const { edges } = await edgesOf(`int n = 1;
int zero(void) { for (int i = 0; i < 5000; i++) n = 0; return 0; }
int main(void) { return 6 / n + zero(); }`);
  expect(edges).toEqual([
    "main, line 3 | read n first | 1. exit 6",
    "main, line 3 | zero() first | 2. division-by-zero",
    "start |  | main, line 3",
  ]);
});

test("choices that meet again share an edge, and an endless loop is one node", async () => {
  const { edges } = await edgesOf(
    "#include <cexplore.h>\nint main(void) { if (cexplore_choose(0, 2)) return 1; for (;;); }",
  );
  expect(edges).toEqual([
    "main, line 2 | cexplore_choose returns 0 | 2. never ends",
    "main, line 2 | cexplore_choose returns 1 or cexplore_choose returns 2 | 1. exit 1",
    "start |  | main, line 2",
  ]);
});

test("a picture that leaves states out says so, and still has every outcome", async () => {
  const source =
    "#include <cexplore.h>\nint main(void) { int n = 0; for (int i = 0; i < 5; i++) n += cexplore_choose(0, 1); return n; }";
  const { edges, caption } = await edgesOf(source, 4);
  expect(caption).toContain("only a part is drawn");
  for (let status = 0; status <= 5; status++) expect(edges.join("\n")).toContain(`exit ${status}`);
  expect(edges.filter((edge) => edge.startsWith("start"))).toHaveLength(1);
});

test("the program's text and output stay text in both formats", async () => {
  const source = '#include <stdio.h>\nint main(void) {\nputs("<a&\\"b>\\033") + puts("\uffff");\n}';
  const report = await reportOf(source);
  const texts = [];
  const parser = new SaxesParser();
  parser.on("text", (text) => texts.push(text));
  parser.write(await renderGraph("g.svg", report, () => source)).close();
  expect(texts).toContain('puts("<a&\\"b>\\033") first');
  const dot = await renderGraph("g.dot", report, () => source);
  expect(dot).toContain(String.raw`[label="puts(\"<a&amp;\\\"b>\\033\") first"]`);
  expect(dot).not.toContain("\x1b");
});
