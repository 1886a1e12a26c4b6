// Compiles phrases.ohm, with what it inherits from c.ohm, into a module that holds its rules, the tables that the
// reader needs, and the part of Ohm that matches it.
import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { grammar, pexprs, version } from "ohm-js";
import { packagesIn } from "./notices.js";
import {
  guarded,
  INNER_FOLDER,
  INNER_IMPORTS,
  PROBE_GRAMMAR,
  plainRule,
  probe,
  UNUSED_MODULES,
} from "./ohm-internals.js";
import { phrasebookOf } from "./phrasebook.js";

const syntax = fileURLToPath(new URL("../semantics/syntax", import.meta.url));
const internals = fileURLToPath(new URL("ohm-internals.js", import.meta.url));
const FIRST_SYMBOL = "!".charCodeAt(0);

/** The spellings that a rule chooses among, if that is all it does. Such a rule is a class of tokens. */
function spellingsOf(body) {
  const choices = body[0] === "Alt" ? body.slice(1) : [body];
  return choices.every(([kind]) => kind === "Terminal") ? choices.map(([, text]) => text.trim()) : null;
}

/**
 * The rules that `phrase` leads to, over an alphabet of one character for each class of tokens. A rule whose parameter
 * is named `inside` loses it, since the reader matches the inside of a group apart.
 */
function phraseRules(ruleNamed) {
  const rules = {};
  const alphabet = {};
  const isGroup = (name) => ruleNamed(name).formals[0] === "inside";
  const compile = (expression) => {
    const [kind, ...rest] = expression;
    if (kind === "Terminal") throw new Error(`phrases.ohm: a phrase has "${rest[0]}" outside a class of tokens`);
    if (kind === "Param") return expression;
    if (kind !== "Apply") return [kind, ...rest.map(compile)];
    const [name, ...operands] = rest;
    add(name);
    return isGroup(name) ? [kind, name] : [kind, name, ...operands.map(compile)];
  };
  const add = (name) => {
    if (name in rules) return;
    const { body, formals, description } = ruleNamed(name);
    rules[name] = { body, formals: isGroup(name) ? [] : formals, description };
    const spellings = spellingsOf(body);
    if (spellings) alphabet[name] = { symbol: FIRST_SYMBOL + Object.keys(alphabet).length, spellings };
    rules[name].body = spellings ? ["Terminal", String.fromCharCode(alphabet[name].symbol)] : compile(body);
  };
  compile(ruleNamed("phrase").body);
  const all = Object.values(alphabet).flatMap(({ spellings }) => spellings);
  const repeated = all.find((spelling, index) => all.indexOf(spelling) !== index);
  if (repeated) throw new Error(`phrases.ohm: \`${repeated}\` is in two classes of tokens`);
  return { rules, alphabet };
}

/** Follows the rules of the form `left operator right | tighter` down from `expression`, numbering them from 1. */
function precedences(ruleNamed) {
  const operators = ([kind, ...rest]) => {
    if (kind === "Terminal") return [rest[0].trim()];
    return kind === "Apply" ? operators(ruleNamed(rest[0]).body) : rest.flatMap(operators);
  };
  const table = {};
  for (let name = "expression", level = 1; name !== "castExpression"; level++) {
    const [, [, infix], [, tighter]] = ruleNamed(name).body;
    const [, , operator] = ruleNamed(infix).body;
    for (const spelling of operators(operator)) table[spelling] = level;
    name = tighter;
  }
  return table;
}

const omitUnused = {
  name: "omit-unused",
  setup(bundler) {
    bundler.onResolve({ filter: /./ }, ({ path }) => (path in UNUSED_MODULES ? { path, namespace: "unused" } : null));
    bundler.onLoad({ filter: /./, namespace: "unused" }, ({ path }) => ({ contents: UNUSED_MODULES[path] }));
  },
};

/** The text of a function body that returns `matcherOf`, once that has passed the probe, and the packages that it holds. */
async function matcherModule() {
  const contents = `${INNER_IMPORTS}
    import { prefixMatcher } from ${JSON.stringify(internals)};
    export const matcherOf = (rules) => prefixMatcher(inner, rules);`;
  const { outputFiles, metafile } = await build({
    stdin: { contents, resolveDir: join(dirname(createRequire(import.meta.url).resolve("ohm-js")), INNER_FOLDER) },
    bundle: true,
    format: "iife",
    globalName: "ohm",
    target: "es2023",
    write: false,
    metafile: true,
    absWorkingDir: syntax,
    plugins: [omitUnused],
    logLevel: "silent",
  });
  const text = `${outputFiles[0].text}return ohm.matcherOf;`;
  const matcherOf = new Function(text)();
  const rules = Object.entries(grammar(PROBE_GRAMMAR).rules).map(([name, rule]) => [name, plainRule(rule, pexprs)]);
  probe(matcherOf(Object.fromEntries(rules)));
  return { matcher: text, packages: packagesIn(metafile, syntax) };
}

/** Gives the folders of the packages whose code is in the module. */
export async function compileGrammar() {
  const { matcher, packages } = await guarded(version, matcherModule);
  const read = (name, inherited) => grammar(readFileSync(join(syntax, name), "utf8"), inherited);
  const phrases = read("parser/phrases.ohm", { C: read("c.ohm", {}) });
  const ruleNamed = (name) => plainRule(phrases.rules[name], pexprs);
  const { rules, alphabet } = phraseRules(ruleNamed);
  const exported = (name, table) => `export const ${name} = ${JSON.stringify(table)};\n`;
  const text = [
    `export function matcherOf(rules) { return (() => {${matcher}})()(rules); }\n`,
    `export function loadRules() { return JSON.parse(${JSON.stringify(JSON.stringify(rules))}); }\n`,
    exported("RULE_NAMES", Object.keys(rules)),
    exported("ALPHABET", alphabet),
    exported("PRECEDENCE", precedences(ruleNamed)),
  ].join("");
  const phrasebook = await phrasebookOf(text + exported("PHRASEBOOK", {}));
  // Renamed into place, so that a build running at the same time never reads half a file.
  const partial = join(syntax, `parser/${process.pid}.generated.js`);
  writeFileSync(partial, text + exported("PHRASEBOOK", phrasebook));
  renameSync(partial, join(syntax, "parser/grammar.generated.js"));
  return packages;
}

/** For Vitest, which runs it before the tests. */
export async function setup() {
  await compileGrammar();
}
