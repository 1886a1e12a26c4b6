/** 7.20.4: the arguments of `INT32_C` and its kin, which can be checked only while they are still tokens. */
import { undefinedBehaviour } from "../../catalogue/index.js";
import { integerConstant } from "../literals.js";
import { type PpToken, placeOf, spell } from "./pp-token.js";
import type { Unit } from "./unit.js";

const UNSUFFIXED = /^(?:0[xX][\da-fA-F']+|0[bB][01']+|[\d']+)$/;

/** 7.20.4p2. */
export function checkIntegerConstantMacro(unit: Unit, name: PpToken, tokens: readonly PpToken[]): void {
  const argument = spell(tokens);
  const wellFormed = tokens.length === 1 && UNSUFFIXED.test(argument);
  if (wellFormed) {
    const limit = unit.macros.get(`__${name.text.replace(/(\d+)/, "_LEAST$1").replace(/_C$/, "_MAX__")}`);
    // The suffix lets a constant of any size through without a second diagnostic.
    const magnitude = (token: PpToken): bigint => {
      const text = `${token.text.replace(/[UL]+$/, "")}uwb`;
      return BigInt(integerConstant({ ...token, text, bundled: true }, unit).value);
    };
    if (limit?.replacement.length !== 1 || magnitude(tokens[0]) <= magnitude(limit.replacement[0])) return;
  }
  const facts = { macro: name.text, argument, tooLarge: wellFormed };
  unit.undefinedByTheLetter(undefinedBehaviour("invalid-constant-macro-argument", facts), placeOf(name));
}
