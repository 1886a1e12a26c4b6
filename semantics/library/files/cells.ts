/** Families of cells: one for each stream or file, so that calls on different ones do not conflict. */
import type { Cell } from "../interface.js";

export function cellFamily<Content>(
  name: string,
  initial: (index: number) => Content,
  make = (name: string, initial: Content): Cell<Content> => ({ name, initial }),
): (index: number) => Cell<Content> {
  const cells: Cell<Content>[] = [];
  return (index) => (cells[index] ??= make(`${name} ${index}`, initial(index)));
}

/** The names of the cells that belong to the system. After `fork`, each process has its own of every other. */
export const SYSTEM_CELLS = new Set<string>();

export function systemCell<Content>(name: string, initial: Content): Cell<Content> {
  SYSTEM_CELLS.add(name);
  return { name, initial };
}

export function systemFamily<Content>(
  name: string,
  initial: (index: number) => Content,
): (index: number) => Cell<Content> {
  return cellFamily(name, initial, systemCell);
}
