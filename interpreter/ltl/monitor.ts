/** Evaluates the atoms of the properties after every store, by the rules that evaluate the program. */
import type { Block } from "../../memory-model/block.js";
import type { Location } from "../../memory-model/location.js";
import { UndefinedBehaviour } from "../../semantics/catalogue/index.js";
import { Event } from "../../semantics/concurrency/events.js";
import type { Expression } from "../../semantics/core/terms.js";
import { fullExpressions, visitTerms } from "../../semantics/core/traverse.js";
import { Incomplete, InvalidProgram } from "../../semantics/diagnostics.js";
import { Lowering } from "../../semantics/dynamic/code/lowering.js";
import { evaluateAtOnce, type Operation } from "../../semantics/dynamic/code/operation.js";
import { isTrue } from "../../semantics/dynamic/expressions/truth.js";
import { Draft } from "../../semantics/dynamic/machine/draft.js";
import type { Postponed } from "../../semantics/dynamic/machine/lookahead.js";
import { Observer } from "../../semantics/dynamic/machine/observer.js";
import type { Reductions } from "../reduction/reductions.js";
import type { Atom, Property } from "./properties.js";

const IMPURE = ["assign", "modify", "call", "builtin", "statements", "compound-literal", "temporary"];

/** Hears which blocks the atoms read. Those reads are no accesses of the program's. */
class AtomReads extends Observer {
  constructor(private readonly reads: (block: Block) => void) {
    super();
  }

  override accesses(block: Block): void {
    this.reads(block);
  }
}

export class AtomMonitor {
  /** Evaluates the atoms, in the memory of the machine that is followed. */
  private readonly reader: Draft;
  /** Those of the present transition. */
  valuations: number[] = [];
  private readonly atoms: { readonly atom: Atom; readonly root: Operation; readonly location: Location }[];
  /** The store that may have changed the atoms since they were last evaluated. */
  private lastStore: { readonly thread: number; readonly location: Location } | null = null;
  /** Until the first call, the static objects have yet to be initialized. */
  private hasStarted = false;

  constructor(
    private readonly machine: Draft,
    reductions: Reductions,
    properties: readonly Property[],
  ) {
    const { executable } = machine;
    this.atoms = properties.flatMap(({ atoms, location }) =>
      atoms.map((atom) => {
        const impure = (): never => {
          throw new InvalidProgram(
            `the atom \`${atom.text}\` may only read; it may not call or change anything`,
            location,
          );
        };
        const body = executable.program.functions.find(({ name }) => name === atom.function)?.definition?.body;
        const [expression] = fullExpressions(body ? [body] : []);
        visitTerms([expression], (term) => void (IMPURE.includes(term.kind) && impure()));
        return {
          atom,
          location,
          root: new Lowering(executable, executable.root, impure, impure).expression(expression as Expression),
        };
      }),
    );
    const reads = new AtomReads(
      (block) => void (executable.startsThreads && reductions.persistentSets.propertyReads(block)),
    );
    this.reader = new Draft(executable, machine.library.surroundings, machine.memory, machine.driver, reads);
    reductions.monitor = this;
  }

  begin(): void {
    this.valuations = [];
    this.lastStore = null;
    this.hasStarted = this.machine.frame.waiting?.head.continuation !== null || this.machine.frame.depth > 0;
    if (this.hasStarted) this.evaluate();
  }

  end(): void {
    if (this.machine.ending?.kind === "incomplete") return;
    this.evaluate();
  }

  beforeWrite(): void {
    const { frame, threads } = this.machine;
    const { location } = frame;
    this.hasStarted ||= frame.depth > 0;
    if (!this.hasStarted) return;
    if (this.lastStore || this.valuations.length === 0) this.evaluate();
    this.lastStore = { thread: threads?.current ?? 0, location };
  }

  private evaluate(): void {
    const { machine, valuations, lastStore } = this;
    const before = valuations.at(-1);
    let valuation = 0;
    for (const { atom, root, location } of this.atoms) {
      const holds = this.holds(atom, root, location);
      valuation |= Number(holds) << atom.number;
      if (before === undefined || !lastStore || Boolean((before >> atom.number) & 1) === holds) continue;
      if (this.atoms.find((first) => first.atom.text === atom.text)?.atom === atom)
        machine.driver.happened(
          new Event(lastStore.thread, lastStore.location, { kind: "makes", atom: atom.text, holds }),
        );
    }
    if (valuation !== before) valuations.push(valuation);
    this.lastStore = null;
  }

  private holds(atom: Atom, root: Operation, location: Location): boolean {
    const { machine, reader } = this;
    reader.memory = machine.memory;
    reader.frame = machine.frame;
    reader.driver = machine.driver;
    reader.postponed = null;
    try {
      const value = evaluateAtOnce(reader, root);
      if (reader.postponed) throw (reader.postponed as Postponed).behaviour;
      return isTrue(value);
    } catch (thrown) {
      if (!(thrown instanceof UndefinedBehaviour)) throw thrown;
      throw new Incomplete(`the atom \`${atom.text}\` has no value in some state: ${thrown.message}`, location);
    }
  }
}
