/** The families of generated cases, and what each is compared with. */
import { SHORTCUTS, type Shortcut } from "../../interpreter/shortcuts.js";
import { arithmetic } from "../generators/arithmetic.js";
import { bulk } from "../generators/bulk.js";
import { calls } from "../generators/calls.js";
import type { Dice } from "../generators/dice.js";
import { library, merges, operands, outputs } from "../generators/effects.js";
import type { Program } from "../generators/grammar.js";
import { type Litmus, litmusTest, litmusText, smallerTests } from "../generators/litmus.js";
import { liveness } from "../generators/liveness.js";
import { objects } from "../generators/objects.js";
import { orders } from "../generators/orders.js";
import { statements } from "../generators/statements.js";
import { histories, pairs, threads } from "../generators/threads.js";
import { warmed } from "../generators/warmed.js";
import { deadlines, workers } from "../generators/workers.js";
import { rc11Outcomes } from "../litmus/rc11.js";
import { smallerTexts } from "./shrinking.js";

export interface Case extends Program {
  /** Cases that are like it with something left out, the boldest first. */
  smaller(): Iterable<Case>;
  /** All that it may print by the axioms of RC11. */
  axioms?(): string[];
}

/** The reference engine, or the fast one without some shortcuts. */
export type Rival = "reference" | readonly Shortcut[];

/** What two searches of an undefined program must have in common. A fault ends an execution, so other orders may list other things. */
export type Strictness = "the same faults" | "the same defined outcomes" | "the same verdict";

export interface Family {
  make(dice: Dice): Case;
  /** Its share of the time. */
  readonly weight: number;
  /** A case meets one of these that it is not too large for. A litmus test meets the axioms instead. */
  readonly rivals: readonly Rival[];
  /** Now and then it also goes without just one of these. */
  readonly shortcuts: readonly Shortcut[];
  /** One case in so many is also sampled. Null if they read the clock, which is another in a sample and under GCC. */
  readonly sampling: number | null;
  /** With a rival that tries other orders or schedules. */
  readonly beside: Strictness;
  readonly hasThreads: boolean;
}

/** With any of these off, a search takes the same orders and schedules, and so must list even the same faults. */
export const IN_ONE_EXECUTION = SHORTCUTS.slice(0, SHORTCUTS.indexOf("generated-code") + 1);
const AMONG_ORDERS: readonly Shortcut[] = ["effect-analysis", "operand-order", "commuting-counters", "call-summaries"];
const AMONG_THREADS = SHORTCUTS.filter(
  (name) => ![...IN_ONE_EXECUTION, ...AMONG_ORDERS, "fingerprints", "leaps"].includes(name),
);

/** Comparing states in full takes most of a reference search's time, so most rivals keep their fingerprints. */
const UNTUNED = IN_ONE_EXECUTION.filter((name) => name !== "paged-memory");

type Comparisons = Omit<Family, "make" | "weight">;

const EXECUTIONS: Comparisons = {
  rivals: [UNTUNED, UNTUNED, UNTUNED, UNTUNED, UNTUNED, IN_ONE_EXECUTION, IN_ONE_EXECUTION, "reference"],
  shortcuts: [...IN_ONE_EXECUTION, "effect-analysis"],
  sampling: 32,
  beside: "the same defined outcomes",
  hasThreads: false,
};
const ORDERS: Comparisons = {
  rivals: [AMONG_ORDERS, AMONG_ORDERS, AMONG_ORDERS, "reference"],
  shortcuts: [...AMONG_ORDERS, "fingerprints", "edge-output"],
  sampling: 16,
  beside: "the same verdict",
  hasThreads: false,
};
const STATES: Comparisons = {
  rivals: [["fingerprints"], ["fingerprints", "paged-memory"], ["fingerprints", "paged-memory"], "reference"],
  shortcuts: ["fingerprints"],
  sampling: 4,
  beside: "the same defined outcomes",
  hasThreads: false,
};
const SCHEDULES: Comparisons = {
  rivals: [
    ...Array.from({ length: 6 }, () => AMONG_THREADS),
    ["fingerprints"],
    [...AMONG_THREADS, "fingerprints"],
    "reference",
  ],
  shortcuts: [...AMONG_THREADS, "generated-code"],
  sampling: 16,
  beside: "the same verdict",
  hasThreads: true,
};
/** Long histories are too many without any of the shortcuts, so the rivals go without those that cut them. */
const HISTORIES: Comparisons = {
  ...SCHEDULES,
  rivals: [
    ["sleep-sets"],
    ["sleep-sets", "lazy-loads", "unused-synchronization", "repeated-stores"],
    AMONG_THREADS,
    "reference",
  ],
};

const CALLS: Comparisons = {
  ...ORDERS,
  rivals: [["call-summaries"], ["call-summaries"], ["call-summaries", "edge-output"], AMONG_ORDERS],
  shortcuts: ["call-summaries", "commuting-counters", "edge-output"],
  beside: "the same defined outcomes",
};
const FOR_WORKERS: readonly Shortcut[] = [
  "symmetry",
  "commuting-updates",
  "woken-waits",
  "one-location",
  "edge-output",
];
const WORKERS: Comparisons = {
  ...SCHEDULES,
  rivals: [FOR_WORKERS, FOR_WORKERS, [...FOR_WORKERS, "locksets", "private-blocks", "fingerprints"], AMONG_THREADS],
  shortcuts: FOR_WORKERS,
};
const DEADLINES: Comparisons = {
  ...SCHEDULES,
  rivals: [["deadline-clock"]],
  shortcuts: ["deadline-clock"],
  sampling: null,
};

function ofText(program: Program): Case {
  return {
    ...program,
    *smaller() {
      for (const source of smallerTexts(program.source)) yield ofText({ ...program, source });
    },
  };
}

function ofLitmus(test: Litmus): Case {
  return {
    source: litmusText(test),
    options: { model: "c11" },
    smaller: () => smallerTests(test).map(ofLitmus),
    axioms: () => rc11Outcomes(test),
  };
}

function family(generate: (dice: Dice) => Program, weight: number, comparisons: Comparisons): Family {
  const make = (dice: Dice): Case =>
    ofText({
      ...generate(dice),
      ...(dice.oneIn(3) && { nodeParts: 2 }),
      ...(dice.oneIn(24) && { probesAfter: 0 }),
      ...(dice.oneIn(2) && { isHot: true }),
      ...(dice.oneIn(2) && { largeHeap: 0 }),
    });
  return { make, weight, ...comparisons };
}

export const FAMILIES: Readonly<Record<string, Family>> = {
  arithmetic: family(arithmetic, 2, EXECUTIONS),
  objects: family(objects, 3, EXECUTIONS),
  statements: family(statements, 2, EXECUTIONS),
  bulk: family(bulk, 2, EXECUTIONS),
  warmed: family(warmed, 1, EXECUTIONS),
  library: family(library, 1, EXECUTIONS),
  orders: family(orders, 1, ORDERS),
  operands: family(operands, 6, ORDERS),
  calls: family(calls, 2, CALLS),
  merges: family(merges, 4, STATES),
  outputs: family(outputs, 0.5, { ...STATES, rivals: [["edge-output"]], shortcuts: ["edge-output"], sampling: 32 }),
  liveness: family(liveness, 1, {
    ...STATES,
    rivals: [["dead-variables"]],
    shortcuts: ["dead-variables"],
    sampling: 32,
  }),
  pairs: family(pairs, 6, SCHEDULES),
  threads: family(threads, 2, SCHEDULES),
  workers: family(workers, 5, WORKERS),
  deadlines: family(deadlines, 0.5, DEADLINES),
  histories: family(histories, 4, HISTORIES),
  litmus: { make: (dice) => ofLitmus(litmusTest(dice)), weight: 4, ...SCHEDULES, sampling: 64 },
};
