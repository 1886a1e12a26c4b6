// Compiles c.ohm into a module that holds the grammar and the part of Ohm that matches it.
import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { grammar, pexprs } from "ohm-js";

const syntax = fileURLToPath(new URL("../semantics/syntax", import.meta.url));
const ohmSources = join(dirname(createRequire(import.meta.url).resolve("ohm-js")), "../src");

/** The constructor calls that rebuild a parsing expression. Unlike a recipe, they do not check the grammar again. */
function construct(expression) {
  const list = (items) => `[${items.map(construct).join(", ")}]`;
  const text = JSON.stringify;
  if (expression instanceof pexprs.Terminal) return `new P.Terminal(${text(expression.obj)})`;
  if (expression instanceof pexprs.Range) return `new P.Range(${text(expression.from)}, ${text(expression.to)})`;
  if (expression instanceof pexprs.Param) return `new P.Param(${expression.index})`;
  if (expression instanceof pexprs.Alt) return `new P.Alt(${list(expression.terms)})`;
  if (expression instanceof pexprs.Seq) return `new P.Seq(${list(expression.factors)})`;
  if (expression instanceof pexprs.Apply) return `new P.Apply(${text(expression.ruleName)}, ${list(expression.args)})`;
  const wrapper = ["Star", "Plus", "Opt", "Not", "Lookahead"].find((name) => expression instanceof pexprs[name]);
  if (!wrapper) throw new Error(`c.ohm: cannot compile ${expression}`);
  return `new P.${wrapper}(${construct(expression.expr)})`;
}

function moduleSource() {
  const { rules } = grammar(readFileSync(join(syntax, "c.ohm"), "utf8"));
  const definitions = Object.entries(rules).map(
    ([name, { body, formals, description }]) =>
      `${name}: { body: ${construct(body)}, formals: ${JSON.stringify(formals)}, description: ${JSON.stringify(description ?? undefined)} },`,
  );
  return `
    import { Grammar } from "./Grammar.js";
    import * as P from "./pexprs.js";
    export const createGrammar = () => new Grammar("C", Grammar.ProtoBuiltInRules, { ${definitions.join("\n")} });
    export const prefixOf = (rule) => new P.Seq([new P.Apply(rule)]);`;
}

// Importing all of ohm-js builds three grammars and forty Unicode patterns, none of which matching C needs.
const UNUSED = {
  "./Semantics.js": "export const Semantics = undefined;",
  "./unicode.js": "export const UnicodeCategories = { Ll: /$./, Lu: /$./, Ltmo: /$./ }, UnicodeBinaryProperties = {};",
};

const omitUnused = {
  name: "omit-unused",
  setup(bundler) {
    bundler.onResolve({ filter: /./ }, ({ path }) => (path in UNUSED ? { path, namespace: "unused" } : undefined));
    bundler.onLoad({ filter: /./, namespace: "unused" }, ({ path }) => ({ contents: UNUSED[path] }));
  },
};

export default async function compileGrammar() {
  const { outputFiles } = await build({
    stdin: { contents: moduleSource(), resolveDir: ohmSources },
    bundle: true,
    format: "esm",
    target: "es2023",
    write: false,
    plugins: [omitUnused],
    logLevel: "warning",
  });
  // Renamed into place, so that a build running at the same time never reads half a file.
  const partial = join(syntax, `parser/${process.pid}.generated.js`);
  writeFileSync(partial, outputFiles[0].text);
  renameSync(partial, join(syntax, "parser/grammar.generated.js"));
}
