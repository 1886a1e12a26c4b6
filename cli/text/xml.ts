/** Text from sources and programs, made safe for XML. */
import { printableLines } from "./escape.js";

const ENTITIES: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

/** XML 1.0 cannot hold control characters, U+FFFE or U+FFFF even as references, so they are shown as escapes. */
export function xmlText(text: string): string {
  return printableLines(text).replace(
    /[&<>"\ufffe\uffff]/g,
    (it) => ENTITIES[it] ?? `\\u${it.charCodeAt(0).toString(16)}`,
  );
}
