/**
 * How a search makes optimistic assumptions safely, in the manner of counterexample-guided refinement.
 *
 * A reduction may assume something of the program, such as that no two threads contend for some lock, provided that
 * every execution checks it. An execution that shows it to be false refutes it, under a key that means the same in all
 * executions, and the search makes another pass without it. A pass that refutes nothing has assumed nothing false of
 * the executions that it saw, and each reduction argues that it has then missed none.
 */

export class Refinement {
  /** Whether the present pass has refuted anything. */
  hasRefuted = false;
  /** Whether the present execution lacks bookkeeping that it turned out to need, so that its result means nothing. */
  isSpoilt = false;
  private readonly assumptions: Pick<Assumption<never>, "settle">[] = [];

  /** One that is not `made` counts as refuted for every key from the start, as does one whose `premise` is refuted. */
  assume<Key = void>(made: boolean, premise: Assumption | null = null): Assumption<Key> {
    const assumption = new Assumption<Key>(this, made, premise);
    this.assumptions.push(assumption);
    return assumption;
  }

  /** Between two passes: gives up what has been refuted. */
  settle(): void {
    for (const assumption of this.assumptions) assumption.settle();
    this.hasRefuted = false;
    this.isSpoilt = false;
  }
}

export class Assumption<Key = void> {
  /** The keys that earlier passes have refuted, in order. It stays the same throughout a pass. */
  readonly exceptions = new Set<Key>();
  private readonly refuted = new Set<Key>();

  constructor(
    private readonly refinement: Refinement,
    readonly isMade: boolean,
    private readonly premise: Assumption | null,
  ) {}

  holds(key: Key): boolean {
    return this.isMade && !this.exceptions.has(key) && (this.premise === null || this.premise.holds());
  }

  isBeingRefuted(key: Key): boolean {
    return this.refuted.has(key);
  }

  refute(key: Key): void {
    if (!this.holds(key)) return;
    this.refuted.add(key);
    this.refinement.hasRefuted = true;
  }

  /** As `refute`, when the execution cannot rightly go on. */
  spoil(key: Key): void {
    this.refinement.isSpoilt ||= this.holds(key);
    this.refute(key);
  }

  settle(): void {
    for (const key of this.refuted) this.exceptions.add(key);
    this.refuted.clear();
  }
}
