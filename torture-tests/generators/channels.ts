/**
 * Ways in which threads may order their work, rightly or not. `Give` lets another thread's `Take` go on, and `Guard`
 * does some work that excludes another. A thread reads into `r`, and a `Note` adds that to its result.
 */
import { few, type Grammar } from "./grammar.js";

function channel(gives: string, takes: string, guards: string, declarations: Record<string, string>): Grammar {
  return { symbols: { Give: few(2, gives), Take: few(2, takes), Guard: few(2, guards) }, declarations };
}

export const ORDERS: Grammar = {
  symbols: {
    Acquire: few(2, "acquire | acquire | seq_cst | seq_cst | relaxed | relaxed | consume"),
    Release: few(2, "release | release | seq_cst | relaxed"),
    Order: few(2, "acq_rel | acq_rel | seq_cst | seq_cst | relaxed | acquire | release"),
    Loading: "memory_order_$Acquire",
    Storing: "memory_order_$Release",
    Updating: "memory_order_$Order",
    /** For success, and for failure. */
    Comparing: `$Updating, memory_order_relaxed | memory_order_{{acquire|release|release|acq_rel}}, memory_order_acquire
      memory_order_seq_cst, $Loading`,
    Fence: "atomic_thread_fence(memory_order_{{seq_cst|seq_cst|acq_rel|acquire|release}});",
  },
};

const FLAG = channel(
  `atomic_store_explicit(&flag, {{1|2}}, $Storing); | atomic_store_explicit(&flag, {{1|2}}, $Storing); | flag = 1;
  atomic_store_explicit(&flag, 1, $Storing); atomic_store_explicit(&flag, {{1|2}}, memory_order_relaxed);
  atomic_thread_fence(memory_order_{{release|seq_cst}}); atomic_store_explicit(&flag, 1, memory_order_relaxed);
  atomic_{{fetch_add|exchange}}_explicit(&flag, 1, $Updating);
  r = {{0|1}}; atomic_compare_exchange_strong_explicit(&flag, &r, r + 1, $Comparing);`,
  `if (atomic_load_explicit(&flag, $Loading) {{|== 2}}) { $Late } | if (atomic_load_explicit(&flag, $Loading)) { $Late }
  while (!atomic_load_explicit(&flag, $Loading)) { {{|||sched_yield();}} } $Late
  if (atomic_load_explicit(&flag, memory_order_relaxed)) { atomic_thread_fence(memory_order_{{acquire|seq_cst}}); $Late }
  if (atomic_fetch_add_explicit(&flag, {{0|1}}, $Updating)) { $Late }
  r = 1; if (atomic_compare_exchange_{{strong|weak}}_explicit(&flag, &r, 2, $Comparing)) { $Late }
  r = 0; if (!atomic_compare_exchange_strong_explicit(&flag, &r, 0, $Comparing)) { $Late }`,
  `while (atomic_exchange_explicit(&latch, 1, $Updating)) {} $Work atomic_store_explicit(&latch, 0, $Storing);
  if (!atomic_exchange_explicit(&latch, 1, $Loading)) { $Work atomic_store_explicit(&latch, 0, $Storing); }
  while (atomic_flag_test_and_set(&busy)) {} $Work atomic_flag_clear(&busy);`,
  {
    flag: "static atomic_int flag;",
    latch: "static atomic_int latch;",
    busy: "static atomic_flag busy = ATOMIC_FLAG_INIT;",
  },
);

const holding = (mutex: string, body: string): string =>
  `pthread_mutex_lock(&${mutex}); ${body} pthread_mutex_unlock(&${mutex});`;

const LOCKS = {
  m: "static pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER;",
  n: "static pthread_mutex_t n = PTHREAD_MUTEX_INITIALIZER;",
  ready: "static int ready;",
};

export const CHANNELS: readonly Grammar[] = [
  FLAG,
  FLAG,
  FLAG,
  channel(
    "__sync_fetch_and_add(&word, 1); | __sync_synchronize(); __atomic_store_n(&word, 1, __ATOMIC_RELAXED); | __sync_lock_test_and_set(&word, 1);",
    "if (__sync_fetch_and_add(&word, 0)) { $Late } | if (__sync_bool_compare_and_swap(&word, 1, 2)) { $Late }",
    "while (__sync_lock_test_and_set(&taken, 1)) {} $Work __sync_lock_release(&taken); | $Work __sync_fetch_and_add(&word, 1); $Work",
    { word: "static int word;", taken: "static int taken;" },
  ),
  ...[0, 1].map(() =>
    channel(
      `${holding("m", "ready = 1;")} | ${holding("m", "ready++;")}`,
      `${holding("m", "r = ready;")} if (r) { $Late } | ${holding("m", "if (ready) { $Late }")} | ${holding("m", "r = ready;")} $Note`,
      `${holding("m", "$Work")} | ${holding("m", "$Work")} | ${holding("n", "$Work")} | ${holding("m", holding("n", "$Work"))}
      ${holding("n", holding("m", "$Work"))} | ${holding("m", "")} $Work | while (pthread_mutex_trylock(&m)) {} $Work pthread_mutex_unlock(&m);
      if (!pthread_mutex_trylock(&m)) { $Work pthread_mutex_unlock(&m); } else { seen += 100; }`,
      LOCKS,
    ),
  ),
  channel(
    `${holding("m", "ready++; pthread_cond_{{signal|broadcast}}(&changed);")} | ${holding("m", "ready++;")} pthread_cond_signal(&changed);`,
    `${holding("m", "{{while|while|if}} (!ready) pthread_cond_wait(&changed, &m);")} $Late`,
    holding("m", "$Work"),
    { ...LOCKS, changed: "static pthread_cond_t changed = PTHREAD_COND_INITIALIZER;" },
  ),
  channel(
    "pthread_rwlock_wrlock(&rw); ready = 1; pthread_rwlock_unlock(&rw);",
    "pthread_rwlock_rdlock(&rw); r = ready; pthread_rwlock_unlock(&rw); if (r) { $Late }",
    `pthread_rwlock_{{rd|rd|wr}}lock(&rw); $Work pthread_rwlock_unlock(&rw); | pthread_rwlock_rdlock(&rw); $Work pthread_rwlock_unlock(&rw);
    if (!pthread_rwlock_try{{rd|wr}}lock(&rw)) { $Work pthread_rwlock_unlock(&rw); } else { seen += 100; }`,
    { ...LOCKS, rw: "static pthread_rwlock_t rw = PTHREAD_RWLOCK_INITIALIZER;" },
  ),
  channel(
    "sem_post(&posted);",
    "sem_wait(&posted); $Late | if (!sem_trywait(&posted)) { $Late } | sem_getvalue(&posted, &r); $Note",
    "sem_wait(&turn); $Work sem_post(&turn); | if (!sem_trywait(&turn)) { $Work sem_post(&turn); } else { seen += 100; }",
    {
      posted: "static sem_t posted; ==> sem_init(&posted, 0, 0);",
      turn: "static sem_t turn; ==> sem_init(&turn, 0, {{1|1|2}});",
    },
  ),
  channel(
    "pthread_barrier_wait(&both); | putchar('g');",
    "pthread_barrier_wait(&both); $Late | putchar('t'); $Late",
    "pthread_once(&once, prepare); r = prepared; $Note $Work | mtx_lock(&plain); $Work mtx_unlock(&plain);",
    {
      both: "static pthread_barrier_t both; ==> pthread_barrier_init(&both, 0, 2);",
      once: "static pthread_once_t once = PTHREAD_ONCE_INIT;",
      prepared: "static int prepared;",
      prepare: "static void prepare(void) { prepared++; }",
      plain: "static mtx_t plain; ==> mtx_init(&plain, mtx_plain);",
    },
  ),
];
