/** Lays a picture out in layers, and draws it as a tree of SVG elements, for a file or for a page. */
import type { graphlib } from "@dagrejs/dagre";
import stringWidth from "string-width";
import { COLOURS, INK, LINE } from "./colours.js";
import { isBroad, type Picture, type PictureEdge, type PictureNode } from "./picture.js";

export interface Shape {
  readonly tag: string;
  readonly attributes: Readonly<Record<string, string | number>>;
  /** A string is text, never markup. */
  readonly children: readonly (Shape | string)[];
}

interface Point {
  readonly x: number;
  readonly y: number;
}

interface Box extends Point {
  readonly width: number;
  readonly height: number;
}

/** A monospaced font needs no measuring: its characters are about 0.6 of its size wide. */
const FONT_SIZE = 12;
const CHARACTER = 0.605 * FONT_SIZE;
const LINE_HEIGHT = 16;
const MARGIN = 16;
const DOT = 14;

export function shape(tag: string, attributes: Shape["attributes"], ...children: readonly (Shape | string)[]): Shape {
  return { tag, attributes, children };
}

const round = (value: number): number => Math.round(10 * value) / 10;

function sizeOf(lines: readonly string[], padding: number): { width: number; height: number } {
  const width = Math.max(0, ...lines.map((line) => stringWidth(line))) * CHARACTER;
  return { width: width + 2 * padding, height: lines.length * LINE_HEIGHT + padding };
}

function rectangle({ x, y, width, height }: Box, attributes: Shape["attributes"]): Shape {
  return shape("rect", {
    x: round(x - width / 2),
    y: round(y - height / 2),
    width: round(width),
    height: round(height),
    ...attributes,
  });
}

function textOf(lines: readonly string[], { x, y }: Point, hasTitle: boolean): Shape[] {
  return lines.map((line, index) => {
    const baseline = y + (index - (lines.length - 1) / 2) * LINE_HEIGHT + 0.35 * FONT_SIZE;
    return shape(
      "text",
      {
        x: round(x),
        y: round(baseline),
        ...(line.includes("  ") && { style: "white-space: pre" }),
        ...(hasTitle && index === 0 && { "font-weight": 700 }),
      },
      line,
    );
  });
}

function drawNode({ kind, lines, outcome }: PictureNode, box: Box): Shape {
  const style = { ...COLOURS[kind], rx: 7, "stroke-width": 1.3, ...(kind === "cut" && { "stroke-dasharray": "4 3" }) };
  const attributes = { class: `node ${kind}`, ...(outcome !== undefined && { "data-outcome": outcome }) };
  return shape("g", attributes, rectangle(box, style), ...textOf(lines, box, kind !== "cut"));
}

/** A smooth line through the points, so that it meets its label. It never swings beyond a point sideways. */
function curve(points: readonly Point[]): string {
  const at = (x: number, y: number): string => `${round(x)} ${round(y)}`;
  const slopeAt = (index: number): Point => {
    const [before = points[index], here, after = here] = [points[index - 1], points[index], points[index + 1]];
    const along = (axis: "x" | "y"): number => {
      const [into, outOf] = [here[axis] - before[axis], after[axis] - here[axis]];
      if (before === here || after === here) return (into + outOf) / 3;
      return into * outOf <= 0 ? 0 : (Math.sign(into) * Math.min(Math.abs(into), Math.abs(outOf))) / 2;
    };
    return { x: along("x"), y: along("y") };
  };
  const segments = points.slice(1).map((to, index) => {
    const [from, leaving, arriving] = [points[index], slopeAt(index), slopeAt(index + 1)];
    return `C${at(from.x + leaving.x, from.y + leaving.y)} ${at(to.x - arriving.x, to.y - arriving.y)} ${at(to.x, to.y)}`;
  });
  return `M${at(points[0].x, points[0].y)}${segments.join("")}`;
}

/** From left to right, a line goes in at one end of its label and out at the other, so that the eye can follow it. */
function throughLabel({ points, x, y, width }: Box & { readonly points: readonly Point[] }): Point[] {
  return points.flatMap((point, index) => {
    if (point.x !== x || point.y !== y || index === 0) return point;
    const half = (Math.sign(x - points[index - 1].x) * width) / 2;
    return [
      { x: x - half, y },
      { x: x + half, y },
    ];
  });
}

function drawLabel({ lines }: PictureEdge, box: Box): Shape[] {
  if (lines.length === 0) return [];
  return [
    shape(
      "g",
      { class: "label" },
      rectangle(box, { fill: "#ffffff", rx: 4, opacity: 0.92 }),
      ...textOf(lines, box, false),
    ),
  ];
}

async function laidOut({ nodes, edges }: Picture, rankdir: "TB" | "LR"): Promise<graphlib.Graph> {
  const dagre = await import("@dagrejs/dagre");
  const graph = new dagre.graphlib.Graph();
  graph.setGraph({
    rankdir,
    nodesep: 22,
    edgesep: 14,
    ranksep: rankdir === "TB" ? 56 : 130,
    marginx: MARGIN,
    marginy: MARGIN,
  });
  for (const { id, lines } of nodes)
    graph.setNode(id, lines.length === 0 ? { width: DOT, height: DOT } : sizeOf(lines, 12));
  // dagre puts the last edge that it is given first.
  for (const { from, to, lines } of edges.toReversed())
    graph.setEdge(from, to, lines.length === 0 ? {} : { ...sizeOf(lines, 3), labelpos: "c" });
  dagre.layout(graph);
  return graph;
}

export async function draw(picture: Picture): Promise<Shape> {
  const { nodes, edges, caption } = picture;
  const sideways = isBroad(picture);
  const graph = await laidOut(picture, sideways ? "LR" : "TB");
  const extent = graph.graph() as Box;
  const width = Math.ceil(Math.max(extent.width, sizeOf([caption], MARGIN).width));
  const height = Math.ceil(extent.height + LINE_HEIGHT + MARGIN / 2);
  const placed = (edge: PictureEdge): Box & { points: Point[] } =>
    graph.edge(edge.from, edge.to) as Box & { points: Point[] };
  const marker = {
    id: "arrow",
    viewBox: "0 0 8 8",
    refX: 7.5,
    refY: 4,
    markerWidth: 7,
    markerHeight: 7,
    orient: "auto",
  };
  const line = { class: "edge", fill: "none", stroke: LINE, "stroke-width": 1.2, "marker-end": "url(#arrow)" };
  const font = {
    "font-family": "ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace",
    "font-size": FONT_SIZE,
  };
  return shape(
    "svg",
    {
      xmlns: "http://www.w3.org/2000/svg",
      viewBox: `0 0 ${width} ${height}`,
      width,
      height,
      ...font,
      fill: INK,
      "text-anchor": "middle",
    },
    shape("title", {}, `The state graph: ${caption}`),
    shape("defs", {}, shape("marker", marker, shape("path", { d: "M0 0L8 4L0 8z", fill: LINE }))),
    shape("rect", { class: "paper", width, height, fill: "#ffffff" }),
    shape(
      "g",
      { transform: `translate(${round((width - extent.width) / 2)} 0)` },
      ...edges.map((edge) =>
        shape("path", { d: curve(sideways ? throughLabel(placed(edge)) : placed(edge).points), ...line }),
      ),
      ...edges.flatMap((edge) => drawLabel(edge, placed(edge))),
      ...nodes.map((node) => drawNode(node, graph.node(node.id) as Box)),
    ),
    shape("text", { class: "caption", x: width / 2, y: height - MARGIN / 2 - 2, fill: "#5a6373" }, caption),
  );
}
