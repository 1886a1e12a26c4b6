/** Random executions instead of a search. They can show a fault, but never that there is none. */
import { countOf } from "../../semantics/catalogue/descriptions.js";
import type { ExploreOptions } from "../options.js";
import type { Report } from "../report/report.js";
import type { Session } from "../session.js";
import { checked, type Shard, WHOLE } from "../shards.js";
import type { Limit } from "./budget.js";
import { execute } from "./execution.js";

/** The steps after which a random execution is given up, unless the user has set a budget. */
const SAMPLE_STEPS = 2_000_000;

export interface Sample {
  /** A hash of the program, and of the options that change its meaning. */
  readonly program: string;
  /** The whole sample has `count` executions, from `seed` on, each of at most `steps`. */
  readonly count: number;
  readonly seed: number;
  readonly steps: number;
  readonly shard: Shard;
  /** How many this shard made, and how many of those were cut short. */
  readonly made: number;
  readonly cut: number;
}

export function limitOfSample({ made, cut, steps }: Pick<Sample, "made" | "cut" | "steps">): Limit {
  const unfinished = cut > 0 ? `, ${cut} of them for only ${steps} steps` : "";
  return {
    problem: `only ${countOf(made, "random execution")} ${made === 1 ? "was" : "were"} tried${unfinished}`,
    advice: "leave out --sample for a search",
  };
}

/** A shard has consecutive seeds, so the earliest shard with an outcome has the witness that the whole would give it. */
export async function sample(session: Session, count: number, options: ExploreOptions): Promise<Report> {
  const { budget, findings } = session;
  const { seed = 1, maxSteps } = options;
  const shard = checked(options.shard ?? WHOLE);
  const [first, end] = [shard.index - 1, shard.index].map((before) => Math.floor((before * count) / shard.count));
  const steps = maxSteps === undefined ? SAMPLE_STEPS : Math.ceil(maxSteps / count);
  let made = 0;
  let cut = 0;
  const report = await session.conduct(async () => {
    for (; first + made < end && budget.holds(); made++)
      if ((await execute(session, { ...options, seed: seed + first + made }, steps)) === "cut short") cut++;
    findings.stopShort(limitOfSample({ made, cut, steps }));
  });
  return { ...report, sample: { program: session.programHash, count, seed, steps, shard, made, cut } };
}
