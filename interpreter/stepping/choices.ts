/** The choices of a timeline: those of the witness up to the first departure from it, and then the departures' own. */
import { cons } from "../../memory-model/list.js";
import type { Choice, Move } from "../../semantics/dynamic/machine/driver.js";
import type { Machine } from "../../semantics/dynamic/machine/machine.js";
import { explain } from "../report/alternatives.js";
import { random } from "../search/choosers.js";
import { offersCycle } from "../search/execution.js";
import { branchesOf, liesWithin } from "./orders.js";
import type { Subject } from "./subject.js";
import type { Timeline } from "./timeline.js";

export class Choices {
  /** What the subject's chooser has taken at each choice, and its phase after that. */
  private readonly witnessed: number[] = [];
  private readonly phases: number[] = [];
  /** The choices that the user has made, by position. */
  readonly departures = new Map<number, readonly number[]>();
  private firstDeparture = Infinity;
  private isSteering = false;

  constructor(
    private readonly subject: Subject,
    private readonly timeline: Timeline,
  ) {}

  depart(position: number, choices: readonly number[]): void {
    this.departures.set(position, choices);
    this.firstDeparture = Math.min(this.firstDeparture, position);
  }

  forgetFrom(position: number): void {
    for (const at of this.departures.keys()) if (at >= position) this.departures.delete(at);
    this.firstDeparture = Math.min(...this.departures.keys());
  }

  /** What the user has chosen for the present rule's next choice. */
  private get planned(): number | undefined {
    const { cursor, last } = this.timeline;
    return this.departures.get(cursor.position)?.[last.choices.length];
  }

  choose(count: number, choice: Choice, usual: number): number {
    const { witnessed, phases } = this;
    const { cursor, last } = this.timeline;
    const { chooser, text } = this.subject;
    let taken: number;
    if (cursor.position < this.firstDeparture) {
      if (cursor.choicesMade === witnessed.length) {
        witnessed.push(chooser.choose(count, usual));
        phases.push(chooser.phase());
      }
      cursor.phase = phases[cursor.choicesMade];
      taken = text.options.witness === undefined && offersCycle(choice) ? count - 1 : witnessed[cursor.choicesMade];
    } else {
      // Threads take turns at random, since one that always went first could spin for ever.
      const own = offersCycle(choice) ? count - 1 : random(cursor.choicesMade, "usual").choose(count, usual);
      taken = this.planned ?? own;
      if (usual > 1) cursor.phase = cursor.choicesMade + 0.5;
    }
    this.timeline.preemptions.apply(++cursor.choicesMade, cursor.position);
    last.forked = true;
    if (!this.isSteering) last.choices.push({ count, taken, explain: explain(choice, null), moves: null });
    return taken;
  }

  steer(moves: readonly Move[], usual: (machine: Machine, moves: readonly Move[]) => Move | null): Move | null {
    const { machine, last } = this.timeline;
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
    const { cursor, machine, checkpoints } = this.timeline;
    const innermost = cursor.activations?.head;
    // The calls that begin in a leap have no activation.
    const call = innermost?.depth === machine.frame.depth ? innermost.id : 0;
    const planned = moves.length > 1 ? this.planned : undefined;
    if (planned !== undefined) {
      cursor.preferred = cons({ operand: branchesOf(moves)[planned], call }, cursor.preferred);
      return moves[planned];
    }
    while (cursor.preferred && checkpoints.isSameCall(cursor.preferred.head.call, call)) {
      const { operand } = cursor.preferred.head;
      const move = moves.find(({ operation }) => liesWithin(operation, operand));
      if (move) return move;
      cursor.preferred = cursor.preferred.tail;
    }
    return undefined;
  }
}
