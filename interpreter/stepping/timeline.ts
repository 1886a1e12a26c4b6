/**
 * One execution as a line of positions, each just before a rule. Steps that only lay statements out or hand a value
 * back are taken along with the rule before them.
 *
 * Going back is loading an earlier configuration and running forwards again, which gives the same steps because the
 * choices are remembered.
 */

import { cons } from "../../memory-model/list.js";
import type { Operation } from "../../semantics/dynamic/code/operation.js";
import type { Cause, Configuration } from "../../semantics/dynamic/machine/configuration.js";
import type { Draft } from "../../semantics/dynamic/machine/draft.js";
import { step } from "../../semantics/step.js";
import type { StateIdentity, States } from "../fingerprint/identity.js";
import type { Reductions } from "../reduction/reductions.js";
import type { Endless } from "../search/endless.js";
import { endlessAt, whyNotEndless } from "../search/endless.js";
import { keepsOthersOut } from "../search/execution.js";
import { Checkpoints, SPACING } from "./checkpoints.js";
import { Choices } from "./choices.js";
import { activationsOf, type Checkpoint, type Cursor, follow, record, recordBeginning, START } from "./cursor.js";
import { type Effects, type Foresight, type MadeChoice, noEffects } from "./effects.js";
import { Recognizer } from "./leaps/recognizer.js";
import { type Activations, entering, rolesOf, startsLine } from "./lines.js";
import { branchesOf, mayMatter, orderMatters, stateOf } from "./orders.js";
import type { Subject } from "./subject.js";
import { eventsOf, Preemptions } from "./threads.js";

export class Timeline {
  readonly machine: Draft;
  readonly observer: Reductions;
  readonly identity: StateIdentity;
  readonly checkpoints = new Checkpoints();
  readonly preemptions: Preemptions;
  readonly recognizer: Recognizer;
  cursor: Cursor = { ...START };
  last: Effects = noEffects();
  /** The most rules that have been counted with the present choices, and whether the execution ends there. */
  counted = 0;
  isComplete = false;
  /** Where a call has been remembered by its `id`. */
  readonly remembered = new Set<number>();

  private readonly choices: Choices;
  /** The furthest position that has been reached with the present choices. */
  private furthest = 0;
  /** Whether a leap has found that the execution repeats itself, and the rules have yet to. */
  private repeats = false;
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
    this.choices = new Choices(subject, this);
    const { machine, reductions, identity } = subject.start({
      choose: (count, choice, usual) => this.choices.choose(count, choice, usual),
      hadEffect: () => void this.cursor.effects++,
      steer: (moves, usual) => this.choices.steer(moves, usual),
      happened: (event) => record(this.cursor, event),
    });
    for (const { operation, choices } of subject.preemptions) this.preemptions.add(operation, choices, 0);
    this.machine = machine;
    this.observer = reductions;
    // So that the `read` and `written` cells are whole.
    reductions.tracksAll = true;
    this.identity = identity;
    this.seen = identity.newTable();
    this.recognizer = new Recognizer(this);
    this.settle();
    this.isComplete = this.cursor.end !== null;
    this.keep();
  }

  get hasDeparted(): boolean {
    return this.choices.departures.size > 0;
  }

  /** The positions that something is tied to, so that no leap may pass over them. */
  get held(): number[] {
    const { choices, remembered, preemptions, loop, dangling } = this;
    const ends = [loop, dangling].flatMap((one) => one?.position ?? []);
    return [...choices.departures.keys(), ...remembered, ...preemptions.positions, ...ends];
  }

  /** Whether the next rule has to be taken by itself. */
  get mustWalk(): boolean {
    const { position } = this.cursor;
    return (
      this.choices.departures.has(position) ||
      position >= (this.dangling?.position ?? Infinity) ||
      (this.repeats && position >= this.furthest)
    );
  }

  activationsOf(thread: number): Activations {
    return activationsOf(this.cursor, thread);
  }

  /** The present configuration, which later steps leave alone. */
  publish(): Configuration {
    const configuration = this.machine.publish();
    this.machine.load(configuration);
    return configuration;
  }

  save(): Checkpoint {
    return { cursor: { ...this.cursor }, configuration: this.publish() };
  }

  restore({ cursor, configuration }: Checkpoint): void {
    this.cursor = { ...cursor };
    this.machine.load(configuration);
    this.machine.overlooksDangling = false;
    this.preemptions.apply(cursor.choicesMade, cursor.position);
    this.last = noEffects();
  }

  private keep(): void {
    this.checkpoints.keep(this.cursor, () => this.save());
  }

  /** Goes to the latest checkpoint that is no further than `position`. */
  rewind(position: number): void {
    this.restore(this.checkpoints.latest((cursor) => cursor.position <= position));
  }

  /** Goes to the latest checkpoint that `suits`, unless the present position does and is later. */
  approach(suits: (cursor: Readonly<Cursor>) => boolean): void {
    const latest = this.checkpoints.latest(suits);
    if (!suits(this.cursor) || latest.cursor.position > this.cursor.position) this.restore(latest);
  }

  /** What the next rule will do. */
  peek(): Foresight | null {
    if (this.cursor.end) return null;
    const [here, { last }] = [this.save(), this];
    this.apply();
    const [event] = eventsOf(this.cursor.history, here.cursor.events);
    const effects = { ...this.last, memory: this.machine.publish().memory, event: event ?? null };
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
    this.forgetChoices();
    // Without a departure only the move would be sure to come first, and not the rest of its operand.
    const isEnough = ({ moves, taken }: MadeChoice): boolean =>
      !moves || branchesOf(moves)[taken] === moves[taken].operation;
    if (made()?.slice(0, choices.length).every(isEnough)) return;
    this.choices.depart(position, choices);
  }

  /** Drops the departures from the present position on, and all that was known of what follows it. */
  forgetChoices(): void {
    const { position, rules, choicesMade, end } = this.cursor;
    this.choices.forgetFrom(position);
    this.forgetLater();
    const latest = this.checkpoints.latest((cursor) => cursor.rules !== null).cursor.rules as number;
    this.counted = rules ?? latest;
    this.isComplete = rules !== null && end !== null;
    for (const at of this.remembered) if (at > position) this.remembered.delete(at);
    if (this.dangling && this.dangling.position >= position) this.dangling = null;
    this.preemptions.forgetAfter(position);
    this.preemptions.apply(choicesMade, position);
  }

  /** Goes to where a leap from here has landed, and makes that the furthest position. */
  leapTo(landing: Checkpoint, repeats: boolean): void {
    if (this.cursor.position < this.furthest) this.forgetLater();
    this.restore(landing);
    this.repeats = repeats;
    this.furthest = this.cursor.position;
    // The next look will have to hash every frame anew.
    this.nextLook = this.furthest + this.machine.frame.depth;
  }

  private forgetLater(): void {
    const { position } = this.cursor;
    this.checkpoints.forgetAfter(position);
    this.furthest = this.nextLook = position;
    this.seen = this.identity.newTable();
    this.effectsAt = [];
    this.loop = null;
    this.repeats = false;
  }

  /** Applies one rule. The execution must not have ended. */
  advance(): void {
    const { checkpoints } = this;
    const { position } = this.cursor;
    this.apply();
    if (this.machine.endedFurtherOn) {
      this.dangling = { position, end: this.machine.ending as Cause };
      for (this.rewind(position); this.cursor.position <= position; ) this.advance();
      return;
    }
    const { cursor } = this;
    const gap = checkpoints.gapAfter(position);
    if (gap?.from === position) {
      if (cursor.end) throw new Error("the rules do not come to where a leap did; try `--without leaps`");
      gap.from++;
      gap.walked++;
      if (this.recognizer.isAt(gap.landing)) checkpoints.close(gap, cursor);
    }
    checkpoints.passSeam(cursor);
    if (cursor.position > this.furthest) {
      this.furthest = cursor.position;
      if (!cursor.end && cursor.position >= this.nextLook) this.lookForLoop();
    }
    if (cursor.position === this.loop?.position) cursor.end = this.loop.end;
    if (cursor.rules !== null && cursor.rules > this.counted) {
      this.counted = cursor.rules;
      this.isComplete = cursor.end !== null;
    }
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
    this.repeats = false;
    const reason = keepsOthersOut(this.machine) ? null : whyNotEndless(configuration);
    if (reason) this.loop = { position, end: { kind: "incomplete", reason } };
    else if (!this.hasDeparted && this.subject.text.options.witness !== undefined)
      this.loop = { position, end: endlessAt(configuration, !this.subject.spins) };
    else if (keepsOthersOut(this.machine)) this.preemptions.add(this.machine.frame.operation, 0, position);
    else this.loop = { position, end: endlessAt(configuration, effects > this.effectsAt[state]) };
  }

  /** Applies one rule, and keeps no record of the position that it leads to. */
  apply(): void {
    const { machine, cursor } = this;
    const { frame } = machine;
    const last = noEffects();
    this.last = last;
    last.progress = frame.progress;
    machine.overlooksDangling = this.dangling !== null && cursor.position >= this.dangling.position;
    const { history } = cursor;
    const wasScheduling = machine.threads?.scheduling;
    step(machine);
    if (wasScheduling) {
      recordBeginning(cursor, machine);
      last.scheduled = (cursor.history !== history ? cursor.history?.head.event.thread : machine.threads?.current) ?? 0;
    } else if (!machine.ending && machine.frame.depth < frame.depth)
      last.returned = { type: frame.routine.symbol.type.returns, value: machine.frame.result };
    else if (last.move && machine.frame === frame && frame.progress) {
      const state = frame.progress.calling ? frame.result : stateOf(frame.progress, last.move.operation);
      last.result = typeof state === "symbol" ? undefined : state;
    }
    this.settle();
    cursor.position++;
    if (cursor.rules !== null) cursor.rules++;
  }

  /** Takes the steps that come before the next rule. */
  private settle(): void {
    const { machine, cursor } = this;
    cursor.starts = null;
    for (; !machine.ending; step(machine)) {
      const { frame, threads } = machine;
      follow(cursor, machine);
      if (frame.waiting !== null) {
        if (threads?.scheduling || frame.caller) return;
        continue;
      }
      const index = frame.operation.instruction;
      const role = rolesOf(frame.routine)[index];
      const isBegun = frame.progress !== null;
      if (!isBegun && index === 0) cursor.activations = entering(cursor.activations, frame, ++cursor.calls);
      else if (role === "statement" && cursor.activations) {
        const { head, tail } = cursor.activations;
        if (!isBegun && head.latest === null) cursor.starts = "function";
        else if (!isBegun && startsLine(frame.routine, head.latest as number, index)) cursor.starts = "line";
        if (head.latest !== index) cursor.activations = cons({ id: head.id, depth: head.depth, latest: index }, tail);
      }
      if (isBegun && !frame.progress?.calling && role !== "layout") return;
    }
    cursor.end = machine.ending && machine.overlooksDangling ? (this.dangling?.end ?? null) : machine.ending;
  }

  /** Whether another order of a rule's moves could make a difference; with `now`, to the move that it took. */
  orderMatters({ move, moves, progress }: Effects, now = false): boolean {
    const conflicts = (operation: Operation): boolean => mayMatter(this.subject.plan, operation);
    if (!move || !progress || (now && !conflicts(move.operation))) return false;
    return orderMatters(moves, progress, conflicts);
  }
}
