/** One case, from its seed to a verdict on the engines. */
import type { Report } from "../../interpreter/index.js";
import { Dice } from "../generators/dice.js";
import { rulesAppliedBy, showsInCounts, watchingShortcuts } from "./coverage.js";
import { type Case, FAMILIES, type Family } from "./families.js";
import { hasGcc } from "./native.js";
import {
  AXIOMS,
  gcc,
  lockstep,
  type Oracle,
  reference,
  replay,
  samples,
  search,
  suitsGcc,
  without,
} from "./oracles.js";

export interface Trial {
  /** "skipped" when budgets, or something unsupported, cut every comparison short. */
  readonly result: "agreed" | "skipped" | "failed";
  readonly verdict?: Report["verdict"];
  /** Those that came to a conclusion. */
  readonly oracles: readonly string[];
  /** The shortcuts that skipped or tuned something, and the rules that were applied, in a case that agreed. */
  readonly reached: readonly string[];
  readonly failure?: Failure;
}

export interface Failure {
  readonly problem: string;
  readonly subject: Case;
  /** The problem that another case has in the same comparison, if it has one. */
  readonly recur: (other: Case) => Promise<string | undefined>;
}

/** The reference engine has about a hundred times the work, so it is not asked about larger cases than this. */
const FOR_REFERENCE = { states: 300, steps: 3000 };

/** A rival has more states, so it would seldom finish a case that has more than this. */
const FIRST_BUDGET = { maxStates: 900 };

/** An exception is a problem too. */
async function problemOf(subject: Case, oracle: Oracle | null): Promise<string | undefined> {
  try {
    const fast = await search(subject, FIRST_BUDGET);
    return fast.verdict === "invalid" ? undefined : (await oracle?.consult(subject, fast))?.difference;
  } catch (thrown) {
    return internalError(thrown);
  }
}

function internalError(thrown: unknown): string {
  const { stack } = ((thrown as Error).cause ?? thrown) as Error;
  return `internal error: ${stack?.split("\n").slice(0, 5).join("\n")}`;
}

/** What is `known` to have been reached is not looked for again. */
export async function trial(name: string, seed: number, known: ReadonlySet<string>): Promise<Trial> {
  const family = FAMILIES[name];
  const dice = new Dice(seed);
  const subject = family.make(dice);
  let oracle: Oracle | null = null;
  const failed = (problem: string): Trial => {
    const failure = { problem, subject, recur: (other: Case) => problemOf(other, oracle) };
    return { result: "failed", oracles: [], reached: [], failure };
  };
  try {
    const { result: fast, reached } = await watchingShortcuts(known, () => search(subject, FIRST_BUDGET));
    const error = fast.diagnostics.find(({ severity }) => severity === "error");
    if (error) return failed(`the program is invalid at line ${error.location?.line}: ${error.message}`);
    const oracles: string[] = [];
    for (oracle of oraclesFor(family, subject, fast, known, dice)) {
      const { conclusive, difference, stats } = await oracle.consult(subject, fast);
      if (difference) return failed(difference);
      if (!conclusive) continue;
      const { without: off } = oracle;
      oracles.push(off ? "--without" : oracle.name);
      const saves = stats && (stats.states > fast.stats.states || stats.steps > fast.stats.steps);
      if (saves && off?.length === 1 && showsInCounts(off[0])) reached.add(off[0]);
    }
    const { verdict } = fast;
    if (oracles.length === 0) return { result: "skipped", verdict, oracles, reached: [] };
    const rules = dice.oneIn(family.hasThreads ? 16 : 4) ? await rulesAppliedBy(subject, dice) : [];
    return { result: "agreed", verdict, oracles, reached: [...reached, ...rules] };
  } catch (thrown) {
    return failed(internalError(thrown));
  }
}

function oraclesFor(family: Family, subject: Case, fast: Report, known: ReadonlySet<string>, dice: Dice): Oracle[] {
  if (!fast.complete && fast.verdict !== "undefined") return [];
  const { rivals, shortcuts, sampling, beside } = family;
  const isSmall = fast.stats.states <= FOR_REFERENCE.states && fast.stats.steps <= FOR_REFERENCE.steps;
  const rival = dice.pick(isSmall ? rivals : rivals.filter((it) => it !== "reference"));
  // Those that have yet to be reached are tried more often. A case that is run by itself tries them all.
  const alone = [
    ...(dice.oneIn(isSmall ? 8 : 2) ? [dice.pick(shortcuts)] : []),
    ...dice.several(2, 2, () => dice.pick(shortcuts)).filter((name) => showsInCounts(name) && !known.has(name)),
  ];
  return [
    subject.axioms ? AXIOMS : rival === "reference" ? reference(beside) : without(rival, family),
    ...[...new Set(alone)].map((name) => without([name], family)),
    ...(dice.oneIn(family.hasThreads ? 8 : 2) ? [lockstep(dice.below(2 ** 30))] : []),
    ...(dice.oneIn(fast.outcomes.length > 1 ? 8 : 24) ? [replay(dice.below(2 ** 20))] : []),
    ...(sampling && dice.oneIn(sampling) ? [samples(24, beside)] : []),
    ...(sampling && dice.oneIn(24) && suitsGcc(subject, fast) && hasGcc() ? [gcc(dice.below(2 ** 30))] : []),
  ];
}

/** A smaller case that fails in the same comparison, as far as `mayGoOn` lets it look. */
export async function shrunk(failure: Failure, mayGoOn: () => boolean): Promise<Failure> {
  let best = failure;
  for (let before: Failure | null = null; best !== before; ) {
    before = best;
    // After a success, the candidates that have already failed in this round are passed over.
    for (let tried = 0, improved = true; improved; ) {
      improved = false;
      for (const subject of [...best.subject.smaller()].slice(tried)) {
        if (!mayGoOn()) return best;
        const problem = await failure.recur(subject);
        improved = problem !== undefined && problem.startsWith("internal") === failure.problem.startsWith("internal");
        if (improved) best = { ...failure, subject, problem: problem as string };
        if (improved) break;
        tried++;
      }
    }
  }
  return best;
}

/** The case as a file that begins with what went wrong. */
export function failureText({
  problem,
  subject: { source, options, warmUp, isHot, leastLag, nodeParts, probesAfter, largeHeap },
}: Failure): string {
  const { model, target, allow = [], strictUnions, stdin } = options;
  const flags = [model && `--model ${model}`, target && `--target ${target}`, strictUnions && "--strict-unions"];
  const given = [...flags, ...allow.map((id) => `--allow ${id}`)].filter(Boolean);
  const comments = [
    ...problem.split("\n"),
    ...(given.length > 0 ? [`flags: ${given.join(" ")}`] : []),
    ...(stdin ? [`standard input: ${stdin}`] : []),
    ...(warmUp === undefined ? [] : [`code is generated after ${warmUp} operations`]),
    ...(isHot ? ["accesses are in line, and descriptors are collected, from the start"] : []),
    ...(largeHeap === undefined ? [] : [`a heap is large with more than ${largeHeap} blocks`]),
    ...(leastLag === undefined ? [] : [`a thread is confined once it is ${leastLag} behind`]),
    ...(nodeParts === undefined ? [] : [`a node of race records has ${nodeParts} parts`]),
    ...(probesAfter === undefined ? [] : [`probes begin after an effort of ${probesAfter}`]),
  ];
  return `${source}${comments.map((line) => `// ${line}\n`).join("")}`;
}
