/** Evaluates the atoms of the properties after every store, by the rules that evaluate the program. */
import type { Block } from "../../memory-model/block.js";
import type { Location } from "../../memory-model/location.js";
import { UndefinedBehaviour } from "../../semantics/catalogue/index.js";
import { keyOfOrigin } from "../../semantics/concurrency/lessons.js";
import type { Expression } from "../../semantics/core/terms.js";
import { fullExpressions, visitTerms } from "../../semantics/core/traverse.js";
import { Incomplete, InvalidProgram } from "../../semantics/diagnostics.js";
import { Lowering } from "../../semantics/dynamic/code/lowering.js";
import { evaluateAtOnce, type Operation } from "../../semantics/dynamic/code/operation.js";
import type { Machine, Monitor } from "../../semantics/dynamic/machine/machine.js";
import type { Atom, Property } from "./properties.js";

const IMPURE = ["assign", "modify", "call", "builtin", "statements", "compound-literal", "temporary"];

export class AtomMonitor implements Monitor {
  isReading = false;
  /** Those of the present transition. */
  valuations: number[] = [];
  private readonly atoms: { readonly atom: Atom; readonly root: Operation; readonly location: Location }[];
  /** The store that may have changed the atoms since they were last evaluated. */
  private lastStore: { readonly thread: number; readonly location: Location } | null = null;
  /** Until the first call, the static objects have yet to be initialized. */
  private hasStarted = false;

  constructor(
    private readonly machine: Machine,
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
    machine.monitor = this;
  }

  begin(): void {
    this.valuations = [];
    this.lastStore = null;
    this.hasStarted = this.machine.frame.waiting?.head.continuation !== null || this.machine.frame.depth > 0;
    if (this.hasStarted) this.evaluate();
  }

  end(): void {
    if (this.machine.termination?.cause.kind === "incomplete") return;
    this.evaluate();
  }

  noteRead(block: Block): void {
    if (this.machine.executable.startsThreads)
      this.machine.driver.lessons.require("observed", keyOfOrigin(block.origin));
  }

  beforeWrite(): void {
    const { frame, threads, location } = this.machine;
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
        machine.driver.happened({ ...lastStore, isRemark: true, action: () => `makes \`${atom.text}\` ${holds}` });
    }
    if (valuation !== before) valuations.push(valuation);
    this.lastStore = null;
  }

  private holds(atom: Atom, root: Operation, location: Location): boolean {
    const { machine } = this;
    const { watching, deferred } = machine;
    this.isReading = true;
    machine.watching = true;
    try {
      const value = evaluateAtOnce(machine, root);
      const cause = machine.deferred === deferred ? null : machine.deferred?.cause;
      if (cause?.kind === "undefined") throw cause.behaviour;
      return value !== 0;
    } catch (thrown) {
      if (!(thrown instanceof UndefinedBehaviour)) throw thrown;
      machine.deferred = deferred;
      throw new Incomplete(`the atom \`${atom.text}\` has no value in some state: ${thrown.message}`, location);
    } finally {
      this.isReading = false;
      machine.watching = watching;
    }
  }
}
