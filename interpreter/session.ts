/** Turns a caller's options into a translated program and the machine that runs it. */
import { Hasher } from "../memory-model/hasher.js";
import { Lessons } from "../semantics/concurrency/lessons.js";
import { MODELS, type ModelName } from "../semantics/concurrency/models/index.js";
import type { Program } from "../semantics/core/program.js";
import { Diagnostics, Incomplete, InvalidProgram } from "../semantics/diagnostics.js";
import { Executable, type Order } from "../semantics/dynamic/code/executable.js";
import type { Driver, Machine } from "../semantics/dynamic/machine/machine.js";
import { type Engine, referenceEngine } from "../semantics/dynamic/machine/running.js";
import { createMachine } from "../semantics/dynamic/machine/startup.js";
import { type TranslationSettings, translate, type UnitSource } from "../semantics/translate.js";
import { fastEngine } from "./fast/generate.js";
import { type Property, withProperties } from "./ltl/properties.js";
import { type ExecutionOptions, InternalError, UsageError } from "./options.js";
import { Findings } from "./report/findings.js";
import type { Report } from "./report/report.js";
import { Budget, DEFAULT_BUDGETS } from "./search/budget.js";
import { surroundingsOf, translationSettings, unitsOf } from "./settings.js";
import { heldToSuccess } from "./suite/expectations.js";

export class Session {
  readonly budget: Budget;
  readonly findings: Findings;
  private readonly settings: TranslationSettings;
  private readonly identity = new Hasher();
  private program: Program | null = null;
  /** Those that the options ask for. */
  properties: readonly Property[] = [];
  private machine: Machine | null = null;

  constructor(
    readonly options: ExecutionOptions,
    onUnit?: TranslationSettings["onUnit"],
  ) {
    if (!Object.hasOwn(MODELS, this.model))
      throw new UsageError(`\`${this.model}\` is no memory model; use one of ${Object.keys(MODELS).join(", ")}`);
    this.budget = new Budget(options);
    const settings = translationSettings(options);
    const readFile: TranslationSettings["readFile"] = (path) => this.identifying(settings.readFile(path));
    this.settings = { ...settings, readFile, onUnit };
    this.findings = new Findings(new Diagnostics(settings.dialect));
  }

  private identifying<Content extends string | Uint8Array | null>(content: Content): Content {
    const bytes =
      typeof content === "string" ? new TextEncoder().encode(content) : ((content as Uint8Array | null) ?? []);
    for (let i = 0; i < bytes.length; i++) this.identity.word(bytes[i]);
    return content;
  }

  /** A unit's own settings, and the files that they find, are part of what the program is. */
  private identifiedUnit(unit: UnitSource): UnitSource {
    const { settings } = unit;
    if (!settings) return unit;
    this.identity.text(JSON.stringify([settings.dialect, settings.macros]));
    return { ...unit, settings: { ...settings, readFile: (path) => this.identifying(settings.readFile(path)) } };
  }

  /** Five characters that change with the program's text, and with the options that change its meaning. */
  get programHash(): string {
    return ((this.identity.c >>> 0) % 36 ** 5).toString(36).padStart(5, "0");
  }

  /** Translates the program and, if it has a meaning, lets `execute` run it. */
  async conduct(execute: () => Promise<void>): Promise<Report> {
    const { findings, options, settings } = this;
    try {
      for (const { content } of options.sources) this.identifying(content);
      const { dialect, target, macros, allow } = settings;
      const { arguments: argv = [], environment = {}, mallocMayFail = false, strictUnions = false } = options;
      this.identity.text(
        JSON.stringify([
          dialect.year,
          dialect.gnu,
          target,
          macros,
          [...allow].sort(),
          argv,
          environment,
          mallocMayFail,
          strictUnions,
          this.model,
          options.ltl ?? [],
          ...(dialect.variants ?? []),
        ]),
      );
      const units = unitsOf(options).map((unit) => this.identifiedUnit(unit));
      const { sources, properties } = withProperties(units, options.ltl ?? [], settings);
      this.properties = properties;
      findings.expect(properties);
      this.program = translate(sources, settings, findings.diagnostics);
      if (this.program && findings.diagnostics.undefinedTexts.length === 0) await execute();
    } catch (thrown) {
      if (thrown instanceof InvalidProgram) findings.diagnostics.messages.push(thrown.diagnostic);
      else if (thrown instanceof Incomplete) findings.stopShort(thrown);
      else throw thrown instanceof UsageError ? thrown : this.internalError(thrown);
    }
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

  prepare(order: Order): Executable {
    const { strictUnions = false, maxMemory = DEFAULT_BUDGETS.maxMemory } = this.options;
    const monitored = this.properties.length > 0;
    return new Executable(this.program as Program, {
      order,
      allow: this.settings.allow,
      strictUnions,
      maxMemory,
      monitored,
    });
  }

  get model(): ModelName {
    return this.options.model ?? "c11";
  }

  engineFor(order: Order): Engine {
    return order === "every" || this.options.engine === "reference" ? referenceEngine : fastEngine;
  }

  start(
    executable: Executable,
    choices: Pick<Driver, "choose" | "forks" | "contests" | "output"> & Partial<Driver>,
  ): Machine {
    const { findings } = this;
    this.machine = createMachine(executable, surroundingsOf(this.options), {
      lessons: new Lessons(false),
      explainsMoves: true,
      follow: () => {},
      happened: () => {},
      scheduled: null,
      wasUnfair: () => {},
      ...choices,
      warn: (message, location) => findings.warn(message, location),
      usedAllowance: (id, location) => findings.usedAllowance(id, location),
      lookedAtAddress: () => {
        findings.assumesLayout = true;
      },
    });
    this.machine.concurrency.model = MODELS[this.model];
    return this.machine;
  }
}
