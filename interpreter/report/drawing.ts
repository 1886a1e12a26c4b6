/** Keeps what a picture of a pass needs. */
import type { Configuration } from "../../semantics/dynamic/machine/configuration.js";
import { NONE } from "../search/graph.js";
import { linksOf, type Trail } from "../search/trail.js";
import { phraseOf } from "./alternatives.js";
import type { StateGraph } from "./report.js";

export class Drawing {
  private readonly states: StateGraph["states"][number][] = [];
  private readonly transitions: {
    from: number;
    to: number;
    outcome: string | null;
    choices: StateGraph["transitions"][number]["choices"];
  }[] = [];
  private readonly diverging: number[] = [];
  private truncated = false;

  constructor(private readonly mostStates: number) {}

  addState({ frame }: Configuration): void {
    if (this.states.length < this.mostStates)
      this.states.push({ function: frame.routine.symbol.name, location: frame.location });
    else this.truncated = true;
  }

  addTransition(from: number, to: number, outcome: string | null, trail: Trail, start: Trail): void {
    if (from >= this.mostStates || to >= this.mostStates) return;
    const choices = linksOf(trail, start).flatMap(({ choice, explain }) => {
      const told = explain?.(choice);
      if (!told) return [];
      const { location, reason: _, ...alternative } = told;
      return { message: `${told.kind === "schedule" ? "" : "happens when "}${phraseOf(told)}`, location, alternative };
    });
    this.transitions.push({ from, to, outcome, choices });
  }

  addDivergence(states: readonly number[]): void {
    for (const state of states) if (state < this.mostStates) this.diverging.push(state);
  }

  graph(indexOf: (outcome: string) => number | undefined): StateGraph {
    const transitions = this.transitions.map(({ from, to, outcome, choices }) => ({
      from,
      ...(to !== NONE && { to }),
      ...(outcome !== null && { outcome: indexOf(outcome) }),
      choices,
    }));
    return { states: this.states, transitions, diverging: this.diverging, truncated: this.truncated };
  }
}
