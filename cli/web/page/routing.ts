/** Finds the way for each arrow of a diagram: the cheapest path on a grid, round the boxes and clear of earlier arrows. */

export type Point = readonly [x: number, y: number];

export interface Rectangle {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

/** The side of a square of the grid, in pixels. */
const SQUARE = 6;
const CLEARANCE = 8;

/** What it costs to enter a square, or to turn in one. */
const COST = {
  free: 2,
  nearBox: 5,
  ownBox: 2,
  uprightInBox: 5,
  border: 12,
  text: 30,
  otherBox: 90,
  turn: 10,
  crossing: 10,
  overlap: 24,
} as const;

const DIRECTIONS: readonly Point[] = [
  [1, 0],
  [0, 1],
  [-1, 0],
  [0, -1],
];

export const middleOf = ({ left, top, right, bottom }: Rectangle): Point => [(left + right) / 2, (top + bottom) / 2];

const holds = ({ left, top, right, bottom }: Rectangle, [x, y]: Point): boolean =>
  x >= left && x <= right && y >= top && y <= bottom;

function grown({ left, top, right, bottom }: Rectangle, sideways: number, upright = sideways): Rectangle {
  return { left: left - sideways, top: top - upright, right: right + sideways, bottom: bottom + upright };
}

export class Router {
  private readonly columns: number;
  private readonly rows: number;
  private readonly costs: Uint8Array;
  /** The box that each square lies in, counted from 1. */
  private readonly owners: Uint16Array;
  /** Bit 0 is set where an arrow runs sideways, and bit 1 where one runs upright. */
  private readonly used: Uint8Array;

  constructor(width: number, height: number, boxes: readonly Rectangle[], texts: readonly Rectangle[]) {
    this.columns = Math.ceil(width / SQUARE);
    this.rows = Math.ceil(height / SQUARE);
    this.costs = new Uint8Array(this.columns * this.rows).fill(COST.free);
    this.owners = new Uint16Array(this.costs.length);
    this.used = new Uint8Array(this.costs.length);
    for (const box of boxes) this.paint(this.costs, grown(box, CLEARANCE), COST.nearBox);
    boxes.forEach((box, index) => {
      this.paint(this.costs, grown(box, 3), COST.border);
      this.paint(this.costs, grown(box, -3), COST.ownBox);
      this.paint(this.owners, grown(box, 2), index + 1);
    });
    for (const text of texts) this.paint(this.costs, grown(text, 1), COST.text);
  }

  private paint(grid: Uint8Array | Uint16Array, { left, top, right, bottom }: Rectangle, value: number): void {
    const first = (edge: number): number => Math.max(0, Math.ceil(edge / SQUARE - 0.5));
    const [from, to] = [first(left), Math.min(this.columns, first(right))];
    for (let row = first(top); row < Math.min(this.rows, first(bottom)); row++)
      grid.fill(value, row * this.columns + from, row * this.columns + to);
  }

  private squareAt([x, y]: Point): number {
    return Math.floor(y / SQUARE) * this.columns + Math.floor(x / SQUARE);
  }

  private centreOf(square: number): Point {
    return [((square % this.columns) + 0.5) * SQUARE, (Math.floor(square / this.columns) + 0.5) * SQUARE];
  }

  /** Later arrows keep clear of this one. */
  claim(points: readonly Point[]): readonly Point[] {
    points.slice(1).forEach(([x, y], index) => {
      const [fromX, fromY] = points[index];
      const [across, down] = [Math.abs(x - fromX), Math.abs(y - fromY)];
      const steps = Math.ceil((2 * Math.max(across, down)) / SQUARE) || 1;
      const bits = (across > 1 ? 1 : 0) | (down > 1 ? 2 : 0);
      for (let step = 0; step <= steps; step++)
        this.used[this.squareAt([fromX + ((x - fromX) * step) / steps, fromY + ((y - fromY) * step) / steps])] |= bits;
    });
    return points;
  }

  /** The corners of a path from the middle of `cell` to the edge of `target`. */
  route(cell: Rectangle, target: Rectangle): readonly Point[] {
    const start = middleOf(cell);
    if (holds(target, start)) {
      const [y, x] = [target.bottom + 12, target.right + 14];
      const entry = Math.min(start[1], target.top + 10);
      return this.claim([start, [start[0], y], [x, y], [x, entry], [target.right, entry]]);
    }
    const states = this.search(cell, target);
    const corners = states.filter((state, index) => index > 0 && (state & 3) !== ((states[index + 1] ?? state) & 3));
    const points: [number, number][] = [[...start]];
    for (const state of corners) {
      const point: [number, number] = [...points[points.length - 1]];
      point[state & 1] = this.centreOf(state >> 2)[state & 1];
      points.push(point);
    }
    const last = states[states.length - 1] & 3;
    const end: [number, number] = [...points[points.length - 1]];
    end[last & 1] = [target.left, target.top, target.right, target.bottom][last];
    return this.claim([...points, end]);
  }

  /** A* over states, each of which is a square and the direction in which it was entered. */
  private search(cell: Rectangle, target: Rectangle): number[] {
    const { columns, rows, costs, owners, used } = this;
    const first = this.squareAt(middleOf(cell));
    const ownBoxes = [0, owners[first], owners[this.squareAt(middleOf(target))]];
    // An arrow ends clear of the target's corners.
    const inset = (length: number): number => -Math.min(10, length / 2 - SQUARE / 2);
    const doors = [
      grown(target, 0, inset(target.bottom - target.top)),
      grown(target, inset(target.right - target.left), 0),
    ];
    const best = new Map<number, { readonly cost: number; readonly from: number }>();
    /** The states to go on from, by the estimate of their whole cost. */
    const open: number[][] = [[]];
    for (let direction = 0; direction < 4; direction++) {
      best.set(4 * first + direction, { cost: direction === 0 ? 0 : COST.turn, from: -1 });
      open[0].push(4 * first + direction);
    }
    const done = new Set<number>();
    for (let estimate = 0; estimate < open.length; estimate++)
      for (let state = open[estimate]?.pop(); state !== undefined; state = open[estimate].pop()) {
        if (done.has(state)) continue;
        done.add(state);
        const [square, heading] = [state >> 2, state & 3];
        if (holds(doors[heading & 1], this.centreOf(square))) {
          const path = [];
          for (let at = state; at >= 0; at = best.get(at)?.from ?? -1) path.push(at);
          return path.reverse();
        }
        for (const direction of square === first ? [heading] : [heading, (heading + 1) & 3, (heading + 3) & 3]) {
          const [dx, dy] = DIRECTIONS[direction];
          const [column, row] = [(square % columns) + dx, Math.floor(square / columns) + dy];
          if (column < 0 || column >= columns || row < 0 || row >= rows) continue;
          const next = row * columns + column;
          const centre = this.centreOf(next);
          const isDoor = holds(doors[direction & 1], centre);
          if (!isDoor && holds(target, centre)) continue;
          const ground =
            isDoor || holds(cell, centre) ? COST.free : ownBoxes.includes(owners[next]) ? costs[next] : COST.otherBox;
          const slope = owners[next] !== 0 && dy !== 0 ? COST.uprightInBox : 0;
          const traffic = used[next] & (1 << (direction & 1)) ? COST.overlap : used[next] ? COST.crossing : 0;
          const cost =
            (best.get(state)?.cost ?? 0) + ground + slope + traffic + (direction === heading ? 0 : COST.turn);
          if (cost >= (best.get(4 * next + direction)?.cost ?? Infinity)) continue;
          best.set(4 * next + direction, { cost, from: state });
          const [x, y] = centre;
          const rest = Math.max(0, target.left - x, x - target.right) + Math.max(0, target.top - y, y - target.bottom);
          const whole = Math.max(estimate, cost + COST.free * Math.ceil(rest / SQUARE));
          open[whole] ??= [];
          open[whole].push(4 * next + direction);
        }
      }
    return [4 * first];
  }
}
