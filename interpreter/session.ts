/** Turns a caller's options into a translated program and the machine that runs it. */

import { Hasher } from "../memory-model/hasher.js";
import { PagedMemory } from "../memory-model/paged/paged-memory.js";
import { PlainMemory } from "../memory-model/plain/plain-memory.js";
import { PLAIN_OPERATORS } from "../semantics/arithmetic/index.js";
import { withUnsetBits } from "../semantics/arithmetic/unset-bits.js";
import { MODELS, type ModelName } from "../semantics/concurrency/models/index.js";
import type { Program } from "../semantics/core/program.js";
import {
  Diagnostics,
  HostStackExhausted,
  Incomplete,
  InvalidProgram,
  isStackOverflow,
} from "../semantics/diagnostics.js";
import { Executable } from "../semantics/dynamic/code/executable.js";
import type { Draft } from "../semantics/dynamic/machine/draft.js";
import type { Driver } from "../semantics/dynamic/machine/driver.js";
import type { Machine } from "../semantics/dynamic/machine/machine.js";
import { startMachine } from "../semantics/dynamic/machine/startup.js";
import type { Surroundings } from "../semantics/library/interface.js";
import type { Engine } from "../semantics/step.js";
import { ONE_RULE } from "../semantics/step.js";
import { type TranslationSettings, translate, type UnitSource } from "../semantics/translate.js";
import { ResidentMemory } from "./fast/arena/resident-memory.js";
import { TUNED_OPERATORS } from "./fast/arithmetic/index.js";
import { FastEngine } from "./fast/engine.js";
import { DiscardedFiles, identityOfFolders } from "./files.js";
import { Fingerprinter } from "./fingerprint/fingerprinter.js";
import { FullComparison } from "./fingerprint/full-comparison.js";
import type { StateIdentity } from "./fingerprint/identity.js";
import { type Property, withProperties } from "./ltl/properties.js";
import type { ExploreOptions, RunOptions } from "./options.js";
import { type ExecutionOptions, InternalError, UsageError } from "./options.js";
import { readPermits, textOfAllowance } from "./permits.js";
import type { Order } from "./reduction/order-plan.js";
import { OrderPlan } from "./reduction/order-plan.js";
import { Reductions } from "./reduction/reductions.js";
import { mayObserveFlags } from "./reduction/unobserved-flags.js";
import { Findings } from "./report/findings.js";
import type { Report } from "./report/report.js";
import { Budget, DEFAULT_BUDGETS } from "./search/budget.js";
import { Halting } from "./search/halting.js";
import type { StartOfClock } from "./search/start-of-clock.js";
import type { Amendment, Witness } from "./search/witness.js";
import { decodeWitness } from "./search/witness.js";
import { surroundingsOf, translationSettings, unitsOf } from "./settings.js";
import type { Shortcuts } from "./shortcuts.js";
import { shortcutsFor } from "./shortcuts.js";
import { heldToSuccess } from "./suite/expectations.js";

/** A program, and how its executions are to be made. */
export interface Rig {
  readonly executable: Executable;
  readonly plan: OrderPlan;
  readonly engine: Engine;
  readonly shortcuts: Shortcuts;
  /** The usual time, if there is none. */
  readonly clock?: StartOfClock;
}

export interface Started {
  readonly machine: Draft;
  /** Its observer. */
  readonly reductions: Reductions;
  readonly identity: StateIdentity;
}

export class Session {
  readonly budget: Budget;
  readonly findings: Findings;
  /** Those that the options leave on. */
  readonly shortcuts: Shortcuts;
  private readonly halting: Halting;
  private readonly settings: TranslationSettings;
  private readonly surroundings: Surroundings;
  private readonly identity = new Hasher();
  private program: Program | null = null;
  /** Those that the options ask for. */
  properties: readonly Property[] = [];
  private machine: Machine | null = null;
  /** Those that have made a difference so far. */
  readonly amendments = new Set<Amendment>();
  private replayed: Witness | null = null;

  constructor(
    readonly options: ExecutionOptions,
    onUnit?: TranslationSettings["onUnit"],
  ) {
    if (!Object.hasOwn(MODELS, this.model))
      throw new UsageError(`\`${this.model}\` is no memory model; use one of ${Object.keys(MODELS).join(", ")}`);
    this.shortcuts = shortcutsFor(options);
    this.budget = new Budget(options);
    this.halting = new Halting(this.budget, options.supervisor);
    const settings = translationSettings(options);
    const readFile: TranslationSettings["readFile"] = (path) => this.identified(settings.readFile(path));
    this.settings = { ...settings, readFile, onUnit, checksAllLengths: () => this.amends("lengths") };
    this.findings = new Findings(new Diagnostics(settings.dialect), options.onFailure);
    this.surroundings = surroundingsOf(options, this.halting);
    if (!(options as RunOptions).onFile) this.findings.discarded = new DiscardedFiles(this.surroundings);
  }

  /** A file is part of what the program is. */
  private identified<Content extends string | Uint8Array | null>(content: Content): Content {
    const bytes =
      typeof content === "string" ? new TextEncoder().encode(content) : ((content as Uint8Array | null) ?? []);
    this.options.supervisor?.reads?.(bytes.length);
    for (let i = 0; i < bytes.length; i++) this.identity.word(bytes[i]);
    return content;
  }

  /** A unit's own settings are part of what the program is, and the comments in its files may allow something there. */
  private watched(unit: UnitSource, index: number): UnitSource {
    const { settings: own } = unit;
    if (own) this.identity.text(JSON.stringify([own.dialect, own.macros]));
    const heed = (path: string, content: string | Uint8Array): void =>
      readPermits(index, path, content, this.settings.policy, this.findings.diagnostics);
    heed(unit.name, unit.content);
    const readFile: TranslationSettings["readFile"] = (path) => {
      const content = own ? this.identified(own.readFile(path)) : this.settings.readFile(path);
      if (content !== null) heed(path, content);
      return content;
    };
    return { ...unit, settings: { ...(own ?? this.settings), readFile } };
  }

  /** Five characters that change with the program's text, and with the options that change its meaning. */
  get programHash(): string {
    return ((this.identity.c >>> 0) % 36 ** 5).toString(36).padStart(5, "0");
  }

  /** Whether an amendment holds, as it does unless a witness from before it is replayed. New witnesses then name it. */
  private amends(amendment: Amendment): boolean {
    const { witness } = this.options as RunOptions;
    this.replayed ??= witness === undefined ? null : decodeWitness(witness);
    if (this.replayed && !this.replayed.amendments.has(amendment)) return false;
    this.amendments.add(amendment);
    return true;
  }

  /** Translates the program and, if it has a meaning, lets `execute` run it. */
  async conduct(execute: () => Promise<void>): Promise<Report> {
    const { findings, options, settings } = this;
    try {
      for (const { content } of options.sources) this.identified(content);
      const { dialect, target, macros, policy } = settings;
      const { arguments: argv = [], environment = {}, mallocMayFail = false, strictUnions = false } = options;
      this.identity.text(
        JSON.stringify([
          dialect.year,
          dialect.gnu,
          target,
          macros,
          [...new Set(options.allow?.map(textOfAllowance))].sort(),
          argv,
          environment,
          mallocMayFail,
          strictUnions,
          this.model,
          options.ltl ?? [],
          ...(dialect.variants ?? []),
          ...(policy.keepsGoing ? ["keep going"] : []),
          ...identityOfFolders(options),
        ]),
      );
      const units = unitsOf(options).map((unit, index) => this.watched(unit, index));
      const { sources, properties } = withProperties(units, options.ltl ?? [], settings);
      this.properties = properties;
      findings.expect(properties);
      this.program = this.halting.translating(() => translate(sources, settings, findings.diagnostics));
      this.budget.mayHalt = true;
      if (this.program && (policy.keepsGoing || findings.diagnostics.undefinedTexts.length === 0)) await execute();
    } catch (thrown) {
      if (thrown instanceof InvalidProgram) findings.diagnostics.messages.push(thrown.diagnostic);
      else if (thrown instanceof Incomplete) findings.stopShort(thrown);
      else if (isStackOverflow(thrown))
        findings.stopShort(
          new HostStackExhausted("this function is nested too deeply to run"),
          this.machine?.frame.operation?.location,
        );
      else throw thrown instanceof UsageError ? thrown : this.internalError(thrown);
    }
    this.budget.mayHalt = false;
    const report = findings.report(this.budget);
    return options.expectSuccess ? heldToSuccess(report) : report;
  }

  private internalError(thrown: unknown): InternalError {
    const place = this.machine?.frame.operation?.location;
    const where = place
      ? `at ${place.file}:${place.line}:${place.column}`
      : `while translating ${this.options.sources[0].name}`;
    return new InternalError(`${thrown instanceof Error ? thrown.message : String(thrown)}, ${where}`, {
      cause: thrown,
    });
  }

  /** Whether the user has asked for random executions. Those that a search makes of itself keep the usual clock. */
  get isRandom(): boolean {
    const { sample, seed } = this.options as ExploreOptions;
    return (sample ?? seed) !== undefined;
  }

  get model(): ModelName {
    return this.options.model ?? "c11";
  }

  /** The program made ready for executions that start from this order and take these shortcuts. */
  prepare(order: Order, shortcuts: Shortcuts): Rig {
    const program = this.program as Program;
    const { strictUnions = false, maxMemory = DEFAULT_BUDGETS.maxMemory } = this.options;
    const { policy } = this.settings;
    const operators = shortcuts.has("tuned-arithmetic") ? TUNED_OPERATORS : PLAIN_OPERATORS;
    const settings = {
      policy,
      strictUnions,
      maxMemory,
      monitored: this.properties.length > 0,
      operators: policy.mayPass("indeterminate-copy") ? withUnsetBits(operators) : operators,
      floatingEnvironment: !shortcuts.has("unobserved-flags") || mayObserveFlags(program),
    };
    const Memory = shortcuts.has("generated-code")
      ? ResidentMemory
      : shortcuts.has("paged-memory")
        ? PagedMemory
        : PlainMemory;
    const executable = new Executable(program, settings, new Memory(program.target));
    executable.model = MODELS[this.model];
    const plan = new OrderPlan(executable, order, shortcuts);
    const isStepped = order === "every" || !shortcuts.has("whole-instructions");
    const engine = isStepped ? ONE_RULE : new FastEngine(plan, shortcuts.has("generated-code")).run;
    return { executable, plan, engine, shortcuts };
  }

  /** A machine before the program's first step. */
  start({ executable, plan, shortcuts, clock }: Rig, driver: Pick<Driver, "choose"> & Partial<Driver>): Started {
    const { findings } = this;
    const reductions = new Reductions(plan, shortcuts);
    const whole: Driver = {
      forks: false,
      follow: () => {},
      happened: () => {},
      scheduled: null,
      wasUnfair: () => {},
      hadEffect: () => {},
      passes: () => {},
      output: null,
      ...driver,
      choose: (count, choice, usual) =>
        choice.kind === "literals" && !this.amends("layout") ? 0 : driver.choose(count, choice, usual),
      recall: (choice, settled) => (this.amends("layout") ? settled : driver.choose(2, choice, 1)),
      ordersInFull: () => this.amends("synchronization"),
      warn: (message, location, kind) => findings.warn(message, location, kind),
      usedAllowance: (id, location) => findings.usedAllowance(id, location),
      lookedAtAddress: () => {
        findings.assumesLayout = true;
      },
    };
    const surroundings = clock ? { ...this.surroundings, delayOfClock: clock.look } : this.surroundings;
    const machine = startMachine(executable, surroundings, whole, reductions);
    this.machine = machine;
    const identity = new (shortcuts.has("fingerprints") ? Fingerprinter : FullComparison)(executable, reductions);
    return { machine, reductions, identity };
  }
}
