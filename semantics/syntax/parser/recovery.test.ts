/** Small faults are planted in sound programs, and parsing goes on past them. */
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { TARGETS } from "../../../memory-model/targets.js";
import { Diagnostics, InvalidProgram } from "../../diagnostics.js";
import { DEFAULT_DIALECT as dialect } from "../../dialect.js";
import { preprocessUnit } from "../preprocessor/index.js";
import { pruneHeaders } from "../prune-headers.js";
import type { Token } from "../token.js";
import { TokenList } from "../token-list.js";
import { parse, parsePastErrors } from "./index.js";

const FOLDER = "torture-tests/bench";
const settings = { dialect, target: TARGETS.x86_64, readFile: () => null, includePaths: [], macros: [], includes: [] };

function tokensOf(name: string): Token[] {
  const source = { name, content: readFileSync(name, "utf8") };
  return pruneHeaders(preprocessUnit(source, settings, new Diagnostics(dialect)).tokens).slice();
}

function isAccepted(tokens: readonly Token[]): boolean {
  try {
    parse(tokens, dialect, new Diagnostics(dialect));
    return true;
  } catch (thrown) {
    if (thrown instanceof InvalidProgram) return false;
    throw thrown;
  }
}

test("one token too few or too many is rejected as it is without recovery, and seldom draws a second error", () => {
  const names = readdirSync(FOLDER).filter((name) => name.endsWith(".c"));
  const counts: number[] = [];
  for (const tokens of names.map((name) => tokensOf(`${FOLDER}/${name}`))) {
    for (const [index, token] of tokens.entries()) {
      if (token.bundled || index % 11 !== 0) continue;
      for (const mutant of [tokens.toSpliced(index, 1), tokens.toSpliced(index, 0, token)]) {
        const diagnostics = new Diagnostics(dialect);
        parsePastErrors(TokenList.of(mutant), dialect, diagnostics);
        const { length } = diagnostics.messages;
        expect(length === 0, JSON.stringify(token.location)).toBe(isAccepted(mutant));
        if (length > 0) counts.push(length);
      }
    }
  }
  expect(counts.length).toBeGreaterThan(300);
  expect(counts.filter((count) => count > 1).length).toBeLessThan(counts.length / 50);
});
