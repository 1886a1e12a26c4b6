/**
 * The shortcut `edge-output`: what a program has written is no part of a state, but labels the edges between states.
 *
 * It assumes nothing. No rule reads the output, so configurations that differ only there have the same futures, and the
 * outputs of a program are the texts along the paths of its graph. This works out those that can follow each state.
 */
import { type Graph, NONE } from "../graph.js";
import type { Label } from "../transitions.js";
import type { Vocabulary, Words } from "./words.js";

/** The numbers of the ways in which executions end: by an edge, or by staying at a state for ever without a word. */
export interface Ends {
  readonly byEdge: ReadonlyMap<number, number>;
  readonly byState: ReadonlyMap<number, number>;
}

/** A way out of a component, and what can be written from there on. Its `edge` is `NONE` if it is to stay. */
export interface Exit {
  readonly from: number;
  readonly edge: number;
  readonly words: Words;
}

export class Futures {
  /** Whether a loop that prints comes before some ending, and before one that counts as an output. */
  hasEndlessOutcomes = false;
  hasEndlessOutputs = false;
  /** By state. Null if no ending follows. What a loop prints is left out. */
  readonly words: (Words | null)[];
  /** The components of more than one state, by each of their states. */
  private readonly loops = new Map<number, readonly number[]>();
  private readonly exits = new Map<number, readonly Exit[]>();
  private readonly routes = new Map<number, Map<number, [from: number, edge: number] | null>>();

  constructor(
    private readonly graph: Graph,
    private readonly labelOf: (edge: number) => Label,
    private readonly follows: (edge: number) => boolean,
    private readonly ends: Ends,
    private readonly vocabulary: Vocabulary,
  ) {
    this.words = new Array(graph.size).fill(null);
    graph.components(follows, (states, contains) => {
      const exits = this.exitsOf(states, contains);
      if (exits.length === 0) return;
      const words = exits.map((exit) => exit.words).reduce((all, one) => vocabulary.union(all, one));
      for (const state of states) {
        this.words[state] = words;
        if (states.length > 1) this.loops.set(state, states);
      }
      const printsWithin = (edge: number): boolean =>
        follows(edge) && contains(graph.target.get(edge)) && labelOf(edge).prints;
      if (!states.some((state) => graph.edgesOf(state).some(printsWithin))) return;
      this.hasEndlessOutcomes = true;
      this.hasEndlessOutputs ||= words.outputs > 0n;
    });
  }

  private exitsOf(states: readonly number[], contains: (state: number) => boolean): Exit[] {
    const { graph, ends, vocabulary } = this;
    const exits: Exit[] = [];
    const endedBy = (ending: number | undefined): Words | null =>
      ending === undefined ? null : vocabulary.only(ending);
    for (const from of states) {
      const stays = endedBy(ends.byState.get(from));
      if (stays) exits.push({ from, edge: NONE, words: stays });
      for (const edge of graph.edgesOf(from)) {
        const to = graph.target.get(edge);
        const rest = to === NONE ? endedBy(ends.byEdge.get(edge)) : this.words[to];
        if (!rest || contains(to) || !this.follows(edge)) continue;
        const { stdout, stderr } = this.labelOf(edge);
        exits.push({ from, edge, words: vocabulary.after(stdout, stderr, rest) });
      }
    }
    return exits;
  }

  /** Enough of the ways out of a state's component to give all its words. */
  exitsFrom(state: number): readonly Exit[] {
    const states = this.loops.get(state) ?? [state];
    let exits = this.exits.get(states[0]);
    if (!exits) {
      const all = this.exitsOf(states, (other) => other === state || this.loops.get(other) === states);
      const whole = all.find(({ words }) => words.outcomes === this.words[state]?.outcomes);
      exits = whole ? [whole] : all;
      this.exits.set(states[0], exits);
    }
    return exits;
  }

  /** The edges of a shortest path between two states of one component. */
  route(start: number, goal: number): number[] {
    const edges: number[] = [];
    if (start === goal) return edges;
    const reachedBy = this.routes.get(start) ?? this.routesFrom(start);
    for (let back = reachedBy.get(goal); back; back = reachedBy.get(back[0])) edges.push(back[1]);
    return edges.reverse();
  }

  private routesFrom(start: number): Map<number, [number, number] | null> {
    const reachedBy = new Map<number, [number, number] | null>([[start, null]]);
    for (const from of reachedBy.keys())
      for (const edge of this.graph.edgesOf(from).filter(this.follows)) {
        const to = this.graph.target.get(edge);
        if (!reachedBy.has(to) && this.loops.get(to) === this.loops.get(start)) reachedBy.set(to, [from, edge]);
      }
    this.routes.set(start, reachedBy);
    return reachedBy;
  }
}
