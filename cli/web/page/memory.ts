/** Memory as a diagram: calls and blocks as boxes, and pointers as arrows. */
import type { BlockView, FrameView, Snapshot, ThreadView, ValueView } from "../../../interpreter/index.js";
import { printable } from "../../text/escape.js";
import { counted } from "../../text/prose.js";
import { type Arrow, Arrows } from "./arrows.js";
import { type Child, element, fill, withAttributes } from "./dom.js";

const MOST_ELEMENTS = 24;
const MOST_ROWS = 10;

/** Where a value is: its block if it has one, and a name that stays the same from step to step. */
interface Site {
  readonly block: number | null;
  readonly offset: number;
  readonly key: string;
}

export class MemoryDiagram {
  private readonly arrows: Arrows;
  /** For each block, the elements that start at each offset, outermost first. */
  private anchors = new Map<number, { offset: number; node: HTMLElement }[]>();
  private pointers: { node: HTMLElement; target: NonNullable<ValueView["target"]> }[] = [];
  private texts = new Map<string, string>();
  private earlierTexts = new Map<string, string>();

  constructor(private readonly container: HTMLElement) {
    this.arrows = new Arrows(container);
  }

  /** `marksChanges` says that the last snapshot was of the same execution. */
  show({ threads, memory, thread: running }: Snapshot, marksChanges: boolean): void {
    this.earlierTexts = marksChanges ? this.texts : new Map();
    this.texts = new Map();
    this.anchors = new Map();
    this.pointers = [];
    const isVariable = ({ storage, name, location }: BlockView): boolean =>
      ["static", "thread"].includes(storage) && name !== "" && location !== null;
    const globals = memory.blocks.filter((block) => isVariable(block) && block.value);
    const stacks = threads
      .filter(({ depth }) => depth > 0)
      .map((thread) => this.stack(thread, threads.length > 1, thread.number === running));
    const rows = globals.map(({ name, id, value }) =>
      this.row(name, value as ValueView, { block: id, offset: 0, key: `#${id}` }),
    );
    const statics =
      rows.length > 0 ? [element("div.box", element("div.title", "static storage"), element("div.rows", ...rows))] : [];
    const others = memory.blocks.filter((block) => !globals.includes(block)).map((block) => this.block(block));
    const omitted = memory.omitted > 0 && element("p.dim", `and ${counted(memory.omitted, "more block")}`);
    const nothing = stacks.length + statics.length + others.length === 0 && element("p.dim", "Nothing is in memory.");
    // Stacks stand side by side while no pointer has to cross one.
    const columns =
      this.pointers.length === 0 && stacks.length < 4 && threads.length > 1
        ? [statics, ...stacks]
        : [[...statics, ...stacks.flat(), nothing]];
    this.container.classList.toggle("dense", this.pointers.length === 0);
    fill(
      this.container,
      ...columns.filter(({ length }) => length > 0).map((boxes) => element("div.column", ...boxes)),
      element("div.column", ...others, omitted),
    );
    this.arrows.draw(this.pointers.flatMap((pointer) => this.arrowOf(pointer)));
  }

  private arrowOf({ node, target: { block, offset, dangling, past } }: MemoryDiagram["pointers"][number]): Arrow[] {
    const anchors = this.anchors.get(block) ?? [];
    const nearest = Math.max(
      0,
      ...anchors.map((anchor) => anchor.offset).filter((start) => (past ? start < offset : start <= offset)),
    );
    const there = anchors.filter((anchor) => anchor.offset === nearest).map((anchor) => anchor.node);
    let to: Element | undefined = past
      ? there.at(-1)
      : (there.find((candidate) => candidate.matches(".box, .element")) ?? there[0]);
    if (past && !dangling && to?.matches(".element")) {
      if (!to.nextElementSibling)
        to.after(
          element(
            "span.element",
            element("span.cell.ghost"),
            element("span.index", `${to.parentElement?.childElementCount}`),
          ),
        );
      to = to.nextElementSibling as Element;
    } else if (past) node.after("past");
    return to ? [{ from: node, to, kind: dangling ? "pointer dangling" : "pointer" }] : [];
  }

  private anchor({ block, offset }: Omit<Site, "key">, node: HTMLElement): HTMLElement {
    if (block !== null) this.anchors.set(block, [{ offset, node }, ...(this.anchors.get(block) ?? [])]);
    return node;
  }

  private stack({ number, frames, depth }: ThreadView, isOneOfMany: boolean, isRunning: boolean): Child[] {
    const box = ({ function: name, variables }: FrameView, index: number): HTMLElement => {
      const key = `${number} ${depth - index} ${name}`;
      const rows = variables.map((variable) =>
        this.row(variable.name, variable.value, { block: variable.block, offset: 0, key: `${key} ${variable.name}` }),
      );
      const title = element(
        "div.title",
        element("code", `${name}()`),
        isOneOfMany && element("span", `thread ${number}`),
      );
      return element(
        `div.box.frame.${isRunning && index === 0 ? "running" : ""}`,
        title,
        rows.length > 0 && element("div.rows", ...rows),
      );
    };
    return [
      depth > frames.length && element("p.dim", counted(depth - frames.length, "earlier call")),
      ...frames.map(box).reverse(),
    ];
  }

  private block({ id, storage, name, description, size, location, value, endedAt }: BlockView): HTMLElement {
    const title =
      storage === "allocated"
        ? [
            element("code", `heap#${id}`),
            element("span", `${size} B, ${name}${location ? `, line ${location.line}` : ""}`),
          ]
        : [element("span", printable(description.replace(/^the |`/g, "")))];
    const ended = `${storage === "allocated" ? "freed" : "its lifetime ended"}${endedAt ? ` at line ${endedAt.line}` : ""}`;
    const body = value
      ? element("div.content", this.value(value, { block: id, offset: 0, key: `#${id}` }))
      : element("div.epitaph", ended);
    return this.anchor(
      { block: id, offset: 0 },
      element(`div.box.${value ? "live" : "dead"}`, element("div.title", ...title), body),
    );
  }

  private row(name: string, value: ValueView, site: Site): HTMLElement {
    return element(
      "div.row",
      withAttributes(element("span.name", printable(name)), { title: value.type }),
      this.value(value, site),
    );
  }

  private value(value: ValueView, site: Site): HTMLElement {
    const { parts } = value;
    if (!parts) return this.anchor(site, this.scalar(value, site));
    // A lock's members are the library's own business.
    if (parts.length > 0 && parts.every(({ label }) => label.startsWith(".__")))
      return this.anchor(site, element("span.cell.opaque", printable(value.type)));
    const siteOf = ({ offset, label }: (typeof parts)[number]): Site => ({
      block: site.block,
      offset,
      key: site.key + label,
    });
    const isRow = parts[0]?.label === "[0]" && !parts[0].value.parts && !parts.some((part) => part.value.target);
    const shown = parts.slice(0, isRow ? MOST_ELEMENTS : parts[0]?.label === "[0]" ? MOST_ROWS : undefined);
    const left = parts.length - shown.length + (value.omitted ?? 0);
    const beyond = { block: site.block, offset: parts[shown.length]?.offset ?? (parts.at(-1)?.offset ?? 0) + 1 };
    const more = left > 0 && this.anchor(beyond, element("span.dim", ` +${left} more`));
    if (!isRow)
      return this.anchor(
        site,
        element("div.rows.nested", ...shown.map((part) => this.row(part.label, part.value, siteOf(part))), more),
      );
    const cells = shown.map((part, index) => {
      const cell = this.scalar(part.value, siteOf(part));
      return this.anchor(siteOf(part), element("span.element", cell, element("span.index", `${index}`)));
    });
    return element("div.elements", ...cells, more);
  }

  private scalar({ type, text, indeterminate, target }: ValueView, { key }: Site): HTMLElement {
    const hasChanged = this.earlierTexts.size > 0 && (this.earlierTexts.get(key) ?? text) !== text;
    this.texts.set(key, text);
    const dot = target && element(`span.dot.${target.dangling ? "dangling" : ""}`);
    if (dot) this.pointers.push({ node: dot, target });
    // A character is shown without its number.
    const content = dot ?? (indeterminate ? "?" : printable(text.replace(/^-?\d+ (?=')/, "")));
    const cell = element(`span.cell.${indeterminate ? "indeterminate" : ""}.${hasChanged ? "changed" : ""}`, content);
    const label = printable(`${type}: ${text}`);
    return withAttributes(cell, { title: label, ...((dot || indeterminate) && { role: "img", "aria-label": label }) });
  }
}
