/** Arrows over a diagram; and those between the lanes of threads, which are drawn again whenever their size changes. */
import { type Shape, shape } from "../../graph/drawing.js";
import { svg } from "./dom.js";
import type { Point } from "./routing.js";

export interface Arrow {
  readonly from: Element;
  readonly to: Element;
  /** Its classes. */
  readonly kind: string;
}

const HEAD = 7;

/** Its head is at `end`, and points away from `before`. */
export function arrowShape(kind: string, path: string, before: Point, end: Point): Shape {
  const angle = (Math.atan2(end[1] - before[1], end[0] - before[0]) * 180) / Math.PI;
  return shape(
    "g",
    { class: kind },
    shape("path", { class: "shaft", d: path }),
    shape("path", { class: "head", d: `M0 0l${-HEAD} -3.5v7z`, transform: `translate(${end}) rotate(${angle})` }),
  );
}

export function arrowLayer(arrows: readonly Shape[]): SVGElement {
  return svg(shape("svg", { class: "arrows", "aria-hidden": "true" }, ...arrows));
}

/** A curve with two control points. Within one lane it swings out to the right. */
function curveOf({ from, to }: Arrow, origin: DOMRect, index: number): readonly [Point, Point, Point, Point] {
  const [a, b] = [from, to].map((node) => {
    const { x, y, width, height } = node.getBoundingClientRect();
    return new DOMRect(x - origin.x, y - origin.y, width, height);
  });
  const [y0, y1] = [a.top + a.height / 2, b.top + Math.min(b.height / 2, 12)];
  const [goesLeft, goesRight] = [b.right < a.left, b.left > a.right];
  const [x0, x1] = [goesLeft ? a.left : a.right, goesRight ? b.left : b.right];
  const beyond = Math.max(x0, x1) + 20 + Math.min(22, Math.abs(y1 - y0) / 6) + 3 * (index % 3);
  const bend = goesLeft || goesRight ? (x0 + x1) / 2 : beyond;
  return [
    [x0, y0],
    [bend, y0],
    [bend, y1],
    [x1, y1],
  ];
}

export class Arrows {
  private arrows: readonly Arrow[] = [];
  private layer: SVGElement | null = null;

  constructor(private readonly container: HTMLElement) {
    new ResizeObserver(() => this.draw(this.arrows)).observe(container);
  }

  draw(arrows: readonly Arrow[]): void {
    this.arrows = arrows;
    const origin = this.container.getBoundingClientRect();
    const shapes = arrows.map((arrow, index) => {
      const [start, first, second, end] = curveOf(arrow, origin, index);
      return arrowShape(arrow.kind, `M${start} C${first} ${second} ${end}`, second, end);
    });
    this.layer?.remove();
    this.layer = arrowLayer(shapes);
    this.container.append(this.layer);
  }
}
