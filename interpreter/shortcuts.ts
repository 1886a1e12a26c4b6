/**
 * The shortcuts, and their switches. A shortcut skips a state, an order or a check because it believes that nothing
 * can tell. With all of them off, the fast engine is the reference engine. docs/shortcuts.md has the argument for each.
 */
import type { ExecutionOptions } from "./options.js";
import { UsageError } from "./options.js";

/** Each with those that it builds on, and cannot do without. */
const BUILDS_ON = {
  "paged-memory": [],
  "tuned-arithmetic": [],
  "unobserved-flags": [],
  "whole-instructions": [],
  "generated-code": ["paged-memory", "tuned-arithmetic", "whole-instructions"],
  fingerprints: ["paged-memory"],
  "dead-variables": [],
  "edge-output": [],
  "effect-analysis": [],
  "operand-order": [],
  "commuting-counters": ["operand-order"],
  "call-summaries": ["operand-order", "fingerprints"],
  "interleaving-first": [],
  "persistent-sets": [],
  "one-location": ["interleaving-first", "persistent-sets"],
  "commuting-updates": ["persistent-sets"],
  symmetry: ["persistent-sets", "fingerprints"],
  "woken-waits": ["persistent-sets", "fingerprints"],
  "deadline-clock": [],
  "lazy-loads": ["persistent-sets"],
  "history-pruning": [],
  "sleep-sets": ["persistent-sets", "history-pruning"],
  "update-only": [],
  "repeated-stores": ["persistent-sets"],
  "unused-synchronization": [],
  "private-blocks": [],
  locksets: [],
  "write-once": [],
  "atomic-only": [],
  "bugs-first": [],
  "unit-images": [],
  leaps: ["whole-instructions", "fingerprints"],
} as const;

export type Shortcut = keyof typeof BUILDS_ON;
export type Shortcuts = ReadonlySet<Shortcut>;

export const SHORTCUTS = Object.keys(BUILDS_ON) as readonly Shortcut[];

export function shortcutsFor({
  engine,
  without = [],
  model,
}: Pick<ExecutionOptions, "engine" | "without" | "model">): Shortcuts {
  for (const name of without)
    if (!Object.hasOwn(BUILDS_ON, name))
      throw new UsageError(`\`${name}\` is no shortcut; use one of ${SHORTCUTS.join(", ")}`);
  const isOn = (name: Shortcut): boolean => !without.includes(name) && BUILDS_ON[name].every(isOn);
  // Under `sc` there is nothing but interleaving to go over to.
  const applies = (name: Shortcut): boolean => !["interleaving-first", "one-location"].includes(name) || model !== "sc";
  return new Set(engine === "reference" ? [] : SHORTCUTS.filter(isOn).filter(applies));
}
