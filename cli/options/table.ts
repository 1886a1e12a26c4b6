/** The options, in the groups that `--help` shows. A command lists the groups that it takes. */
import type { Options } from "yargs";
import { DEFAULT_BUDGETS, type Shard, UsageError } from "../../interpreter/index.js";
import { FEATURES } from "./gcc.js";
import { parseBytes, parseCount, parseSeconds, parseSeed, parseShard } from "./quantities.js";
import { didYouMean } from "./suggestion.js";

export interface Option extends Options {
  /** What stands for its value in the help. */
  readonly placeholder?: string;
  /** The values that a shell may offer. */
  readonly values?: readonly string[];
  readonly conflicts?: string[];
}

export interface OptionGroup {
  readonly title: string;
  readonly options: Readonly<Record<string, Option>>;
}

/** What the options below parse to. `-D` and `-U` are read from `Invocation.options`, since their order matters. */
export interface Settings {
  readonly I?: readonly string[];
  readonly iquote?: readonly string[];
  readonly isystem?: readonly string[];
  readonly idirafter?: readonly string[];
  readonly include?: readonly string[];
  readonly imacros?: readonly string[];
  readonly f?: readonly string[];
  readonly E?: boolean;
  readonly P?: boolean;
  readonly dM?: boolean;
  readonly pthread?: boolean;
  readonly Wall?: boolean;
  readonly std?: string;
  readonly "pedantic-errors"?: boolean;
  readonly target?: string;
  readonly allow?: readonly string[];
  readonly "keep-going"?: boolean;
  readonly "strict-unions"?: boolean;
  readonly "expect-success"?: boolean;
  readonly "malloc-may-fail"?: boolean;
  readonly model?: "c11" | "sc" | "tso" | "pso";
  readonly ltl?: readonly string[];
  readonly sample?: number;
  readonly engine?: "fast" | "reference";
  readonly without?: readonly string[];
  readonly stdin?: string;
  readonly file?: readonly string[];
  readonly "save-files"?: string;
  readonly env?: readonly string[];
  readonly "max-steps"?: number;
  readonly "max-states"?: number;
  readonly "max-memory"?: number;
  readonly timeout?: number;
  readonly "compile-commands"?: string;
  readonly with?: readonly string[];
  readonly exclude?: readonly string[];
  readonly jobs?: number;
  readonly shard?: Shard;
  readonly quiet?: boolean;
  readonly baseline?: string;
  readonly "update-baseline"?: boolean;
  readonly output?: string;
  readonly graph?: string;
  readonly port?: number;
  readonly format?: "text" | "json" | "junit" | "sarif";
  readonly order?: "left" | "right";
  readonly seed?: number;
  readonly witness?: string;
  readonly "no-config"?: boolean;
  readonly help?: boolean;
  readonly version?: boolean;
}

const flag = (describe: string): Option => ({ type: "boolean", describe });

function repeatable(placeholder: string, describe: string): Option {
  return { type: "string", array: true, nargs: 1, placeholder, describe };
}

/** An option with one value. When it is given twice the last one counts, as in GCC. */
function single(placeholder: string, describe: string, read: (text: string) => unknown = (text) => text): Option {
  const coerce = (given: string | string[]): unknown => read(Array.isArray(given) ? given[given.length - 1] : given);
  return { type: "string", nargs: 1, placeholder, describe, coerce };
}

interface Quantity {
  readonly placeholder: string;
  readonly expected: string;
  readonly parse: (text: string) => number | null;
}

const COUNT: Quantity = { placeholder: "N", expected: "a positive count such as 5000 or 10M", parse: parseCount };
const SIZE: Quantity = { placeholder: "SIZE", expected: "a size such as 512MB or 2GB", parse: parseBytes };
const TIME: Quantity = { placeholder: "TIME", expected: "a time such as 30s or 5m", parse: parseSeconds };
const SEED: Quantity = { placeholder: "N", expected: "a whole number from 0 to 4294967295", parse: parseSeed };

function numeric(name: string, { placeholder, expected, parse }: Quantity, describe: string): Option {
  return single(placeholder, describe, (text) => {
    const value = parse(text);
    if (value === null) throw new UsageError(`--${name} takes ${expected}, not \`${text}\``);
    return value;
  });
}

function oneOf(name: string, choices: readonly string[], describe: string): Option {
  const option = single(name.toUpperCase(), describe, (text) => {
    if (choices.includes(text)) return text;
    throw new UsageError(`--${name} takes ${choices.join(" or ")}, not \`${text}\`${didYouMean(text, choices)}`);
  });
  return { ...option, values: choices };
}

export const TRANSLATION: OptionGroup = {
  title: "Translation, as in GCC (-O*, -g, -W* and -l* are ignored)",
  options: {
    I: repeatable("DIR", "look for headers there"),
    iquote: repeatable("DIR", 'look there first, for #include "..." only'),
    isystem: repeatable("DIR", "look there after every -I"),
    idirafter: repeatable("DIR", "look there last, after the bundled headers"),
    D: repeatable("NAME[=VALUE]", "define a macro"),
    U: repeatable("NAME", "undefine a macro"),
    include: repeatable("FILE", "include it first"),
    imacros: repeatable("FILE", "take its macros first, and nothing else"),
    E: flag("print the preprocessed source and stop"),
    P: flag("with -E: leave out the #line directives"),
    dM: flag("with -E: print the macros that are defined at the end instead"),
    f: repeatable("FEATURE", `${Object.keys(FEATURES).join(", ")}, or one of those after no-`),
    std: single("STANDARD", "c89, c99, c11, c17, c23 or a gnu form; gnu17 by default"),
    pthread: flag("define _REENTRANT, which declares the names of POSIX"),
    Wall: flag("warn of classic slips, such as = in a condition"),
    "pedantic-errors": flag("reject extensions and every constraint violation"),
    target: single("TARGET", "x86_64 (the default), aarch64, i386, win64, powerpc, avr, or a JSON file"),
    "compile-commands": single("FILE", "take each file's flags from this compilation database"),
  },
};

export const SEMANTICS: OptionGroup = {
  title: "Semantics",
  options: {
    allow: repeatable(
      "NAME[@GLOB:FUNCTION]",
      "give an undefined behaviour, or all of `low-risk`, its usual meaning on hardware",
    ),
    "keep-going": flag("list an undefined behaviour that has such a meaning, and go on"),
    "strict-unions": flag("report a store through a pointer to an inactive union member"),
    "malloc-may-fail": flag("let every allocation fail as well as succeed"),
    "expect-success": flag("let a nonzero exit, or an endless execution, make the verdict `failed`"),
    model: oneOf(
      "model",
      ["c11", "sc", "tso", "pso"],
      "the memory model for threads: c11 (the default), sc, tso or pso",
    ),
    ltl: repeatable("NAME", "check the property of `#pragma cexplore ltl NAME: FORMULA`"),
    engine: oneOf("engine", ["fast", "reference"], "fast (the default), or reference, which takes no shortcut"),
    without: repeatable("SHORTCUT", "switch off one of the fast engine's shortcuts"),
  },
};

export const ENVIRONMENT: OptionGroup = {
  title: "What the program can read",
  options: {
    stdin: single("FILE", "its standard input"),
    file: repeatable("PATH", "a file or a whole folder that it can open; it gets a copy"),
    env: repeatable("NAME=VALUE", "an environment variable"),
  },
};

export const SAVING: OptionGroup = {
  title: "What the program writes",
  options: { "save-files": single("DIR", "save its files there; otherwise they are discarded") },
};

const { maxSteps, maxStates, maxMemory, timeout } = DEFAULT_BUDGETS;

export const BUDGETS: OptionGroup = {
  title: "Budgets",
  options: {
    "max-steps": numeric("max-steps", COUNT, `stop after so many steps; ${maxSteps / 1e9}G by default for a search`),
    "max-states": numeric("max-states", COUNT, `stop after so many states; ${maxStates / 1e6}M by default`),
    "max-memory": numeric("max-memory", SIZE, `what the program may use; ${maxMemory / 2 ** 20}MB by default`),
    timeout: numeric("timeout", TIME, `stop after that long; ${timeout}s by default for a search`),
  },
};

export const SAMPLING: OptionGroup = {
  title: "For a program too large to search",
  options: {
    sample: numeric("sample", COUNT, "try so many random executions; the verdict is then never `defined`"),
    seed: numeric("seed", SEED, "with --sample: which ones, the same for each N"),
  },
};

function shardOf(whole: string): Option {
  return single("I/N", `take the Ith of N parts of ${whole}, from 1/N to N/N`, (text) => {
    const shard = parseShard(text);
    if (shard === null) throw new UsageError(`--shard takes I/N with I from 1 to N, such as 2/4, not \`${text}\``);
    return shard;
  });
}

export const SAMPLING_IN_SHARDS: OptionGroup = {
  ...SAMPLING,
  options: { ...SAMPLING.options, shard: shardOf("the sample") },
};

export const PROJECT: OptionGroup = {
  title: "The project",
  options: { "no-config": flag("leave out the options of the nearest .cexplorerc") },
};

export const EXECUTION_CHOICE: OptionGroup = {
  title: "Which execution",
  options: {
    order: {
      ...oneOf("order", ["left", "right"], "left (the default) or right: which operand goes first"),
      conflicts: ["seed", "witness"],
    },
    seed: {
      ...numeric("seed", SEED, "a random one, the same for each N"),
      conflicts: ["witness"],
    },
    witness: single("W", "the one that a report names"),
  },
};

export const GENERAL: OptionGroup = {
  title: "General",
  options: {
    format: oneOf("format", ["text", "json"], "text (the default) or json"),
    help: flag("show this help"),
    version: flag("show the version"),
  },
};

/** In place of `GENERAL`, for a command whose report may go to a CI system. */
export const REPORTING: OptionGroup = {
  title: GENERAL.title,
  options: {
    format: oneOf("format", ["text", "json", "junit", "sarif"], "text (the default), json, junit or sarif"),
    output: single("FILE", "write the report there, whole or not at all"),
    help: GENERAL.options.help,
    version: GENERAL.options.version,
  },
};

export const DRAWING: OptionGroup = {
  title: "The state graph",
  options: {
    graph: single("FILE", "draw the search there, as .svg or .dot", (path) => {
      if (/\.(svg|dot)$/i.test(path)) return path;
      throw new UsageError(`--graph takes a file whose name ends in .svg or .dot, not \`${path}\``);
    }),
  },
};

const PORT: Quantity = {
  placeholder: "N",
  expected: "a number from 0 to 65535",
  parse: (text) => (/^\d+$/.test(text) && Number(text) < 65536 ? Number(text) : null),
};

export const SERVING: OptionGroup = {
  title: "Serving",
  options: { port: numeric("port", PORT, "listen there; any free port by default") },
};

export const SUITE: OptionGroup = {
  title: "The suite",
  options: {
    with: repeatable("FILE.c", "link it into each test; a folder or a glob stands for its files"),
    exclude: repeatable("PATH", "leave out this file, folder or glob"),
    jobs: numeric("jobs", COUNT, "how many tests run at once; one for each processor by default"),
    shard: shardOf("the suite"),
    quiet: flag("show no progress"),
  },
};

export const BASELINE: OptionGroup = {
  title: "Known findings",
  options: {
    baseline: single("FILE", "fail only on the findings that it does not list"),
    "update-baseline": flag("write the findings to the --baseline file"),
  },
};

/** What says which program is searched, and how: all that a test's `// flags:` comment may hold. */
export const PROGRAM_GROUPS: readonly OptionGroup[] = [TRANSLATION, SEMANTICS, ENVIRONMENT, BUDGETS, SAMPLING, PROJECT];

export function optionsOf(groups: readonly OptionGroup[]): Record<string, Option> {
  return Object.assign({}, ...groups.map((group) => group.options));
}
