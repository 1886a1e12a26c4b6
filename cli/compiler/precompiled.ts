/** Precompiled headers. Ours only says where the header is, which is then read as text. */
import { resolve } from "node:path";
import type { Host } from "../host/host.js";
import { startsWith } from "./marks.js";

const MARK = "/* cexplore-header 1 */\n";

export function precompiledHeader(path: string): string {
  return `${MARK}#include "${resolve(path)}"\n`;
}

/** As in GCC, `NAME.gch` serves for the header `NAME`, which then need not be in that folder. Gives the file read. */
export function readHeader(name: string, host: Host): { path: string; content: Uint8Array } | null {
  const content = host.tryFile(name);
  if (content !== null) return { path: name, content };
  const path = `${name}.gch`;
  const precompiled = host.tryFile(path);
  return precompiled !== null && startsWith(precompiled, MARK) ? { path, content: precompiled } : null;
}
