/** Litmus tests: a few threads of straight-line atomic operations, as data and as C. */
import fc from "fast-check";

export type Order = "relaxed" | "acquire" | "release" | "acq_rel" | "seq_cst";

export interface Instruction {
  readonly kind: "load" | "store" | "add" | "exchange" | "compare" | "fence";
  readonly location: number;
  readonly order: Order;
  /** What it stores or adds. */
  readonly value?: number;
  /** For a strong compare-exchange: the value that it wants, and its order when it finds another. */
  readonly expected?: number;
  readonly failure?: Order;
}

export type Litmus = readonly (readonly Instruction[])[];

export const LOCATIONS = ["x", "y", "z"];

export const reads = ({ kind }: Instruction): boolean => kind !== "store" && kind !== "fence";

const ALL_ORDERS: readonly Order[] = ["relaxed", "acquire", "release", "acq_rel", "seq_cst"];

/** `seq_cst` comes up often, since its rules show only when several operations have it. */
function orders(...allowed: Order[]): fc.Arbitrary<Order> {
  return fc.oneof(
    { arbitrary: fc.constantFrom(...allowed), weight: 3 },
    { arbitrary: fc.constant<Order>("seq_cst"), weight: 2 },
  );
}

export const fences: fc.Arbitrary<Instruction> = orders("acquire", "release", "acq_rel").map((order) => ({
  kind: "fence",
  location: 0,
  order,
}));

export function accesses(location: fc.Arbitrary<number>): fc.Arbitrary<Instruction> {
  const value = fc.integer({ min: 1, max: 3 });
  const order = orders("relaxed", "acquire", "release", "acq_rel");
  const load = fc.record({ kind: fc.constant("load"), location, order: orders("relaxed", "acquire") });
  const store = fc.record({ kind: fc.constant("store"), location, order: orders("relaxed", "release"), value });
  const update = fc.record({ kind: fc.constantFrom("add", "exchange"), location, order, value });
  const compare = fc
    .record({
      kind: fc.constant("compare"),
      location,
      order,
      value,
      expected: fc.nat(2),
      failure: orders("relaxed", "acquire"),
    })
    .filter((it) => ALL_ORDERS.indexOf(it.failure) <= ALL_ORDERS.indexOf(it.order));
  return fc.oneof(
    { arbitrary: load, weight: 5 },
    { arbitrary: store, weight: 6 },
    { arbitrary: update, weight: 2 },
    { arbitrary: compare, weight: 1 },
  );
}

const anywhere = (locations: number): fc.Arbitrary<Instruction> =>
  fc.oneof({ arbitrary: accesses(fc.nat(locations - 1)), weight: 5 }, fences);

/** Each thread begins at the location where the one before ended. Weak behaviour needs such a cycle. */
function cycles(route: readonly number[]): fc.Arbitrary<Litmus> {
  const threads = route.map((from, index) => {
    const to = route[(index + 1) % route.length];
    const first = accesses(fc.constant(from));
    if (from === to) return fc.array(first, { minLength: 1, maxLength: 2 });
    const between = fc.array(fc.oneof(fences, anywhere(Math.max(...route) + 1)), { maxLength: 1 });
    return fc.tuple(first, between, accesses(fc.constant(to))).map((parts) => parts.flat());
  });
  return fc.tuple(...threads);
}

const ROUTES = [
  [0, 1],
  [0, 0, 1],
  [0, 1, 2],
  [0, 0, 1, 1],
];

export const litmusTests: fc.Arbitrary<Litmus> = fc.noBias(
  fc.oneof(
    fc.array(fc.array(anywhere(2), { minLength: 1, maxLength: 4 }), { minLength: 2, maxLength: 2 }),
    fc.array(fc.array(anywhere(2), { minLength: 1, maxLength: 3 }), { minLength: 2, maxLength: 3 }),
    ...ROUTES.map(cycles),
  ),
);

/** A statement that leaves what it reads in `register`. */
export function instructionText(instruction: Instruction, register: string): string {
  const { kind, location, value, expected, failure } = instruction;
  const [object, order] = [`&${LOCATIONS[location]}`, `memory_order_${instruction.order}`];
  switch (kind) {
    case "fence":
      return `atomic_thread_fence(${order});`;
    case "load":
      return `${register} = atomic_load_explicit(${object}, ${order});`;
    case "store":
      return `atomic_store_explicit(${object}, ${value}, ${order});`;
    case "compare":
      return `${register} = ${expected}; atomic_compare_exchange_strong_explicit(${object}, &${register}, ${value}, ${order}, memory_order_${failure});`;
    default:
      return `${register} = atomic_${kind === "add" ? "fetch_add" : kind}_explicit(${object}, ${value}, ${order});`;
  }
}

export interface ThreadedProgram {
  readonly declarations: readonly string[];
  /** The statements of each thread. */
  readonly threads: readonly (readonly string[])[];
  /** The statements of `main` before it starts the threads, and between that and joining them. */
  readonly before?: readonly string[];
  readonly meanwhile?: readonly string[];
  /** The `int` variables that `main` prints in the end, with spaces between. */
  readonly observed: readonly string[];
}

export function programText({ declarations, threads, before = [], meanwhile = [], observed }: ThreadedProgram): string {
  const block = (statements: readonly string[]): string => `{\n${statements.map((it) => `  ${it}\n`).join("")}}`;
  const main = [
    `pthread_t threads[${threads.length}];`,
    ...before,
    ...threads.map((_, index) => `pthread_create(&threads[${index}], 0, thread${index}, 0);`),
    ...meanwhile,
    ...threads.map((_, index) => `pthread_join(threads[${index}], 0);`),
    `printf("${observed.map(() => "%d").join(" ")}", ${observed.join(", ")});`,
  ];
  return [
    ...["pthread", "stdatomic", "stdio"].map((name) => `#include <${name}.h>`),
    `atomic_int ${LOCATIONS.join(", ")};`,
    ...declarations,
    ...threads.map((body, index) => `void *thread${index}(void *unused) ${block([...body, "return 0;"])}`),
    `int main(void) ${block(main)}`,
  ].join("\n");
}

/** It prints what each instruction read, in the order of the text, and then the final value of each location. */
export function litmusText(test: Litmus): string {
  const registers: string[] = [];
  const threads = test.map((thread) =>
    thread.map((instruction) => {
      const register = `r${registers.length}`;
      if (reads(instruction)) registers.push(register);
      return instructionText(instruction, register);
    }),
  );
  const declarations = registers.map((name) => `int ${name};`);
  return programText({ declarations, threads, observed: [...registers, ...LOCATIONS] });
}
