// Turns the pages of the manual that the playground links to into HTML, so that it needs no other host.
// It knows the Markdown that those pages use: headings, paragraphs, lists, tables and fenced code.
import { readFileSync } from "node:fs";

const PAGES = ["semantics", "undefined-behaviour"];

const escaped = (text) => text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

/** A link stays one only if it leads to one of these pages. */
function inline(text) {
  return text.replace(
    /`([^`]+)`|\[((?:`[^`]*`|[^\]`])+)\]\(([^)]+)\)|\*\*(.+?)\*\*|\*(\w[^*]*)\*|[&<>"]/gs,
    (whole, code, label, address, strong, stressed) => {
      if (code) return `<code>${escaped(code)}</code>`;
      if (strong || stressed) return strong ? `<strong>${inline(strong)}</strong>` : `<em>${inline(stressed)}</em>`;
      if (!label) return escaped(whole);
      const page = PAGES.find((name) => address.startsWith(`${name}.md`));
      return page ? `<a href="${page}.html">${inline(label)}</a>` : inline(label);
    },
  );
}

/** In a table whose first column is of clauses or ids, the rows of each are a group that a link can name. */
function table(block) {
  const cellsOf = (line) =>
    line
      .split(/(?<!\\)\|/)
      .slice(1, -1)
      .map((cell) => cell.trim().replaceAll("\\|", "|"));
  const row = (cells, tag) => `<tr>${cells.map((cell) => `<${tag}>${inline(cell)}</${tag}>`).join("")}</tr>`;
  const [head, , ...rows] = block.split("\n").map(cellsOf);
  const groups = new Map();
  for (const cells of rows) {
    const id = ["Clause", "Id"].includes(head[0]) ? /[\w.-]+/.exec(cells[0])[0] : "";
    groups.set(id, (groups.get(id) ?? "") + row(cells, "td"));
  }
  const bodies = [...groups].map(([id, html]) => `<tbody${id && ` id="${id}"`}>${html}</tbody>`);
  return `<div class="table"><table><thead>${row(head, "th")}</thead>\n${bodies.join("\n")}</table></div>`;
}

function blockOf(block) {
  const [, marks, heading] = /^(#+) (.*)/.exec(block) ?? [];
  if (marks) return `<h${marks.length}>${inline(heading)}</h${marks.length}>`;
  if (block.startsWith("```")) return `<pre>${escaped(block.split("\n").slice(1, -1).join("\n"))}</pre>`;
  if (block.startsWith("|")) return table(block);
  const [before, ...items] = block.split(/^(?:-|\d+\.) /m);
  if (before !== "") return `<p>${inline(block)}</p>`;
  const tag = block.startsWith("-") ? "ul" : "ol";
  return `<${tag}>${items.map((item) => `<li>${inline(item)}</li>`).join("")}</${tag}>`;
}

export function htmlOf(markdown) {
  const blocks = markdown.replaceAll("\r\n", "\n").match(/^```.*\n[\s\S]*?^```|^.+(?:\n.+)*/gm);
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escaped(blocks[0].replace("# ", ""))}: cexplore</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="manual.css">
${blocks.map(blockOf).join("\n")}
</html>
`;
}

/** Gives the name and the content of each file. */
export default function manualPages() {
  return PAGES.map((name) => [
    `${name}.html`,
    htmlOf(readFileSync(new URL(`../docs/${name}.md`, import.meta.url), "utf8")),
  ]);
}
