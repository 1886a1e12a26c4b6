/** 7.2: <assert.h>, which has no include guard because each inclusion looks at `NDEBUG` anew. */
import type { Pointer } from "../../memory-model/pointer.js";
import { NARROW } from "./characters.js";
import { type ByteString, type Call, define, type Header, type Transfer } from "./interface.js";
import { decodeUtf8 } from "./multibyte.js";
import { abortProgram } from "./signal/delivery.js";

/** 7.2.1.1p2. */
function fail(call: Call, condition: Pointer, file: Pointer, line: number, enclosing: Pointer): Transfer {
  const text = NARROW.read(call, condition);
  const program = (call.surroundings.arguments[0] ?? "").replace(/.*\//, "");
  const place = [program, `${NARROW.read(call, file)}:${line}`, enclosing.isNull ? "" : NARROW.read(call, enclosing)];
  call.output(2, `${place.filter((part) => part !== "").join(": ")}: Assertion \`${text}' failed.\n`);
  return abortProgram(call, `assertion \`${asUnicode(text)}\` failed`, true);
}

function asUnicode(text: ByteString): string {
  return text.replace(/[\xc2-\xf4][\x80-\xbf]+/g, (bytes) => {
    const decoded = decodeUtf8(bytes);
    return typeof decoded === "object" && decoded.code <= 0x10ffff ? String.fromCodePoint(decoded.code) : bytes;
  });
}

export const ASSERT_H: Header = {
  name: "assert.h",
  text: `#undef assert
#if __STDC_VERSION__ > 201710L
#ifdef NDEBUG
#define assert(...) ((void)0)
#else
#define assert(...) (__builtin_asserted((__VA_ARGS__)) ? (void)0 : __assert_fail(#__VA_ARGS__, __FILE__, __LINE__, __func__))
#endif
#elif defined NDEBUG
#define assert(condition) ((void)0)
#else
#define assert(condition) (__builtin_asserted((condition)) ? (void)0 : __assert_fail(#condition, __FILE__, __LINE__, __func__))
#endif
#if __STDC_VERSION__ >= 201112L && __STDC_VERSION__ <= 201710L
#define static_assert _Static_assert
#endif
`,
  functions: [define("void __assert_fail(const char *, const char *, unsigned long, const char *)", fail)],
};
