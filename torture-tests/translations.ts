/** For the tests of what need not be translated again. */
import { vi } from "vitest";
import { TokenList } from "../semantics/syntax/token-list.js";

/** What the work gives, and how many times it parsed a unit that has this word. */
export async function countingTranslations<Result>(
  word: string,
  work: () => Result,
): Promise<[Awaited<Result>, number]> {
  // The parser begins with this.
  const spy = vi.spyOn(TokenList.prototype, "takeOutPragmas");
  try {
    const result = await work();
    return [result, (spy.mock.contexts as TokenList[]).filter((tokens) => tokens.has(word)).length];
  } finally {
    spy.mockRestore();
  }
}
