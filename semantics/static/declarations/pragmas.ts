/** 6.10.6: the pragmas that bear on declarations. The others are ignored. */
import { undefinedBehaviour } from "../../catalogue/index.js";
import { systemHeaderOf } from "../../library/operating-system.js";
import type * as Syntax from "../../syntax/tree.js";
import type { Context } from "../context.js";

/** `leading` says that it stands outside any function, or before everything else in its block. */
export function pragma(cx: Context, node: Syntax.Pragma, leading: boolean): void {
  const text = node.text.trim();
  const pack = /^pack\s*\((.*)\)$/.exec(text);
  const weak = /^weak\s+(\w+)$/.exec(text);
  const visibility = /^GCC\s+visibility\s+(?:push\s*\(\s*(\w+)\s*\)|pop)$/.exec(text);
  const standard = /^STDC\s+(FP_CONTRACT|FENV_ACCESS|CX_LIMITED_RANGE)\b\s*(\w*)/.exec(text);
  const system = systemHeaderOf(text);
  if (system) cx.systemHeaders.push(system);
  else if (pack)
    setPacking(
      cx,
      pack[1].split(",").map((word) => word.trim()),
      node,
    );
  else if (weak) cx.weakNames.add(weak[1]);
  else if (visibility?.[1]) cx.visibilities.push(visibility[1]);
  else if (visibility) cx.visibilities.pop();
  else if (standard && !leading) cx.undefinedText(undefinedBehaviour("misplaced-pragma", { name: standard[1] }), node);
  else if (standard?.[1] === "FENV_ACCESS") cx.here = { ...cx.here, fenvAccess: standard[2] !== "OFF" };
}

/** `#pragma pack`, as GCC reads it: `(n)`, `()`, `(push[, name][, n])` and `(pop[, name])`. */
function setPacking(cx: Context, words: readonly string[], node: Syntax.Pragma): void {
  const { packing } = cx;
  const number = words.find((word) => /^\d/.test(word));
  const name = words.slice(1).find((word) => !/^\d/.test(word)) ?? null;
  const limit = Number(number ?? 0);
  const understood = words[0] === "push" || words[0] === "pop" || (words.length === 1 && words[0] === (number ?? ""));
  if (!understood || ![0, 1, 2, 4, 8, 16].includes(limit)) {
    cx.diagnostics.warn("this `#pragma pack` is malformed, and is ignored", node.location);
  } else if (words[0] === "push") {
    packing.push({ name, limit: number === undefined ? packing[packing.length - 1].limit : limit || Infinity });
  } else if (words[0] !== "pop") packing[packing.length - 1].limit = limit || Infinity;
  else if (packing.length === 1) cx.diagnostics.warn("`#pragma pack(pop)` has no matching `push`", node.location);
  else {
    const named = name === null ? -1 : packing.findLastIndex((entry) => entry.name === name);
    packing.length = named > 0 ? named : packing.length - 1;
  }
}
