/** The boxes of the memory diagram: calls, blocks and the values in them, with a record of where each pointer leads. */
import type { BlockView, FrameView, PartView, ThreadView, ValueView } from "../../../interpreter/index.js";
import { printable } from "../../text/escape.js";
import { counted } from "../../text/prose.js";
import { type Child, element, lineText, withAttributes } from "./dom.js";

const MOST_ELEMENTS = 24;
const MOST_ROWS = 16;
const LONGEST_FIELD = 14;

/** Where a value is: its block if it has one, and a name that stays the same from step to step. */
interface Site {
  readonly block: number | null;
  readonly offset: number;
  readonly key: string;
}

/** The cell of a pointer. A link has one even when it leads nowhere. */
export interface PointerCell {
  readonly node: HTMLElement;
  readonly block: number | null;
  readonly target: ValueView["target"];
  /** The name of the member, if it is a link. */
  readonly link: string | null;
}

const within = ({ block, key }: Site, { offset, label }: PartView): Site => ({ block, offset, key: key + label });

export class Boxes {
  readonly pointers: PointerCell[] = [];
  /** The text of each scalar, by its key. */
  readonly texts = new Map<string, string>();
  /** For each block, the elements that start at each offset, outermost first. */
  private readonly anchors = new Map<number, { offset: number; node: HTMLElement }[]>();

  /** What differs from `earlierTexts` is marked. */
  constructor(private readonly earlierTexts: ReadonlyMap<string, string>) {}

  /** The element that a pointer's arrow ends at. Just past an array, that is a cell which is added for it. */
  endOf({ node, target }: PointerCell): Element | undefined {
    if (!target) return undefined;
    const { block, offset, dangling, past } = target;
    const anchors = this.anchors.get(block) ?? [];
    // Its block is one of those that are left out.
    if (anchors.length === 0) node.append("…");
    const starts = anchors.map((anchor) => anchor.offset).filter((start) => (past ? start < offset : start <= offset));
    const there = anchors.filter((anchor) => anchor.offset === Math.max(0, ...starts)).map((anchor) => anchor.node);
    let to: Element | null | undefined = past
      ? there.at(-1)
      : (there.find((candidate) => candidate.matches(".box, .element")) ?? there[0]);
    if (past && !dangling && to?.matches(".element")) {
      const index = element("span.index", `${to.parentElement?.childElementCount}`);
      if (!to.nextElementSibling) to.after(element("span.element", element("span.cell.ghost"), index));
      to = to.nextElementSibling;
    } else if (past) node.append("past");
    return (to?.matches(".element") ? to.firstElementChild : to) ?? undefined;
  }

  private anchor({ block, offset }: Omit<Site, "key">, node: HTMLElement): HTMLElement {
    if (block !== null) this.anchors.set(block, [{ offset, node }, ...(this.anchors.get(block) ?? [])]);
    return node;
  }

  statics(globals: readonly BlockView[]): HTMLElement {
    const rows = globals.map(({ name, id, value }) =>
      this.row(name, value as ValueView, { block: id, offset: 0, key: `#${id}` }),
    );
    return element("div.box", element("div.title", element("span", "static storage")), element("div.rows", ...rows));
  }

  stack({ number, frames, depth }: ThreadView, isOneOfMany: boolean, isRunning: boolean): Child[] {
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

  /** A node of a linked structure is drawn small, with its members side by side. */
  block({ id, storage, name, description, size, location, value, endedAt }: BlockView): HTMLElement {
    const site = { block: id, offset: 0, key: `#${id}` };
    const fields = value?.parts?.some(({ isLink }) => isLink) && value.parts;
    const origin = `${size} B, ${name}${location ? `, ${lineText(location)}` : ""}`;
    const title =
      storage === "allocated"
        ? [element("code", `heap#${id}`), value && !fields && element("span", origin)]
        : [element("span", printable(description.replace(/^the |`/g, "")))];
    const ended = `${storage === "allocated" ? "freed" : "its lifetime ended"}${endedAt ? ` at ${lineText(endedAt)}` : ""}`;
    const body = fields
      ? element("div.fields", ...fields.flatMap((part) => this.fields(part, within(site, part))))
      : value
        ? element("div.content", this.value(value, site))
        : element("div.epitaph", ended);
    const box = element(
      `div.box.${value ? "live" : "dead"}.${fields ? "linked" : ""}`,
      element("div.title", ...title),
      body,
    );
    return this.anchor(site, storage === "allocated" ? withAttributes(box, { title: origin }) : box);
  }

  /** An array of links gives a field for each, and an array of characters is shown as its string. */
  private fields({ label, value, isLink }: PartView, site: Site): HTMLElement[] {
    const field = (name: string, content: HTMLElement): HTMLElement =>
      element("div.field", element("span.label", printable(name)), content);
    const name = label.replace(/^\./, "");
    if (isLink && value.parts)
      return value.parts.flatMap((part) => this.fields({ ...part, isLink }, within(site, part)));
    if (isLink) return [field(name, this.anchor(site, this.scalar(value, site, name)))];
    if (!value.isText) return [field(name, this.value(value, site))];
    const [string] = /^".*"/s.exec(value.text) ?? [value.text];
    const shown = string.length > LONGEST_FIELD ? `${string.slice(0, LONGEST_FIELD - 1)}…` : string;
    return [field(name, this.anchor(site, this.scalar(value, site, null, shown)))];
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
    const isRow = parts[0]?.label === "[0]" && !parts[0].value.parts && !parts.some((part) => part.value.target);
    const shown = parts.slice(0, isRow ? MOST_ELEMENTS : parts[0]?.label === "[0]" ? MOST_ROWS : undefined);
    const left = parts.length - shown.length + (value.omitted ?? 0);
    const beyond = { block: site.block, offset: parts[shown.length]?.offset ?? (parts.at(-1)?.offset ?? 0) + 1 };
    const more = left > 0 && this.anchor(beyond, element("span.dim", ` +${left} more`));
    if (!isRow) {
      const rows = shown.map((part) => this.row(part.label, part.value, within(site, part)));
      return this.anchor(site, element("div.rows.nested", ...rows, more));
    }
    const cells = shown.map((part, index) => {
      const cell = this.scalar(part.value, within(site, part));
      return this.anchor(within(site, part), element("span.element", cell, element("span.index", `${index}`)));
    });
    return element("div.elements", ...cells, more);
  }

  /** By default a character is shown without its number. */
  private scalar(
    { type, text, indeterminate, target }: ValueView,
    { block, key }: Site,
    link: string | null = null,
    shown = text.replace(/^-?\d+ (?=')/, ""),
  ): HTMLElement {
    const hasChanged = (this.earlierTexts.get(key) ?? text) !== text;
    this.texts.set(key, text);
    const dot = target && element(`span.dot.${target.dangling ? "dangling" : ""}`);
    const classes = [indeterminate && "indeterminate", hasChanged && "changed", link !== null && "link"].filter(
      Boolean,
    );
    const node = element(`span.cell.${classes.join(".")}`, dot ?? (indeterminate ? "?" : printable(shown)));
    if (target || link !== null) this.pointers.push({ node, block, target, link });
    const label = printable(`${type}: ${text}`);
    return withAttributes(node, { title: label, ...((dot || indeterminate) && { role: "img", "aria-label": label }) });
  }
}
