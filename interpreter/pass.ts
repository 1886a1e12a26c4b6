/**
 * One pass of a search: the graph of the states that a program reaches, given what is known of which orders matter.
 *
 * A state is stored at each fork, and now and then on a long stretch without one, so that an endless loop closes.
 * States with equal fingerprints are one. Without threads the pass goes depth first, which reaches outcomes early and
 * keeps few configurations; with threads it goes breadth first while it can, which gives short schedules.
 */
import { possibleMoves } from "../semantics/concurrency/scheduler.js";
import type { Configuration } from "../semantics/dynamic/configuration.js";
import type { Termination } from "../semantics/dynamic/machine.js";
import type { Operation } from "../semantics/dynamic/operation.js";
import type { Budget } from "./budget.js";
import type { Fingerprinter } from "./fingerprint.js";
import { Column, Graph, NONE } from "./graph.js";
import { FIRST_STRIDE, nextStride } from "./sampling.js";
import { StateTable } from "./state-table.js";
import type { Trail } from "./trail.js";
import { nextChoices, type Walker } from "./transitions.js";

/** A state with transitions still to take. */
interface Task {
  readonly state: number;
  readonly configuration: Configuration;
  readonly trail: Trail;
  next: readonly number[];
}

export interface PassObserver {
  /** Whether to go on; asked after each transition, before anything is made of it. */
  continues(): boolean;
  reached(state: number, configuration: Configuration): void;
  /** `trail` is that of the state that the edge starts from. */
  took(edge: number, from: number, trail: Trail, termination: Termination | null): void;
}

/** The most configurations that wait in a breadth-first pass. */
const WIDEST = 2000;

export class Pass {
  readonly graph = new Graph();
  /** The states at which some thread could have moved, and was not tried; with the operation that ran instead. */
  readonly partial = new Map<number, Operation>();
  private readonly states = new StateTable();
  private readonly strides = new Column();
  private tasks: (Task | null)[] = [];
  private oldest = 0;

  constructor(
    private readonly walker: Walker,
    private readonly fingerprints: Fingerprinter,
    private readonly budget: Budget,
    private readonly initial: Configuration,
  ) {}

  get isFinished(): boolean {
    return this.oldest === this.tasks.length;
  }

  /** The states that have transitions still to take. */
  unfinished(): Set<number> {
    return new Set(this.tasks.flatMap((task) => task?.state ?? []));
  }

  async run(prefersBreadth: boolean, observer: PassObserver): Promise<void> {
    const { walker, graph } = this;
    const { machine } = walker;
    graph.addNode();
    this.states.numberOf(this.fingerprints.of(this.initial));
    this.admit(0, this.initial, null, FIRST_STRIDE, observer);
    while (!this.isFinished) {
      const breadthFirst = prefersBreadth && this.tasks.length - this.oldest < WIDEST;
      const task = this.tasks[breadthFirst ? this.oldest : this.tasks.length - 1] as Task;
      const stride = this.strides.get(task.state);
      if (!(await walker.take(task.configuration, task.trail, task.next, stride)) || !observer.continues()) return;
      const next = nextChoices(walker.script.made);
      if (next) task.next = next;
      else if (breadthFirst) this.dropOldest();
      else this.tasks.pop();

      const { termination } = machine;
      if (termination) {
        observer.took(graph.addEdge(task.state, NONE, walker.label()), task.state, task.trail, termination);
        continue;
      }
      const configuration = machine.publish();
      const state = this.states.numberOf(this.fingerprints.of(configuration));
      const isNew = state === graph.size;
      observer.took(graph.addEdge(task.state, state, walker.label()), task.state, task.trail, null);
      if (!isNew) continue;
      const { threads } = machine;
      if (threads?.active && !(threads.scheduling && machine.atFork)) {
        const others =
          possibleMoves(threads).moves.filter(({ kind }) => kind !== "deadlock").length - Number(threads.scheduling);
        if (others > 0) this.partial.set(state, machine.frame.operation);
      }
      this.admit(state, configuration, walker.trail, machine.stopped ? FIRST_STRIDE : stride, observer);
    }
  }

  private admit(
    state: number,
    configuration: Configuration,
    trail: Trail,
    stride: number,
    observer: PassObserver,
  ): void {
    this.budget.states++;
    this.strides.push(Math.min(nextStride(stride, this.fingerprints.work), 2 ** 30));
    this.tasks.push({ state, configuration, trail, next: [] });
    observer.reached(state, configuration);
  }

  private dropOldest(): void {
    this.tasks[this.oldest++] = null;
    if (2 * this.oldest < this.tasks.length || this.oldest < 1024) return;
    this.tasks = this.tasks.slice(this.oldest);
    this.oldest = 0;
  }

  /** Takes a path of edges again, from the start or from where an earlier call ended. Null if the budget runs out. */
  async retrace(
    edges: readonly number[],
    start: Retraced = { state: 0, configuration: this.initial, trail: null },
  ): Promise<Retraced | null> {
    const { walker, graph } = this;
    let { state, configuration, trail } = start;
    for (const edge of edges) {
      const { planned } = walker.labels[graph.label.get(edge)];
      if (!(await walker.take(configuration, trail, planned, this.strides.get(state), true))) return null;
      configuration = walker.machine.termination?.configuration ?? walker.machine.publish();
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
