/** Arrows between the elements of a diagram, drawn over it and drawn again whenever its size changes. */
import { shape } from "../../graph/drawing.js";
import { svg } from "./dom.js";

export interface Arrow {
  readonly from: Element;
  readonly to: Element;
  /** Its classes. A `pointer` starts in the middle of `from`, and the others at its edge. */
  readonly kind: string;
}

type Point = readonly [x: number, y: number];

const HEAD = 7;

/** A straight line from the first point to the second, and then a curve with two control points. */
type Route = readonly [Point, Point, Point, Point, Point];

/** An arrow leaves its box sideways before it bends, so that it crosses no neighbour. */
function route({ from, to, kind }: Arrow, origin: DOMRect, index: number): Route {
  const [a, b, home, away] = [from, to, from.closest(".box") ?? from, to.closest(".box") ?? to].map((node) => {
    const { x, y, width, height } = node.getBoundingClientRect();
    return new DOMRect(x - origin.x, y - origin.y, width, height);
  });
  const [y0, y1] = [a.top + a.height / 2, b.top + Math.min(b.height / 2, 12)];
  const goesLeft = away.right < home.left;
  const x0 = goesLeft ? home.left : home.right;
  const start: Point = [kind.startsWith("pointer") ? a.left + a.width / 2 : x0, y0];
  const beyond = Math.max(home.right, away.right) + 20 + Math.min(22, Math.abs(y1 - y0) / 6) + 3 * (index % 3);
  if (to.classList.contains("element")) {
    // The sides of an array's element belong to its neighbours.
    const x1 = b.left + b.width / 2;
    const [y, lead] = y0 < b.top ? [b.top, -24] : [b.bottom - 10, 24];
    const exit: Point = goesLeft || away.left > home.right ? [x0, y0] : start;
    return [start, exit, exit === start ? [start[0], y0] : [x0 + (goesLeft ? -30 : 30), y0], [x1, y + lead], [x1, y]];
  }
  if (!goesLeft && away.left <= home.right) return [start, [x0, y0], [beyond, y0], [beyond, y1], [b.right, y1]];
  const [x1, middle] = goesLeft ? [b.right, (x0 + away.right) / 2] : [b.left, (x0 + away.left) / 2];
  return [start, [x0, y0], [middle, y0], [middle, y1], [x1, y1]];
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
      const [start, exit, first, second, end] = route(arrow, origin, index);
      const angle = (Math.atan2(end[1] - second[1], end[0] - second[0]) * 180) / Math.PI;
      return shape(
        "g",
        { class: arrow.kind },
        shape("path", { class: "shaft", d: `M${start} L${exit} C${first} ${second} ${end}` }),
        shape("path", { class: "head", d: `M0 0l${-HEAD} -3.5v7z`, transform: `translate(${end}) rotate(${angle})` }),
      );
    });
    this.layer?.remove();
    this.layer = svg(shape("svg", { class: "arrows", "aria-hidden": "true" }, ...shapes));
    this.container.append(this.layer);
  }
}
