/**
 * The generic functions of 7.17 and GCC's `__atomic` and `__sync` builtins are a few operations in many spellings. This
 * table gives each spelling's form, from which both its typing and its meaning follow.
 */
import type { MemoryOrder } from "../threading.js";

/** What an argument is for. `source`, `expected` and `result` point to plain objects of the atomic object's type. */
export type Role =
  "object" | "value" | "source" | "operand" | "comparand" | "expected" | "result" | "weak" | "order" | "failure";

export type FetchOperator = "add" | "sub" | "and" | "or" | "xor" | "nand";

export interface AtomicForm {
  readonly operation: "init" | "load" | "store" | "exchange" | "compare" | "fetch" | "fence" | "signal fence";
  readonly roles: readonly Role[];
  /** The object's old or new value, or whether it was stored to, or whether it had been nonzero. */
  readonly yields: "nothing" | "old" | "new" | "stored" | "set";
  /** The types of object that it takes. With "byte", it works on the first byte of anything. */
  readonly takes: "atomic" | "any" | "integer or pointer" | "byte";
  readonly operator?: FetchOperator;
  /** Where no argument gives them. The order is otherwise `seq_cst`, and the value 0. */
  readonly order?: MemoryOrder;
  readonly value?: number;
  readonly weak?: boolean;
  /** Whether it is what GCC calls a full barrier: it has a `seq_cst` fence on either side. */
  readonly isBarrier?: boolean;
}

/** <stdatomic.h> defines each generic function as a macro for the builtin with this before its name. */
export const GENERIC_PREFIX = "__builtin_";

type Details = Pick<AtomicForm, "operator" | "order" | "value" | "weak" | "isBarrier">;
type Entry = readonly [string, AtomicForm];

function taking(takes: AtomicForm["takes"]) {
  return (
    name: string,
    operation: AtomicForm["operation"],
    roles: string,
    yields: AtomicForm["yields"],
    details?: Details,
  ): Entry => [name, { operation, roles: (roles ? roles.split(" ") : []) as Role[], yields, takes, ...details }];
}

const [atomic, any, scalar, byte] = [taking("atomic"), taking("any"), taking("integer or pointer"), taking("byte")];

/** A function, and its twin that is given the orders. */
function withExplicit([name, form]: Entry): Entry[] {
  const orders: Role[] = form.operation === "compare" ? ["order", "failure"] : ["order"];
  return [
    [name, form],
    [`${name}_explicit`, { ...form, roles: [...form.roles, ...orders] }],
  ];
}

const OPERATORS: readonly FetchOperator[] = ["add", "sub", "and", "or", "xor"];

/** 7.17.2.2, 7.17.7. */
export const GENERIC_FORMS: readonly Entry[] = [
  atomic("atomic_init", "init", "object value", "nothing"),
  ...[
    atomic("atomic_store", "store", "object value", "nothing"),
    atomic("atomic_load", "load", "object", "old"),
    atomic("atomic_exchange", "exchange", "object value", "old"),
    atomic("atomic_compare_exchange_strong", "compare", "object expected value", "stored"),
    atomic("atomic_compare_exchange_weak", "compare", "object expected value", "stored", { weak: true }),
    ...OPERATORS.map((operator) => atomic(`atomic_fetch_${operator}`, "fetch", "object operand", "old", { operator })),
  ].flatMap(withExplicit),
];

/** 7.17.4, 7.17.8: those that have prototypes. */
export const FUNCTION_FORMS: readonly Entry[] = [
  byte("atomic_thread_fence", "fence", "order", "nothing"),
  byte("atomic_signal_fence", "signal fence", "order", "nothing"),
  ...withExplicit(byte("atomic_flag_test_and_set", "exchange", "object", "set", { value: 1 })),
  ...withExplicit(byte("atomic_flag_clear", "store", "object", "nothing")),
];

const GNU_FORMS: readonly Entry[] = [
  scalar("__atomic_load_n", "load", "object order", "old"),
  scalar("__atomic_store_n", "store", "object value order", "nothing"),
  scalar("__atomic_exchange_n", "exchange", "object value order", "old"),
  scalar("__atomic_compare_exchange_n", "compare", "object expected value weak order failure", "stored"),
  any("__atomic_load", "load", "object result order", "nothing"),
  any("__atomic_store", "store", "object source order", "nothing"),
  any("__atomic_exchange", "exchange", "object source result order", "nothing"),
  any("__atomic_compare_exchange", "compare", "object expected source weak order failure", "stored"),
  byte("__atomic_test_and_set", "exchange", "object order", "set", { value: 1 }),
  byte("__atomic_clear", "store", "object order", "nothing"),
  byte("__atomic_thread_fence", "fence", "order", "nothing"),
  byte("__atomic_signal_fence", "signal fence", "order", "nothing"),
  ...[...OPERATORS, "nand" as const].flatMap((operator) => [
    scalar(`__atomic_fetch_${operator}`, "fetch", "object operand order", "old", { operator }),
    scalar(`__atomic_${operator}_fetch`, "fetch", "object operand order", "new", { operator }),
    scalar(`__sync_fetch_and_${operator}`, "fetch", "object operand", "old", { operator, isBarrier: true }),
    scalar(`__sync_${operator}_and_fetch`, "fetch", "object operand", "new", { operator, isBarrier: true }),
  ]),
  scalar("__sync_bool_compare_and_swap", "compare", "object comparand value", "stored", { isBarrier: true }),
  scalar("__sync_val_compare_and_swap", "compare", "object comparand value", "old", { isBarrier: true }),
  scalar("__sync_lock_test_and_set", "exchange", "object value", "old", { order: "acquire" }),
  scalar("__sync_lock_release", "store", "object", "nothing", { order: "release" }),
  byte("__sync_synchronize", "fence", "", "nothing"),
];

/** By the name of the `builtin` term. */
export const BUILTIN_FORMS: ReadonlyMap<string, AtomicForm> = new Map([
  ...GENERIC_FORMS.map(([name, form]): Entry => [GENERIC_PREFIX + name, form]),
  ...GNU_FORMS,
]);

/** The name that the user wrote. */
export const writtenName = (name: string): string => name.replace(GENERIC_PREFIX, "");
