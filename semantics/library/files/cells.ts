/** Families of cells: one for each stream or file, so that calls on different ones do not conflict. */
import type { Cell } from "../interface.js";

export function cellFamily<Content>(
  name: string,
  initial: (index: number) => Content,
): (index: number) => Cell<Content> {
  const cells: Cell<Content>[] = [];
  return (index) => (cells[index] ??= { name: `${name} ${index}`, initial: initial(index) });
}
