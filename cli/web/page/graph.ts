/** The state graph's panel. The picture is laid out only when it is looked at. */
import type { Shape } from "../../graph/drawing.js";
import { byId, element, fill, svg, withAttributes } from "./dom.js";
import { Superseded } from "./remote.js";

/** Any smaller, and the labels cannot be read. */
const LEAST_FIT = 0.6;
const ZOOM = 1.25;

export class GraphPanel {
  private readonly canvas = byId("graph");
  private source: (() => Promise<Shape>) | null = null;
  private picture: { readonly node: SVGElement; readonly width: number; readonly height: number } | null = null;
  private scale = 1;
  private selected = -1;

  constructor(private readonly onOutcome: (index: number) => void) {
    byId("zoom-in").addEventListener("click", () => this.zoom(this.scale * ZOOM));
    byId("zoom-out").addEventListener("click", () => this.zoom(this.scale / ZOOM));
    byId("zoom-fit").addEventListener("click", () => this.zoom(this.fit));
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
    this.zoom(Math.max(this.fit, LEAST_FIT));
    node.querySelector(".start")?.scrollIntoView({ block: "center", inline: "center" });
    this.select(this.selected);
  }

  private get fit(): number {
    const { clientWidth, clientHeight } = this.canvas;
    const { width = 1, height = 1 } = this.picture ?? {};
    return Math.min(1.15, (clientWidth - 4) / width, (clientHeight - 4) / height);
  }

  /** Keeps the middle of the view where it is. */
  private zoom(scale: number): void {
    const { canvas, picture } = this;
    if (!picture) return;
    const x = (canvas.scrollLeft + canvas.clientWidth / 2) / canvas.scrollWidth;
    const y = canvas.scrollTop === 0 ? 0 : (canvas.scrollTop + canvas.clientHeight / 2) / canvas.scrollHeight;
    this.scale = Math.max(0.02, Math.min(3, scale));
    withAttributes(picture.node, { width: picture.width * this.scale, height: picture.height * this.scale });
    canvas.scrollTo(x * canvas.scrollWidth - canvas.clientWidth / 2, y * canvas.scrollHeight - canvas.clientHeight / 2);
  }
}
