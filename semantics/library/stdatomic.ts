/** 7.17: <stdatomic.h>, and GCC's atomic builtins. */
import {
  type AtomicForm,
  BUILTIN_FORMS,
  FUNCTION_FORMS,
  GENERIC_FORMS,
  GENERIC_PREFIX,
} from "./concurrent/atomic-forms.js";
import { meaningOf, ORDERS, traitsOf } from "./concurrent/atomics.js";
import { define, defineBuiltin, type Header } from "./interface.js";

/** The types that have a lock-free macro (7.17.1p3). */
export const LOCK_FREE_TYPES = "BOOL CHAR CHAR16_T CHAR32_T WCHAR_T SHORT INT LONG LLONG POINTER";

/** 7.17.6: each name after `atomic_`, with its direct type. */
function integerTypes(): string[][] {
  const byMacro = ["char16", "char32", "wchar", "intptr", "uintptr", "size", "ptrdiff", "intmax", "uintmax"];
  for (const family of ["int_least", "uint_least", "int_fast", "uint_fast"])
    byMacro.push(...[8, 16, 32, 64].map((width) => family + width));
  return [
    ["bool", "_Bool"],
    ["schar", "signed char"],
    ...["char", "short", "int", "long", "long long"].flatMap((type) => {
      const name = type.replace("long long", "llong");
      return [
        [name, type],
        [`u${name}`, `unsigned ${type}`],
      ];
    }),
    ...byMacro.map((name) => [`${name}_t`, `__${name.toUpperCase()}_TYPE__`]),
  ];
}

function prototypeOf(name: string, { roles, yields }: AtomicForm): string {
  const parameters = roles.map((role) => (role === "object" ? "volatile atomic_flag *" : "memory_order"));
  return `${yields === "set" ? "_Bool" : "void"} ${name}(${parameters.join(", ")})`;
}

export const STDATOMIC_H: Header = {
  name: "stdatomic.h",
  get text(): string {
    const generic = [...GENERIC_FORMS.map(([name]) => name), "atomic_is_lock_free"];
    return [
      `typedef enum { ${ORDERS.map((order) => `memory_order_${order}`).join(", ")} } memory_order;`,
      ...integerTypes().map(([name, type]) => `typedef _Atomic ${type} atomic_${name};`),
      "typedef struct { _Atomic unsigned char __set; } atomic_flag;",
      "#define ATOMIC_FLAG_INIT { 0 }",
      "#define ATOMIC_VAR_INIT(value) (value)",
      "#define kill_dependency(value) ((void)0, (value))",
      ...LOCK_FREE_TYPES.split(" ").map((type) => `#define ATOMIC_${type}_LOCK_FREE __GCC_ATOMIC_${type}_LOCK_FREE`),
      ...generic.map((name) => `#define ${name}(...) ${GENERIC_PREFIX}${name}(__VA_ARGS__)`),
      "#if __STDC_VERSION__ > 201710L",
      "typedef _Atomic unsigned char atomic_char8_t;",
      "#define ATOMIC_CHAR8_T_LOCK_FREE ATOMIC_CHAR_LOCK_FREE",
      "#endif",
    ].join("\n");
  },
  functions: [
    ...FUNCTION_FORMS.map(([name, form]) => define(prototypeOf(name, form), meaningOf(form), traitsOf(form))),
    ...[...BUILTIN_FORMS].map(([name, form]) => defineBuiltin(name, meaningOf(form), traitsOf(form))),
  ],
};
