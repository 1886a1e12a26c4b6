/** The headers that hold only types and macros (4p6), and the fragments that several headers share. */
import type { Header } from "../interface.js";
import { FLOAT_H, LIMITS_H, STDINT_H } from "./limits.js";

const header = (name: string, text: string): Header => ({ name, text, functions: [] });

/** 7.19. */
const STDDEF_H = `#include <bits/size_t.h>
#include <bits/wchar_t.h>
typedef __PTRDIFF_TYPE__ ptrdiff_t;
#define offsetof(type, member) __builtin_offsetof(type, member)
#if __STDC_VERSION__ >= 201112L
typedef struct {
  long long __integer __attribute__((__aligned__(__BIGGEST_ALIGNMENT__)));
  long double __floating __attribute__((__aligned__(__BIGGEST_ALIGNMENT__)));
} max_align_t;
#endif
#if __STDC_VERSION__ > 201710L
typedef __typeof__(nullptr) nullptr_t;
#define unreachable() __builtin_unreachable()
#endif`;

/** 7.18. From C23 on, these are keywords. */
const STDBOOL_H = `#if __STDC_VERSION__ <= 201710L
#define bool _Bool
#define true 1
#define false 0
#endif
#define __bool_true_false_are_defined 1`;

/** 7.15. From C23 on, these are keywords. */
const STDALIGN_H = `#if __STDC_VERSION__ <= 201710L
#define alignas _Alignas
#define alignof _Alignof
#define __alignas_is_defined 1
#define __alignof_is_defined 1
#endif`;

/** 7.9. */
const ISO646_H = `#define and &&
#define and_eq &=
#define bitand &
#define bitor |
#define compl ~
#define not !
#define not_eq !=
#define or ||
#define or_eq |=
#define xor ^
#define xor_eq ^=`;

/** Only the pointer is used. The rest gives it the size that it has where it is a struct. */
const VA_LIST_H = `typedef struct __va_list_tag {
  void *__arguments;
#if defined __aarch64__
  void *__room[3];
#elif defined __powerpc__ || (defined __x86_64__ && !defined _WIN64)
  void *__room[2];
#endif
} __builtin_va_list[1];`;

const INT128_T_H = `#ifdef __SIZEOF_INT128__
typedef __int128 __int128_t;
typedef unsigned __int128 __uint128_t;
#endif`;

export const FREESTANDING_HEADERS: readonly Header[] = [
  header("stddef.h", STDDEF_H),
  header("stdint.h", STDINT_H),
  header("limits.h", LIMITS_H),
  header("float.h", FLOAT_H),
  header("stdbool.h", STDBOOL_H),
  header("stdalign.h", STDALIGN_H),
  header("stdnoreturn.h", "#define noreturn _Noreturn"),
  header("iso646.h", ISO646_H),
  header("bits/size_t.h", "typedef __SIZE_TYPE__ size_t;\n#undef NULL\n#define NULL ((void *)0)"),
  header("bits/ssize_t.h", "typedef __PTRDIFF_TYPE__ ssize_t;"),
  header("bits/wchar_t.h", "typedef __WCHAR_TYPE__ wchar_t;"),
  header("bits/wint_t.h", "typedef __WINT_TYPE__ wint_t;"),
  header("bits/intn_t.h", [8, 16, 32, 64].map((n) => `typedef __INT${n}_TYPE__ int${n}_t;`).join("\n")),
  header("bits/int128_t.h", INT128_T_H),
  header("bits/va_list.h", VA_LIST_H),
];
