/** Holds a call of the library to its form, since JavaScript has no types to do so. */
import { isStackOverflow, UsageError } from "../../interpreter/index.js";
import { misfitOf, type Shape } from "../host/documents.js";
import { closest } from "../options/suggestion.js";
import { FORMS, type Form, type Forms, isContent, isRecord, OTHER_NAMES, UNIT_FORMS } from "./forms.js";

type Options = Readonly<Record<string, unknown>>;
type Entry = keyof typeof FORMS;

function describe(value: unknown): string {
  if (value === undefined) return "missing";
  if (value === null || typeof value === "number" || typeof value === "boolean") return `${value}`;
  if (typeof value === "string") return value.length > 24 ? "a string" : JSON.stringify(value);
  const kind = Object.prototype.toString.call(value).slice("[object ".length, -1);
  const noun = /^(Object|Array|Function|Promise)$/.test(kind) ? kind.toLowerCase() : kind;
  return `${/^[aeio]/i.test(noun) ? "an" : "a"} ${noun}`;
}

/** Names the part of `value` that is out of shape, and then says what is `right`. */
export function requireShape(name: string, value: unknown, shape: Shape, right: string): void {
  const keys = misfitOf(value, shape)?.split("/").slice(1);
  if (!keys) return;
  const path = name + keys.map((key) => (/^\d+$/.test(key) ? `[${key}]` : `.${key}`)).join("");
  const part = keys.reduce((outer, key) => (outer as Options)[key], value);
  const isAlike = isRecord(part) && keys.length > 0;
  throw new UsageError(`\`${path}\` ${isAlike ? "has another form" : `is ${describe(part)}`}; ${right}`);
}

const spelled = (name: string, { example }: Form): string => `\`${name}: ${example}\``;

function adviceOn(name: string, forms: Forms): string {
  const takers = Object.entries(FORMS).flatMap(([entry, own]) => (Object.hasOwn(own, name) ? `\`${entry}\`` : []));
  if (takers.length > 0) return `it is for ${takers.join(" and ")}`;
  const meant = OTHER_NAMES.get(name.replace(/[-_]/g, "").toLowerCase()) ?? closest(name, Object.keys(forms));
  return meant && Object.hasOwn(forms, meant)
    ? `did you mean ${spelled(meant, forms[meant])}?`
    : "docs/api.md lists the options";
}

/** What each callback must give, besides null. */
const ANSWERS: Readonly<Record<string, readonly [shape: Shape, what: string]>> = {
  readFile: [isContent, "the text or the bytes of the file, or null if there is none"],
  realPath: ["string", "an absolute path, or null if that is not known"],
  readFolder: [
    [{ name: "string", kind: "string" }],
    "an array of `{ name, kind }`, or null if there is no such folder",
  ],
  stdin: [isContent, "some bytes, or null at the end"],
};

/** A callback that fails is the caller's fault, and must not pass for one of cexplore's. */
function heldToAnswer(name: string, callback: (path?: string) => unknown): (path?: string) => unknown {
  const right = `it must give, at once, ${ANSWERS[name][1]}`;
  return (path) => {
    const call = `${name}(${JSON.stringify(path) ?? ""})`;
    let answer: unknown;
    try {
      answer = callback(path) ?? null;
    } catch (cause) {
      if (cause instanceof UsageError || isStackOverflow(cause)) throw cause;
      throw new UsageError(`\`${call}\` threw "${(cause as Error)?.message ?? cause}"; ${right}`, { cause });
    }
    if (answer !== null) requireShape(call, answer, ANSWERS[name][0], right);
    return answer;
  };
}

/** A number may be given as its text, as one from the environment is. */
function inForm(value: unknown, { shape }: Form): unknown {
  const isNumeral = typeof value === "string" && value.trim() !== "" && misfitOf(value, shape) !== null;
  return isNumeral && misfitOf(Number(value), shape) === null ? Number(value) : value;
}

/** The options that `forms` knows. One that is null counts as absent, and so does `false` where it is no value. */
function known(given: Options, forms: Forms, owner: string, warnings: Set<string>, prefix = ""): Options {
  for (const name of Object.keys(given))
    if (!Object.hasOwn(forms, name) && given[name] !== undefined)
      warnings.add(`${owner} has no option \`${name}\`, so it is ignored; ${adviceOn(name, forms)}`);
  const entries = Object.entries(forms).flatMap(([name, form]) => {
    const value = inForm(given[name], form);
    // Among a source's own options, `undefined` stands in for the program's value.
    const isAbsent = value === undefined || value === null || (value === false && misfitOf(value, form.shape) !== null);
    if (isAbsent) return name in given ? [[name, undefined]] : [];
    requireShape(prefix + name, value, form.shape, `\`${name}\` must be ${form.what}, as in ${spelled(name, form)}`);
    return [[name, typeof value === "function" && name in ANSWERS ? heldToAnswer(name, value.bind(given)) : value]];
  });
  return Object.fromEntries(entries);
}

function withKnownOptions(source: Options, path: string, warnings: Set<string>): Options {
  for (const name of Object.keys(source).filter((key) => Object.hasOwn(UNIT_FORMS, key)))
    warnings.add(`\`${name}\` of a source is ignored; write \`{ name, content, options: { ${name} } }\``);
  const { name, content, options } = source;
  const own = options ? known(options as Options, UNIT_FORMS, "a source", warnings, path) : undefined;
  // Images are trusted, so they are not the caller's to give.
  return { ...source, name, content, options: own, shelf: undefined };
}

/** The options of a call of `entry`, with a warning among them for each that it does not know. Throws `UsageError`. */
export function optionsOfCall<Checked>(entry: Entry, [given, more]: readonly [Checked, ...unknown[]]): Checked {
  const forms: Forms = FORMS[entry];
  const required = entry === "check" ? "tests" : "sources";
  const right = `call it as \`${entry}({ ${required}: ${forms[required].example} })\``;
  if (!isRecord(given))
    throw new UsageError(`\`${entry}\` takes one object of options, and what it got is ${describe(given)}; ${right}`);
  if (isRecord(more)) throw new UsageError(`\`${entry}\` takes all its options in one object; ${right}`);
  if (!given[required]) throw new UsageError(`\`${entry}\` needs \`${required}\`; ${right}`);
  const warnings = new Set<string>();
  const options = { ...known(given, forms, `\`${entry}\``, warnings) };
  for (const name of [required, "with"].filter((list) => options[list]))
    options[name] = (options[name] as readonly Options[]).map((source, index) =>
      withKnownOptions(source, `${name}[${index}].options.`, warnings),
    );
  if (warnings.size > 0) options.warnings = [...((options.warnings ?? []) as readonly string[]), ...warnings];
  return options as Checked;
}
