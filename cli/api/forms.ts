/** The options of the library's functions: the shape of each, and an example to show to a caller who has it wrong. */
import type {
  CheckOptions,
  ExecutionOptions,
  ExploreOptions,
  RunOptions,
  UnitOptions,
} from "../../interpreter/index.js";
import { misfitOf, type Shape } from "../host/documents.js";
import { BASELINE_FILE } from "../suite/shapes.js";

export interface Form {
  readonly shape: Shape;
  /** Completes "it must be". */
  readonly what: string;
  readonly example: string;
}

export type Forms = Readonly<Record<string, Form>>;
/** So that an option which is added to the types cannot be left out here. */
type FormsOf<Options, Without = unknown> = Readonly<Record<Exclude<keyof Options, keyof Without>, Form>>;
type Test = (value: unknown) => boolean;

/** Not an array, a map, a promise or the like. */
export const isRecord = (value: unknown): value is Readonly<Record<string, unknown>> =>
  Object.prototype.toString.call(value) === "[object Object]";
export const isContent: Test = (value) => typeof value === "string" || ArrayBuffer.isView(value);

const form = (shape: Shape, what: string, example: string): Form => ({ shape, what, example });
const fits = (value: unknown, shape: Shape): boolean => misfitOf(value, shape) === null;

function either(...shapes: readonly Shape[]): Test {
  return (value) => shapes.some((shape) => fits(value, shape));
}

function recordOf(shape: Shape): Test {
  return (value) => isRecord(value) && Object.values(value).every((one) => fits(one, shape));
}

function oneOf(...names: readonly string[]): Form {
  const spelled = names.map((name) => `"${name}"`);
  return form((value) => names.includes(value as string), `one of ${spelled.join(", ")}`, spelled[0]);
}

const SWITCH = form(
  either("boolean", (value) => value === 0 || value === 1),
  "true or false",
  "true",
);
const text = (example: string): Form => form("string", "a string", `"${example}"`);
const texts = (example: string): Form => form(["string"], "an array of strings", `["${example}"]`);
const callback = (example: string): Form => form("function", "a function", example);
const amount = (unit: string, example: string): Form =>
  form((value) => typeof value === "number" && value >= 0, `a number of ${unit}`, example);
const sources = (name: string): Form =>
  form(
    [
      {
        name: "string",
        content: either(isContent, (value) => value instanceof ArrayBuffer),
        "options?": (value) => !value || isRecord(value),
      },
    ],
    "an array of files, each with its name and its text or bytes",
    `[{ name: "${name}", content: "..." }]`,
  );
const SEED = form(Number.isFinite, "a number", "1");

export const UNIT_FORMS: FormsOf<UnitOptions> = {
  readFile: callback("(path) => headers[path] ?? null"),
  nameInMacros: callback("(path) => path"),
  realPath: callback("(path) => resolve(path)"),
  includePaths: texts("include"),
  quotePaths: texts("include"),
  systemPaths: texts("include"),
  fallbackPaths: texts("include"),
  macros: form(
    [either({ define: "string" }, { undefine: "string" })],
    "an array of definitions",
    '[{ define: "N=3" }, { undefine: "NDEBUG" }]',
  ),
  macroFiles: texts("config.h"),
  includes: texts("config.h"),
  standard: text("c11"),
  shortEnums: SWITCH,
  commonDefinitions: SWITCH,
  gnuInline: SWITCH,
  freestanding: SWITCH,
  pthread: SWITCH,
  warnsOfSlips: SWITCH,
};

const EXECUTION_FORMS: FormsOf<ExecutionOptions, { sources: unknown }> = {
  ...UNIT_FORMS,
  currentFolder: text("/project"),
  pedanticErrors: SWITCH,
  warnings: texts("a.c is out of date"),
  unsignedChar: SWITCH,
  target: form(either("string", isRecord), "the name of a target, or an object that describes one", '"i386"'),
  allow: form([either("string", { text: "string", folder: "string" })], "an array of allowances", '["low-risk"]'),
  keepGoing: SWITCH,
  maxSteps: amount("steps", "1e9"),
  maxStates: amount("states", "1e6"),
  maxMemory: amount("bytes", "2 ** 30"),
  timeout: amount("seconds", "60"),
  arguments: texts("first"),
  environment: form(recordOf(either("string", "number", "undefined")), "an object of strings", '{ NAME: "value" }'),
  files: form(recordOf(isContent), "an object of texts or bytes, by name", '{ "data.txt": "1 2 3" }'),
  folders: texts("data"),
  readFolder: callback('(path) => [{ name: "data.txt", kind: "file" }]'),
  stdin: form(either(isContent, "function"), "text, bytes, or a function that gives bytes", '"1 2 3\\n"'),
  mallocMayFail: SWITCH,
  strictUnions: SWITCH,
  expectSuccess: SWITCH,
  model: text("sc"),
  ltl: texts("progress"),
  engine: text("reference"),
  without: texts("generated-code"),
  signal: form({ aborted: "boolean" }, "an AbortSignal", "controller.signal"),
  onProgress: callback("(progress) => console.log(progress)"),
  onFailure: callback("(failure) => console.log(failure.message)"),
  supervisor: form(
    { started: "number", isInterrupted: "function", within: "function" },
    "an object",
    "{ started, isInterrupted, within }",
  ),
  hostMemory: callback("() => ({ used, available })"),
};

const SEARCH_FORMS: FormsOf<ExploreOptions, { sources: unknown }> = {
  ...EXECUTION_FORMS,
  graph: amount("states", "200"),
  sample: amount("executions", "100"),
  shard: form({ index: "number", count: "number" }, "an object", "{ index: 1, count: 4 }"),
  seed: SEED,
};

export const FORMS: {
  readonly explore: FormsOf<ExploreOptions>;
  readonly run: FormsOf<RunOptions>;
  readonly check: FormsOf<CheckOptions>;
} = {
  explore: { sources: sources("prog.c"), ...SEARCH_FORMS },
  run: {
    sources: sources("prog.c"),
    ...EXECUTION_FORMS,
    order: oneOf("right", "left"),
    seed: SEED,
    witness: form("string", "a string", "report.outcomes[0].witness"),
    onOutput: callback("(descriptor, bytes) => process.stdout.write(bytes)"),
    onFile: callback("(path, bytes) => saved.set(path, bytes)"),
  },
  check: {
    tests: sources("test.c"),
    ...SEARCH_FORMS,
    with: sources("library.c"),
    baseline: form(BASELINE_FILE.shape, "a baseline", "baselineOf(suite.tests)"),
  },
};

/** What other tools, or the command line, call an option: in lower case, without dashes. */
export const OTHER_NAMES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    arguments: ["args", "argv"],
    standard: ["std", "dialect"],
    macros: ["d", "u", "define", "defines", "undefine"],
    includePaths: ["i", "includedirs"],
    quotePaths: ["iquote"],
    systemPaths: ["isystem"],
    fallbackPaths: ["idirafter"],
    macroFiles: ["imacros"],
    environment: ["env"],
    stdin: ["input"],
    currentFolder: ["cwd"],
    readFile: ["headers"],
    onFile: ["savefiles"],
    onOutput: ["stdout", "stderr"],
    model: ["memorymodel"],
    target: ["arch"],
  }).flatMap(([name, others]) => others.map((other) => [other, name] as const)),
);
