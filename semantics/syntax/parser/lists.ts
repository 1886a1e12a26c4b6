/** The short lists of the tree. Most are empty, and an array that has been pushed to keeps room for 16 more. */

export const NONE: readonly never[] = [];

export function appended<Item>(list: readonly Item[], item: Item): readonly Item[] {
  return list.length === 0 ? [item] : [...list, item];
}
