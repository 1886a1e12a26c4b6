/** Builds elements. A string always becomes a text node, so nothing that a program says can become markup. */
import type { Location } from "../../../interpreter/index.js";
import type { Shape } from "../../graph/drawing.js";
import { printable } from "../../text/escape.js";
import { FILE } from "./program.js";

export type Child = Node | string | null | undefined | false;

/** `spec` is a tag and its classes, as in `span.clause.dim`. */
export function element(spec: string, ...children: readonly Child[]): HTMLElement {
  const [tag, ...classes] = spec.split(".");
  const node = document.createElement(tag);
  node.classList.add(...classes.filter(Boolean));
  fill(node, ...children);
  return node;
}

export function fill(node: Element, ...children: readonly Child[]): void {
  node.replaceChildren(...children.filter((child) => child !== null && child !== undefined && child !== false));
}

export function withAttributes<Kind extends Element>(
  node: Kind,
  attributes: Readonly<Record<string, string | number | boolean>>,
): Kind {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, String(value));
  return node;
}

export function button(spec: string, onClick: () => void, ...children: readonly Child[]): HTMLElement {
  const node = withAttributes(element(`button${spec}`, ...children), { type: "button" });
  node.addEventListener("click", onClick);
  return node;
}

export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

export function svg({ tag, attributes, children }: Shape): SVGElement {
  const { xmlns: _, ...others } = attributes;
  const node = withAttributes(document.createElementNS("http://www.w3.org/2000/svg", tag), others);
  node.append(...children.map((child) => (typeof child === "string" ? child : svg(child))));
  return node;
}

export const code = (text: string): HTMLElement => element("code", printable(text));

/** A message of the interpreter, with what it has in backquotes set as code. */
export function prose(message: string): Child[] {
  return message.split(/`([^`]*)`/).map((part, index) => (index % 2 === 1 ? code(part) : printable(part)));
}

/** The usual first file goes without saying. */
export function lineText({ file, line }: Location): string {
  return file === FILE ? `line ${line}` : `${printable(file)}:${line}`;
}

export const placeOf = (location: Location): HTMLElement => element("span.place", lineText(location));

/** Why a search or a run stopped, without the flag that only the command line has. */
export function limitText(message: string, advice: string | undefined): string {
  return advice ? message.slice(0, -`; ${advice}`.length) : message;
}
