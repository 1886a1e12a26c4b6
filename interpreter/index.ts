/** The public API of cexplore. */
import { CATALOGUE } from "../semantics/catalogue/index.js";
import type { Kind } from "../semantics/catalogue/kind.js";
import { type Diagnostic, Diagnostics, Incomplete, InvalidProgram } from "../semantics/diagnostics.js";
import { preprocess, printMacros, printTokens } from "../semantics/syntax/preprocessor/index.js";
import { type ExploreOptions, type RunOptions, type TranslationOptions, UsageError } from "./options.js";
import type { Report, Risk } from "./report/report.js";
import { runOnce } from "./search/execution.js";
import { sample } from "./search/sample.js";
import { Search } from "./search/search.js";
import { Session } from "./session.js";
import { translationSettings, unitsOf } from "./settings.js";

export { FINER_ALLOWANCES } from "../semantics/catalogue/allowances.js";
export { RISKS } from "../semantics/catalogue/kind.js";
export { isStackOverflow, keyOfWarning } from "../semantics/diagnostics.js";
export { allowanceNames } from "../semantics/policy.js";
export { decodeSource } from "../semantics/syntax/decode.js";
export { type Shelf, shelfIn } from "./images/shelf.js";
export * from "./options.js";
export { readAllowance, textOfAllowance } from "./permits.js";
export { causeOf } from "./report/causes.js";
export * from "./report/report.js";
export { DEFAULT_BUDGETS } from "./search/budget.js";
export { calledOffSince, type Supervisor } from "./search/halting.js";
export { mergeSamples } from "./search/merged-samples.js";
export { SHORTCUTS } from "./shortcuts.js";
export { type Snapshot, Stepper } from "./stepping/stepper.js";
export * from "./stepping/views.js";
export * from "./suite/check.js";
export * from "./suite/expectations.js";
export * from "./suite/units.js";

/** Lists everything that a program can do. */
export async function explore(options: ExploreOptions): Promise<Report> {
  if (options.sample !== undefined) return sample(new Session(options), options.sample, options);
  if (options.shard !== undefined) throw new UsageError("only a sample or a suite has shards, not a search");
  const session = new Session({ ...options, seed: undefined } as ExploreOptions);
  return session.conduct(() => new Search(session).complete());
}

/** Makes one execution of a program. The report's verdict speaks of that execution alone. */
export async function run(options: RunOptions): Promise<Report> {
  if ([options.order, options.seed, options.witness].filter((given) => given !== undefined).length > 1)
    throw new UsageError("give at most one of an order, a seed and a witness");
  const session = new Session({ ...options, maxSteps: options.maxSteps ?? Number.POSITIVE_INFINITY });
  return session.conduct(() => runOnce(session, options));
}

/** The text of each source after preprocessing, one after the other: with `#line`, without, or only its macros. */
export function preprocessOnly(
  options: TranslationOptions,
  form: "marked" | "unmarked" | "macros" = "marked",
): { text: string; diagnostics: readonly Diagnostic[] } {
  const settings = translationSettings(options);
  const diagnostics = new Diagnostics(settings.dialect);
  let text = "";
  try {
    for (const unit of unitsOf(options)) {
      const own = unit.settings ?? settings;
      text +=
        form === "macros"
          ? printMacros(unit, own, diagnostics)
          : printTokens(preprocess(unit, own, diagnostics), form === "marked");
    }
  } catch (thrown) {
    if (thrown instanceof InvalidProgram) diagnostics.messages.push(thrown.diagnostic);
    else if (thrown instanceof Incomplete) diagnostics.limit(thrown);
    else throw thrown;
  }
  for (const { behaviour, location } of diagnostics.undefinedTexts)
    diagnostics.error(behaviour.message, location, behaviour.clause);
  return { text, diagnostics: diagnostics.messages };
}

export interface KindOfUndefinedBehaviour extends Omit<Kind<never>, "message" | "notes" | "clauseFor"> {
  readonly id: string;
  readonly risk: Risk;
}

/** The catalogue, by id. */
export function kinds(): KindOfUndefinedBehaviour[] {
  return Object.entries<Kind<never>>(CATALOGUE)
    .map(([id, { message, notes, clauseFor, ...kind }]) => ({ id, risk: "high" as const, ...kind }))
    .sort((a, b) => (a.id < b.id ? -1 : 1));
}
export { editDistance } from "../semantics/nearest-name.js";
