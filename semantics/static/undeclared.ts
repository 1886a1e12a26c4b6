/** 6.5.1p2: what is said of a name that is not declared, and what its author may have meant. */

import type { Note } from "../../memory-model/location.js";
import { portableName } from "../catalogue/portability.js";
import { HEADERS, headerDeclaring, libraryFunction } from "../library/index.js";
import { suggestion } from "../nearest-name.js";
import { isStandardHeader } from "../syntax/preprocessor/files.js";
import type * as Syntax from "../syntax/tree.js";
import type { Context } from "./context.js";
import { declareFailed } from "./declarations/names.js";
import { identifier } from "./expressions/primary.js";
import { earlier, Reported, recover } from "./failures.js";

interface Advice {
  /** The end of the message. */
  readonly text: string;
  readonly notes?: readonly Note[];
}

/** Reports a function once in its unit, and any other name once in its function. */
export function undeclared(cx: Context, node: Syntax.Identifier, called: boolean): never {
  const { name } = node;
  const user = called ? null : cx.here.function;
  if (cx.isQueried || cx.reportedNames.get(name) !== user) {
    const { text, notes } = adviceOn(cx, node, called);
    cx.error(`${called ? "the function " : ""}\`${name}\` is not declared${text}`, node, "6.5.1p2", notes);
  }
  cx.reportedNames.set(name, user);
  const failure = new Reported();
  declareFailed(cx, node, failure);
  throw failure;
}

/** With an undeclared `T`, the statement `T *p = ...;` reads as a product. It is reported once, and declares `p`. */
export function refuseUnknownType(cx: Context, statement: Syntax.Expression): void {
  const product = statement.kind === "assignment" ? statement.left : statement;
  if (product.kind !== "binary" || product.operator !== "*" || product.left.kind !== "identifier") return;
  let declarator = product.right;
  while (declarator.kind === "unary" && declarator.operator === "*") declarator = declarator.operand;
  const type = cx.scopes.ordinary.lookUp(product.left.name);
  if (declarator.kind !== "identifier" || (type && type.kind !== "failed")) return;
  const name = declarator;
  recover(
    cx,
    () => void identifier(cx, product.left as Syntax.Identifier),
    (failure) => declareFailed(cx, name, failure),
  );
}

function adviceOn(cx: Context, node: Syntax.Identifier, called: boolean): Advice {
  const { name } = node;
  if (cx.isQueried)
    return {
      text: outOfScope(cx, name)
        ? " here; it exists only in its own block or loop"
        : suggestion(name, cx.scopes.ordinary.names()),
    };
  const known = outOfScope(cx, name) ?? furtherDown(cx, name);
  if (known) return known;
  const tag = cx.scopes.tags.lookUp(name);
  if (tag && tag.kind !== "failed") return { text: `; for the type, write \`${tag.kind} ${name}\`` };
  if (cx.environment.definedNames.has(name))
    return { text: "; another file defines it, so declare it in a header that both files include" };
  const text = headerAdvice(cx, name) ?? portableName(name) ?? suggestion(name, candidatesFor(cx, name, called));
  return { text: text || (called ? "; define it above this call, or include the header that declares it" : "") };
}

function outOfScope(cx: Context, name: string): Advice | null {
  const variable = cx.here.function?.variables.findLast((each) => each.name === name);
  if (!variable) return null;
  const text = " here; declare it before the block or loop, to use it afterwards";
  return { text, notes: earlier(variable, `this \`${name}\` exists only in its own block or loop`) };
}

function namesAtFileScope({ text }: Context): { name: Syntax.Identifier; isDefinition: boolean }[] {
  return text.flatMap((node) => {
    if (node.bundled || (node.kind !== "function-definition" && node.kind !== "declaration")) return [];
    const isDefinition = node.kind === "function-definition";
    return (isDefinition ? [node] : node.declarators).flatMap(({ declarator: { name } }) =>
      name ? { name, isDefinition } : [],
    );
  });
}

function furtherDown(cx: Context, name: string): Advice | null {
  const later = namesAtFileScope(cx).find((each) => each.name.name === name);
  if (!later) return null;
  const text = later.isDefinition
    ? " yet: it is defined further down, so put a prototype above this use, or move the definition up"
    : " yet: its declaration is further down, so move that above this use";
  return { text, notes: earlier(later.name, `it is ${later.isDefinition ? "defined" : "declared"} here`) };
}

function headerAdvice({ dialect }: Context, name: string): string | null {
  if (name === "gets" && dialect.year >= 2011) return "; C11 removed it, so use `fgets`";
  const header = headerDeclaring(name);
  if (!header) return null;
  const condition = libraryFunction(name)?.traits.declaredIf;
  const isHidden = condition !== undefined && !(dialect.gnu && condition.includes("__STRICT_ANSI__"));
  return `; add \`#include <${header}>\`${isHidden ? ", which may also need a later -std or -D_GNU_SOURCE to declare it" : ""}`;
}

/** The program's own names come first. Among the library's many short ones, some would be near to anything. */
function candidatesFor(cx: Context, name: string, called: boolean): string[] {
  const { ordinary } = cx.scopes;
  const suits = (each: string): boolean => {
    const binding = ordinary.lookUp(each);
    if (!binding || binding.kind === "failed") return false;
    if (!called) return true;
    const type = binding.kind === "variable" ? binding.variable.type : binding.type;
    return binding.kind !== "typedef" && (type.kind === "pointer" ? type.referenced : type).kind === "function";
  };
  const own = [...ordinary.names().filter(suits), ...cx.definitions.keys()];
  const functions = HEADERS.filter((header) => called && isStandardHeader(header.name)).flatMap((header) =>
    header.functions.flatMap(({ name, traits }) => (traits.declaredIf ? [] : name)),
  );
  const others = [
    ...(called ? ["if", "while", "switch", "return", "sizeof"] : ["break", "continue", "return", "true", "false"]),
    ...functions,
    ...(called ? [] : ["stdin", "stdout", "stderr"]),
  ];
  const isDistinctive = (each: string): boolean =>
    name.length > 4 ||
    (name.length === 4 && each.length > 4) ||
    [...each].sort().join() === [...name.toLowerCase()].sort().join();
  const macros = (cx.environment.macroNames?.() ?? []).filter((each) => !each.startsWith("_"));
  return [...own, ...[...others, ...macros].filter((each) => isDistinctive(each.toLowerCase()))];
}
