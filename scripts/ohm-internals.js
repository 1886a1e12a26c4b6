// Everything that the project knows of Ohm beyond its public interface. `guarded` and `probe` hold Ohm to it at build
// time, and the build copies Ohm's code, so what passed is what runs.
//
// The reader needs what the public interface lacks: a grammar that loads without being checked again, a match of a
// prefix, how far a match looked, and the list of what was expected.
// This file imports nothing, because `prefixMatcher` is bundled with the reader.

/** Source text that binds `inner` for `prefixMatcher`, when it is bundled in `INNER_FOLDER`. */
export const INNER_IMPORTS = `
  import { Grammar } from "./Grammar.js";
  import { Alt, Apply, Lookahead, Not, Opt, Param, Plus, Seq, Star, Terminal } from "./pexprs.js";
  const inner = { Grammar, Alt, Apply, Lookahead, Not, Opt, Param, Plus, Seq, Star, Terminal };`;

/** From the folder of the package's entry point. */
export const INNER_FOLDER = "../src";

/** Stand-ins for the modules that build three grammars and forty Unicode patterns, or check and print a grammar. */
export const UNUSED_MODULES = {
  "./Semantics.js": "export const Semantics = undefined;",
  "./unicode.js": "export const UnicodeCategories = { Ll: /$./, Lu: /$./, Ltmo: /$./ }, UnicodeBinaryProperties = {};",
  "./pexprs-assertAllApplicationsAreValid.js": "",
  "./pexprs-assertChoicesHaveUniformArity.js": "",
  "./pexprs-assertIteratedExprsAreNotNullable.js": "",
  "./pexprs-outputRecipe.js": "",
  "./pexprs-toArgumentNameList.js": "",
};

/**
 * A rule of a checked grammar as plain data. An expression is `["Terminal", text]`, `["Param", index]`,
 * `["Apply", name, ...arguments]`, or the name of an operator and then its operands.
 */
export function plainRule({ body, formals, description }, pexprs) {
  const plain = (expression) => {
    const kind = ["Terminal", "Param", "Apply", "Alt", "Seq", "Star", "Plus", "Opt", "Not", "Lookahead"].find(
      (name) => expression instanceof pexprs[name],
    );
    if (!kind) throw new Error(`cannot compile ${expression}`);
    if (kind === "Terminal") return [kind, expression.obj];
    if (kind === "Param") return [kind, expression.index];
    if (kind === "Apply") return [kind, expression.ruleName, ...expression.args.map(plain)];
    return [kind, ...(expression.terms ?? expression.factors ?? [expression.expr]).map(plain)];
  };
  return { body: plain(body), formals, description: description ?? undefined };
}

/** A function that matches one of the plain `rules` at the start of an input: see grammar.generated.d.ts. */
export function prefixMatcher(inner, rules) {
  const build = (expression) => {
    const kind = expression[0];
    if (kind === "Terminal" || kind === "Param") return new inner[kind](expression[1]);
    if (kind === "Apply") return new inner.Apply(expression[1], expression.slice(2).map(build));
    return new inner[kind](kind === "Alt" || kind === "Seq" ? expression.slice(1).map(build) : build(expression[1]));
  };
  const built = {};
  for (const name in rules) {
    const { body, formals, description } = rules[name];
    built[name] = { body: build(body), formals, description };
  }
  const grammar = new inner.Grammar("Phrases", inner.Grammar.ProtoBuiltInRules, built);

  // Terminals and iterations have no name, and offsets count from the start of the innermost rule.
  const collect = ({ children = [], childOffsets }, start, parts) => {
    children.forEach((node, index) => {
      if (node.ruleName) parts.push(treeOf(node, start + childOffsets[index]));
      else collect(node, start, parts);
    });
    return parts;
  };
  const treeOf = (node, start) => ({
    rule: node.ruleName,
    start,
    end: start + node.matchLength,
    parts: collect(node, start, []).sort((a, b) => a.start - b.start),
  });

  return (rule, input) => {
    const matcher = grammar.matcher();
    matcher.setInput(input);
    const result = matcher._match(new inner.Seq([new inner.Apply(rule)]));
    const examined = matcher._memoTable[0].maxExaminedLength;
    if (examined > input.length) return null;
    if (result._cst) return { examined, tree: treeOf(result._cst, 0) };
    const failures = result.getRightmostFailures().filter((failure) => failure.isDescription() && !failure.isFluffy());
    return { offset: result.getRightmostFailurePosition(), expected: failures.map((failure) => failure.getText()) };
  };
}

export const PROBE_GRAMMAR = `Probe {
  start = many<(a | b)> b? c &a ~(a b)
  many<item> = (item a)+ item*
  a (an A) = "a"
  b (a B) = "b"
  c (a C) = "c"
}`;

/** Throws unless a `prefixMatcher` of `PROBE_GRAMMAR` gives the answers that the reader relies on. */
export function probe(match) {
  const show = ({ rule, start, end, parts }) => `${rule}${start}-${end}${parts.length ? `(${parts.map(show)})` : ""}`;
  const expect = (what, found, wanted) => {
    if (found !== wanted) throw new Error(`${what} is ${found} instead of ${wanted}`);
  };
  const success = match("start", "baaabcaccc");
  expect("the tree", show(success.tree), "start0-6(many0-5(b0-1,a1-2,a2-3,a3-4,b4-5),c5-6,a6-7)");
  expect("the length examined", success.examined, 8);
  expect("the answer for too short an input", match("start", "baca"), null);
  const failure = match("start", "baxxx");
  expect("the place of a failure", failure.offset, 2);
  expect("what a failure expected", failure.expected.join(), "a C");
}

/** Runs something that leans on this file, and says so if it fails. */
export async function guarded(version, action) {
  try {
    return await action();
  } catch (cause) {
    throw new Error(
      `ohm-js ${version} does not work inside as scripts/ohm-internals.js assumes: ${cause.message}\n` +
        "Adapt that file, or install the version that package-lock.json names.",
      { cause },
    );
  }
}
