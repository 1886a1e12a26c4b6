/** Second opinions on what the fast engine reports of a case. */
import { WARM_UP } from "../../interpreter/fast/warm-up.js";
import { LARGE_HEAP } from "../../interpreter/fingerprint/heap-names.js";
import {
  describeOutcome,
  type ExploreOptions,
  explore,
  type Outcome,
  type Report,
  run,
} from "../../interpreter/index.js";
import { LAG } from "../../interpreter/reduction/sleep-sets.js";
import { PROBING } from "../../interpreter/search/probes/probes.js";
import type { Shortcut } from "../../interpreter/shortcuts.js";
import { NODE } from "../../semantics/concurrency/segments.js";
import { optionsFor } from "../harness.js";
import { type Case, type Family, IN_ONE_EXECUTION, type Strictness } from "./families.js";
import { inLockstep } from "./lockstep.js";
import { nativeExit } from "./native.js";

/** In states and steps, never in time, so that a seed always comes to the same result. */
const BUDGET = { maxStates: 2000, maxSteps: 400_000 };

/** What a case may set otherwise than a user has it, so that a small program gets there. */
async function tuned<Result>(
  { warmUp, isHot, leastLag, nodeParts, probesAfter, largeHeap }: Case,
  work: () => Promise<Result>,
): Promise<Result> {
  const settings: [object, object | false][] = [
    [WARM_UP, warmUp !== undefined && { each: 0, besides: warmUp }],
    [WARM_UP, isHot === true && { pauses: 0, slabs: 0 }],
    [LARGE_HEAP, largeHeap !== undefined && { blocks: largeHeap }],
    [LAG, leastLag !== undefined && { least: leastLag }],
    [NODE, nodeParts !== undefined && { parts: nodeParts }],
    [PROBING, probesAfter !== undefined && { after: probesAfter }],
  ];
  const usual = settings.map(([setting]) => ({ ...setting }));
  for (const [setting, changed] of settings) Object.assign(setting, changed);
  try {
    return await work();
  } finally {
    for (const [index, [setting]] of settings.entries()) Object.assign(setting, usual[index]);
  }
}

export function search(subject: Case, more: Partial<ExploreOptions> = {}): Promise<Report> {
  return tuned(subject, () => explore(optionsFor(subject.source, { ...BUDGET, ...subject.options, ...more })));
}

/** Without a `difference` it agrees, unless it was cut short and so is not `conclusive`. */
export interface Opinion {
  readonly conclusive: boolean;
  readonly difference?: string;
  readonly stats?: Report["stats"];
}

export interface Oracle {
  readonly name: string;
  /** The shortcuts that it switches off in the fast engine. */
  readonly without?: readonly Shortcut[];
  consult(subject: Case, fast: Report): Promise<Opinion>;
}

/** Which of these the use of a dead pointer gets depends on how many steps an engine takes to come to the access. */
const OF_DEAD_POINTERS = [
  "dangling-pointer-value",
  "use-after-free",
  "use-after-scope",
  "double-free",
  "invalid-free",
  "closed-stream",
];

function textOf(outcome: Outcome): string {
  if (outcome.kind === "undefined" && OF_DEAD_POINTERS.includes(outcome.id))
    return `${armOf(outcome)}undefined use of a dead pointer`;
  if (outcome.kind === "undefined")
    return `${describeOutcome(outcome)} at ${outcome.location.line}:${outcome.location.column}`;
  return describeOutcome(outcome) + (outcome.kind === "exit" && outcome.stderr ? ` stderr "${outcome.stderr}"` : "");
}

/** Where outputs are too many to list, only the ways of ending can be compared. */
const causeOf = (outcome: Outcome): string => (outcome.kind === "exit" ? `exit ${outcome.status}` : textOf(outcome));

const isFault = ({ kind }: Outcome): boolean => kind === "undefined";

/** A program may have arms that print `#N` first, so that a fault in one does not hide the others. */
const armOf = ({ stdout }: Outcome): string => /^#\d+ /.exec(stdout)?.[0] ?? "";

/** What `whole` lacks of `part`, although it claims to have everything. */
function lacking(whole: Report, part: Report, strictness: Strictness): string[] {
  if (!whole.complete) return [];
  const nameOf = whole.omittedOutcomes || part.omittedOutcomes ? causeOf : textOf;
  const undefinedArms = new Set(whole.outcomes.filter(isFault).map(armOf));
  const counts = (outcome: Outcome): boolean =>
    !undefinedArms.has(armOf(outcome)) ||
    strictness === "the same faults" ||
    (strictness === "the same defined outcomes" && !isFault(outcome));
  const listed = new Set(whole.outcomes.map(nameOf));
  return [...new Set(part.outcomes.filter(counts).map(nameOf))].filter((text) => !listed.has(text));
}

function differenceOf(name: string, onlyOther: readonly string[], onlyFast: readonly string[]): string | undefined {
  const side = (who: string, texts: readonly string[]): string[] =>
    texts.length > 0 ? [`only ${who}: ${texts.slice(0, 4).join(", ")}${texts.length > 4 ? ", ..." : ""}`] : [];
  return [...side(name, onlyOther), ...side("the fast engine", onlyFast)].join("; ") || undefined;
}

function anotherSearch(name: string, options: Partial<ExploreOptions>, strictness: Strictness): Oracle {
  return {
    name,
    async consult(subject, fast) {
      const other = await search(subject, options);
      const bothUndefined = [fast, other].every(({ verdict }) => verdict === "undefined");
      const counted = [fast, other].map(({ outputs, outcomes }) => (outcomes.some(isFault) ? null : outputs));
      const miscounts = !counted.includes(null) && counted[0] !== counted[1];
      return {
        conclusive: (fast.complete && other.complete) || (bothUndefined && strictness === "the same verdict"),
        difference:
          differenceOf(name, lacking(fast, other, strictness), lacking(other, fast, strictness)) ??
          (miscounts ? `${counted[0]} outputs, but ${counted[1]} with ${name}` : undefined),
        stats: other.stats,
      };
    },
  };
}

export function reference(beside: Strictness): Oracle {
  return anotherSearch("--engine reference", { engine: "reference" }, beside);
}

export function without(shortcuts: readonly Shortcut[], { beside, hasThreads }: Family): Oracle {
  const isExact = !hasThreads && shortcuts.every((name) => name === "fingerprints" || IN_ONE_EXECUTION.includes(name));
  const name = shortcuts.map((shortcut) => `--without ${shortcut}`).join(" ");
  const strictness = isExact ? "the same faults" : beside;
  return { ...anotherSearch(name, { without: shortcuts }, strictness), without: shortcuts };
}

/** Random executions merge no states, so they show what a fault that both engines have in that would lose. */
export function samples(count: number, beside: Strictness): Oracle {
  const name = `--sample ${count}`;
  return {
    name,
    async consult(subject, fast) {
      const sampled = await search(subject, { sample: count, maxSteps: 3000 * count });
      const ended = { ...sampled, outcomes: sampled.outcomes.filter(({ kind }) => kind !== "diverges") };
      return { conclusive: false, difference: differenceOf(name, lacking(fast, ended, beside), []) };
    },
  };
}

/** A witness is replayed with no assumption and no summary, so it shows an outcome that a shortcut has made up. */
export function replay(index: number): Oracle {
  return {
    name: "replay",
    async consult({ source, options }, { outcomes }) {
      const outcome = outcomes[index % outcomes.length];
      if (!outcome?.witness) return { conclusive: false };
      const replayed = await run(
        optionsFor(source, { ...options, maxSteps: BUDGET.maxSteps, witness: outcome.witness }),
      );
      const [again] = replayed.outcomes.map(textOf);
      const differs = again !== undefined && again !== textOf(outcome);
      return {
        conclusive: false,
        difference: differs ? `the witness of ${textOf(outcome)} gives ${again}` : undefined,
      };
    },
  };
}

export function lockstep(seed: number): Oracle {
  return {
    name: "lockstep",
    consult: (subject) =>
      tuned({ warmUp: 0, ...subject }, async () => ({
        conclusive: false,
        difference: await inLockstep(optionsFor(subject.source, subject.options), seed),
      })),
  };
}

export const AXIOMS: Oracle = {
  name: "RC11",
  async consult({ axioms }, { complete, outcomes }) {
    if (!axioms) return { conclusive: false };
    const allowed = axioms();
    const found = outcomes.map((outcome) => (outcome.kind === "exit" ? outcome.stdout : textOf(outcome)));
    const missed = complete ? allowed.filter((text) => !found.includes(text)) : [];
    const forbidden = found.filter((text) => !allowed.includes(text));
    return { conclusive: complete, difference: differenceOf("RC11", missed, forbidden) };
  },
};

/** Whether all that the program can do is to exit, in ways that hold on the host too. */
export function suitsGcc({ options }: Case, { verdict, assumesLayout, outcomes }: Report): boolean {
  const isUsual = !options.target && !options.allow && (options.model ?? "c11") === "c11";
  return isUsual && verdict === "defined" && !assumesLayout && outcomes.every(({ kind }) => kind === "exit");
}

export function gcc(seed: number): Oracle {
  return {
    name: "GCC",
    async consult(subject, fast) {
      const native = suitsGcc(subject, fast) && nativeExit(subject.source, String(subject.options.stdin ?? ""), seed);
      if (!native) return { conclusive: false };
      const { status, stdout } = native;
      const isListed = fast.outcomes.some((it) => it.kind === "exit" && it.status === status && it.stdout === stdout);
      const unlisted = isListed ? [] : [`exit ${status} stdout ${JSON.stringify(stdout)}`];
      return { conclusive: true, difference: differenceOf("GCC", unlisted, isListed ? [] : fast.outcomes.map(textOf)) };
    },
  };
}
