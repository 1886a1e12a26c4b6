/**
 * One pass of a search: the graph of the states that a program reaches, given what is known of which orders matter.
 *
 * A state is stored at each fork, and now and then on a long stretch without one, so that an endless loop closes.
 * Equal states are one. Without threads the pass goes depth first, which reaches outcomes early and
 * keeps few configurations. With threads it goes breadth first while few states wait, so that no endless branch hides
 * the others. Its path can then be as long as there are states, so it keeps no trails and few configurations, and
 * finds them again by retracing edges.
 */

import { possibleMoves } from "../../semantics/concurrency/scheduler.js";
import type { Executable } from "../../semantics/dynamic/code/executable.js";
import type { Operation } from "../../semantics/dynamic/code/operation.js";
import type { Configuration } from "../../semantics/dynamic/machine/configuration.js";
import { hashOfOutput } from "../../semantics/dynamic/machine/output.js";
import { FingerprintTable } from "../fingerprint/fingerprint-table.js";
import type { States } from "../fingerprint/identity.js";
import type { Budget } from "./budget.js";
import { Column, Graph, NONE } from "./graph.js";
import { FIRST_STRIDE, nextStride } from "./sampling.js";
import type { Trail } from "./trail.js";
import { choicesOf } from "./trail.js";
import type { Arrival, Label, Walker } from "./transitions.js";
import type { Runs } from "./witness.js";
import { joinRuns } from "./witness.js";

/** A state with transitions still to take. */
interface Task {
  readonly state: number;
  /** Null once it has been dropped. */
  configuration: Configuration | null;
  /** The nearest state before it whose configuration is kept, and how many transitions lie between. */
  readonly anchor: Retraced;
  readonly distance: number;
  readonly trail: Trail;
  next: readonly number[];
}

export interface PassObserver {
  reached(state: number, configuration: Configuration): void;
  /** `trail` is that of the state that the edge starts from, and `end` the last configuration if it ends the execution. */
  took(edge: number, from: number, trail: Trail, end: Configuration | null): void;
}

/** The most configurations that wait in a breadth-first pass. */
const WIDEST = 32;
/** With threads, the latest so many waiting states keep their configurations, and one in so many along a path. */
const RESIDENT = 32;
const ANCHOR_EVERY = 256;

const MOST_SHARED = 32;
const FIRST: readonly number[] = [];

/** A fault that is passed ends no path, so it can be told only from the trail that leads to it. */
const keepsTrails = ({ startsThreads, settings }: Executable): boolean => !startsThreads || settings.policy.keepsGoing;

export class Pass {
  readonly graph = new Graph();
  /** The states at which some thread could have moved, and was not tried; with the operation that ran instead. */
  readonly partial = new Map<number, Operation>();
  /** Whether an edge has come to a state with another output than the first did, or with its threads exchanged. */
  mergesOutputs = false;
  exchangesThreads = false;
  readonly start: Retraced;
  private readonly states: States;
  /** By state: the number of its first configuration's output, and that of the order of its threads. */
  private readonly outputs = new Column();
  private readonly arrangements = new Column();
  private readonly outputNumbers = new FingerprintTable();
  private readonly strides = new Column();
  private tasks: (Task | null)[] = [];
  private oldest = 0;
  /** The state that the last transition began at, and its trail. */
  private latest = 0;
  private latestTrail: Trail = null;
  private readonly singles: (readonly number[])[] = [];

  constructor(
    private readonly walker: Walker,
    private readonly budget: Budget,
    initial: Configuration,
  ) {
    this.start = { state: 0, configuration: initial, trail: null };
    this.states = walker.identity.newTable();
  }

  get isFinished(): boolean {
    return this.oldest === this.tasks.length;
  }

  readonly labelOf = (edge: number): Label => this.walker.labels[this.graph.label.get(edge)];

  /** The choices on the path to a state, and then those of one more edge. */
  choicesTo(state: number, edge: number): Runs {
    return joinRuns([...this.graph.pathTo(state), edge].map((each) => this.labelOf(each).choices));
  }

  /** The choices of the execution that the walker was stopped in. */
  choicesSoFar(): Runs {
    const before = this.graph.pathTo(this.latest).map((edge) => this.labelOf(edge).choices);
    return joinRuns([...before, choicesOf(this.walker.trail, this.latestTrail)]);
  }

  /** The states that have transitions still to take. */
  unfinished(): Set<number> {
    return new Set(this.tasks.flatMap((task) => task?.state ?? []));
  }

  async run(prefersBreadth: boolean, observer: PassObserver): Promise<void> {
    const { walker, graph } = this;
    const { machine } = walker;
    graph.addNode();
    this.states.numberOf(this.start.configuration);
    this.outputs.push(this.outputNumbers.numberOf(hashOfOutput(this.start.configuration)));
    this.admit(this.start, null, FIRST_STRIDE, observer);
    while (!this.isFinished) {
      const breadthFirst = prefersBreadth && this.tasks.length - this.oldest < WIDEST;
      const task = this.tasks[breadthFirst ? this.oldest : this.tasks.length - 1] as Task;
      const stride = this.strides.get(task.state);
      if (task.configuration === null) await this.restore(task);
      if (task.configuration === null) return;
      ({ state: this.latest, trail: this.latestTrail } = task);
      if (!(await walker.take(task.configuration, task.trail, task.next, stride)) || !walker.continues()) return;
      const next = walker.transition.branch.next();
      if (next) task.next = next.length === 1 ? this.single(next[0]) : next;
      else if (breadthFirst) this.dropOldest();
      else this.tasks.pop();

      const configuration = machine.publish();
      if (configuration.ending) {
        observer.took(graph.addEdge(task.state, NONE, walker.label("alike")), task.state, task.trail, configuration);
        continue;
      }
      const state = this.states.numberOf(configuration);
      const isNew = state === graph.size;
      const label = walker.label(this.arrivalAt(state, configuration, task));
      observer.took(graph.addEdge(task.state, state, label), task.state, task.trail, null);
      if (!isNew) continue;
      const { threads } = machine;
      if (threads?.active && !(threads.scheduling && machine.atFork)) {
        const moves = possibleMoves(threads).moves.filter(({ kind, cycle }) => kind !== "deadlock" || cycle);
        if (moves.length > Number(threads.scheduling)) this.partial.set(state, machine.frame.operation);
      }
      this.admit(
        { state, configuration, trail: walker.trail },
        task,
        machine.stopped ? FIRST_STRIDE : stride,
        observer,
      );
    }
  }

  private arrivalAt(state: number, configuration: Configuration, task: Task): Arrival {
    const { stdout, stderr } = task.configuration as Configuration;
    const isSilent = configuration.stdout === stdout && configuration.stderr === stderr;
    const output = isSilent ? this.outputs.get(task.state) : this.outputNumbers.numberOf(hashOfOutput(configuration));
    if (state === this.graph.size) {
      this.outputs.push(output);
      return "alike";
    }
    const hasOtherOutput = output !== this.outputs.get(state);
    const isExchanged = this.walker.identity.arrangement !== this.arrangements.get(state);
    this.mergesOutputs ||= hasOtherOutput;
    this.exchangesThreads ||= isExchanged;
    return isExchanged ? "with threads exchanged" : hasOtherOutput ? "with other output" : "alike";
  }

  private admit(
    { state, configuration, trail }: Retraced,
    parent: Task | null,
    stride: number,
    observer: PassObserver,
  ): void {
    this.budget.states++;
    this.arrangements.push(this.walker.identity.arrangement);
    this.strides.push(Math.min(nextStride(stride, this.walker.identity.work, this.walker.machine), 2 ** 30));
    const { executable } = this.walker.machine;
    const isSparing = executable.startsThreads;
    const distance = parent && isSparing ? (parent.distance + 1) % ANCHOR_EVERY : 0;
    const anchor = parent && distance > 0 ? parent.anchor : { state, configuration, trail: null };
    this.tasks.push({
      state,
      configuration,
      anchor,
      distance,
      trail: keepsTrails(executable) ? trail : null,
      next: FIRST,
    });
    const older = isSparing && this.tasks[this.tasks.length - 1 - RESIDENT];
    if (older) older.configuration = null;
    observer.reached(state, configuration);
  }

  /** Most waiting states need just one choice, so they share its plan. */
  private single(choice: number): readonly number[] {
    if (choice >= MOST_SHARED) return [choice];
    this.singles[choice] ??= [choice];
    return this.singles[choice];
  }

  /** Finds the configuration of a task again, and those of the latest tasks that lie on the way. */
  private async restore(wanted: Task): Promise<void> {
    const { state, anchor } = wanted;
    const edges: number[] = [];
    for (let at = state; at !== anchor.state; at = this.graph.parentOf(at).node)
      edges.push(this.graph.parentOf(at).edge);
    const waiting = new Map(
      this.tasks.slice(Math.max(this.oldest, this.tasks.length - RESIDENT)).map((task) => [task?.state, task as Task]),
    );
    let reached: Retraced | null = anchor;
    while (reached) {
      const task = waiting.get(reached.state);
      if (task) task.configuration = reached.configuration;
      if (reached.state === state) wanted.configuration = reached.configuration;
      const edge = edges.pop();
      reached = edge === undefined ? null : await this.retrace([edge], { ...reached, trail: null });
    }
  }

  /** Takes each path again, while there is time, and calls `visit` at its end. Paths that begin alike share that part. */
  async retraceAll<Path extends { readonly edges: readonly number[] }>(
    paths: readonly Path[],
    visit: (path: Path, end: Retraced) => void,
  ): Promise<void> {
    const sharedLength = (a: readonly number[], b: readonly number[]): number => {
      const differing = a.findIndex((edge, index) => edge !== b[index]);
      return differing < 0 ? a.length : differing;
    };
    const inOrder = paths.toSorted(
      ({ edges: a }, { edges: b }) => (a[sharedLength(a, b)] ?? NONE) - (b[sharedLength(a, b)] ?? NONE),
    );
    const along: Retraced[] = [this.start];
    let previous: readonly number[] = [];
    for (const path of inOrder) {
      along.length = sharedLength(path.edges, previous) + 1;
      for (const edge of path.edges.slice(along.length - 1)) {
        const reached = await this.retrace([edge], along[along.length - 1]);
        if (!reached) return;
        along.push(reached);
      }
      visit(path, along[along.length - 1]);
      previous = path.edges;
    }
  }

  private dropOldest(): void {
    this.tasks[this.oldest++] = null;
    if (2 * this.oldest < this.tasks.length || this.oldest < 1024) return;
    this.tasks = this.tasks.slice(this.oldest);
    this.oldest = 0;
  }

  /** Takes a path of edges again, from the start or from where an earlier call ended. Null if there is no time. */
  async retrace(edges: readonly number[], start: Retraced = this.start): Promise<Retraced | null> {
    const { walker, graph } = this;
    let { state, configuration, trail } = start;
    for (const edge of edges) {
      if (!(await walker.retake(configuration, trail, this.labelOf(edge), this.strides.get(state)))) return null;
      configuration = walker.machine.publish();
      trail = walker.trail;
      state = graph.target.get(edge);
    }
    return { state, configuration, trail };
  }
}

export interface Retraced {
  readonly state: number;
  readonly configuration: Configuration;
  readonly trail: Trail;
}
