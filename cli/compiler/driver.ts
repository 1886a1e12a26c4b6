/** `cexplore-cc`: takes each source as far as the command line says, and links what is left. */
import { format, parse } from "node:path";
import {
  type CompiledUnit,
  compile,
  type Diagnostic,
  headerSearch,
  keyOfWarning,
  link,
  preprocessOnly,
  sourceTextOf,
  type TranslationOptions,
  UsageError,
} from "../../interpreter/index.js";
import { frugally } from "../host/economy.js";
import type { Host } from "../host/host.js";
import { writeWhole } from "../host/output-file.js";
import { currentFolder, realPathOf, whereabouts } from "../host/paths.js";
import { requireStack } from "../host/worker.js";
import { allowancesIn, followedBy, formOfText, meaningOf, withHeaderVariables } from "../options/meaning.js";
import { configured, projectOptions } from "../options/project-file.js";
import { type Flags, parseFlags } from "../options/settings.js";
import { PROGRAM_GROUPS, TRANSLATION } from "../options/table.js";
import type { GivenOption } from "../options/words.js";
import { printableLines } from "../text/escape.js";
import { renderDiagnostics } from "../text/report.js";
import { type Input, type Job, jobOf } from "./arguments.js";
import { dependencyRule } from "./dependencies.js";
import { type Imaged, shelfOf } from "./images.js";
import { Linker } from "./linker.js";
import { executableFile, objectFile, programFrom, type Unit } from "./objects.js";
import { precompiledHeader, readHeader } from "./precompiled.js";
import { probeErrors, probePrefix } from "./probes.js";
import { spreadAllowances } from "./whole-program.js";

/** Defined by the build. */
declare const PACKAGE_VERSION: string;

const ERROR_STATUS = 1;

const base64 = (content: string | Uint8Array): string => Buffer.from(content).toString("base64");
const withExtension = (path: string, ext: string): string => format({ ...parse(path), base: undefined, ext });

/** `usual` is the visibility of a definition that states none. */
function bindingOf({ defines, visibilities }: CompiledUnit, usual: string = "default"): Unit["binding"] {
  const all = new Map([...defines.map((name): [string, string] => [name, usual]), ...visibilities]);
  const named = (...wanted: string[]): string[] => [...all].flatMap(([name, is]) => (wanted.includes(is) ? name : []));
  return { hidden: named("hidden", "internal"), protected: named("protected") };
}

/** In the words that build tools look for. */
function searchListOf(program: TranslationOptions): string {
  const places = (areQuoted: boolean): string[] =>
    headerSearch(program)
      .filter(({ kind }) => (kind === "quote") === areQuoted)
      .map((stop) => ` ${stop.kind === "bundled" ? "(the bundled headers)" : stop.folder}\n`);
  const heading = (form: string): string => `#include ${form} search starts here:\n`;
  return [heading('"..."'), ...places(true), heading("<...>"), ...places(false), "End of search list.\n"].join("");
}

class Driver {
  private readonly flags: Flags;
  private readonly output: string | undefined;
  /** A header may be included by several of the sources. */
  private readonly warned = new Set<string>();
  private hasFailed = false;

  constructor(
    private readonly job: Job,
    private readonly host: Host,
  ) {
    // The executable reads the project's other options when it runs.
    const ofProject = (): GivenOption[] =>
      projectOptions(host).filter(({ name }) => name === "allow" || name in TRANSLATION.options);
    this.flags = configured(parseFlags(job.flags), PROGRAM_GROUPS, ofProject);
    this.output = job.values.get("-o")?.at(-1);
  }

  private has(...switches: string[]): boolean {
    return switches.some((name) => this.job.switches.has(name));
  }

  /** Gives the exit status. */
  drive(): number {
    const { inputs } = this.job;
    const answer = this.answer();
    if (answer !== undefined) this.host.write(this.has("-v") ? 2 : 1, `${answer}\n`);
    if (answer !== undefined) return 0;
    const files = inputs.filter(({ kind }) => kind !== "linker-option");
    const sources = files.filter(({ kind }) => kind !== "file");
    const stopsEarly =
      this.has("-c", "-E", "-M", "-MM", "-fsyntax-only") || files.every(({ kind }) => kind === "header");
    if (this.has("-S")) throw new UsageError("-S asks for assembly, and cexplore-cc makes no machine code");
    if ((stopsEarly ? sources : files).length === 0) throw new UsageError("no input files");
    if (this.has("-c", "-E") && this.output !== undefined && sources.length > 1)
      throw new UsageError("-o with -c or -E takes one source file");
    if (files.some(({ word }) => word !== "-" && word === this.output))
      throw new UsageError(`\`${this.output}\` is both an input and the output`);
    const units = sources.flatMap((source) => this.translate(source) ?? []);
    if (!stopsEarly && !this.hasFailed) this.link(units);
    return this.hasFailed ? ERROR_STATUS : 0;
  }

  /** The answer to a question about the compiler itself. */
  private answer(): string | undefined {
    const { switches, inputs } = this.job;
    const hasFiles = inputs.some(({ kind }) => kind !== "linker-option");
    const linkerIsAsked = (option: string): boolean =>
      inputs.some(({ kind, word }) => kind === "linker-option" && word === option);
    // Builds know a compiler and a linker only by words in these answers: `gcc`, its maker's name, and `GNU`.
    if (this.has("--version") || (this.has("-v") && !hasFiles))
      return `cexplore-cc ${PACKAGE_VERSION}\nIt takes the place and the flags of gcc, the Free Software Foundation's compiler.`;
    if (linkerIsAsked("version") || (linkerIsAsked("v") && !hasFiles))
      return `In place of GNU ld 2.40: cexplore-cc ${PACKAGE_VERSION}`;
    if (this.has("-dumpmachine")) return `${this.flags.settings.target ?? "x86_64"}-cexplore`;
    if (this.has("-dumpversion", "-dumpfullversion")) {
      const content = "__GNUC__ __GNUC_MINOR__ __GNUC_PATCHLEVEL__\n";
      return /\d+ \d+ \d+/.exec(preprocessOnly({ sources: [{ name: "", content }] }).text)?.[0].replaceAll(" ", ".");
    }
    // GCC gives back the name of a file or a program that it does not have.
    return [...switches].find((name) => name.includes("-print-"))?.replace(/^[^=]*=?/, "");
  }

  private report(diagnostics: readonly Diagnostic[], program: TranslationOptions): boolean {
    const { host } = this;
    requireStack(
      diagnostics.some(({ kind }) => kind === "host-stack"),
      host,
    );
    const shown = diagnostics
      .filter(({ severity }) => severity === "error" || !this.job.flags.includes("-w"))
      .filter(
        (diagnostic) =>
          diagnostic.severity === "error" || this.warned.size < this.warned.add(keyOfWarning(diagnostic)).size,
      );
    const known = { ...program, readFile: (path: string) => host.transcript.files.get(path) ?? null };
    host.write(
      2,
      renderDiagnostics(shown, { files: [], sourceOf: (file) => sourceTextOf(known, file), palette: host.palette(2) }),
    );
    const isSound = diagnostics.every(({ severity }) => severity !== "error");
    this.hasFailed ||= !isSound;
    return isSound;
  }

  private print(path: string | undefined, text: string): void {
    if (path !== undefined && path !== "-") writeWhole(path, text, 0o666);
    else this.host.write(1, this.host.isTerminal(1) ? printableLines(text) : text);
  }

  /** Null when there is nothing to link. */
  private translate({ kind, word: path }: Input): Unit | null {
    const { host, job, output } = this;
    const headers = new Map<string, { path: string; content: Uint8Array }>();
    const readFile = (header: string): Uint8Array | null => {
      const found = readHeader(header, host);
      if (found !== null) headers.set(header, found);
      return found?.content ?? null;
    };
    const imaged: Imaged = {};
    const shelf = kind === "header" || this.has("-fsyntax-only") ? undefined : shelfOf(imaged, true);
    const source = { name: path === "-" ? "<stdin>" : path, content: host.readFile(path), shelf };
    const program = {
      ...withHeaderVariables(meaningOf(this.flags, host)),
      ...whereabouts(),
      sources: [source],
      readFile,
    };
    if (this.has("-v") && this.has("-E")) host.write(2, printableLines(searchListOf(program)));
    const onlyDependencies = this.has("-M", "-MM");
    const preprocessed = onlyDependencies || this.has("-E") ? preprocessOnly(program, formOfText(this.flags)) : null;
    const compiled = preprocessed === null ? frugally(() => compile(program)) : null;
    if (!this.report((preprocessed ?? compiled)?.diagnostics ?? [], program)) return null;
    if (!this.report(probeErrors(compiled?.unsupported ?? [], [path, output ?? path]), program)) return null;

    const usual = kind === "header" ? `${path}.gch` : withExtension(parse(path).base, ".o");
    const object = (preprocessed === null ? output : undefined) ?? usual;
    const rule = dependencyRule(
      job,
      object,
      source.name,
      [...headers.values()].map((header) => header.path),
    );
    const ruleFile = job.values.get("-MF")?.at(-1);
    if (onlyDependencies) this.print(ruleFile ?? output, rule);
    else if (this.has("-MD", "-MMD")) this.print(ruleFile ?? withExtension(output ?? object, ".d"), rule);
    if (preprocessed !== null && !onlyDependencies) this.print(output, preprocessed.text);
    if (compiled === null || this.has("-fsyntax-only")) return null;
    if (kind === "header") {
      writeWhole(object, precompiledHeader(path), 0o666);
      return null;
    }

    const { defines, needs, variables, strings } = compiled;
    const unit: Unit = {
      name: source.name,
      folder: currentFolder() ?? undefined,
      content: base64(source.content),
      headers: [...headers].map(([header, { content }]) => [header, base64(content)]),
      realPaths: [source.name, ...headers.keys()].map((name) => [name, realPathOf(name)]),
      options: followedBy(program, {}),
      target: program.target,
      unsignedChar: program.unsignedChar,
      // Those of the project are left out, so that taking one back needs no new build.
      allow: allowancesIn(
        this.flags.options.filter(({ origin }) => !origin),
        program.currentFolder,
      ),
      defines,
      needs,
      variables,
      binding: bindingOf(compiled, job.values.get("-fvisibility=")?.at(-1)),
      strings,
      ...imaged,
    };
    if (this.has("-c")) writeWhole(object, objectFile([unit]), 0o666);
    return unit;
  }

  private link(translated: Unit[]): void {
    const { host, job, flags, output = "a.out" } = this;
    const product = this.has("-shared") ? "library" : this.has("-r") ? "object" : "executable";
    const units = new Linker(job.inputs, product, output, host).link(translated);
    if (product !== "executable") {
      writeWhole(output, objectFile(units), 0o666);
      return;
    }
    if (units.length === 0) throw new UsageError("no input defines the function `main`");
    const program = programFrom<TranslationOptions>(
      { ...whereabouts(), sources: [], allow: allowancesIn(flags.options) },
      units,
      true,
    );
    // Each unit's warnings were given when it was compiled.
    const { diagnostics, lacking } = frugally(() => link(program));
    const news = [...diagnostics.filter(({ severity }) => severity === "error"), ...probeErrors(lacking, [output])];
    for (const message of spreadAllowances(units)) news.push({ severity: "warning", message });
    if (!this.report(news, program)) return;
    // Builds repeat `-fwrapv` and its kin at the link, where they mean nothing.
    const ofExecution = flags.options.filter(
      ({ name, origin, words }) => !origin && !(name in TRANSLATION.options) && words[0].startsWith("--"),
    );
    // The executable may run in any folder, so a glob goes into a unit, together with this one.
    const allowances = allowancesIn(ofExecution, program.currentFolder);
    const placed = allowances.filter((given) => typeof given !== "string");
    const carrier = units.find(({ binding }) => !binding?.library) ?? units[0];
    const carried = units.map((unit) =>
      unit === carrier ? { ...unit, allow: [...(unit.allow ?? []), ...placed] } : unit,
    );
    const words = [
      ...ofExecution.flatMap(({ name, words }) => (name === "allow" ? [] : words)),
      ...allowances.flatMap((given) => (typeof given === "string" ? ["--allow", given] : [])),
    ];
    writeWhole(output, probePrefix(output) + executableFile(carried, words), 0o777);
  }
}

export function drive(words: readonly string[], host: Host): number {
  return new Driver(jobOf(words, host), host).drive();
}
