/**
 * One execution as a line of positions, each just before a rule. Steps that only lay statements out or hand a value
 * back are taken along with the rule before them.
 *
 * Going back is loading an earlier configuration and running forwards again, which gives the same steps because the
 * choices are remembered: those of the witness up to the first departure from it, and then the departures' own.
 */

import { cons, type List } from "../../memory-model/list.js";
import type { Event } from "../../semantics/concurrency/events.js";
import type { Operation } from "../../semantics/dynamic/code/operation.js";
import type { Cause, Configuration } from "../../semantics/dynamic/machine/configuration.js";
import type { Draft } from "../../semantics/dynamic/machine/draft.js";
import type { Choice, Move } from "../../semantics/dynamic/machine/driver.js";
import type { Machine } from "../../semantics/dynamic/machine/machine.js";
import { step } from "../../semantics/step.js";
import type { StateIdentity, States } from "../fingerprint/identity.js";
import { explain } from "../report/alternatives.js";
import { random } from "../search/choosers.js";
import type { Endless } from "../search/endless.js";
import { endlessAt, whyNotEndless } from "../search/endless.js";
import { keepsOthersOut, offersCycle } from "../search/execution.js";
import { type Effects, type Foresight, type MadeChoice, noEffects } from "./effects.js";
import { type Activations, entering, rolesOf, unwoundTo, visiting } from "./lines.js";
import { branchesOf, liesWithin, orderMatters, stateOf } from "./orders.js";
import type { End, Subject } from "./subject.js";
import { beginning, eventsOf, type History, Preemptions, recording } from "./threads.js";

/** Where the execution is, besides its configuration. */
interface Cursor {
  position: number;
  choicesMade: number;
  /** As `Chooser.phase`. */
  phase: number;
  calls: number;
  /** The steps so far that could have let another thread go on. */
  effects: number;
  /** The thread that ran last, its calls, and those of the others. */
  thread: number;
  activations: Activations;
  parked: readonly Activations[];
  history: History;
  begun: readonly (Event | null | undefined)[];
  /** Whether the next rule is the first of a line, and whether that is the first line of its function. */
  starts: "line" | "function" | null;
  /** The operands that the user has put first, each in one call, until they have been evaluated. */
  preferred: List<{ readonly operand: Operation; readonly call: number }>;
  end: End | null;
}

interface Checkpoint {
  readonly cursor: Readonly<Cursor>;
  readonly configuration: Configuration;
}

const SPACING = 4096;
const MOST_CHECKPOINTS = 192;
/** Once there are too many checkpoints, those that are kept lie at most this share of their distance apart. */
const THINNING = 1 / 8;

export class Timeline {
  readonly machine: Draft;
  cursor: Cursor = {
    position: 0,
    choicesMade: 0,
    phase: 0,
    calls: 0,
    effects: 0,
    thread: 0,
    activations: null,
    parked: [],
    history: null,
    begun: [],
    starts: null,
    preferred: null,
    end: null,
  };
  last: Effects = noEffects();
  /** The furthest position that has been reached with the present choices, and whether the execution ends there. */
  furthest = 0;
  isComplete = false;

  private checkpoints: Checkpoint[] = [];
  private readonly witnessed: { readonly taken: number; readonly phase: number }[] = [];
  private readonly preemptions: Preemptions;
  /** The choices that the user has made, by position. */
  private readonly departures = new Map<number, readonly number[]>();
  private firstDeparture = Infinity;
  private planned: readonly number[] | undefined;
  private isSteering = false;
  private readonly identity: StateIdentity;
  private seen: States;
  private nextLook = 0;
  /** The `effects` at each state that has been seen. */
  private effectsAt: number[] = [];
  /** Where it comes back to a state that it has been in. */
  private loop: { readonly position: number; readonly end: Endless | Cause } | null = null;

  /** The use of a dangling pointer that leads to a later fault, and that fault, which is how the execution ends. */
  private dangling: { readonly position: number; readonly end: Cause } | null = null;

  constructor(private readonly subject: Subject) {
    this.preemptions = new Preemptions(subject.plan);
    const { machine, identity } = subject.start({
      choose: (count, choice, usual) => this.choose(count, choice, usual),
      hadEffect: () => void this.cursor.effects++,
      steer: (moves, usual) => this.steer(moves, usual),
      happened: (event) => this.record(event),
    });
    for (const { operation, choices } of subject.preemptions) this.preemptions.add(operation, choices, 0);
    this.machine = machine;
    this.identity = identity;
    this.seen = identity.newTable();
    this.settle();
    this.isComplete = this.cursor.end !== null;
    this.checkpoints.push(this.save());
  }

  get hasDeparted(): boolean {
    return this.departures.size > 0;
  }

  activationsOf(thread: number): Activations {
    const { cursor } = this;
    return thread === cursor.thread ? cursor.activations : (cursor.parked[thread] ?? null);
  }

  /** The present configuration, which later steps leave alone. */
  publish(): Configuration {
    const configuration = this.machine.publish();
    this.machine.load(configuration);
    return configuration;
  }

  private save(): Checkpoint {
    return { cursor: { ...this.cursor }, configuration: this.publish() };
  }

  private restore({ cursor, configuration }: Checkpoint): void {
    this.cursor = { ...cursor };
    this.machine.load(configuration);
    this.preemptions.apply(cursor.choicesMade, cursor.position);
    this.last = noEffects();
  }

  /** Goes to the latest checkpoint that is no further than `position`. */
  rewind(position: number): void {
    this.restore(this.checkpoints.findLast(({ cursor }) => cursor.position <= position) ?? this.checkpoints[0]);
  }

  /** Gets as near to `position` as it can without applying a rule. */
  approach(position: number): void {
    const from = this.cursor.position;
    const isNearer = ({ cursor }: Checkpoint): boolean => cursor.position > from && cursor.position <= position;
    if (position < from || this.checkpoints.some(isNearer)) this.rewind(position);
  }

  /** What the next rule will do. */
  peek(): Foresight | null {
    if (this.cursor.end) return null;
    const [here, { last }] = [this.save(), this];
    this.apply();
    const [event] = eventsOf(this.cursor.history, here.cursor.position);
    const effects = { ...this.last, memory: this.machine.memory, event: event ?? null };
    this.restore(here);
    this.last = last;
    return effects;
  }

  /** Makes the next rule's choices go this way, and all later ones the usual way. */
  depart(choices: readonly number[]): void {
    const { position } = this.cursor;
    const made = (): readonly MadeChoice[] | null => {
      const next = this.peek()?.choices ?? [];
      return choices.every((choice, index) => next[index]?.taken === choice) ? next : null;
    };
    if (made()) return;
    this.forgetFrom(position);
    // Without a departure only the move would be sure to come first, and not the rest of its operand.
    const isEnough = ({ moves, taken }: MadeChoice): boolean =>
      !moves || branchesOf(moves)[taken] === moves[taken].operation;
    if (made()?.slice(0, choices.length).every(isEnough)) return;
    this.departures.set(position, choices);
    this.firstDeparture = Math.min(this.firstDeparture, position);
  }

  /** Drops the departures from `position` on, and all that was known of what follows it. */
  forgetFrom(position: number): void {
    for (const at of this.departures.keys()) if (at >= position) this.departures.delete(at);
    this.firstDeparture = Math.min(...this.departures.keys());
    this.checkpoints = this.checkpoints.filter(({ cursor }) => cursor.position <= position);
    this.furthest = this.nextLook = position;
    this.isComplete = this.cursor.end !== null;
    this.seen = this.identity.newTable();
    this.effectsAt = [];
    this.loop = null;
    if (this.dangling && this.dangling.position >= position) this.dangling = null;
    this.preemptions.forgetAfter(position);
    this.preemptions.apply(this.cursor.choicesMade, position);
  }

  /** Applies one rule. The execution must not have ended. */
  advance(): void {
    const { position } = this.cursor;
    this.apply();
    if (this.machine.endedFurtherOn) {
      this.dangling = { position, end: this.machine.ending as Cause };
      for (this.rewind(position); this.cursor.position <= position; ) this.advance();
      return;
    }
    const { cursor } = this;
    if (cursor.position > this.furthest) {
      this.furthest = cursor.position;
      if (!cursor.end && cursor.position >= this.nextLook) this.lookForLoop();
      this.isComplete = cursor.end !== null || cursor.position === this.loop?.position;
    }
    if (cursor.position === this.loop?.position) cursor.end = this.loop.end;
    this.preemptions.apply(cursor.choicesMade, cursor.position);
    if (cursor.position % SPACING === 0) this.keep();
  }

  /** Sees whether the state has been met before, with the same choices to come. */
  private lookForLoop(): void {
    const { position, phase, effects } = this.cursor;
    const known = this.seen.size;
    const configuration = this.publish();
    const state = this.seen.numberOf(configuration, phase, this.preemptions.count);
    this.effectsAt[state] ??= effects;
    // The gaps grow, so that looking takes an ever smaller share of the time.
    this.nextLook = position + Math.max(1 + (known >> 2), this.identity.work >> 4);
    if (state === known) return;
    const reason = keepsOthersOut(this.machine) ? null : whyNotEndless(configuration);
    if (reason) this.loop = { position, end: { kind: "incomplete", reason } };
    else if (!this.hasDeparted && this.subject.text.options.witness !== undefined)
      this.loop = { position, end: endlessAt(configuration, !this.subject.spins) };
    else if (keepsOthersOut(this.machine)) this.preemptions.add(this.machine.frame.operation, 0, position);
    else this.loop = { position, end: endlessAt(configuration, effects > this.effectsAt[state]) };
  }

  private keep(): void {
    const { position } = this.cursor;
    const index = this.checkpoints.findLastIndex(({ cursor }) => cursor.position <= position);
    if (this.checkpoints[index].cursor.position === position) return;
    this.checkpoints.splice(index + 1, 0, this.save());
    if (this.checkpoints.length <= MOST_CHECKPOINTS) return;
    let previous = -Infinity;
    this.checkpoints = this.checkpoints.filter(({ cursor }) => {
      if (cursor.position - previous < Math.abs(cursor.position - position) * THINNING) return false;
      previous = cursor.position;
      return true;
    });
  }

  private apply(): void {
    const { machine, cursor } = this;
    const { frame } = machine;
    const last = noEffects();
    this.last = last;
    this.planned = cursor.position >= this.firstDeparture ? this.departures.get(cursor.position) : undefined;
    last.progress = frame.progress;
    machine.overlooksDangling = this.dangling !== null && cursor.position >= this.dangling.position;
    const { history } = cursor;
    const wasScheduling = machine.threads?.scheduling;
    step(machine);
    if (wasScheduling) {
      const start = beginning(machine, cursor.begun);
      if (start) {
        cursor.begun = Object.assign([...cursor.begun], { [start.thread]: start.after });
        this.record(start);
      }
      last.scheduled = (cursor.history !== history ? cursor.history?.head.event.thread : machine.threads?.current) ?? 0;
    } else if (!machine.ending && machine.frame.depth < frame.depth)
      last.returned = { type: frame.routine.symbol.type.returns, value: machine.frame.result };
    else if (last.move && machine.frame === frame && frame.progress) {
      const state = frame.progress.calling ? frame.result : stateOf(frame.progress, last.move.operation);
      last.result = typeof state === "symbol" ? undefined : state;
    }
    this.settle();
    cursor.position++;
  }

  /** Takes the steps that come before the next rule. */
  private settle(): void {
    const { machine, cursor } = this;
    cursor.starts = null;
    for (; !machine.ending; step(machine)) {
      const { frame, threads } = machine;
      if (threads && threads.current !== cursor.thread) this.switchTo(threads.current);
      cursor.activations = unwoundTo(cursor.activations, frame.depth);
      if (frame.waiting !== null) {
        if (threads?.scheduling || frame.caller) return;
        continue;
      }
      if (frame.progress?.calling) continue;
      const index = frame.operation.instruction;
      const role = rolesOf(frame.routine)[index];
      if (frame.progress !== null) {
        if (role !== "layout") return;
      } else if (index === 0) cursor.activations = entering(cursor.activations, frame, ++cursor.calls);
      else if (role === "statement" && cursor.activations) {
        const { head, tail } = cursor.activations;
        const visit = visiting(head, index, frame.instruction.root.location);
        if (visit.line !== head.line) cursor.starts = head.line ? "line" : "function";
        cursor.activations = cons(visit, tail);
      }
    }
    cursor.end = machine.ending && machine.overlooksDangling ? (this.dangling?.end ?? null) : machine.ending;
  }

  private record(event: Event): void {
    const { cursor } = this;
    cursor.history = recording(cursor.history, event, cursor.position + 1);
  }

  private switchTo(thread: number): void {
    const { cursor } = this;
    cursor.parked = Object.assign([...cursor.parked], { [cursor.thread]: cursor.activations });
    cursor.activations = cursor.parked[thread] ?? null;
    cursor.thread = thread;
  }

  private choose(count: number, choice: Choice, usual: number): number {
    const { cursor, last, witnessed } = this;
    const { chooser } = this.subject;
    let taken: number;
    if (cursor.position < this.firstDeparture) {
      witnessed[cursor.choicesMade] ??= { taken: chooser.choose(count, usual), phase: chooser.phase() };
      ({ taken, phase: cursor.phase } = witnessed[cursor.choicesMade]);
      if (this.subject.text.options.witness === undefined && offersCycle(choice)) taken = count - 1;
    } else {
      // Threads take turns at random, since one that always went first could spin for ever.
      const own = offersCycle(choice) ? count - 1 : random(cursor.choicesMade, "usual").choose(count, usual);
      taken = this.planned?.[last.choices.length] ?? own;
      if (usual > 1) cursor.phase = cursor.choicesMade + 0.5;
    }
    this.preemptions.apply(++cursor.choicesMade, cursor.position);
    last.forked = true;
    if (!this.isSteering) last.choices.push({ count, taken, explain: explain(choice, null), moves: null });
    return taken;
  }

  private steer(moves: readonly Move[], usual: (machine: Machine, moves: readonly Move[]) => Move | null): Move | null {
    const { machine, last } = this;
    this.isSteering = true;
    const chosen = this.chosenMove(moves);
    const move = chosen ?? usual(machine, moves);
    this.isSteering = false;
    if (!move) return null;
    if (moves.length > 1)
      last.choices.push({
        count: moves.length,
        taken: moves.indexOf(move),
        explain: () => null,
        moves,
        isWhole: move === chosen,
      });
    last.move = move;
    last.moves = moves;
    return move;
  }

  private chosenMove(moves: readonly Move[]): Move | undefined {
    const { cursor } = this;
    const call = cursor.activations?.head.id ?? 0;
    const planned = moves.length > 1 ? this.planned?.[this.last.choices.length] : undefined;
    if (planned !== undefined) {
      cursor.preferred = cons({ operand: branchesOf(moves)[planned], call }, cursor.preferred);
      return moves[planned];
    }
    for (; cursor.preferred?.head.call === call; cursor.preferred = cursor.preferred.tail) {
      const { operand } = cursor.preferred.head;
      const move = moves.find(({ operation }) => liesWithin(operation, operand));
      if (move) return move;
    }
    return undefined;
  }

  /** Whether another order of a rule's moves could make a difference; with `now`, to the move that it took. */
  orderMatters({ move, moves, progress }: Effects, now = false): boolean {
    const conflicts = (operation: Operation): boolean => operation.isCall || this.subject.plan.mayConflict(operation);
    if (!move || !progress || (now && !conflicts(move.operation))) return false;
    return orderMatters(moves, progress, conflicts);
  }
}
