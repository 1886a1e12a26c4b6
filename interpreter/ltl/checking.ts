/**
 * Checks a property over the graph of a search: it fails if the product of the graph with the automaton of its
 * negation has a fair, accepted cycle. An execution that ends stays in its last state for ever.
 *
 * A cycle is fair if it has no spurious failure or wake-up, reads no store again once a later one exists, and has,
 * for each thread and each store buffer, a transition in which that moves or cannot.
 */

import type { Event } from "../../semantics/concurrency/events.js";
import { isOfCode, phraseOf } from "../report/alternatives.js";
import type { PropertyResult, ScheduleEntry } from "../report/report.js";
import { scheduleOf } from "../report/schedule.js";
import type { Budget } from "../search/budget.js";
import { Column, Graph, NONE } from "../search/graph.js";
import type { Pass } from "../search/pass.js";
import { linksOf, type Trail } from "../search/trail.js";
import type { Label } from "../search/transitions.js";
import { Automaton } from "./automaton.js";
import { negation } from "./formula.js";
import type { Property } from "./properties.js";

/** An edge of the product. */
interface Step {
  readonly postponed: bigint;
  readonly passedOver: bigint;
  readonly isUnfair: boolean;
}

class Product {
  readonly graph = new Graph();
  readonly steps: Step[] = [];
  /** For each edge, the edge of the search that it follows; `NONE` for staying at an end. */
  readonly follows = new Column();
  private readonly stepNumbers = new Map<string, number>();
  /** A place is a state of the search or, from its size on, an ended execution with that valuation added. */
  private readonly nodes: [place: number, state: number][] = [];
  private readonly nodeNumbers: Map<number, number>[] = [];

  async build(
    automaton: Automaton,
    states: Graph,
    labels: readonly Label[],
    endings: ReadonlySet<number>,
    budget: Budget,
  ): Promise<boolean> {
    this.nodeFor(0, automaton.start);
    this.graph.addNode();
    for (let node = 0; node < this.nodes.length; node++) {
      if (budget.pauseIsDue) await budget.pause(0);
      if (budget.mustStopAtOnce) return false;
      const [place, state] = this.nodes[node];
      const ended = place >= states.size;
      for (const edge of ended ? [NONE] : states.edgesOf(place)) {
        const { valuations, passedOver, isUnfair } = ended
          ? { valuations: [place - states.size], passedOver: 0n, isUnfair: false }
          : labels[states.label.get(edge)];
        const target = ended
          ? place
          : endings.has(edge)
            ? states.size + valuations[valuations.length - 1]
            : states.target.get(edge);
        if (target === NONE) continue;
        for (const move of automaton.after(state, valuations)) {
          this.graph.addEdge(
            node,
            this.nodeFor(target, move.state),
            this.stepFor({ postponed: move.postponed, passedOver, isUnfair }),
          );
          this.follows.push(edge);
        }
      }
    }
    return true;
  }

  private nodeFor(place: number, state: number): number {
    this.nodeNumbers[state] ??= new Map();
    const numbers = this.nodeNumbers[state];
    if (!numbers.has(place)) numbers.set(place, this.nodes.push([place, state]) - 1);
    return numbers.get(place) as number;
  }

  private stepFor(step: Step): number {
    const key = `${step.postponed} ${step.passedOver} ${step.isUnfair}`;
    if (!this.stepNumbers.has(key)) this.stepNumbers.set(key, this.steps.push(step) - 1);
    return this.stepNumbers.get(key) as number;
  }

  private stepOf(edge: number): Step {
    return this.steps[this.graph.label.get(edge)];
  }

  /** The edges to the nearest fair, accepted cycle, and those around it. */
  lasso(): { prefix: number[]; loop: number[] } | null {
    const { graph } = this;
    const isFair = (edge: number): boolean => !this.stepOf(edge).isUnfair;
    let best: { entry: number; members: Set<number> } | null = null;
    graph.cycles(isFair, (nodes, contains) => {
      let [postponed, passedOver] = [-1n, -1n];
      for (const edge of nodes.flatMap((node) => graph.edgesOf(node))) {
        if (!isFair(edge) || !contains(graph.target.get(edge))) continue;
        postponed &= this.stepOf(edge).postponed;
        passedOver &= this.stepOf(edge).passedOver;
      }
      const entry = nodes.reduce((a, b) => Math.min(a, b));
      if (postponed === 0n && passedOver === 0n && entry < (best?.entry ?? graph.size))
        best = { entry, members: new Set(nodes) };
    });
    if (!best) return null;
    const { entry, members } = best as { entry: number; members: Set<number> };
    const usable = (edge: number): boolean => isFair(edge) && members.has(graph.target.get(edge));
    const loop: number[] = [];
    let [postponed, passedOver, at] = [-1n, -1n, entry];
    const walk = (isGoal: (edge: number) => boolean): void => {
      for (const edge of this.shortestPath(at, usable, isGoal)) {
        loop.push(edge);
        postponed &= this.stepOf(edge).postponed;
        passedOver &= this.stepOf(edge).passedOver;
        at = graph.target.get(edge);
      }
    };
    while (postponed !== 0n || passedOver !== 0n)
      walk(
        (edge) =>
          (postponed & ~this.stepOf(edge).postponed) !== 0n || (passedOver & ~this.stepOf(edge).passedOver) !== 0n,
      );
    if (at !== entry) walk((edge) => graph.target.get(edge) === entry);
    return { prefix: graph.pathTo(entry), loop };
  }

  /** Within one component, where there always is one. */
  private shortestPath(from: number, usable: (edge: number) => boolean, isGoal: (edge: number) => boolean): number[] {
    const { graph } = this;
    const reachedBy = new Map<number, [edge: number, from: number] | null>([[from, null]]);
    for (const node of reachedBy.keys()) {
      for (const edge of graph.edgesOf(node).filter(usable)) {
        if (isGoal(edge)) {
          const path = [edge];
          for (let back = reachedBy.get(node); back; back = reachedBy.get(back[1])) path.push(back[0]);
          return path.reverse();
        }
        if (!reachedBy.has(graph.target.get(edge))) reachedBy.set(graph.target.get(edge), [edge, node]);
      }
    }
    throw new Error("a component is not connected");
  }
}

export interface Searched {
  readonly pass: Pass;
  readonly labels: readonly Label[];
  /** The edges that end an execution in a defined way. */
  readonly endings: ReadonlySet<number>;
  /** Whether the graph has every execution, and all are defined. */
  readonly isWhole: boolean;
  witness(prefix: Trail, looped: Trail): string;
}

export async function checkProperty(
  { name, formula }: Property,
  searched: Searched,
  budget: Budget,
): Promise<PropertyResult> {
  const { pass, labels, endings, isWhole } = searched;
  const product = new Product();
  const isBuilt = await product.build(new Automaton(negation(formula)), pass.graph, labels, endings, budget);
  const lasso = isBuilt ? product.lasso() : null;
  if (!lasso) return { name, result: isBuilt && isWhole ? "holds" : "unknown" };
  const [before, around] = [lasso.prefix, lasso.loop].map((edges) =>
    edges.map((edge) => product.follows.get(edge)).filter((edge) => edge !== NONE),
  );
  const entered = await pass.retrace(before);
  const looped = entered && (await pass.retrace(around, entered));
  if (!entered || !looped) return { name, result: "unknown" };
  const witness = searched.witness(entered.trail, looped.trail);
  return {
    name,
    result: "fails",
    witness,
    prefix: stepsOf(entered.trail, null),
    loop: stepsOf(looped.trail, entered.trail),
  };
}

/** The steps of the threads, the changes of the atoms, and the choices of order between them. */
function stepsOf(trail: Trail, start: Trail): ScheduleEntry[] {
  let thread = 0;
  const events = linksOf(trail, start).flatMap(({ event, explain, choice }): Event | ScheduleEntry | [] => {
    thread = event?.thread ?? thread;
    const told = explain?.(choice);
    if (!told || told.kind === "schedule") return event ?? [];
    const action = phraseOf(told);
    return {
      thread,
      action,
      location: told.location,
      ...(isOfCode(told) && { predicate: action.slice(told.subject.length + 1) }),
    };
  });
  return scheduleOf(events);
}
