/** The part that writes the file of `--graph`. */
import type { Report } from "../../interpreter/index.js";
import type { SourceOf } from "../text/excerpt.js";
import { xmlText } from "../text/xml.js";
import { toDot } from "./dot.js";
import { draw, type Shape } from "./drawing.js";
import { pictureOf } from "./picture.js";

export { GRAPH_STATES } from "./picture.js";

function toXml(node: Shape | string): string {
  if (typeof node === "string") return xmlText(node);
  const attributes = Object.entries(node.attributes).map(([name, value]) => ` ${name}="${xmlText(String(value))}"`);
  const inner = node.children.map(toXml).join("");
  const end =
    node.tag === "text" || node.tag === "title"
      ? `>${inner}</${node.tag}>`
      : inner
        ? `>\n${inner}</${node.tag}>`
        : "/>";
  return `<${node.tag}${attributes.join("")}${end}\n`;
}

export async function renderGraph(path: string, report: Report, sourceOf: SourceOf): Promise<string> {
  const picture = pictureOf(report, sourceOf);
  return /\.svg$/i.test(path) ? toXml(await draw(picture)) : toDot(picture);
}
