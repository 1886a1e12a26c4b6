/** 6.4.4, 6.4.5: constants and string literals as terms. */
import { BINARY128 } from "../../../memory-model/basic-types.js";
import type { Location } from "../../../memory-model/location.js";
import { NULL } from "../../../memory-model/pointer.js";
import type { ArrayType, FloatingType, IntegerType, RealType, Type } from "../../../memory-model/types.js";
import { Bytes, Complex, type Real } from "../../../memory-model/values.js";
import { parseFloating } from "../../arithmetic/float-text.js";
import { zeroOf } from "../../arithmetic/index.js";
import type { Expression, Place } from "../../core/terms.js";
import {
  characterConstant,
  floatingConstant,
  integerConstant,
  isFloatingConstant,
  type StringLiteral,
  stringLiteral,
} from "../../syntax/literals.js";
import type { Token } from "../../syntax/token.js";
import type * as Syntax from "../../syntax/tree.js";
import type { Context } from "../context.js";
import { type ObjectEntity, objectEntity } from "../entities.js";
import { constant } from "../operands.js";
import { quoted } from "../type-names.js";

export function floatingTypeOfRank(cx: Context, rank: FloatingType["rank"]): FloatingType {
  return rank === "_Float128" ? BINARY128 : cx.types[rank];
}

function exempted(cx: Context, token: Token): Token {
  return cx.here.extension ? { ...token, bundled: true } : token;
}

export function characterOrNumber(cx: Context, node: Syntax.Constant): Expression {
  const token = exempted(cx, node.token);
  const result = (type: RealType, value: Real, imaginary?: boolean): Expression =>
    imaginary
      ? constant(
          { kind: "complex", real: type, qualifiers: 0 },
          new Complex(zeroOf(type) as Real, value),
          node.location,
        )
      : constant(type, value, node.location);
  if (node.kind === "character" || !isFloatingConstant(token.text)) {
    const { type, value, imaginary } = (node.kind === "character" ? characterConstant : integerConstant)(token, cx);
    return result(type, value, imaginary);
  }
  const { digits, rank, imaginary } = floatingConstant(token, cx);
  const type = floatingTypeOfRank(cx, rank);
  const { value, overflow } = parseFloating(digits, type.format);
  // With infinities no constant is out of range (5.2.4.2.2p5), but this is surely a mistake.
  if (overflow) cx.diagnostics.warn(`\`${token.text}\` is too large for ${quoted(type)}`, node.location, "6.4.4p2");
  return result(type, value, imaginary);
}

export function nullptrType(cx: Context): Type {
  return { ...cx.types["void *"], nullptr: true };
}

/** C23's `true`, `false` and `nullptr`. */
export function predefinedConstant(cx: Context, { name, location }: Syntax.PredefinedConstant): Expression {
  if (name === "nullptr") return constant(nullptrType(cx), NULL, location);
  return constant(cx.types.bool, name === "true" ? 1 : 0, location);
}

export function decodedString(cx: Context, node: Syntax.StringLiteral): StringLiteral {
  return stringLiteral(cx.here.extension ? node.tokens.map((token) => exempted(cx, token)) : node.tokens, cx);
}

/** A string literal that is read by the translator itself, such as an `asm` label. */
export function textOf(cx: Context, node: Syntax.StringLiteral): string {
  const { element, units } = decodedString(cx, node);
  if (element.size === 1) return new TextDecoder().decode(Uint8Array.from(units));
  return units.map((unit) => String.fromCodePoint(Math.min(unit, 0x10ffff))).join("");
}

/** The array of `length` elements that starts with `units` and goes on with zeros. */
export function stringValue(
  cx: Context,
  element: IntegerType,
  units: readonly number[],
  length: number,
  location: Location,
): Expression {
  const { size } = element;
  const data = new Uint8Array(length * size);
  const little = cx.target.endian === "little";
  for (let i = 0; i < Math.min(length, units.length); i++) {
    for (let byte = 0; byte < Math.min(size, 4); byte++) {
      data[i * size + (little ? byte : size - 1 - byte)] = units[i] >>> (8 * byte);
    }
  }
  const type: ArrayType = { kind: "array", element, length, qualifiers: 0 };
  return constant(type, Bytes.of(data), location);
}

/** 6.4.5p6: an array of static storage duration. */
export function stringEntity(cx: Context, { element, units }: StringLiteral, location: Location): ObjectEntity {
  const value = stringValue(cx, element, units, units.length + 1, location);
  const entity = objectEntity("", "none", value.type, "string-literal", location);
  entity.state = "defined";
  entity.object.initializer = { zeroed: true, entries: [{ offset: 0, bitField: null, value }] };
  return entity;
}

export function encodedText(cx: Context, text: string): StringLiteral {
  return { element: cx.types.char, units: [...new TextEncoder().encode(text)] };
}

export function stringObject(cx: Context, node: Syntax.StringLiteral): Place {
  const entity = stringEntity(cx, decodedString(cx, node), node.location);
  return cx.refer(entity, entity.type, node.location);
}
