/** 7.21.3p11-12: a wide-oriented stream is multibyte characters in its file. */
import type { Text } from "../characters.js";
import type { ByteString, Call } from "../interface.js";
import { encodeCharacter } from "../multibyte.js";
import type { Source } from "./input-items.js";
import { EOF } from "./stream.js";
import { takeMultibyte } from "./text.js";
import type { Reader } from "./transfer.js";

/** The bytes that stand for some text in a file. As in glibc, a character that the locale lacks becomes `?`. */
export function externalForm(call: Call, text: Text): ByteString {
  return typeof text === "string" ? text : text.map((code) => encodeCharacter(call, code) ?? "?").join("");
}

/** The wide characters of a stream. The bytes of one that was only peeked at, or is invalid, stay unread. */
export function wideSource(call: Call, reader: Reader): Source {
  let length = 0;
  return {
    peek: () => {
      let bytes = "";
      const code = takeMultibyte(call, () => {
        const byte = reader.next();
        if (byte !== EOF) bytes += String.fromCharCode(byte);
        return byte;
      });
      reader.pushBack(bytes);
      length = bytes.length;
      if (typeof code === "object") reader.fail("EILSEQ");
      return typeof code === "number" ? code : EOF;
    },
    advance: () => {
      for (; length > 0; length--) reader.advance();
    },
  };
}
