/**
 * Places blocks by their pointers. A list runs to the right and wraps, a tree hangs from its root, and what a table or
 * any other block points to stands beside it. Each block is placed by one pointer; the others only get arrows.
 */

export interface Reference {
  /** Null when it leads to no other block of the layout. */
  readonly to: number | null;
  /** Whether it is a member that points to its own struct's type, and that member's name. */
  readonly isLink: boolean;
  readonly label: string;
  /** From the top of its block. */
  readonly y: number;
}

export interface Block {
  readonly id: number;
  readonly width: number;
  readonly height: number;
  readonly references: readonly Reference[];
}

/** Some blocks, of which the first is at the top. */
export interface Figure {
  readonly width: number;
  readonly height: number;
  readonly places: readonly { readonly block: Block; readonly x: number; readonly y: number }[];
}

export interface Layout extends Figure {
  /** The references that lead straight down to the top of a block. */
  readonly branches: ReadonlySet<Reference>;
  /** The members that only lead back, such as `prev`. */
  readonly backwards: ReadonlySet<string>;
}

const ALONG = 32;
const BETWEEN_SIBLINGS = 12;
const BETWEEN_LEVELS = 26;
const BETWEEN_ROWS = 12;
const BETWEEN_TURNS = 40;
/** A list that wraps sooner is harder to follow than one that is drawn smaller. */
const LEAST_IN_ROW = 4;
/** How far below its top a block is best pointed at. */
const ENTRY = 26;

type Placed = readonly [figure: Figure, x: number, y: number];

function joined(parts: readonly Placed[]): Figure {
  const left = Math.min(0, ...parts.map(([, x]) => x));
  const places = parts.flatMap(([figure, x, y]) =>
    figure.places.map((place) => ({ block: place.block, x: place.x + x - left, y: place.y + y })),
  );
  return {
    places,
    width: Math.max(0, ...places.map(({ block, x }) => x + block.width)),
    height: Math.max(0, ...places.map(({ block, y }) => y + block.height)),
  };
}

/** One below another, each as near to level with its pointer as those before it allow. */
function stacked(figures: readonly (readonly [figure: Figure, level: number])[], x: number, gap: number): Placed[] {
  let free = 0;
  return figures.map(([figure, level]) => {
    const y = Math.max(free, level - ENTRY);
    free = y + figure.height + gap;
    return [figure, x, y];
  });
}

/** Picks the reference that places each block, and gives the blocks that none places. */
function spanningForest(
  blocks: ReadonlyMap<number, Block>,
  entries: readonly number[],
): { roots: Block[]; children: Map<Reference, Block> } {
  const all = [...blocks.values()].flatMap(({ references }) => references);
  const pointedTo = new Set(all.map(({ to }) => to));
  const linkedTo = new Set(all.filter(({ isLink }) => isLink).map(({ to }) => to));
  const children = new Map<Reference, Block>();
  const free = new Map<number | null, Block>(blocks);
  const take = (reference: Reference): Block[] => {
    const block = free.get(reference.to);
    if (!block) return [];
    free.delete(block.id);
    children.set(reference, block);
    return [block];
  };
  // A structure is taken whole, and from its head, before a pointer into its middle is followed.
  const grow = (root: Block): void => {
    const members = [root];
    for (const { references } of members) members.push(...references.filter(({ isLink }) => isLink).flatMap(take));
    const others = members.flatMap(({ references }) => references.filter(({ isLink }) => !isLink));
    for (const reference of others.sort((a, b) => Number(linkedTo.has(a.to)) - Number(linkedTo.has(b.to))))
      take(reference).forEach(grow);
  };
  const candidates = [...entries, ...blocks.keys()];
  const roots = [...candidates.filter((id) => !pointedTo.has(id)), ...candidates].flatMap((id) => {
    const block = free.get(id);
    if (!block) return [];
    free.delete(id);
    grow(block);
    return [block];
  });
  return { roots, children };
}

/** `entries` are the pointers from outside, each with its height, from the top down. Lists wrap to keep within `room`, if they can. */
export function layOut(
  given: readonly Block[],
  entries: readonly { readonly to: number; readonly y: number }[],
  room: number,
): Layout {
  const { roots, children } = spanningForest(
    new Map(given.map((block) => [block.id, block])),
    entries.map(({ to }) => to),
  );
  // A member that only leads back, as in a doubly linked list, does not make a node branch.
  const backwards = new Set(
    given
      .flatMap(({ id, references }) =>
        references.flatMap((one) => children.get(one)?.references.filter(({ to }) => one.isLink && to === id) ?? []),
      )
      .map(({ label }) => label),
  );
  for (const { isLink, label } of children.keys()) if (isLink) backwards.delete(label);
  const linksOf = ({ references }: Block): Reference[] =>
    references.filter(({ isLink, label }) => isLink && !backwards.has(label));
  const nextOf = (block: Block): Reference | undefined => (linksOf(block).length === 1 ? linksOf(block)[0] : undefined);
  const branches = new Set<Reference>();

  const hanging = (block: Block, own: Figure, room: number): Figure => {
    const links = linksOf(block);
    // A missing child of a binary node leaves a gap, so that the other is seen to be the left or the right one.
    const slots = block.references.filter(
      (one) => one !== nextOf(block) && (children.has(one) || (links.length === 2 && links.includes(one))),
    );
    if (!slots.some((one) => children.has(one))) return own;
    let free = 0;
    const middles: number[] = [];
    const below = slots.flatMap((one): Placed[] => {
      const child = children.get(one);
      const figure = child && figureOf(child, room);
      const x = free;
      free += (figure?.width ?? block.width / 2) + BETWEEN_SIBLINGS;
      middles.push(x + (figure ? figure.places[0].x + child.width / 2 : block.width / 4));
      branches.add(one);
      return figure ? [[figure, x, block.height + BETWEEN_LEVELS]] : [];
    });
    const parts: Placed[] = [[own, (middles[0] + middles[middles.length - 1] - block.width) / 2, 0], ...below];
    const left = Math.min(...parts.map(([, x]) => x));
    return joined(parts.map(([figure, x, y]) => [figure, x - left, y]));
  };

  const withChildren = (block: Block, room: number): Figure => {
    const own = { width: block.width, height: block.height, places: [{ block, x: 0, y: 0 }] };
    if (block.references.some(({ isLink }) => isLink)) return hanging(block, own, room);
    const x = block.width + ALONG;
    const beside = block.references.flatMap((one) => {
      const child = children.get(one);
      return child ? [[figureOf(child, room - x), one.y] as const] : [];
    });
    return joined([[own, 0, 0], ...stacked(beside, x, BETWEEN_ROWS)]);
  };

  const figureOf = (head: Block, room: number): Figure => {
    const parts: Placed[] = [];
    let [x, y, bottom, inRow] = [0, 0, 0, 0];
    for (let block: Block | undefined = head; block; block = children.get(nextOf(block) as Reference)) {
      const figure = withChildren(block, room);
      if (inRow >= LEAST_IN_ROW && x + figure.width > room) [x, y, inRow] = [0, bottom + BETWEEN_TURNS, 0];
      parts.push([figure, x, y]);
      [x, bottom, inRow] = [x + figure.width + ALONG, Math.max(bottom, y + figure.height), inRow + 1];
    }
    return joined(parts);
  };

  const levelled = roots.map((root) => {
    const figure = figureOf(root, room);
    const isWithin = ({ to }: { to: number }): boolean => figure.places.some(({ block }) => block.id === to);
    return [figure, entries.find(isWithin)?.y] as const;
  });
  const inOrder = levelled.toSorted(([, a = Number.MAX_VALUE], [, b = Number.MAX_VALUE]) => a - b);
  const figures = inOrder.map(([figure, level = 0]) => [figure, level] as const);
  return { ...joined(stacked(figures, 0, BETWEEN_ROWS + 6)), branches, backwards };
}
