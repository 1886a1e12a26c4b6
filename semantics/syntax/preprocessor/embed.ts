/** C23's `#embed` and `__has_embed`: the bytes of a file as a list of integer constants. */
import type { SourceFile } from "./files.js";
import { closingParenthesis } from "./macros.js";
import { type PpToken, placeOf } from "./pp-token.js";
import { beyondLimit, invalid, LIMITS } from "./unit.js";

export type Evaluator = (tokens: readonly PpToken[], after: PpToken) => bigint;

export interface Embedding {
  readonly bytes: Uint8Array;
  readonly parameters: ReadonlyMap<string, readonly PpToken[]>;
  /** The first parameter that has no meaning here. */
  readonly unknown: PpToken | null;
}

export function embedding({ content }: SourceFile, tokens: readonly PpToken[], evaluate: Evaluator): Embedding {
  let bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
  const parameters = new Map<string, readonly PpToken[]>();
  for (let index = 0; index < tokens.length; ) {
    const token = tokens[index];
    const name = token.text.replace(/^__(.+)__$/, "$1");
    if (!["limit", "prefix", "suffix", "if_empty"].includes(name)) return { bytes, parameters, unknown: token };
    if (parameters.has(name)) throw invalid(`the parameter \`${name}\` is given twice`, token);
    const end = closingParenthesis(tokens, index + 1);
    if (end === null) throw invalid(`the parameter \`${name}\` needs an operand in parentheses`, token);
    const operand = tokens.slice(index + 2, end);
    parameters.set(name, operand);
    if (name === "limit") {
      const limit = evaluate(operand, token);
      if (limit < 0n) throw invalid("the `limit` of `#embed` cannot be negative", token);
      bytes = bytes.subarray(0, Number(limit));
    }
    index = end + 1;
  }
  return { bytes, parameters, unknown: null };
}

/** What the directive is replaced by. */
export function embeddedTokens({ bytes, parameters, unknown }: Embedding, header: PpToken): readonly PpToken[] {
  if (unknown) throw invalid(`\`#embed\` has no parameter \`${unknown.text}\``, unknown);
  if (bytes.length === 0) return parameters.get("if_empty") ?? [];
  if (2 * bytes.length > LIMITS.tokens)
    throw beyondLimit("this file makes more tokens", LIMITS.tokens, placeOf(header));
  const comma = header.replacedBy("punctuator", ",");
  const numbers = Array.from({ length: 256 }, (_, byte) => header.replacedBy("number", String(byte)));
  const list = Array.from({ length: 2 * bytes.length - 1 }, (_, index) =>
    index % 2 ? comma : numbers[bytes[index / 2]],
  );
  return [...(parameters.get("prefix") ?? []), ...list, ...(parameters.get("suffix") ?? [])];
}
