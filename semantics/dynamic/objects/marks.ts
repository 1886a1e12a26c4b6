/** Facts about bytes of memory that are kept only for reports. */
import type { Block } from "../../../memory-model/block.js";
import type { Cell } from "../../library/interface.js";
import { forReport, type Remark } from "../../remark.js";
import type { Machine } from "../machine/machine.js";

interface Mark<Fact> {
  readonly block: Block;
  readonly start: number;
  readonly end: number;
  readonly fact: Fact;
}

const MOST_MARKS = 64;

/** Remembers a fact about some bytes, for the latest `MOST_MARKS` places. The state has only whether there are any. */
export class Marks<Fact> {
  readonly cell: Cell<Remark<readonly Mark<Fact>[]> | null>;

  constructor(name: string) {
    this.cell = { name, initial: null };
  }

  private all({ library }: Machine): readonly Mark<Fact>[] {
    return (library.cells.get(this.cell.name) as Remark<readonly Mark<Fact>[]> | undefined)?.value ?? [];
  }

  add(machine: Machine, block: Block, start: number, size: number, fact: Fact): void {
    const others = this.all(machine)
      .filter((mark) => mark.block !== block || mark.start !== start)
      .slice(0, MOST_MARKS - 1);
    const { library } = machine;
    library.cells = library.cells.set(
      this.cell.name,
      forReport([{ block, start, end: start + size, fact }, ...others]),
    );
  }

  at(machine: Machine, block: Block, offset: number, size: number): Fact | undefined {
    return this.all(machine).find((mark) => mark.block === block && mark.start < offset + size && offset < mark.end)
      ?.fact;
  }
}
