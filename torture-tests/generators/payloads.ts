/** What threads share: each kind has ways to `Write` it, and to `Read` it into `r`. */
import type { Dice } from "./dice.js";
import { few, type Grammar } from "./grammar.js";
import { SUBJECTS } from "./subjects.js";

function payload(writes: string, reads: string, declarations: Record<string, string> = {}): Grammar {
  return { symbols: { Write: few(2, writes), Read: few(2, reads) }, declarations };
}

const PLAIN = payload("a++; | a = {{1|2}}; | {{a|b}} += 2; | a = b + 1;", "r = a; | r = {{a|b}}; | r = a - b;", {
  a: "static int a;",
  b: "static int b;",
});

const ATOMIC = payload(
  `atomic_store_explicit(&{{x|y}}, {{1|2}}, $Storing); | atomic_store_explicit(&x, {{1|2}}, memory_order_relaxed); | {{x|y}}{{++| = 1}};
  atomic_{{fetch_add|exchange}}_explicit(&{{x|y}}, 1, $Updating); | atomic_store_explicit(&{{x|y}}, 1, $Storing); $Fence
  r = 0; while (!atomic_compare_exchange_weak_explicit(&x, &r, r + 1, $Comparing)) {} | {{atomic_init(&x, 3)|memset(&x, 0, sizeof x)}};`,
  `r = atomic_load_explicit(&{{x|y}}, $Loading); | r = atomic_load_explicit(&x, memory_order_relaxed); | r = {{x|y|x - y}};
  r = atomic_fetch_add_explicit(&{{x|y}}, {{0|1}}, $Updating); | $Fence r = atomic_load_explicit(&{{x|y}}, $Loading); | memcpy(&r, &x, sizeof r);`,
  { x: "static atomic_int x;", y: "static atomic_int y;" },
);

/** Accesses that overlap in part. */
const OVERLAPPING = payload(
  `duo = (struct duo){1, {{1|2}} }; | duo = twin; | duo = twin; | duo.{{a|b}}++; | duo.{{a|b}} = 257; | memset(&duo, {{0|1}}, {{1|4|8}}); | bits.{{low|high|apart}} = 1;`,
  "r = duo.{{a|b}}; | r = duo.{{a|b}}; | r = duo.a; | r = duo.b; | r = ((char *)&duo)[{{1|4}}]; | { struct duo copy = duo; r = copy.b; } | r = bits.{{low|apart}};",
  {
    duo: "static struct duo { int a, b; } duo;",
    twin: "static struct duo twin = {3, 4};",
    bits: "static struct { unsigned low : 2, high : 2, : 0, apart : 2; } bits;",
  },
);

/** What belongs to a thread, and what is run when it or the program ends. */
const OWN = payload(
  "who = {{1|2}}; | who++; | pthread_setspecific(key, &who); | atexit(farewell); | putchar('{{p|q}}'); | {{exit(3)|pthread_exit(0)}};",
  "r = who; | r = putchar('r') & 1; | r = !pthread_getspecific(key);",
  {
    who: "static _Thread_local int who; ==> atexit(farewell);",
    farewell: "static void farewell(void) { putchar('0' + who); }",
    key: "static void forget(void *value) { putchar('k'); } static pthread_key_t key; ==> pthread_key_create(&key, forget);",
  },
);

const MIXED_SIZES = payload(
  `__atomic_store_n(&mixed.{{whole|half[0]|half[1]|half[1]}}, 0x101, __ATOMIC_{{SEQ_CST|SEQ_CST|SEQ_CST|RELEASE}});
    __atomic_fetch_add(&mixed.{{whole|half[0]|half[1]|half[1]}}, 1, __ATOMIC_{{SEQ_CST|SEQ_CST|SEQ_CST|RELAXED}});
  __atomic_store_n(&mixed.whole, 0x10001, __ATOMIC_SEQ_CST); | mixed.half[1] = 2;`,
  `r = __atomic_load_n(&mixed.whole, __ATOMIC_{{SEQ_CST|SEQ_CST|SEQ_CST|ACQUIRE}}) % 7; | r = __atomic_load_n(&mixed.half[{{0|1|1}}], __ATOMIC_SEQ_CST);`,
  { mixed: "static union { uint32_t whole; uint16_t half[2]; } mixed;" },
);

const PAYLOADS: readonly Grammar[] = [
  ...[PLAIN, PLAIN, PLAIN, ATOMIC, ATOMIC, MIXED_SIZES, MIXED_SIZES, OVERLAPPING, OWN],
  // Allocated storage that is filled in, published, used and freed.
  ...[0, 1].map(() =>
    payload(
      `{ int *p = fresh(); atomic_store_explicit(&shared, p, $Storing); } | { int *p = fresh(); atomic_store_explicit(&shared, p, $Storing); }
      atomic_store_explicit(&shared, {{malloc(4)|calloc(1, 4)}}, $Storing); | { int *p = fresh(); shared = p; {{*p = 2|free(p)}}; }
      free(atomic_exchange_explicit(&shared, {{0|fresh()}}, $Updating)); | { int *p = atomic_load_explicit(&shared, $Loading); if (p) *p = 3; }`,
      "{ int *p = atomic_load_explicit(&shared, $Loading); r = p ? *p : 9; } | { int *p = shared; r = p ? *p : 9; } | r = !shared;",
      {
        shared: "static _Atomic(int *) shared;",
        fresh: "static int *fresh(void) { int *p = malloc(sizeof *p); *p = 1; return p; }",
      },
    ),
  ),
  payload(
    "heap = calloc(1, 4); | heap = malloc(4); *heap = 2; | ++*heap; | free(heap); | free(heap); heap = calloc(1, 4);",
    "r = *heap; | r = *heap; | r = !heap;",
    { heap: "static int *heap; ==> heap = calloc(1, 4);" },
  ),
  // Automatic objects that other threads reach.
  payload("++*(int *)arg; | *(int *)arg = 2;", "r = *(int *)arg;"),
  payload(
    `{ int mine = 1; lent = &mine; $Give {{mine++;|r = mine;|}} {{|sched_yield();}} }
    { int mine = 1; pthread_t t = start(borrow, &mine); {{mine++;|r = mine;|}} finish(t); r = mine; }`,
    "r = *lent;",
    {
      lent: "static int zero, *_Atomic lent = &zero;",
      borrow: "static void *borrow(void *arg) { {{++*(int *)arg|arg = (void *)(long)*(int *)arg}}; return 0; }",
    },
  ),
];

const ANY_SUBJECT = payload("$Change;", "r = $Observe;");

/** Races that are allowed, and a `main` that exits before its threads, matter most to one payload each. */
export function somePayloads(dice: Dice, most: number, racesAreAllowed: boolean, mainExits: boolean): Grammar[] {
  if (mainExits && !dice.oneIn(3)) return [OWN];
  if (racesAreAllowed && !dice.oneIn(3)) return [OVERLAPPING];
  if (dice.oneIn(10)) return [ANY_SUBJECT, dice.pick(SUBJECTS)];
  return dice.several(1, most, () => dice.pick(PAYLOADS));
}
