import { expect, test } from "vitest";
import { decode, decodeSource } from "./decode.js";

const CLEAN = '/* café € */\n#define A \\\n  "x"\nint main(void) { return 0; }\n';
const utf16 = (text) => Buffer.from(text, "utf16le");

test.each([
  ["UTF-8 with a mark", Buffer.from(`\uFEFF${CLEAN}`)],
  ["UTF-16LE", utf16(`\uFEFF${CLEAN}`)],
  ["UTF-16BE", utf16(`\uFEFF${CLEAN}`).swap16()],
  ["UTF-16 with no mark", utf16(CLEAN)],
  ["CRLF", Buffer.from(CLEAN.replaceAll("\n", "\r\n"))],
  ["CR", Buffer.from(CLEAN.replaceAll("\n", "\r"))],
  ["Windows-1252", Buffer.from(CLEAN.replace("€", "\x80"), "latin1")],
  ["a final Ctrl-Z", Buffer.from(`${CLEAN}\x1a`)],
])("%s reads as the clean file", (_, bytes) => expect(decodeSource(bytes, "a.c")).toBe(CLEAN));

test("a stray byte in UTF-8 is located, and spoils nothing else", () => {
  const bytes = Buffer.concat([Buffer.from("é\r\nü"), Buffer.of(0xe9)]);
  expect(decode(bytes)).toEqual({ text: "é\nüé", legacy: false, malformedAt: 3 });
});
