/**
 * Holds the reader to the grammar `C` of c.ohm, which Ohm matches here through its public interface alone.
 * A text is a list of the terminals of `C`. Its structure is the set of its constructs, each as `kind start-end`, which
 * settles what each `else` and each operator applies to. A text that is rejected has the structure null.
 */
import { existsSync, readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { grammar } from "ohm-js";
import { beforeAll, describe, expect, test } from "vitest";
import { TARGETS } from "../../../memory-model/targets.js";
import { Diagnostics, InvalidProgram } from "../../diagnostics.js";
import { dialectNamed } from "../../dialect.js";
import { preprocessUnit } from "../preprocessor/index.js";
import { pruneHeaders } from "../prune-headers.js";
import { parse } from "./index.js";
import { Input } from "./input.js";
import { keywordsOf } from "./keywords.js";
import { symbolOf } from "./matcher.js";

const SOURCE = readFileSync(new URL("../c.ohm", import.meta.url), "utf8");
const C = grammar(SOURCE);
const TERMINALS = [...new Set(SOURCE.match(/(?<=")[^\s"]+(?= ")/g))];
const GNU23 = dialectNamed("gnu23", false);

/** Each sort of construct: the rules of `C` that match one, and the kinds of the reader's nodes that stand for one. */
const CONSTRUCTS = [
  ["functionDefinition", "function-definition"],
  ["declaration", "declaration"],
  ["staticAssertion", "static-assertion"],
  ["structOrUnion", "struct union"],
  ["enumSpecifier", "enum"],
  ["typeName literalType", "type-name"],
  ["pointer", "pointer"],
  ["arraySuffix", "array"],
  ["functionSuffix", "function"],
  ["namedLabel caseLabel defaultLabel", "label case default"],
  ["compoundStatement", "compound"],
  ["expressionStatement", "expression-statement"],
  ["ifStatement", "if"],
  ["switchStatement", "switch"],
  ["iterationStatement", "for while do"],
  ["jumpStatement", "goto computed-goto break continue return"],
  ["asmStatement", "asm"],
  [
    Object.keys(C.rules)
      .filter((rule) => rule.endsWith("_binary"))
      .join(" "),
    "binary",
  ],
  ["assignmentExpression_assignment", "assignment"],
  ["conditionalExpression_conditional", "conditional"],
  ["castExpression_cast", "cast"],
  ["unaryExpression_unary labelAddress", "unary label-address"],
  ["unaryExpression_size sizeOfType", "sizeof alignof gnu-alignof"],
  ["postfix", "subscript call member postfix"],
  ["compoundLiteral", "compound-literal"],
  [
    "genericSelection vaArg offsetof typesCompatible hasAttribute",
    "generic va-arg offsetof types-compatible has-attribute",
  ],
  ["initializerItem", "item"],
  ["declaredName", "declared"],
];
const constructsBy = (column) =>
  new Map(CONSTRUCTS.flatMap((row) => row[column].split(" ").map((name) => [name, row[1].split(" ")[0]])));
const [OF_RULE, OF_KIND] = [constructsBy(0), constructsBy(1)];
/** Lookaheads, and the attributes that the reader's tree leaves out. */
const UNSEEN = new Set(["declarationStart", "someSpecifier", "statementAttributes", "standardAttribute"]);

const inputOf = (text) => text.map((terminal) => `${terminal} `).join("");

/** A function from a text to its structure under a grammar. */
function structureUnder(language) {
  let visit = null;
  const semantics = language.createSemantics().addOperation("visit", {
    _terminal() {},
    _iter: (...children) => visit(null, children),
    _nonterminal(...children) {
      visit(this, children);
    },
  });
  return (text) => {
    const match = language.match(inputOf(text), "translationUnit");
    if (match.failed()) return null;
    const positions = new Map([[0, 0]]);
    let offset = 0;
    for (const terminal of text) {
      offset += terminal.length + 1;
      positions.set(offset, positions.size);
    }
    const structure = new Set();
    visit = (node, children) => {
      if (UNSEEN.has(node?.ctorName)) return;
      const kind = OF_RULE.get(node?.ctorName);
      if (kind) {
        const [start, end] = [node.source.startIdx, node.source.endIdx].map((index) => positions.get(index));
        structure.add(construct(kind, start, end));
      }
      for (const child of children) child.visit();
    };
    semantics(match).visit();
    return structure;
  };
}
const grammarStructure = structureUnder(C);

/** The reader starts a postfix node at its operand, and ends a name before its attributes. */
function construct(kind, start, end) {
  return kind === "subscript" ? `postfix -${end}` : `${kind} ${start}-${kind === "declared" ? "" : end}`;
}

/** Locates each token at its index, so that a node's location tells its tokens. */
function numbered(tokens, first = 0) {
  return tokens.map(({ kind, text }, index) => {
    const location = { file: "", line: 1, column: first + index, endLine: 1, endColumn: first + index + 1 };
    return { kind, text, location, bundled: false };
  });
}

function read(tokens, dialect) {
  try {
    return parse(tokens, dialect, new Diagnostics(dialect)).declarations;
  } catch (error) {
    if (error instanceof InvalidProgram) return null;
    throw error;
  }
}

function structureOf(tree) {
  const structure = new Set();
  const add = (kind, { location }) => kind && structure.add(construct(kind, location.column, location.endColumn));
  const visit = (node) => {
    if (typeof node !== "object" || node === null || node.syntax === "standard") return;
    add(OF_KIND.get(node.kind), node);
    if (node.designators && node.initializer) add("item", node);
    if (node.derivations && node.name) add("declared", node.name);
    // The reader supplies a null statement for a label that has no statement.
    if (node.kind === "labeled" && node.body.location === node.location) return visit(node.labels);
    for (const key in node) if (key !== "location") visit(node[key]);
  };
  visit(tree);
  return tree && structure;
}

/** Each name is a new one, so that no declaration within the text changes which are typedef names. */
function readerStructure(text) {
  const tokens = text.map((terminal, index) => {
    if (terminal === "<identifier>") return { kind: "identifier", text: `x${index}` };
    if (terminal === "<typedef-name>") return { kind: "identifier", text: `T${index}` };
    if (terminal === "<constant>") return { kind: "number", text: "1" };
    if (terminal === "<string-literal>") return { kind: "string", text: '""' };
    return { kind: /^\w/.test(terminal) ? "identifier" : "punctuator", text: terminal };
  });
  const types = text.flatMap((terminal, index) => (terminal === "<typedef-name>" ? [",", `T${index}`] : []));
  const prelude = ["typedef", "int", "T", ...types, ";"].map((text) => ({
    kind: /^\w/.test(text) ? "identifier" : "punctuator",
    text,
  }));
  return structureOf(read(numbered([...prelude, ...tokens], -prelude.length), GNU23)?.slice(1) ?? null);
}

function disagreement(text, ofReader, ofGrammar) {
  if (!ofReader && !ofGrammar) return null;
  const only = (these, those) => [...these].filter((each) => !those.has(each)).join(", ");
  const shown = text.join(" ");
  if (!ofReader || !ofGrammar) return `only the ${ofReader ? "reader" : "grammar"} accepts ${shown}`;
  const [reader, grammar] = [only(ofReader, ofGrammar), only(ofGrammar, ofReader)];
  return reader || grammar ? `the reader has [${reader}] and the grammar [${grammar}] in ${shown}` : null;
}

const compare = (text, structure = grammarStructure) => disagreement(text, readerStructure(text), structure(text));

/** A text in shorthand: `x` is any identifier, `T` any typedef name, `1` any constant and `s` any string literal. */
const textOf = (words) =>
  words
    .split(/\s+/)
    .map((word) => ({ x: "<identifier>", T: "<typedef-name>", 1: "<constant>", s: "<string-literal>" })[word] ?? word);
const inFunction = (words) => textOf(`x ( ) { ${words} }`);

/** The one known difference: the reader skips the arguments of a `[[...]]` that it does not know, stray brackets too. */
const mayBeLax = (text) => inputOf(text).includes("[ [ ") && C.match(inputOf(text), "anything").failed();

/** The tokens of a program, without pragmas, or null if the preprocessor refuses it. */
function tokensOf(name, dialect, source) {
  const readFile = (path) => (existsSync(path) ? readFileSync(path) : null);
  const target = TARGETS[/--target (\S+)/.exec(source)?.[1] ?? "x86_64"];
  const settings = { dialect, target, readFile, includePaths: [], macros: [], includes: [] };
  try {
    return pruneHeaders(preprocessUnit({ name, content: readFile(name) }, settings, new Diagnostics(dialect)).tokens)
      .slice()
      .filter(({ kind }) => kind !== "pragma");
  } catch (error) {
    if (error instanceof InvalidProgram) return null;
    throw error;
  }
}

/** Reads a program as it stands. Which names are typedef names is the one thing that the grammar is told. */
function readProgram(name) {
  const source = readFileSync(name, "utf8");
  const dialect = dialectNamed(/^\/\/ flags:.*-std=(\S+)/m.exec(source)?.[1] ?? "gnu17", false);
  const tokens = tokensOf(name, dialect, source);
  if (!tokens) return [];
  const { symbolAt } = Input.prototype;
  const symbols = [];
  Input.prototype.symbolAt = function (position) {
    symbols[position] = symbolAt.call(this, position);
    return symbols[position];
  };
  let tree = null;
  try {
    tree = read(numbered(tokens), dialect);
  } finally {
    Input.prototype.symbolAt = symbolAt;
  }
  const keywords = keywordsOf(dialect);
  const text = tokens.map(({ kind, text }, position) => {
    if (kind === "number" || kind === "character") return "<constant>";
    if (kind === "string") return "<string-literal>";
    if (kind !== "identifier") return text;
    return (
      keywords.get(text)?.name ?? (symbols[position] === symbolOf("typedefName") ? "<typedef-name>" : "<identifier>")
    );
  });
  return [{ name, text, tree }];
}

/** What the corpus has little or none of. */
const RARITIES = [
  "; __extension__ _Static_assert ( 1 , s s ) ; asm ( s ) ; x ; * x = 1 , x [ ] ;",
  "x ( x , x ) register x ; __extension__ T * x ; { }",
  "T ( * ( x ) ( T T , T ( T ) , T ( x ) , T ( ) , ... ) ) [ 1 ] { }",
  "T x ( int x ; T x [ const static x ] , T [ restrict * ] , T ( * ) [ ] ) asm ( s ) __attribute__ ( ( x , ) ) ;",
  "[ [ x : : x ( 1 + { ; } ) , const ] ] T x [ [ x ] ] , * [ [ ] ] _Atomic x ( void ) [ [ x ] ] ;",
  "struct __attribute__ ( ( x ( T , T * , 1 + 1 ) ) ) T { ; T : 1 , x : 1 ; _Static_assert ( 1 ) ; union { T T } ; } ;",
  "enum x : const T { x [ [ x ] ] = 1 ? 1 : 1 , T , } x ; struct { enum x : 1 ; enum x : T ; } ;",
  "_Alignas ( T ) _Alignas ( 1 ) _Atomic ( T * ) _Atomic typeof ( x , x ) typeof_unqual ( T ) _BitInt ( 1 ) x ;",
  "T x = { [ 1 ] . x = 1 , [ 1 ... 1 ] = { } , x : 1 , [ 1 ] 1 , x ? x : x , } ;",
  "T x = _Generic ( T , T * : 1 , default : x = 1 ) + __builtin_va_arg ( x , T ) ;",
  "T x = __builtin_has_attribute ( T , x ( 1 ) ) + __builtin_has_attribute ( x , const ) ;",
  "T x = __builtin_offsetof ( T , x . T [ 1 , 1 ] ) + __builtin_types_compatible_p ( T , T ( * ) ( T ) ) ;",
].map(textOf);
RARITIES.push(
  ...[
    "if ( x ) if ( x ) ; else ; if ( x ) while ( x ) if ( x ) ; else x : if ( x ) ; else ; else ;",
    "__label__ x , T ; T : T x ; case 1 ... 1 : default : [ [ x ] ] x : __attribute__ ( ( x ) ) ; x : [ [ x ] ]",
    "for ( T x ; ; ) do goto * && x ; while ( 1 ) ; for ( _Static_assert ( 1 ) ; x ; x ) switch ( x ) return ;",
    "asm volatile goto ( s : [ x ] s ( x ) , s ( x ) : : s , s : x , T ) ;",
    "T * x ; x * x ; T ( x ) ; x ( x ) ; ( T ) * x ; ( x ) * x ; __extension__ T x ; __extension__ x ; T x ( ) { }",
    "sizeof ( T ) * sizeof ( T ) { 1 } . x - sizeof ( x ) [ 1 ] + alignof sizeof - ( T ) ++ x -- -> T ;",
    "x = x ? : x ? x , x : x += ( static T ) { } , __real__ ( { true ; } ) && && T ;",
  ].map(inFunction),
);

describe("the grammar and the reader", () => {
  let programs = [];
  let names = [];
  beforeAll(() => {
    names = ["torture-tests", "examples"]
      .flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => `${folder}/${name}`))
      .filter((name) => name.endsWith(".c"))
      .sort();
    programs = names.flatMap(readProgram);
  });

  test("agree on every program of the corpus", () => {
    const distinct = new Map(programs.map((program) => [program.text.join(" "), program]));
    const disagreements = [...distinct.values()].flatMap(({ name, text, tree }) => {
      const found = disagreement(text, structureOf(tree), grammarStructure(text));
      return found ? [`${name}: ${found}`] : [];
    });
    expect(disagreements).toEqual([]);
    // A few programs are there to be refused.
    expect(programs.filter(({ tree }) => tree).length).toBeGreaterThan(names.length * 0.95);
  });

  test("accept the rare constructs, and agree on them", () => {
    expect(RARITIES.filter((text) => !readerStructure(text))).toEqual([]);
    expect(RARITIES.flatMap((text) => compare(text) ?? [])).toEqual([]);
  });

  test("group each operator alike with one of every level, on either side", () => {
    const levels = [",", "=", "? x :", "||", "&&", "|", "^", "&", "==", "<", "<<", "+", "*"];
    const others = "*= /= %= += -= <<= >>= &= ^= |= != > <= >= >> - / %".split(" ");
    for (const operator of [...levels, ...others]) {
      const text = inFunction(levels.map((other) => `x ${other} x ${operator} x ${other} x ;`).join(" "));
      expect(readerStructure(text)).not.toBeNull();
      expect(compare(text)).toBeNull();
    }
  });

  test("agree on declarations with a token or two deleted, inserted, replaced or swapped", () => {
    const declarations = programs
      .flatMap(({ text, tree }) => (tree ?? []).map(({ location }) => text.slice(location.column, location.endColumn)))
      .filter((text) => text.length <= 60);
    const distinct = [...new Map(declarations.map((text) => [text.join(" "), text])).values()];
    const among = (items) => fc.nat(items.length - 1).map((index) => items[index]);
    const edit = fc.tuple(fc.nat(3), fc.nat(), fc.oneof(among(TERMINALS), among(RARITIES.flat())));
    const original = fc.oneof(among(distinct), among(RARITIES));
    const cases = fc.tuple(original, fc.array(edit, { minLength: 1, maxLength: 2 }));
    const mutants = fc.sample(cases, { seed: 1, numRuns: 1000, unbiased: true }).map(([text, edits]) =>
      edits.reduce((tokens, [sort, place, token]) => {
        const at = place % Math.max(tokens.length, 1);
        const replacement = [[], [token, ...tokens.slice(at, at + 1)], [token], tokens.slice(at, at + 2).reverse()][
          sort
        ];
        return tokens.toSpliced(at, sort === 3 ? 2 : 1, ...replacement);
      }, text),
    );
    expect(mutants.flatMap((text) => (mayBeLax(text) ? [] : (compare(text) ?? [])))).toEqual([]);
    const accepted = mutants.filter(readerStructure).length / mutants.length;
    expect(accepted).toBeGreaterThan(0.03);
    expect(accepted).toBeLessThan(0.5);
  });

  test("differ on a stray bracket in the arguments of an unknown attribute", () => {
    const text = textOf("[ [ x ( ] ) ] ] T x ;");
    expect(compare(text)).toContain("only the reader accepts");
    expect(mayBeLax(text)).toBe(true);
  });

  test.each([
    [
      "an `else` for the outer `if`",
      "ifStatement := ifHead (inner | statement) (elseKeyword statement)?\n inner = ifHead statement",
      "if ( x ) if ( x ) ; else ;",
      "the reader has [if 8-15] and the grammar []",
    ],
    [
      "`-` grouping to the right",
      'additiveExpression_binary := multiplicativeExpression "- " additiveExpression',
      "x - x - x ;",
      "the reader has [binary 4-7] and the grammar [binary 6-9]",
    ],
    [
      "a declaration taken for an expression",
      "primary += typedefName\n blockItem := statement",
      "T * x ;",
      "and the grammar [expression-statement 4-8, binary 4-7]",
    ],
    ["a `;` left out", "expressionStatement := expression semicolon?", "x", "only the grammar accepts"],
  ])("would differ on %s", (_, change, words, expected) => {
    const wrong = structureUnder(grammar(`Wrong <: C { ${change} }`, { C }));
    expect(compare(inFunction(words), wrong)).toContain(expected);
  });
});
