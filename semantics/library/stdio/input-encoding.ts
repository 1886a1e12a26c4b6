/** Standard input reaches the program byte for byte, so text that was saved in a form which C does not read gets a note. */
import type { ByteString, Call } from "../interface.js";

const WIDE = "the program gets those bytes as they are, zeros between the characters included";

/** How such a text begins, what it is, and what that does. Without a mark, UTF-16 is told by a first line in ASCII. */
const FORMS: readonly (readonly [start: RegExp, form: string, effect: string])[] = [
  [/^\xef\xbb\xbf/, "starts with a UTF-8 byte-order mark", "the program gets its three bytes ahead of the text"],
  [/^(\xff\xfe\0\0|\0\0\xfe\xff)/, "is UTF-32, with a byte-order mark", WIDE],
  [/^(\xff\xfe|\xfe\xff)/, "is UTF-16, with a byte-order mark", WIDE],
  [/^(([\t\r -~]\0)+\n\0|(\0[\t\r -~])+\0\n|([\t -~]\0){4,}$|(\0[\t -~]){4,}$)/, "seems to be UTF-16", WIDE],
];

/** Some bytes of standard input from `position` on, or none at its end. */
export function inputAt(call: Call, position: number): ByteString {
  const bytes = call.surroundings.input(position);
  const found = position === 0 && FORMS.find(([start]) => start.test(bytes.slice(0, 256)));
  if (found)
    call.warn(
      `standard input ${found[1]}: ${found[2]}; if it is meant as text, save it as UTF-8 without a byte-order mark`,
      "input-encoding",
    );
  return bytes;
}
