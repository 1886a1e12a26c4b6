/**
 * The configurations that a timeline keeps, and what it knows of the stretches between them.
 *
 * A leap does not count the rules that it passes over, so it leaves a *gap*. Its landing gets a position far enough on to
 * leave room for any number of them. Once the rules have been taken through a gap one by one, it is closed: a *seam* then
 * leads from the position that they came to, to that of the landing.
 */
import { activationsOf, type Checkpoint, type Cursor } from "./cursor.js";
import { unwoundTo } from "./lines.js";

export interface Gap {
  /** The last position before it that has been reached rule by rule. */
  from: number;
  readonly landing: Checkpoint;
  /** What it took to cross: the fuel of leaps, and rules besides. */
  readonly fuel: number;
  readonly rules: number;
  /** The rules by which `from` has moved into it since. */
  walked: number;
}

/** The positions of checkpoints are multiples of this. */
export const SPACING = 4096;
const MOST_CHECKPOINTS = 192;
/** Once there are too many checkpoints, those that are kept lie at most this share of their distance apart. */
const THINNING = 1 / 8;

/** Each landing may have its own copy of all memory, so there are fewer of them when that is large. */
export const LANDINGS = { most: 24, fewest: 3, bytes: 128 * 2 ** 20 };
/**
 * A gap that is made of two is at most so many times as long as it is far away. That leaves logarithmically many in any
 * case, and never undoes the cut that a motion needs next.
 */
const LONGEST_JOINED = 3;

export function endOf({ landing }: Gap): number {
  return landing.cursor.position;
}

export class Checkpoints {
  private all: Checkpoint[] = [];
  private gaps: Gap[] = [];
  private readonly seams = new Map<number, Pick<Cursor, "position" | "calls">>();
  /** A call that a leap finds under way gets an `id` of its own, which a seam may show to be another's. */
  private readonly aliases = new Map<number, number>();

  /** The latest that `suits`, or else the first. */
  latest(suits: (cursor: Readonly<Cursor>) => boolean): Checkpoint {
    return this.all.findLast(({ cursor }) => suits(cursor)) ?? this.all[0];
  }

  /** One that is there already gives way only to one whose rules are counted. */
  keep(cursor: Readonly<Cursor>, save: () => Checkpoint): void {
    const { position } = cursor;
    const index = this.all.findLastIndex((one) => one.cursor.position <= position);
    const earlier = this.all[index]?.cursor;
    if (earlier?.position !== position) this.all.splice(index + 1, 0, save());
    else if (earlier.rules === null && cursor.rules !== null) this.all[index] = save();
    if (this.all.length <= MOST_CHECKPOINTS) return;
    const landings = new Set(this.gaps.map(endOf));
    let previous = -Infinity;
    this.all = this.all.filter(({ cursor: { position: at } }) => {
      if (at - previous < Math.abs(at - position) * THINNING && !landings.has(at)) return false;
      previous = at;
      return true;
    });
  }

  forgetAfter(position: number): void {
    this.forgetBetween(position, Infinity);
    this.gaps = this.gaps.filter((gap) => endOf(gap) <= position);
  }

  private forgetBetween(from: number, to: number): void {
    this.all = this.all.filter(({ cursor }) => cursor.position <= from || cursor.position >= to);
    for (const at of this.seams.keys()) if (at > from && at < to) this.seams.delete(at);
  }

  /** The first gap that ends after a position. */
  gapAfter(position: number): Gap | undefined {
    for (const gap of this.gaps) if (endOf(gap) > position) return gap;
    return undefined;
  }

  gapUpTo(position: number): Gap | undefined {
    return this.gaps.find((gap) => endOf(gap) === position);
  }

  /** They take the place of any that ends where one of them does. */
  addGaps(gaps: readonly Gap[]): void {
    const others = this.gaps.filter((other) => !gaps.some(({ landing }) => landing === other.landing));
    this.gaps = [...others, ...gaps].sort((a, b) => a.from - b.from);
    for (const { landing } of gaps) this.keep(landing.cursor, () => landing);
  }

  /** The rules have brought `cursor` to the state of the gap's landing. */
  close(gap: Gap, cursor: Readonly<Cursor>): void {
    const { position, calls } = gap.landing.cursor;
    this.gaps = this.gaps.filter((other) => other !== gap);
    this.seams.set(cursor.position, { position, calls });
    this.identifyCalls(cursor, gap.landing.cursor);
  }

  /** Takes a cursor over the seam that it has come to, if any. */
  passSeam(cursor: Cursor): void {
    if (this.seams.size > 0) Object.assign(cursor, this.seams.get(cursor.position));
  }

  /** The position that is one rule earlier. No gap may end at this one. */
  before(position: number): number {
    for (const [from, to] of this.seams) if (to.position === position) return from - 1;
    return position - 1;
  }

  /** The two are at one state, though the first may lack its innermost calls. */
  identifyCalls(one: Readonly<Cursor>, other: Readonly<Cursor>): void {
    for (let thread = 0; thread <= Math.max(one.thread, one.parked.length); thread++) {
      let mine = activationsOf(one, thread);
      let theirs = mine && unwoundTo(activationsOf(other, thread), mine.head.depth);
      for (; mine && mine !== theirs && mine.head.depth === theirs?.head.depth; mine = mine.tail, theirs = theirs.tail)
        if (!this.isSameCall(mine.head.id, theirs.head.id))
          this.aliases.set(this.callOf(mine.head.id), this.callOf(theirs.head.id));
    }
  }

  isSameCall(one: number, other: number): boolean {
    return one === other || this.callOf(one) === this.callOf(other);
  }

  /** The same for all the ids of one call, until more are found to be its. */
  callOf(id: number): number {
    let call = id;
    while (this.aliases.has(call)) call = this.aliases.get(call) as number;
    return call;
  }

  /** How many landings there is room for. */
  get mostLandings(): number {
    const bytes = Math.max(1, ...this.gaps.map(({ landing }) => landing.configuration.memory.liveBytes));
    return Math.max(LANDINGS.fewest, Math.min(LANDINGS.most, Math.floor(LANDINGS.bytes / bytes)));
  }

  /**
   * Joins neighbouring gaps until there are few enough, first those that are short for their distance from `focus`. What
   * lay between the two is forgotten, so none of the `held` positions may be there.
   */
  thin(focus: number, held: readonly number[]): void {
    while (this.gaps.length > this.mostLandings) {
      const { gaps } = this;
      const losses = gaps.slice(1).map((second, index) => {
        const first = gaps[index];
        const isHeld = held.some((position) => position > first.from && position < endOf(second));
        const distance = Math.max(first.from - focus, focus - endOf(second), 0);
        return isHeld ? Infinity : (endOf(second) - first.from) / distance;
      });
      const least = Math.min(...losses);
      if (least > LONGEST_JOINED) return;
      this.join(losses.indexOf(least));
    }
  }

  private join(index: number): void {
    const [first, second] = this.gaps.slice(index);
    let between = second.from - second.walked - endOf(first);
    for (const [from, { position }] of this.seams)
      if (from > endOf(first) && from <= second.from) between -= position - from;
    this.forgetBetween(first.from, endOf(second));
    const rules = first.rules + between + second.rules;
    this.gaps.splice(index, 2, { ...first, landing: second.landing, fuel: first.fuel + second.fuel, rules });
  }
}
