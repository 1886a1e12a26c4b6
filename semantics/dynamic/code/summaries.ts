/** What a function may do, as far as its text and that of the functions which it names can tell. */
import { routeOf } from "../../core/lvalues.js";
import type { FunctionSymbol, StaticObject } from "../../core/program.js";
import type { Expression, Place, Statement } from "../../core/terms.js";
import { fullExpressions, visitTerms } from "../../core/traverse.js";
import { libraryFunction } from "../../library/index.js";
import type { CallEffect } from "./operation.js";

/** All that a call may do outside its own frame. "Anything" is what a pointer or the library can reach. */
export interface Summary {
  readonly reads: Set<StaticObject>;
  readonly writes: Set<StaticObject>;
  readsAnything: boolean;
  writesAnything: boolean;
  frees: boolean;
  /** Whether it has a loop or a jump, and so might never return. */
  loops: boolean;
}

function summary(readsAnything: boolean, doesAnything: boolean): Summary {
  return {
    reads: new Set(),
    writes: new Set(),
    readsAnything,
    writesAnything: doesAnything,
    frees: doesAnything,
    loops: doesAnything,
  };
}

const READS_ONLY = summary(true, false);
const UNKNOWN = summary(true, true);

export function directCallee(callee: Expression): FunctionSymbol | null {
  return callee.kind === "address" && callee.place.kind === "function" ? callee.place.symbol : null;
}

export class Summaries {
  private readonly own = new Map<FunctionSymbol, { summary: Summary; callees: Set<CallEffect["callee"]> }>();
  private readonly total = new Map<CallEffect["callee"], Summary>();

  /** `isStep` says whether an access to a place is a step between which threads can switch. */
  constructor(private readonly isStep: (place: Place) => boolean) {}

  mayWrite(callee: CallEffect["callee"]): boolean {
    const { writes, writesAnything } = this.of(callee);
    return writesAnything || writes.size > 0;
  }

  of(callee: CallEffect["callee"]): Summary {
    let total = this.total.get(callee);
    if (total) return total;
    total = summary(false, false);
    const reached = new Set([callee]);
    for (const next of reached) {
      const own = next && typeof next !== "string" && next.definition ? this.ownEffects(next) : null;
      const added = this.total.get(next) ?? own?.summary ?? outsideSummary(next);
      if (added.frees) {
        total = UNKNOWN;
        break;
      }
      for (const object of added.reads) total.reads.add(object);
      for (const object of added.writes) total.writes.add(object);
      total.readsAnything ||= added.readsAnything;
      total.writesAnything ||= added.writesAnything;
      total.loops ||= added.loops;
      if (!this.total.has(next)) for (const inner of own?.callees ?? []) reached.add(inner);
    }
    this.total.set(callee, total);
    return total;
  }

  /** What a function's own statements do, and whom they call. */
  private ownEffects(symbol: FunctionSymbol): { summary: Summary; callees: Set<CallEffect["callee"]> } {
    const known = this.own.get(symbol);
    if (known) return known;
    const own = { summary: summary(false, false), callees: new Set<CallEffect["callee"]>() };
    const access = (place: Place, writes: boolean): void => {
      const { named } = routeOf(place);
      if (this.isStep(place)) own.callees.add(null);
      else if (!named) own.summary[writes ? "writesAnything" : "readsAnything"] = true;
      else if (!("slot" in named)) own.summary[writes ? "writes" : "reads"].add(named);
    };
    const body = symbol.definition ? [symbol.definition.body] : [];
    own.summary.loops = hasLoop(body);
    visitTerms(fullExpressions(body), (term) => {
      if (term.kind === "load") access(term.place, false);
      else if (term.kind === "assign" || term.kind === "modify") access(term.place, true);
      else if (term.kind === "call") own.callees.add(directCallee(term.callee));
      else if (term.kind === "builtin") own.callees.add(term.name);
      else if (term.kind === "statements") own.summary.loops ||= hasLoop(term.body);
      // Using a pointer depends on its target being alive.
      if ((term.kind === "load" || term.kind === "modify") && term.type.kind === "pointer")
        own.summary.readsAnything = true;
    });
    this.own.set(symbol, own);
    return own;
  }
}

function hasLoop(body: readonly Statement[]): boolean {
  const pending = [...body];
  for (let statement = pending.pop(); statement; statement = pending.pop()) {
    if (statement.kind === "loop" || statement.kind === "goto" || statement.kind === "computed-goto") return true;
    if (statement.kind === "block") for (const inner of statement.body) pending.push(inner);
    else if (statement.kind === "switch") pending.push(statement.body);
    else if (statement.kind === "if")
      pending.push(statement.whenTrue, ...(statement.whenFalse ? [statement.whenFalse] : []));
  }
  return false;
}

function outsideSummary(callee: CallEffect["callee"]): Summary {
  const name = typeof callee === "string" ? callee : callee?.name;
  return name && libraryFunction(name)?.traits.readsOnly ? READS_ONLY : UNKNOWN;
}
