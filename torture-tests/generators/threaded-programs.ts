/** Small threaded programs that mix atomics with locks, plain variables, waiting and spinning. */
import fc from "fast-check";
import { accesses, fences, instructionText, LOCATIONS, litmusTests, litmusText, programText } from "./litmus.js";

/** Statements in which `$` stands for the thread's register, and `$$` for all that it has read. */
type Statements = fc.Arbitrary<string>;

const REMEMBER = "$$ = $$ * 5 + $;";

const location = fc.nat(1);
const atomic = location.map((index) => LOCATIONS[index]);
const order = (...names: string[]): Statements => fc.constantFrom(...names).map((name) => `memory_order_${name}`);
const weighted = (...choices: [number, Statements][]): Statements =>
  fc.oneof(...choices.map(([weight, arbitrary]) => ({ weight, arbitrary })));

/** A template whose holes are generated. */
function text(parts: TemplateStringsArray, ...holes: fc.Arbitrary<string | number>[]): Statements {
  return fc.tuple(...holes).map((values) => String.raw(parts, ...values));
}

const atomicOperation = weighted(
  [8, accesses(location).map((it) => instructionText(it, "$") + (it.kind === "store" ? "" : ` ${REMEMBER}`))],
  [2, fences.map((it) => instructionText(it, "$"))],
  [1, text`${atomic}++;`],
  [1, fc.constant(`$ = x - y; ${REMEMBER}`)],
);

const plainAccess = (name: string): Statements =>
  fc.constantFrom(`${name}++;`, `${name} = 3;`, `$ = ${name}; ${REMEMBER}`);

const guarded = (name: string): Statements =>
  fc.array(weighted([1, plainAccess(name)], [1, atomicOperation]), { maxLength: 2 }).map((all) => all.join(" "));

const holding = (mutex: string, body: Statements): Statements =>
  body.map((inside) => `pthread_mutex_lock(&${mutex}); ${inside} pthread_mutex_unlock(&${mutex});`);

const locking = weighted(
  [4, holding("m", guarded("a"))],
  [1, holding("n", guarded("b"))],
  [1, holding("m", holding("n", guarded("b")))],
  [1, holding("n", holding("m", guarded("a")))],
  [3, text`if (pthread_mutex_trylock(&m) == 0) { ${guarded("a")} pthread_mutex_unlock(&m); } else $$ += 100;`],
  [1, text`pthread_rwlock_${fc.constantFrom("rd", "wr")}lock(&rw); ${guarded("c")} pthread_rwlock_unlock(&rw);`],
);

const waiting = weighted(
  [1, holding("m", fc.constant("while (!a) pthread_cond_wait(&changed, &m);"))],
  [2, holding("m", text`a++; pthread_cond_${fc.constantFrom("signal", "broadcast")}(&changed);`)],
  [1, holding("m", fc.constant("a++;")).map((change) => `${change} pthread_cond_signal(&changed);`)],
  [1, holding("m", fc.constant("if (!a) pthread_cond_wait(&changed, &m); $$ += a;"))],
  [1, fc.constant("pthread_barrier_wait(&both);")],
  [2, fc.constantFrom("sem_post(&s);", "sem_wait(&s);", "if (sem_trywait(&s)) $$ += 200;")],
);

const taking = order("acquire", "seq_cst", "relaxed");
const giving = order("release", "seq_cst", "relaxed");

const spinning = weighted(
  [2, text`while (!atomic_load_explicit(&${atomic}, ${taking})) {}`],
  [
    1,
    text`while (atomic_exchange_explicit(&z, 1, ${taking})) {} ${guarded("d")} atomic_store_explicit(&z, 0, ${giving});`,
  ],
  [
    1,
    text`$ = 0; while (!atomic_compare_exchange_weak_explicit(&${atomic}, &$, $ + 1, ${taking}, memory_order_relaxed)) {}`,
  ],
  [1, text`while (pthread_mutex_trylock(&m)) {} ${guarded("a")} pthread_mutex_unlock(&m);`],
);

/** `e` is meant to be handed over by way of an atomic object, which the orders may or may not achieve. */
const publishing = weighted(
  [1, text`e = 1; atomic_store_explicit(&x, 1, ${giving});`],
  [2, text`if (atomic_load_explicit(&x, ${taking})) $$ += e;`],
);

/** Accesses that no memory model sees, or that overlap others in part. */
const irregular = fc.constantFrom(
  `{ int copy; memcpy(&copy, &a, sizeof a); $ = copy; } ${REMEMBER}`,
  "memset(&a, 0, sizeof a);",
  `$ = ((char *)&a)[1]; ${REMEMBER}`,
  "a = 257;",
);

const statement = weighted(
  [2, irregular],
  [1, text`for (int i = 0; i < 3; i++) atomic_store_explicit(&${atomic}, 1, ${giving});`],
  [10, atomicOperation],
  [5, locking],
  [2, waiting],
  [3, spinning],
  [2, publishing],
  [1, plainAccess("a")],
  [1, text`if ($) { ${atomicOperation} }`],
  [1, text`putchar('${fc.constantFrom("p", "q")}');`],
);

const DECLARATIONS = [
  "#include <semaphore.h>",
  "#include <string.h>",
  "pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER, n = PTHREAD_MUTEX_INITIALIZER;",
  "pthread_rwlock_t rw = PTHREAD_RWLOCK_INITIALIZER;",
  "pthread_cond_t changed = PTHREAD_COND_INITIALIZER;",
  "sem_t s;",
  "pthread_barrier_t both;",
  "int a, b, c, d, e, seen0, seen1, seen2;",
];

function assemble(bodies: readonly (readonly string[])[], mainTakesPart: boolean): string {
  const threads = bodies.map((body, index) => [
    "int r = 0;",
    ...body.map((line) => line.replaceAll("$$", `seen${index}`).replaceAll("$", "r")),
  ]);
  return programText({
    declarations: DECLARATIONS,
    before: ["sem_init(&s, 0, 1);", "pthread_barrier_init(&both, 0, 2);"],
    threads: mainTakesPart ? threads.slice(0, -1) : threads,
    meanwhile: mainTakesPart ? threads.at(-1) : [],
    observed: [...bodies.map((_, index) => `seen${index}`), "x", "y", "a", "b", "c", "d"],
  });
}

const bodies = (threads: number, longest: number): fc.Arbitrary<string[][]> =>
  fc.array(fc.array(statement, { minLength: 1, maxLength: longest }), { minLength: 2, maxLength: threads });

export const threadedPrograms: fc.Arbitrary<string> = fc.noBias(
  weighted(
    [4, fc.tuple(fc.oneof(bodies(2, 3), bodies(3, 2)), fc.boolean()).map((parts) => assemble(...parts))],
    [1, litmusTests.map(litmusText)],
  ),
);
