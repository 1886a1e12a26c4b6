/** Between the host's text and bytes, and the library's strings of bytes. */
import type { ByteString } from "../semantics/library/interface.js";

export function toByteString(content: string | Uint8Array): ByteString {
  const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
  let text = "";
  for (let at = 0; at < bytes.length; at += 8192) text += String.fromCharCode(...bytes.subarray(at, at + 8192));
  return text;
}

export function toBytes(text: ByteString): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/** The bytes as UTF-8 text, and also in Base64 when they are not valid UTF-8. */
export function decodeOutput(bytes: ByteString): { text: string; base64?: string } {
  if (!/[\x80-\xff]/.test(bytes)) return { text: bytes };
  const text = new TextDecoder("utf-8", { ignoreBOM: true }).decode(toBytes(bytes));
  return toByteString(text) === bytes ? { text } : { text, base64: btoa(bytes) };
}
