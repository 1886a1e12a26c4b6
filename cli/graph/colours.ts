/** The colours of each kind of node in a file. A page that shows the picture has its own. */
import type { NodeKind } from "./picture.js";

const FAULT = { fill: "#fde4e2", stroke: "#c0322b" };
const FAILURE = { fill: "#fdebd3", stroke: "#b35c00" };

export const COLOURS: Readonly<Record<NodeKind, { readonly fill: string; readonly stroke: string }>> = {
  start: { fill: "#e4ecfb", stroke: "#3562c4" },
  fork: { fill: "#f5f6f8", stroke: "#7b8494" },
  exit: { fill: "#dff4e5", stroke: "#217a3e" },
  undefined: FAULT,
  abort: FAILURE,
  deadlock: FAILURE,
  diverges: { fill: "#efe6fb", stroke: "#7546bd" },
  cut: { fill: "#ffffff", stroke: "#9aa2af" },
};

export const INK = "#1d2330";
export const LINE = "#7b8494";
