/** Memory as a diagram: the calls in a column, the other blocks laid out by their pointers, and arrows between them. */
import type { BlockView, Snapshot } from "../../../interpreter/index.js";
import { counted } from "../../text/prose.js";
import { arrowLayer, arrowShape } from "./arrows.js";
import { Boxes, type PointerCell } from "./boxes.js";
import { element, fill } from "./dom.js";
import { layOut, type Reference } from "./heap-layout.js";
import { middleOf, type Point, type Rectangle, Router } from "./routing.js";

/** A diagram that is too wide shrinks to fit, but no further than can be read. */
const LEAST_SCALE = 0.6;
/** One that is too high is easier to scroll, so it shrinks less. */
const LEAST_FOR_HEIGHT = 0.8;
/** In a narrower pane the blocks stand below the calls. */
const SIDE_BY_SIDE = 520;
const CORNER = 6;

/** As in a `Layout`. */
interface Roles {
  readonly branches: ReadonlySet<PointerCell>;
  readonly backwards: ReadonlySet<string>;
}

/** The order in which arrows choose their ways: those that make a structure first. */
const KINDS = ["inner", "outer", "back"] as const;

/** A line through the points, with its corners rounded. */
function rounded(points: readonly Point[]): string {
  const towards = ([x, y]: Point, [toX, toY]: Point): Point => {
    const share = Math.min(0.5, CORNER / (Math.hypot(toX - x, toY - y) || 1));
    return [x + share * (toX - x), y + share * (toY - y)];
  };
  const bends = points
    .slice(1, -1)
    .map((point, index) => `L${towards(point, points[index])} Q${point} ${towards(point, points[index + 2])}`);
  return [`M${points[0]}`, ...bends, `L${points.at(-1)}`].join(" ");
}

export class MemoryDiagram {
  private boxes = new Boxes(new Map());
  private readonly heap = element("div.heap");
  private blocks = new Map<number, HTMLElement>();
  private ends = new Map<PointerCell, Element | undefined>();
  private layer: SVGElement | null = null;
  private readonly pane: HTMLElement;
  /** The width of the pane that the diagram was last arranged for. */
  private room = 0;

  constructor(private readonly container: HTMLElement) {
    this.pane = container.parentElement as HTMLElement;
    // Arranging changes the height of the pane, which an observer must not do.
    const refit = (): unknown => this.pane.clientWidth !== this.room && this.arrange();
    new ResizeObserver(() => requestAnimationFrame(refit)).observe(this.pane);
  }

  /** `marksChanges` says that the last snapshot was of the same execution. */
  show({ threads, memory, thread: running }: Snapshot, marksChanges: boolean): void {
    const boxes = new Boxes(marksChanges ? this.boxes.texts : new Map());
    const isVariable = ({ storage, name, location, value }: BlockView): boolean =>
      ["static", "thread"].includes(storage) && name !== "" && location !== null && value !== null;
    const globals = memory.blocks.filter(isVariable);
    const statics = globals.length > 0 ? [boxes.statics(globals)] : [];
    const stacks = threads
      .filter(({ depth }) => depth > 0)
      .map((thread) => boxes.stack(thread, threads.length > 1, thread.number === running));
    this.boxes = boxes;
    this.blocks = new Map(
      memory.blocks.filter((block) => !isVariable(block)).map((block) => [block.id, boxes.block(block)]),
    );
    this.ends = new Map(boxes.pointers.map((pointer) => [pointer, boxes.endOf(pointer)]));
    const omitted = memory.omitted > 0 && element("p.dim", `${counted(memory.omitted, "more block")} not shown`);
    const isEmpty = stacks.length + statics.length + this.blocks.size === 0;
    // Stacks stand side by side while no pointer has to cross one.
    const isDense = boxes.pointers.length === 0;
    const columns =
      isDense && stacks.length < 4 && threads.length > 1
        ? [statics, ...stacks, omitted ? [omitted] : []]
        : [[...statics, ...stacks.flat(), omitted, isEmpty && element("p.dim", "Nothing is in memory.")]];
    this.container.classList.toggle("dense", isDense);
    fill(this.heap, ...this.blocks.values());
    fill(
      this.container,
      ...columns.filter(({ length }) => length > 0).map((column) => element("div.column", ...column)),
      this.blocks.size > 0 && this.heap,
    );
    this.arrange();
    // A deep stack would hide the call that is running. Where there are blocks, they matter more.
    const call = this.blocks.size === 0 && this.container.querySelector(".running");
    if (call)
      this.pane.scrollTop += Math.max(
        0,
        call.getBoundingClientRect().bottom + 12 - this.pane.getBoundingClientRect().bottom,
      );
    else if (!marksChanges) this.pane.scrollTo(0, 0);
  }

  /** In the diagram's own coordinates, while it is not scaled. */
  private rectangleOf(node: Element): Rectangle {
    const { x, y } = this.container.getBoundingClientRect();
    const { left, top, right, bottom } = node.getBoundingClientRect();
    return { left: left - x, top: top - y, right: right - x, bottom: bottom - y };
  }

  private arrange(): void {
    const { container, pane } = this;
    this.room = pane.clientWidth;
    if (this.room === 0) return;
    const { scrollLeft, scrollTop } = pane;
    this.layer?.remove();
    container.style.cssText = "";
    container.classList.toggle("narrow", this.room < SIDE_BY_SIDE);
    this.drawArrows(this.placeBlocks());
    const { offsetWidth: width, offsetHeight: height } = container;
    const scale = Math.max(
      LEAST_SCALE,
      Math.min(1, this.room / width, Math.max(LEAST_FOR_HEIGHT, pane.clientHeight / height)),
    );
    Object.assign(container.style, {
      scale: `${scale}`,
      margin: `0 ${Math.floor((scale - 1) * width)}px ${Math.floor((scale - 1) * height)}px 0`,
    });
    pane.scrollTo(scrollLeft, scrollTop);
  }

  private placeBlocks(): Roles {
    const { blocks, heap, container } = this;
    const isInHeap = (block: number | null | undefined): block is number => blocks.has(block ?? -1);
    const levelIn = (outer: Element, { node }: PointerCell): number =>
      middleOf(this.rectangleOf(node))[1] - this.rectangleOf(outer).top;
    const cells = new Map<Reference, PointerCell>();
    const measured = [...blocks].map(([id, box]) => {
      const references = this.boxes.pointers
        .filter(({ block }) => block === id)
        .map((pointer) => {
          const { target, link } = pointer;
          const to = isInHeap(target?.block) && target.block !== id ? target.block : null;
          const reference = { to, isLink: link !== null, label: link ?? "", y: levelIn(box, pointer) };
          cells.set(reference, pointer);
          return reference;
        });
      return { id, width: box.offsetWidth, height: box.offsetHeight, references };
    });
    const entries = this.boxes.pointers.flatMap((pointer) =>
      !isInHeap(pointer.block) && isInHeap(pointer.target?.block)
        ? [{ to: pointer.target.block, y: levelIn(heap, pointer) }]
        : [],
    );
    const margin = Number.parseFloat(getComputedStyle(container).paddingRight);
    const { places, width, height, branches, backwards } = layOut(
      measured,
      entries.sort((a, b) => a.y - b.y),
      this.room - heap.offsetLeft - margin,
    );
    for (const { block, x, y } of places)
      Object.assign((blocks.get(block.id) as HTMLElement).style, {
        left: `${Math.round(x)}px`,
        top: `${Math.round(y)}px`,
      });
    Object.assign(heap.style, { width: `${width}px`, height: `${height}px` });
    return { branches: new Set([...branches].map((reference) => cells.get(reference) as PointerCell)), backwards };
  }

  private drawArrows({ branches, backwards }: Roles): void {
    const { container } = this;
    const all = (selector: string): Rectangle[] =>
      [...container.querySelectorAll(selector)].map((node) => this.rectangleOf(node));
    const arrows = [...this.ends].flatMap(([pointer, end]) => {
      if (!end) return [];
      const [from, to] = [this.rectangleOf(pointer.node), this.rectangleOf(end)];
      const home = this.rectangleOf(pointer.node.closest(".box") as Element);
      // In a node of several rows, the way down may lie across other members.
      const isBranch =
        branches.has(pointer) && end.matches(".box") && home.bottom - from.bottom < from.bottom - from.top;
      const length = isBranch ? 0 : Math.abs(from.left - to.left) + Math.abs(from.top - to.top);
      const role = !this.heap.contains(pointer.node) ? "outer" : backwards.has(pointer.link ?? "") ? "back" : "inner";
      const kind = `pointer ${pointer.target?.dangling ? "dangling" : role}`;
      return [{ from, to, home, isBranch, length, kind, rank: KINDS.indexOf(role) }];
    });
    if (arrows.length === 0) return;
    const texts = all(".cell, .name, .label, .index, .epitaph, .title > *, .dim");
    const router = new Router(container.offsetWidth, container.offsetHeight, all(".box"), texts);
    // Within a kind, the short arrows have the fewest good ways, so they choose first.
    const shapes = arrows
      .sort((a, b) => a.rank - b.rank || a.length - b.length)
      .map(({ from, to, home, isBranch, kind }) => {
        const start = middleOf(from);
        const points = isBranch
          ? router.claim([
              start,
              [start[0], home.bottom + 3],
              [Math.max(to.left + 24, Math.min(start[0], to.right - 24)), to.top],
            ])
          : router.route(from, to);
        return arrowShape(kind, rounded(points), points[points.length - 2], points[points.length - 1]);
      });
    this.layer = arrowLayer(shapes);
    container.append(this.layer);
  }
}
