/** The state graph's panel. The picture is laid out only when it is looked at. */
import type { Shape } from "../../graph/drawing.js";
import { byId, element, fill, svg, withAttributes } from "./dom.js";
import { Superseded } from "./remote.js";
import { middleOf, type Point } from "./routing.js";

const ZOOM = 1.25;

export class GraphPanel {
  private readonly canvas = byId("graph");
  private source: (() => Promise<Shape>) | null = null;
  private picture: { readonly node: SVGElement; readonly width: number; readonly height: number } | null = null;
  private scale = 1;
  /** Whether the picture follows the size of its pane, as it does until the user zooms. */
  private isFitted = true;
  private selected = -1;

  constructor(private readonly onOutcome: (index: number) => void) {
    byId("zoom-in").addEventListener("click", () => this.zoom(this.scale * ZOOM));
    byId("zoom-out").addEventListener("click", () => this.zoom(this.scale / ZOOM));
    byId("zoom-whole").addEventListener("click", () => this.zoom(1));
    byId("zoom-fit").addEventListener("click", () => this.fit());
    this.canvas.addEventListener("dblclick", ({ clientX, clientY }) =>
      this.zoom(Math.max(1, this.scale * ZOOM), [clientX, clientY]),
    );
    new ResizeObserver(() => requestAnimationFrame(() => this.isFitted && this.fit())).observe(this.canvas);
  }

  /** `source` gives the next picture; with none, the message stands in its place. */
  reset(message: string, source: (() => Promise<Shape>) | null = null): void {
    this.source = source;
    this.picture = null;
    this.selected = -1;
    fill(this.canvas, element("p.empty", message));
  }

  async reveal(): Promise<void> {
    const { source } = this;
    if (!source) return;
    this.source = null;
    try {
      this.show(await source());
    } catch (error) {
      if (!(error instanceof Superseded)) this.reset(`The graph cannot be drawn: ${(error as Error).message}`);
    }
  }

  select(index: number): void {
    this.selected = index;
    for (const node of this.canvas.querySelectorAll<SVGElement>("[data-outcome]"))
      withAttributes(node, { "aria-pressed": node.dataset.outcome === `${index}` });
  }

  private show(shape: Shape): void {
    const node = svg(shape);
    for (const outcome of node.querySelectorAll<SVGElement>("[data-outcome]")) {
      const open = (): void => this.onOutcome(Number(outcome.dataset.outcome));
      withAttributes(outcome, { tabindex: 0, role: "button" });
      outcome.addEventListener("click", open);
      outcome.addEventListener("keydown", ({ key }) => (key === "Enter" || key === " ") && open());
    }
    fill(this.canvas, node);
    this.picture = { node, width: Number(shape.attributes.width), height: Number(shape.attributes.height) };
    this.fit();
    this.select(this.selected);
  }

  private fit(): void {
    const { offsetWidth, offsetHeight } = this.canvas;
    const { width = 1, height = 1 } = this.picture ?? {};
    this.zoom(Math.min(1.15, (offsetWidth - 4) / width, (offsetHeight - 4) / height));
    this.isFitted = true;
  }

  /** Keeps a point of the screen where it is: by default the middle of the pane. */
  private zoom(scale: number, point?: Point): void {
    const { canvas, picture } = this;
    if (!picture) return;
    const [x, y] = point ?? middleOf(canvas.getBoundingClientRect());
    const before = picture.node.getBoundingClientRect();
    this.isFitted = false;
    this.scale = Math.max(0.002, Math.min(3, scale));
    withAttributes(picture.node, { width: picture.width * this.scale, height: picture.height * this.scale });
    const after = picture.node.getBoundingClientRect();
    const growth = after.width / before.width;
    canvas.scrollBy(after.left + (x - before.left) * growth - x, after.top + (y - before.top) * growth - y);
  }
}
