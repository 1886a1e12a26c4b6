/** Which rules and shortcuts a case reaches. The product has no counters for this, so it is watched from outside. */
// The modules of the library import one another, and load only in the order that the product gives them.
import "../../interpreter/index.js";
import { TUNED_OPERATORS } from "../../interpreter/fast/arithmetic/index.js";
import { Runner } from "../../interpreter/fast/host/runner.js";
import { FingerprintTable } from "../../interpreter/fingerprint/fingerprint-table.js";
import { CallSummaries } from "../../interpreter/reduction/call-summaries/summaries.js";
import { DeadlineClock } from "../../interpreter/reduction/deadline-clock.js";
import { EffectAnalysis } from "../../interpreter/reduction/effect-analysis.js";
import { InterleavingFirst } from "../../interpreter/reduction/interleaving-first.js";
import { PrivateBlocks } from "../../interpreter/reduction/private-blocks.js";
import { RaceRecords } from "../../interpreter/reduction/race-records.js";
import { isRepeat, RepeatedStores } from "../../interpreter/reduction/repeated-stores.js";
import type { WriteOnce } from "../../interpreter/reduction/write-once.js";
import { Execution } from "../../interpreter/search/execution.js";
import { Session } from "../../interpreter/session.js";
import { SHORTCUTS, type Shortcut } from "../../interpreter/shortcuts.js";
import { Page } from "../../memory-model/paged/page.js";
import type { SharedAccess } from "../../semantics/concurrency/races.js";
import { SCHEDULING } from "../../semantics/concurrency/scheduler.js";
import type { BufferedStore } from "../../semantics/concurrency/state.js";
import { LIBRARY_STEP } from "../../semantics/dynamic/calls/library-calls.js";
import { Operation } from "../../semantics/dynamic/code/operation.js";
import { RULES, type Rule } from "../../semantics/dynamic/code/rule.js";
import { ruleOfMove } from "../../semantics/dynamic/expressions/evaluation.js";
import type { Driver } from "../../semantics/dynamic/machine/driver.js";
import type { Machine } from "../../semantics/dynamic/machine/machine.js";
import { conclusionOf } from "../../semantics/dynamic/statements/control.js";
import type { Clock } from "../../semantics/library/time/clock.js";
import { ONE_RULE, step } from "../../semantics/step.js";
import type { Dice } from "../generators/dice.js";
import type { Program } from "../generators/grammar.js";
import { optionsFor } from "../harness.js";

const nameOf = ({ name, clause }: Rule): string => `${name} (${clause})`;

export const RULE_NAMES: readonly string[] = [...new Set(RULES.map(nameOf))];

/** Only the debugger leaps, and torture-tests/stepping/ holds that. */
export const SOAKED = SHORTCUTS.filter((name) => name !== "leaps");

const LONGEST_EXECUTION = 2000;

/** Those of one random execution, which takes one rule a step. */
export async function rulesAppliedBy({ source, options }: Program, dice: Dice): Promise<string[]> {
  const applied = new Set<Rule>();
  const steer: Driver["steer"] = (moves) => {
    const move = dice.pick(moves);
    applied.add(ruleOfMove(move));
    return move;
  };
  const session = new Session(optionsFor(source, { ...options, engine: "reference" }));
  await session.conduct(async () => {
    const rig = session.prepare("every", session.shortcuts);
    const { machine } = session.start(rig, { choose: (count) => dice.below(count), steer });
    for (let steps = 0; steps < LONGEST_EXECUTION && !machine.ending; steps++) {
      const { waiting, progress, instruction } = machine.frame;
      if (waiting) applied.add(machine.threads?.scheduling ? SCHEDULING : LIBRARY_STEP);
      else if (progress?.stores.length === 0 && typeof progress.values.at(-1) !== "symbol")
        applied.add(conclusionOf(instruction));
      step(machine, 1, ONE_RULE);
    }
  });
  return [...applied].map(nameOf);
}

/** A method, and whether a call of it shows a shortcut at work. */
interface Probe {
  readonly owner: object;
  readonly method: string;
  shows(self: never, result: never, ...operands: never[]): boolean;
}

const probe = (owner: object, method: string, shows: Probe["shows"]): Probe => ({ owner, method, shows });

/** For the shortcuts that seldom save a state or a step. Any other is reached when a search without it takes more of either. */
const PROBES: Partial<Record<Shortcut, Probe>> = {
  // A page that another configuration shares is written.
  "paged-memory": probe(Page.prototype, "copyFor", (page: Page) => page.owner > 0),
  "tuned-arithmetic": probe(
    Operation.prototype,
    "apply",
    ({ term }: Operation, _, machine: Machine) =>
      term?.kind === "binary" &&
      term.type.kind === "integer" &&
      machine.executable.settings.operators === TUNED_OPERATORS,
  ),
  "unobserved-flags": probe(
    Operation.prototype,
    "apply",
    ({ term }: Operation, _, machine: Machine) =>
      (term?.kind === "binary" || term?.kind === "modify") &&
      term.type.kind === "floating" &&
      machine.floating === null,
  ),
  "generated-code": probe(Runner.prototype, "run", () => true),
  // A state is recognized.
  fingerprints: probe(FingerprintTable.prototype, "numberOf", ({ size }: FingerprintTable, n: number) => n < size - 1),
  // An operation is left untracked beside one that is tracked.
  "effect-analysis": probe(
    EffectAnalysis.prototype,
    "conflicting",
    (_, tracked: Set<Operation>, all: Operation[]) =>
      tracked.size > 0 && all.some((it) => it.effect && !tracked.has(it)),
  ),
  "repeated-stores": probe(RepeatedStores.prototype, "toBuffer", (_, store: BufferedStore) => isRepeat(store)),
  "write-once": probe(
    RaceRecords.prototype,
    "access",
    ({ writeOnce }: { writeOnce: WriteOnce }, _, _threads, { block, verb, atomic }: SharedAccess) =>
      verb === "reads" && !atomic && writeOnce.appliesTo(block),
  ),
  "bugs-first": probe(Execution.prototype, "advance", () => true),
  // A weak order is let pass.
  "one-location": probe(
    InterleavingFirst.prototype,
    "chooses",
    ({ isWeak, hasOthers }: Record<string, boolean>) => isWeak && !hasOthers,
  ),
  "deadline-clock": probe(
    DeadlineClock.prototype,
    "toKeep",
    (_, kept: Clock, _machine, _old, clock: Clock) => kept.elapsed < clock.elapsed - 1e5,
  ),
  "call-summaries": probe(CallSummaries.prototype, "find", (_, summary: object | null) => summary !== null),
  "private-blocks": probe(PrivateBlocks.prototype, "excuses", (_, excused: boolean) => excused),
};

/** A probe makes the host throw its optimized code away, so those of the shortcuts that are `known` are left out. */
export async function watchingShortcuts<Result>(
  known: ReadonlySet<string>,
  run: () => Promise<Result>,
): Promise<{ result: Result; reached: Set<string> }> {
  const reached = new Set<string>();
  const wanted = Object.entries(PROBES).filter(([shortcut]) => !known.has(shortcut));
  const undo = wanted.map(([shortcut, { owner, method, shows }]) => {
    const original = Reflect.get(owner, method);
    if (!original) throw new Error(`the probe of ${shortcut} needs a method ${method}`);
    Reflect.set(owner, method, function (this: never, ...operands: never[]) {
      const result = original.apply(this, operands);
      if (shows(this, result as never, ...operands)) reached.add(shortcut);
      return result;
    });
    return () => Reflect.set(owner, method, original);
  });
  try {
    return { result: await run(), reached };
  } finally {
    for (const restore of undo.reverse()) restore();
  }
}

/** Whether it is by the states or steps that it saves that a shortcut is known to be reached. */
export const showsInCounts = (shortcut: Shortcut): boolean => !(shortcut in PROBES);

export function unreached(reached: ReadonlySet<string>): { shortcuts: string[]; rules: string[] } {
  const isMissing = (name: string): boolean => !reached.has(name);
  return { shortcuts: SOAKED.filter(isMissing), rules: RULE_NAMES.filter(isMissing) };
}
