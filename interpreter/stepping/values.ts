/** Values and objects as their types present them. Looking at one is no access, so nothing here is undefined. */

import { type Block, NOWHERE } from "../../memory-model/block.js";
import type { Memory } from "../../memory-model/memory.js";
import { Pointer } from "../../memory-model/pointer.js";
import {
  bitFieldBytes,
  bitsOf,
  decode,
  extractBitField,
  indeterminateBytes,
  wholePointer,
} from "../../memory-model/representation.js";
import { subobjectAt } from "../../memory-model/shape.js";
import type { Target } from "../../memory-model/target.js";
import * as Types from "../../memory-model/types.js";
import { sizeOf } from "../../memory-model/types.js";
import { Bytes, CarriedByte, Complex, canonical, type Floating, Unset, type Value } from "../../memory-model/values.js";
import { formatFloating, parseFloating } from "../../semantics/arithmetic/float-text.js";
import { describeBlock } from "../../semantics/catalogue/descriptions.js";
import { typeName } from "../../semantics/static/type-names.js";
import { decodeOutput } from "../byte-strings.js";
import type { PartView, ValueView } from "./views.js";

type Type = Types.Type;
/** Gives some bytes of an object. */
type Reader = (offset: number, size: number) => Bytes;

const INDETERMINATE = "<indeterminate>";
/** Of the scalars in one value, and of the characters in one string. */
const MOST_SHOWN = 200;
const ESCAPES: Readonly<Record<string, string>> = { "\n": "\\n", "\t": "\\t", "\r": "\\r", "\0": "\\0", "\\": "\\\\" };

function escaped(bytes: readonly number[], quote: string): string {
  const raw = String.fromCharCode(...bytes);
  const { text, base64 } = decodeOutput(raw);
  const special = base64 ? /[^ -~]|["'\\]/g : /\p{C}|["'\\]/gu;
  const octal = (character: string): string =>
    (base64 ? [character.charCodeAt(0)] : [...new TextEncoder().encode(character)])
      .map((byte) => `\\${byte.toString(8).padStart(3, "0")}`)
      .join("");
  const body = (base64 ? raw : text).replace(special, (character) =>
    `"'`.includes(character) ? (character === quote ? "\\" : "") + character : (ESCAPES[character] ?? octal(character)),
  );
  return quote + body + quote;
}

/** The shortest decimal that reads back as the same value. */
function floatingText(value: Floating, { format }: Types.FloatingType): string {
  for (let precision = 6; ; precision++) {
    const { negative, text, finite } = formatFloating(value, format, "g", precision, false);
    const signed = (negative ? "-" : "") + text;
    if (!finite || precision >= 36) return signed;
    const back = parseFloating(signed, format).value;
    if (typeof back === "number" || typeof value === "number" ? back === value : back.bits === value.bits)
      return signed;
  }
}

function readerOf(bytes: Bytes): Reader {
  return (offset, size) => {
    const range = [offset, offset + size];
    return new Bytes(bytes.data.slice(...range), bytes.known.slice(...range), bytes.pointers?.slice(...range) ?? null);
  };
}

export class Values {
  private left = 0;

  constructor(
    private readonly memory: Memory,
    private readonly target: Target,
    /** Hears of each pointer that is shown. */
    private readonly onPointer?: (pointer: Pointer, referenced: Type) => void,
  ) {}

  /** `undefined` is an indeterminate value, unless the type is void. */
  ofValue(type: Type, value: Value): ValueView {
    this.left = MOST_SHOWN;
    if (value instanceof Unset) return this.stored(type, readerOf(indeterminateBytes(sizeOf(type))), 0, sizeOf(type));
    if (value instanceof CarriedByte) return this.stored(type, readerOf(value.byte), 0, 1);
    if (value instanceof Bytes) return this.stored(type, readerOf(value), 0, value.length);
    return this.scalar(type, value);
  }

  /** The block must be alive. An array whose type gives no length reaches to `end`. */
  ofObject(type: Type, block: Block, offset = 0, end = block.size): ValueView {
    this.left = MOST_SHOWN;
    return this.stored(type, (at, size) => this.memory.load(block, at, size), offset, end);
  }

  private scalar(type: Type, value: Exclude<Value, Bytes | CarriedByte | Unset>): ValueView {
    const name = typeName(type);
    this.left--;
    if (type.kind === "void") return { type: name, text: "void" };
    if (value === undefined) return { type: name, text: INDETERMINATE, indeterminate: true };
    if (value instanceof Pointer) return this.pointer(type, value);
    if (value instanceof Complex) {
      const [real, imaginary] = [value.real, value.imaginary].map(
        (part) => this.scalar((type as Types.ComplexType).real, part).text,
      );
      return { type: name, text: `${real} + ${imaginary}i`.replace("+ -", "- ") };
    }
    if (type.kind === "floating") {
      const text = floatingText(value as Floating, type);
      const whole = Math.trunc(Number(text));
      return {
        type: name,
        text,
        ...(Number.isSafeInteger(whole) && { truncated: { decimal: `${whole}`, width: 64 } }),
      };
    }
    const { rank, plain, enumeration, width } = type as Types.IntegerType;
    const enumerator = [...(enumeration?.constants ?? [])].find(([, constant]) => constant === value)?.[0];
    const number = plain ? `${value} ${escaped([Number(value) & 0xff], "'")}` : `${value}`;
    const text = rank === "bool" ? String(value !== 0) : (enumerator ?? number);
    return { type: name, text, integer: { decimal: `${value}`, width } };
  }

  private pointer(type: Type, pointer: Pointer): ValueView {
    const { block, offset } = pointer;
    const name = typeName(type);
    if (block === NOWHERE) return { type: name, text: pointer.isNull ? "NULL" : `0x${pointer.address.toString(16)}` };
    if (block.origin.storage === "function") return { type: name, text: `&${block.origin.name}` };
    const referenced = type.kind === "pointer" ? type.referenced : type;
    const dangling = !this.memory.isAlive(block);
    this.onPointer?.(pointer, referenced);
    const string = !dangling && referenced.kind === "integer" && referenced.plain ? this.stringAt(pointer) : null;
    const isLiteral = block.origin.storage === "string-literal" && string !== null;
    const text = isLiteral ? string : [this.address(pointer, referenced), dangling ? "(dangling)" : string].join(" ");
    return {
      type: name,
      text: text.trimEnd(),
      target: { block: block.serial, offset, dangling, past: offset > 0 && offset >= pointer.high },
    };
  }

  /** Blocks have no addresses until the program looks at one, so a pointer is shown by what it points to. */
  private address({ block, offset }: Pointer, referenced: Type): string {
    const { name, shape, storage } = block.origin;
    const plus = (bytes: number): string => (bytes === 0 ? "" : ` + ${bytes} ${bytes === 1 ? "byte" : "bytes"}`);
    if (storage === "allocated") return `&heap#${block.serial}${plus(offset)}`;
    if (!shape || name === "" || storage === "string-literal")
      return `&<${describeBlock(block).replaceAll("`", "")}>${plus(offset)}`;
    const size = Types.constantSize(referenced) ?? block.size;
    const { designator } = offset < block.size || shape.element ? subobjectAt(shape, offset, size) : { designator: "" };
    return `&${name}${designator || plus(offset)}`;
  }

  private stringAt({ block, offset, high }: Pointer): string | null {
    if (offset < 0 || offset >= high) return null;
    const { data, known } = this.memory.load(block, offset, Math.min(high - offset, MOST_SHOWN));
    const length = data.findIndex((byte, index) => byte === 0 || known[index] !== 0xff);
    if (length >= 0 && known[length] === 0xff) return escaped([...data.subarray(0, length)], '"');
    return length === 0 ? null : `${escaped([...data.subarray(0, length < 0 ? undefined : length)], '"')}...`;
  }

  private stored(type: Type, read: Reader, offset: number, end: number): ValueView {
    if (type.kind === "array") return this.array(type, read, offset, end);
    if (type.kind === "record") return this.record(type, read, offset, end);
    if (!Types.isScalar(type)) return { type: typeName(type), text: "<no value>" };
    const size = Types.sizeOf(type);
    if (offset + size > end) return { type: typeName(type), text: "<out of bounds>" };
    const bytes = read(offset, size);
    const whole = type.kind === "pointer" && wholePointer(bytes);
    if (whole) return this.scalar(type, whole);
    if (bytes.pointers?.some(Boolean)) return { type: typeName(type), text: "<bytes of a pointer>" };
    if (type.kind === "pointer") {
      const address = bitsOf(bytes, 0, size, this.target);
      return this.scalar(type, address === null ? undefined : Pointer.withoutProvenance(canonical(address)));
    }
    const value = decode(type, bytes, this.target);
    if (value === "trap") return { type: typeName(type), text: "<trap representation>" };
    return this.scalar(type, value === "indeterminate" ? undefined : value);
  }

  private record(type: Types.RecordType, read: Reader, offset: number, end: number): ValueView {
    const { layout } = type.definition;
    if (!layout) return { type: typeName(type), text: "<incomplete type>" };
    if (layout.lengths) return { type: typeName(type), text: "<variable size>" };
    const parts = layout.members.flatMap(({ name, type: inner, offset: within, bitField }): readonly PartView[] => {
      const at = offset + within;
      if (bitField && name === null) return [];
      let value: ValueView;
      if (bitField && at + bitFieldBytes(bitField) <= end) {
        const bytes = read(at, bitFieldBytes(bitField));
        value = this.scalar(
          inner,
          extractBitField(inner as Types.IntegerType, bitField, bytes, this.target) ?? undefined,
        );
      } else value = this.stored(inner, read, at, end);
      const one = inner.kind === "array" ? inner.element : inner;
      const isLink =
        one.kind === "pointer" && one.referenced.kind === "record" && one.referenced.definition === type.definition;
      return name === null
        ? (value.parts ?? [])
        : [{ label: `.${name}`, offset: at, value, ...(isLink && { isLink }) }];
    });
    const text = parts.map(({ label, value }) => `${label.slice(1)} = ${value.text}`).join(", ");
    return this.aggregate(type, `{${text}}`, parts, 0);
  }

  private array(type: Types.ArrayType, read: Reader, offset: number, end: number): ValueView {
    const stride = Types.constantSize(type.element);
    if (Types.isVariableRecord(type.element)) return this.stored(type.element, read, offset, end);
    if (stride === null)
      return this.array({ ...type, element: (type.element as Types.ArrayType).element }, read, offset, end);
    const room = stride === 0 ? 0 : Math.max(0, Math.floor((end - offset) / stride));
    const length = typeof type.length === "number" ? Math.min(type.length, room) : room;
    const parts: PartView[] = [];
    for (let index = 0; index < length && this.left > 0; index++) {
      const at = offset + index * stride;
      parts.push({ label: `[${index}]`, offset: at, value: this.stored(type.element, read, at, end) });
    }
    const omitted = length - parts.length;
    const runs: { text: string; count: number }[] = [];
    for (const { value } of parts) {
      const run = runs.at(-1);
      if (run?.text === value.text) run.count++;
      else runs.push({ text: value.text, count: 1 });
    }
    const items = runs.flatMap(({ text, count }) =>
      count >= (text === INDETERMINATE ? 3 : 10) ? `${text} <repeats ${count} times>` : Array<string>(count).fill(text),
    );
    const listed = `{${[...items, ...(omitted > 0 ? ["..."] : [])].join(", ")}}`;
    const isText = type.element.kind === "integer" && type.element.plain && parts.length > 0;
    const text = (isText && this.characters(read(offset, parts.length), omitted)) || listed;
    return { ...this.aggregate({ ...type, length }, text, parts, omitted), ...(isText && { isText }) };
  }

  /** An array of `char` as a string, if no byte with a value follows one without. */
  private characters({ data, known }: Bytes, omitted: number): string | null {
    const count = known.lastIndexOf(0xff) + 1;
    if (count === 0 || known.subarray(0, count).some((bits) => bits !== 0xff)) return null;
    const length = data.subarray(0, count).findLastIndex((byte) => byte !== 0) + 1;
    const rest = count < data.length ? `, ${INDETERMINATE}...` : omitted > 0 ? "..." : "";
    return escaped([...data.subarray(0, length)], '"') + rest;
  }

  private aggregate(type: Type, text: string, parts: readonly PartView[], omitted: number): ValueView {
    // An empty struct has no scalar to count.
    if (parts.length === 0) this.left--;
    const isBlank = parts.length > 0 && parts.every(({ value }) => value.indeterminate);
    return { type: typeName(type), text, parts, omitted, ...(isBlank && { indeterminate: true }) };
  }
}
