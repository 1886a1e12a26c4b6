/** A rule of the semantics, as the debugger shows it and the manual lists it. */
export interface Rule {
  readonly name: string;
  /** The paragraph of C17 that it follows, or "GNU" for an extension. */
  readonly clause: string;
}

const rules: Rule[] = [];

/** Names a rule. Each stands beside the code that gives it its meaning. */
export function rule(name: string, clause: string): Rule {
  return rules[rules.push({ name, clause }) - 1];
}

export const RULES: readonly Rule[] = rules;
