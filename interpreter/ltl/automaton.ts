/**
 * The automaton of a formula, built as it is needed by the tableau of Gerth, Peled, Vardi and Wolper (1995). A state
 * is the set of formulas that must hold from now on. A run is accepted unless it puts off some "until" for ever.
 */
import type { Formula } from "./formula.js";

export interface Move {
  readonly state: number;
  /** One bit for each "until" that is put off. */
  readonly postponed: bigint;
}

export class Automaton {
  private readonly numbers = new Map<Formula, number>();
  private readonly states: Formula[][] = [];
  private readonly stateNumbers = new Map<string, number>();
  private readonly moves = new Map<string, Move[]>();
  readonly start: number;

  constructor(formula: Formula) {
    this.start = this.stateOf([formula]);
  }

  private numberOf(formula: Formula): number {
    if (!this.numbers.has(formula)) this.numbers.set(formula, this.numbers.size);
    return this.numbers.get(formula) as number;
  }

  private stateOf(obligations: readonly Formula[]): number {
    const distinct = [...new Set(obligations)];
    const key = distinct
      .map((formula) => this.numberOf(formula))
      .sort()
      .join();
    if (!this.stateNumbers.has(key)) this.stateNumbers.set(key, this.states.push(distinct) - 1);
    return this.stateNumbers.get(key) as number;
  }

  /** Where reading some valuations in turn can lead. An "until" counts as put off only if it is at each of them. */
  after(state: number, valuations: readonly number[]): Move[] {
    const key = `${state} ${valuations}`;
    let moves = this.moves.get(key);
    if (moves) return moves;
    moves = [{ state, postponed: -1n }];
    for (const valuation of valuations) {
      const distinct = new Map<string, Move>();
      for (const before of moves) {
        for (const next of this.expand(this.states[before.state], valuation, [], 0n)) {
          const postponed = before.postponed & next.postponed;
          distinct.set(`${next.state} ${postponed}`, { state: next.state, postponed });
        }
      }
      moves = [...distinct.values()];
    }
    this.moves.set(key, moves);
    return moves;
  }

  /** The ways to meet the formulas of `now` at this valuation, each with what it leaves for `later`. */
  private expand(now: readonly Formula[], valuation: number, later: readonly Formula[], postponed: bigint): Move[] {
    if (now.length === 0) return [{ state: this.stateOf(later), postponed }];
    const [formula, ...rest] = now;
    const meeting = (...parts: Formula[]): Move[] => this.expand([...parts, ...rest], valuation, later, postponed);
    switch (formula.kind) {
      case "constant":
        return formula.value ? meeting() : [];
      case "atom":
        return Boolean((valuation >> formula.atom) & 1) === formula.value ? meeting() : [];
      case "and":
        return meeting(formula.left, formula.right);
      case "or":
        return [...meeting(formula.left), ...meeting(formula.right)];
      case "until": {
        const bit = 1n << BigInt(this.numberOf(formula));
        return [
          ...meeting(formula.right),
          ...this.expand([formula.left, ...rest], valuation, [...later, formula], postponed | bit),
        ];
      }
      case "release":
        return [
          ...meeting(formula.left, formula.right),
          ...this.expand([formula.right, ...rest], valuation, [...later, formula], postponed),
        ];
    }
  }
}
