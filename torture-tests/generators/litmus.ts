/** Litmus tests: a few threads of straight-line atomic operations, as data and as C. */
import type { Dice } from "./dice.js";

export type Order = "relaxed" | "acquire" | "release" | "acq_rel" | "seq_cst";

export interface Instruction {
  /** A "relay" ends its thread; what follows is run by a new one, which starts once that has been joined. */
  readonly kind: "load" | "store" | "add" | "exchange" | "compare" | "fence" | "relay";
  readonly location: number;
  readonly order: Order;
  /** What it stores or adds. */
  readonly value?: number;
  /** For a strong compare-exchange: the value that it wants, and its order when it finds another. */
  readonly expected?: number;
  readonly failure?: Order;
}

export interface Litmus {
  readonly threads: readonly (readonly Instruction[])[];
  /** Whether `x` is allocated, and freed by the last thread that is done with it. They count themselves in `z`. */
  readonly frees?: boolean;
}

export const LOCATIONS = ["x", "y", "z"];

export const reads = ({ kind }: Instruction): boolean => !["store", "fence", "relay"].includes(kind);

const RELAY: Instruction = { kind: "relay", location: -1, order: "relaxed" };
const DONE: Instruction = { kind: "add", location: 2, order: "acq_rel", value: 1 };

/** A test keeps to a few orders, since most rules show only when several operations have the right one. */
const PALETTES: readonly (readonly Order[])[] = [
  ["seq_cst"],
  ["seq_cst", "seq_cst", "seq_cst", "acq_rel", "relaxed"],
  ["acq_rel", "acq_rel", "relaxed"],
  ["seq_cst", "acq_rel", "acquire", "release", "relaxed", "relaxed"],
  ["relaxed"],
];

const AS_LOAD: Partial<Record<Order, Order>> = { acq_rel: "acquire", release: "relaxed" };
const AS_STORE: Partial<Record<Order, Order>> = { acq_rel: "release", acquire: "relaxed" };

/** The locations at which the threads of a cycle meet. Weak behaviour needs such a cycle. */
const ROUTES = [...Array.from({ length: 8 }, () => [0, 1]), [0, 0, 1], [0, 1, 2], [0, 0, 1, 1]];

export function litmusTest(dice: Dice): Litmus {
  // Freeing an object matters to the order of `seq_cst` events alone.
  const frees = dice.oneIn(4);
  const palette = dice.pick(frees ? [PALETTES[0], ...PALETTES.slice(0, 2)] : PALETTES);
  const forLoads = dice.oneIn(frees ? 8 : 3) ? dice.pick(PALETTES) : palette;
  // Where stores repeat a value, states differ only in what the threads have seen.
  const values = dice.pick([
    [1, 2, 3],
    [1, 2, 3],
    [0, 1],
  ]);
  const updating = dice.pick([16, 16, 6, 1]);
  const route = dice.pick(ROUTES);
  const access = (location: number, side: "load" | "store"): Instruction => {
    const [order, value] = [dice.pick(side === "load" ? forLoads : palette), dice.pick(values)];
    if (dice.oneIn(side === "load" ? 10 : updating))
      return { kind: dice.pick(["add", "exchange"] as const), location, order, value };
    if (!dice.oneIn(12))
      return { kind: side, location, order: (side === "load" ? AS_LOAD : AS_STORE)[order] ?? order, value };
    const failure = dice.pick<Order>(["relaxed", order === "release" ? "acquire" : (AS_LOAD[order] ?? order)]);
    return { kind: "compare", location, order, value, expected: dice.below(3), failure };
  };
  const fence = (): Instruction => ({
    kind: "fence",
    location: -1,
    order: dice.pick<Order>(["seq_cst", "seq_cst", "acq_rel", "acquire", "release"]),
  });
  // Where one thread ends and the next begins, at least one of them stores.
  const meetings = route.map(() => dice.pick(["store load", "load store", "store store", "store load", "load store"]));
  const side = (meeting: number, end: number) => meetings[meeting % route.length].split(" ")[end] as "load" | "store";
  const isSmall = route.length === 2;
  const threads = route.map((from, index) => {
    const to = route[(index + 1) % route.length];
    const body = [access(from, side(index, 1))];
    if (from === to) return body;
    if (dice.oneIn(palette[0] === "relaxed" ? 1 : 5)) body.push(fence());
    if (dice.oneIn(isSmall ? 4 : 10)) body.push(access(dice.below(2), dice.pick(["load", "store"] as const)));
    const last = access(to, side(index + 1, 0));
    body.push(last);
    // What may continue a release sequence.
    const continues = isSmall && last.kind !== "load" && dice.oneIn(3);
    if (continues)
      body.push({ kind: dice.pick(["store", "store", "add"] as const), location: to, order: "relaxed", value: 4 });
    if (!dice.oneIn(continues ? 2 : 12)) return body;
    return body.toSpliced(continues ? -1 : 1, 0, RELAY);
  });
  return { threads, frees: frees && !route.includes(2) };
}

const usesX = ({ location }: Instruction): boolean => location === 0;

/** The instructions of each thread, with the one by which it says that it is done with `x`. */
export function instructionsOf({ threads, frees }: Litmus): Litmus["threads"] {
  return threads.map((thread) =>
    frees && thread.some(usesX) ? thread.toSpliced(thread.findLastIndex(usesX) + 1, 0, DONE) : thread,
  );
}

/** The same test with one thing less, in every way. */
export function smallerTests(test: Litmus): Litmus[] {
  const { threads } = test;
  return [
    ...(test.frees ? [{ threads }] : []),
    ...threads.map((_, index) => threads.toSpliced(index, 1)).map((fewer) => ({ ...test, threads: fewer })),
    ...threads.flatMap((thread, index) =>
      thread.map((_, at) => ({ ...test, threads: threads.with(index, thread.toSpliced(at, 1)) })),
    ),
  ];
}

/** A statement that leaves what it reads in `register`. */
function instructionText(instruction: Instruction, object: string, register: string): string {
  const { kind, value, expected, failure } = instruction;
  const order = `memory_order_${instruction.order}`;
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

/** It prints what each instruction read, in the order of the text, and then the final value of each location that is left. */
export function litmusText(test: Litmus): string {
  const registers: string[] = [];
  const functions: string[][] = [];
  const users = test.threads.filter((thread) => thread.some(usesX)).length;
  const define = (head: string, statements: readonly string[]): void =>
    void functions.push([`${head} {`, ...statements.map((statement) => `  ${statement}`), "}"]);
  const start = (name: string): string => `pthread_t of_${name}; pthread_create(&of_${name}, 0, ${name}, 0);`;
  const join = (name: string): string => `pthread_join(of_${name}, 0);`;
  const legsOf = instructionsOf(test).map((thread, number) => {
    const legs: string[][] = [[]];
    for (const instruction of thread) {
      const register = `r${registers.length}`;
      if (reads(instruction)) registers.push(register);
      const object = test.frees && usesX(instruction) ? "heap" : `&${LOCATIONS[instruction.location]}`;
      if (instruction.kind === "relay") legs.push([]);
      else legs[legs.length - 1].push(instructionText(instruction, object, register));
      if (instruction === DONE) legs[legs.length - 1].push(`if (${register} == ${users - 1}) free(heap);`);
    }
    return legs.map((statements, leg) => {
      define(`void *thread${number}_${leg}(void *unused)`, [...statements, "return 0;"]);
      return `thread${number}_${leg}`;
    });
  });
  // A thread of its own runs each relay, so that no relay orders another.
  const names = legsOf.map((legs, number) => {
    if (legs.length === 1) return legs[0];
    define(`void *relay${number}(void *unused)`, [...legs.flatMap((leg) => [start(leg), join(leg)]), "return 0;"]);
    return `relay${number}`;
  });
  const observed = [...registers, ...LOCATIONS.slice(test.frees ? 1 : 0)];
  define("int main(void)", [
    ...(test.frees ? ["heap = malloc(sizeof *heap);", "atomic_init(heap, 0);"] : []),
    ...names.map(start),
    ...names.map(join),
    `int observed[${observed.length}];`,
    ...observed.map((name, index) => `observed[${index}] = ${name};`),
    `for (int i = 0; i < ${observed.length}; i++) printf(" %d" + !i, observed[i]);`,
  ]);
  return [
    ...["pthread", "stdatomic", "stdio", "stdlib"].map((name) => `#include <${name}.h>`),
    `atomic_int ${LOCATIONS.join(", ")}, *heap;`,
    ...registers.map((name) => `int ${name};`),
    ...functions.flat(),
    "",
  ].join("\n");
}
