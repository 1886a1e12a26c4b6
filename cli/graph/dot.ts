/** A picture in Graphviz's language. */
import { COLOURS, INK, LINE } from "./colours.js";
import { isBroad, type Picture } from "./picture.js";

/** Graphviz reads both backslash escapes and HTML entities in a quoted label. */
function label(lines: readonly string[]): string {
  return `"${lines.map((line) => line.replace(/["\\]/g, "\\$&").replaceAll("&", "&amp;")).join("\\n")}"`;
}

export function toDot(picture: Picture): string {
  const { nodes, edges, caption } = picture;
  const font = `fontname="monospace", fontcolor="${INK}"`;
  const nodeLines = nodes.map(({ id, kind, lines }) => {
    const { fill, stroke } = COLOURS[kind];
    const shape = lines.length === 0 ? ", shape=circle, width=0.2" : kind === "cut" ? ', style="rounded,dashed"' : "";
    return `${id} [label=${label(lines)}, fillcolor="${fill}", color="${stroke}"${shape}];`;
  });
  const body = [
    `graph [rankdir=${isBroad(picture) ? "LR" : "TB"}, label=${label([caption])}, fontsize=10, ${font}];`,
    `node [shape=box, style="rounded,filled", fontsize=11, ${font}];`,
    `edge [color="${LINE}", fontsize=10, ${font}];`,
    ...nodeLines,
    ...edges.map(({ from, to, lines }) => `${from} -> ${to}${lines.length > 0 ? ` [label=${label(lines)}]` : ""};`),
  ];
  return `digraph search {\n${body.map((line) => `  ${line}\n`).join("")}}\n`;
}
