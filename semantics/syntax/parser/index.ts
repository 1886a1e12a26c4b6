/** Translation phase 7's syntax analysis (5.1.1.2): from tokens to the syntax tree, by the grammar c.ohm. */

import type { Diagnostics } from "../../diagnostics.js";
import { HostStackExhausted, isStackOverflow } from "../../diagnostics.js";
import type { Dialect } from "../../dialect.js";
import type { Token } from "../token.js";
import { TokenList } from "../token-list.js";
import type { ExternalDeclaration, TranslationUnit } from "../tree.js";
import { asmStatement } from "./asm.js";
import { declarationOrDefinition, staticAssertion } from "./declarations.js";
import { NESTING_LIMIT } from "./limits.js";
import { Reader } from "./reader.js";
import { Recovery } from "./recovery.js";

/** Throws `InvalidProgram` at the first syntax error, and `Incomplete` for nesting beyond the limit. */
export function parse(
  tokens: TokenList | readonly Token[],
  dialect: Dialect,
  diagnostics: Diagnostics,
): TranslationUnit {
  return translationUnit(new Reader(tokens instanceof TokenList ? tokens : TokenList.of(tokens), dialect, diagnostics));
}

/** Reports each syntax error and goes on. Null if what was skipped may matter to the rest of the tree. */
export function parsePastErrors(tokens: TokenList, dialect: Dialect, diagnostics: Diagnostics): TranslationUnit | null {
  const reader = new Reader(tokens, dialect, diagnostics);
  const recovery = new Recovery(reader, diagnostics);
  reader.recovery = recovery;
  const tree = translationUnit(reader);
  return recovery.hasLostMeaning ? null : tree;
}

function translationUnit(reader: Reader): TranslationUnit {
  try {
    return { declarations: externalDeclarations(reader) };
  } catch (error) {
    if (!isStackOverflow(error)) throw error;
    throw new HostStackExhausted(
      `the program is nested too deeply for the host's stack, which cannot hold the limit of ${NESTING_LIMIT} levels`,
      reader.locationAt(reader.position),
    );
  }
}

function externalDeclarations(reader: Reader): ExternalDeclaration[] {
  const items: ExternalDeclaration[] = [];
  reader.items(items, "file", () => {
    const head = reader.match("externalItemHead", "a declaration");
    if (head.rule === "semicolon") reader.extension("an extra `;` outside a function", head.start, "6.9p1");
    else if (head.rule === "staticAssertion") items.push(staticAssertion(reader, head));
    else if (head.rule === "asmStatement") items.push(asmStatement(reader, head));
    else items.push(declarationOrDefinition(reader, head));
  });
  return items;
}
