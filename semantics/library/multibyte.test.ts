import fc from "fast-check";
import { expect, it } from "vitest";
import { decodeUtf8, encodeUtf8 } from "./multibyte.js";

it("encodes as the host does, and decodes that and no less", () => {
  const agrees = (character) => {
    const code = character.codePointAt(0);
    const bytes = String.fromCharCode(...new TextEncoder().encode(character));
    expect(encodeUtf8(code)).toBe(bytes);
    expect(decodeUtf8(`a${bytes}b`, 1)).toEqual({ code, length: bytes.length });
    expect(decodeUtf8(bytes.slice(0, -1))).toBe("incomplete");
  };
  fc.assert(fc.property(fc.string({ unit: "binary", minLength: 1, maxLength: 1 }), agrees), { seed: 1 });
});

it.each(["\x80", "\xc1\xbf", "\xc3a", "\xe0\x9f\xbf", "\xed\xa0\x80", "\xfe"])("rejects %j", (bytes) => {
  expect(decodeUtf8(bytes)).toBe("invalid");
});

it("encodes 31 bits, and no surrogate", () => {
  expect(encodeUtf8(0x7fffffff)).toBe("\xfd\xbf\xbf\xbf\xbf\xbf");
  expect([0xd800, 0x80000000, -1].map(encodeUtf8)).toEqual([null, null, null]);
});
