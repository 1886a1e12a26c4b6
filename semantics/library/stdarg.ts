/** 7.16: <stdarg.h>. The lists themselves belong to the frames; see dynamic/calls/variadic.ts. */
import type { Pointer } from "../../memory-model/pointer.js";
import { type Call, defineBuiltin, type Header } from "./interface.js";

/** POSIX has <stdio.h> declare it too. */
export const VA_LIST = "#ifndef _VA_LIST_DEFINED\n#define _VA_LIST_DEFINED\ntypedef __builtin_va_list va_list;\n#endif";

export const STDARG_H: Header = {
  name: "stdarg.h",
  text: `
#include <bits/va_list.h>
${VA_LIST}
typedef __builtin_va_list __gnuc_va_list;
#if __STDC_VERSION__ > 201710L
#define va_start(list, ...) __builtin_va_start(list, 0)
#else
#define va_start(list, last) __builtin_va_start(list, last)
#endif
#define va_arg(list, type) __builtin_va_arg(list, type)
#define va_end(list) __builtin_va_end(list)
#if __STDC_VERSION__ >= 199901L || !defined __STRICT_ANSI__
#define va_copy(to, from) __builtin_va_copy(to, from)
#endif
#define __va_copy(to, from) __builtin_va_copy(to, from)
`,
  functions: [
    defineBuiltin("__builtin_va_start", (call: Call, list: Pointer) => void call.variadic.start(list)),
    defineBuiltin("__builtin_va_arg", (call: Call, list: Pointer) => call.variadic.next(list, call.resultType)),
    defineBuiltin("__builtin_va_end", (call: Call, list: Pointer) => void call.variadic.end(list)),
    defineBuiltin("__builtin_va_copy", (call: Call, to: Pointer, from: Pointer) => void call.variadic.copy(to, from)),
  ],
};
