/** An immutable linked list: the cheapest structure that two configurations can share. */
export type List<Item> = { readonly head: Item; readonly tail: List<Item> } | null;

export function cons<Item>(head: Item, tail: List<Item>): List<Item> {
  return { head, tail };
}

export function itemsOf<Item>(list: List<Item>): Item[] {
  const items: Item[] = [];
  for (let rest = list; rest; rest = rest.tail) items.push(rest.head);
  return items;
}
