/** The bytes of a file, in chunks, so that a write copies only the chunks that it touches. */
import { List } from "immutable";
import type { Pointer } from "../../../memory-model/pointer.js";
import { Bytes } from "../../../memory-model/values.js";
import { transferUnset } from "../../dynamic/objects/indeterminate.js";
import type { ByteString, Call } from "../interface.js";

/** A string when every bit is known. Only `fwrite` and `write` bring indeterminate bytes and pointers. */
export type Data = ByteString | Bytes;

export const CHUNK = 512;

/** Equal contents have equal representations, whatever writes made them, so that equal states merge. */
export interface Content {
  /** Each of exactly `CHUNK` bytes. */
  readonly chunks: List<Data>;
  /** Shorter than `CHUNK`. It is kept out of the list because most writes append. */
  readonly tail: Data;
}

export function contentOf(data: Data): Content {
  return written({ chunks: List(), tail: "" }, 0, data);
}

export function lengthOf(content: Content): number {
  return content.chunks.size * CHUNK + content.tail.length;
}

/** The chunk that holds `position`, which is at `position % CHUNK` in it. */
export function chunkAt(content: Content, position: number): Data {
  return content.chunks.get(Math.floor(position / CHUNK)) ?? content.tail;
}

/** With `data` at `position`. A gap after the old end reads as zeros. */
export function written(content: Content, position: number, data: Data): Content {
  const gap = position - lengthOf(content);
  // Most writes append a few characters. This is what the loop below gives for them.
  if (
    gap === 0 &&
    typeof data === "string" &&
    typeof content.tail === "string" &&
    content.tail.length + data.length < CHUNK
  )
    return { chunks: content.chunks, tail: content.tail + data };
  let { chunks, tail } = gap > 0 ? written(content, position - gap, "\0".repeat(gap)) : content;
  for (let done = 0; done < data.length; ) {
    const index = Math.floor((position + done) / CHUNK);
    const offset = (position + done) % CHUNK;
    const part = slice(data, done, done + CHUNK - offset);
    const old = chunks.get(index) ?? tail;
    const chunk = joined([slice(old, 0, offset), part, slice(old, offset + part.length, CHUNK)]);
    if (index === chunks.size) tail = chunk.length < CHUNK ? chunk : "";
    if (chunk.length === CHUNK) chunks = chunks.set(index, chunk);
    done += part.length;
  }
  return { chunks, tail };
}

/** The bytes from `start` up to `end`, or up to the end of the content. */
export function extract(content: Content, start: number, end: number): Data {
  const parts: Data[] = [];
  const last = Math.min(end, lengthOf(content));
  for (let position = start; position < last; position += CHUNK - (position % CHUNK)) {
    const offset = position % CHUNK;
    parts.push(slice(chunkAt(content, position), offset, offset + last - position));
  }
  return joined(parts);
}

export function slice(data: Data, start: number, end: number): Data {
  if (typeof data === "string") return data.slice(start, end);
  const pointers = data.pointers?.slice(start, end) ?? null;
  return simplified(new Bytes(data.data.slice(start, end), data.known.slice(start, end), pointers));
}

export function joined(parts: readonly Data[]): Data {
  if (parts.every((part) => typeof part === "string")) return parts.reduce((whole, part) => whole + part, "");
  const length = parts.reduce((sum, part) => sum + part.length, 0);
  const data = new Uint8Array(length);
  const known = new Uint8Array(length);
  let pointers: (Pointer | undefined)[] | null = null;
  let offset = 0;
  for (const part of parts) {
    if (typeof part === "string") {
      for (let i = 0; i < part.length; i++) data[offset + i] = part.charCodeAt(i);
      known.fill(0xff, offset, offset + part.length);
    } else {
      data.set(part.data, offset);
      known.set(part.known, offset);
      if (part.pointers) {
        pointers ??= new Array<Pointer | undefined>(length).fill(undefined);
        for (let i = 0; i < part.length; i++) pointers[offset + i] = part.pointers[i];
      }
    }
    offset += part.length;
  }
  return new Bytes(data, known, pointers);
}

/** The same bytes, as a string if they can be one. */
export function simplified(bytes: Bytes): Data {
  if (bytes.known.every((mask) => mask === 0xff)) return stringOf(bytes.data);
  return bytes.pointers && !bytes.pointers.some(Boolean) ? new Bytes(bytes.data, bytes.known, null) : bytes;
}

export function stringOf(bytes: Uint8Array): ByteString {
  const mostArguments = 8192;
  let text = "";
  for (let start = 0; start < bytes.length; start += mostArguments) {
    text += Reflect.apply(String.fromCharCode, null, bytes.subarray(start, start + mostArguments));
  }
  return text;
}

/** Loads bytes as they are, from anywhere in the block. */
export function loadData(call: Call, from: Pointer, size: number): Data {
  return simplified(call.readBytes(from.widened(), size));
}

export function storeData(call: Call, to: Pointer, data: Data): void {
  if (typeof data === "string") call.writeString(to.widened(), data);
  else call.writeBytes(to.widened(), data);
}

/** Outside memory a byte is some number: a pointer shows its address, and an indeterminate bit is taken as 0. */
export function asNumbers(call: Call, bytes: Data): ByteString {
  if (typeof bytes === "string") return bytes;
  const { data, known, pointers } = bytes;
  const { pointer: layout, endian } = call.target;
  let indeterminate = false;
  const numbers = data.map((byte, index) => {
    const pointer = pointers?.[index];
    if (!pointer) {
      indeterminate ||= known[index] !== 0xff;
      return byte;
    }
    const significance = endian === "little" ? byte - 1 : layout.size - byte;
    return Number(BigInt.asUintN(8, BigInt(call.addressOf(pointer)) >> BigInt(8 * significance)));
  });
  if (indeterminate && !transferUnset(call))
    call.warn(`\`${call.name}\` transfers indeterminate bytes, which are taken as zero`);
  return stringOf(numbers);
}
