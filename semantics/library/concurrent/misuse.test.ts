import { expect, test } from "vitest";
import { exploreSource } from "../../../torture-tests/harness.js";

/** `other` is the body of a start routine of that name, and `START` and `JOIN` run it. */
function program(main, other = "") {
  return `#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <threads.h>
#define START pthread_create(&t, 0, other, 0)
#define JOIN pthread_join(t, 0)
pthread_t t;
pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER, n = PTHREAD_MUTEX_INITIALIZER;
pthread_cond_t c = PTHREAD_COND_INITIALIZER;
pthread_barrier_t b;
sem_t s;
mtx_t x;
atomic_int a;
int i;
void quit(void *unused) { pthread_exit(0); }
void *other(void *unused) { ${other} }
int main(void) { ${main} }`;
}

const WAITS = "pthread_mutex_lock(&m); pthread_cond_wait(&c, &m); pthread_mutex_unlock(&m);";

// biome-ignore format: one case a line
const MISUSES = [
  ["invalid-mutex-use", "is not initialized", "mtx_lock(&x);"],
  ["invalid-mutex-use", "is not initialized", "pthread_mutex_t local; pthread_mutex_lock(&local);"],
  ["invalid-mutex-use", "was destroyed", "pthread_mutex_destroy(&m); pthread_mutex_trylock(&m);"],
  ["invalid-mutex-use", "is a copy", "mtx_init(&x, 0); mtx_t copy = x; mtx_lock(&copy);"],
  ["invalid-mutex-use", "is a copy", "mtx_init(&x, 0); mtx_lock(&x); mtx_t copy = x; mtx_lock(&copy);"],
  ["invalid-mutex-use", "is a copy", "mtx_t *p = malloc(sizeof *p); mtx_init(p, 0); mtx_lock(realloc(p, 99));"],
  ["invalid-mutex-use", "is locked", "pthread_mutex_lock(&m); pthread_mutex_destroy(&m);"],
  ["invalid-mutex-use", "is locked", "pthread_mutex_lock(&m); pthread_mutex_init(&m, 0);"],
  ["invalid-mutex-use", "locked it already", "pthread_mutex_lock(&m); pthread_mutex_lock(&m);"],
  ["invalid-mutex-use", "not locked by this thread", "pthread_mutex_unlock(&m);"],
  ["invalid-mutex-use", "not locked by this thread", "mtx_init(&x, mtx_recursive); mtx_unlock(&x);"],
  ["invalid-mutex-use", "not locked by this thread", "pthread_cond_wait(&c, &m);"],
  ["invalid-mutex-use", "`mtx_timed`", "mtx_init(&x, mtx_plain); mtx_timedlock(&x, &(struct timespec){0});"],
  ["invalid-mutex-use", "spin lock", "pthread_spinlock_t l; pthread_spin_init(&l, 0); pthread_spin_lock(&l); pthread_spin_lock(&l);"],
  ["invalid-library-argument", "type of mutex", "mtx_init(&x, 9);"],
  ["invalid-library-argument", "null pointer", "mtx_lock(0);"],
  ["invalid-library-argument", "null pointer", "pthread_create(&t, 0, 0, 0);"],
  ["invalid-library-argument", "null pointer", "atomic_load((atomic_int *)0);"],
  ["use-after-free", "", "mtx_t *p = malloc(sizeof *p); mtx_init(p, 0); free(p); mtx_lock(p);"],
  ["data-race", "", "START; pthread_mutex_init(&m, 0); JOIN;", "pthread_mutex_lock(&m); pthread_mutex_unlock(&m);"],
  ["invalid-condition-use", "waited on by thread 1", "START; pthread_cond_destroy(&c); JOIN;", WAITS],
  ["invalid-condition-use", "another mutex", "START; pthread_mutex_lock(&n); pthread_cond_wait(&c, &n);", WAITS],
  ["invalid-barrier-use", "waited on", "pthread_barrier_init(&b, 0, 2); START; pthread_barrier_destroy(&b);", "pthread_barrier_wait(&b);"],
  ["invalid-semaphore-use", "was destroyed", "sem_init(&s, 0, 0); START; sem_destroy(&s); JOIN;", "sem_wait(&s);"],
  ["invalid-thread-use", "joined already", "START; JOIN; JOIN;"],
  ["invalid-thread-use", "joined already", "START; JOIN; pthread_detach(t);"],
  ["invalid-thread-use", "is detached", "START; pthread_detach(t); pthread_detach(t);"],
  ["invalid-thread-use", "is detached", "START; JOIN;", "pthread_detach(pthread_self());"],
  ["invalid-thread-use", "wait for itself", "pthread_join(pthread_self(), 0);"],
  ["invalid-thread-use", "no thread", "JOIN;"],
  ["invalid-thread-use", "is exiting", "pthread_cleanup_push(quit, 0); pthread_exit(0); pthread_cleanup_pop(0);"],
  ["invalid-thread-use", "without `pthread_cleanup_pop`", "START; JOIN;", "pthread_cleanup_push(free, 0); return 0; pthread_cleanup_pop(0);"],
  ["missing-return-value", "thread 1", "void *result; START; pthread_join(t, &result);"],
  ["invalid-once-flag", "not initialized", "once_flag flag; __builtin_memset(&flag, 7, sizeof flag); call_once(&flag, abort);"],
  ["invalid-barrier-use", "overwritten", "__builtin_memset(&b, 7, sizeof b); pthread_barrier_destroy(&b);"],
  ["invalid-key-use", "never created", "pthread_getspecific(0);"],
  ["invalid-attributes-use", "was destroyed", "pthread_attr_t at; pthread_attr_init(&at); pthread_attr_destroy(&at); pthread_create(&t, &at, other, 0);"],
  ["invalid-memory-order", "a load cannot", "atomic_load_explicit(&a, memory_order_release);"],
  ["invalid-memory-order", "not a memory order", "__atomic_fetch_add(&i, 1, 17);"],
  ["invalid-memory-order", "fails cannot", "atomic_compare_exchange_weak_explicit(&a, &i, 1, 5, memory_order_acq_rel);"],
  ["invalid-memory-order", "stronger", "atomic_compare_exchange_strong_explicit(&a, &i, 1, 0, memory_order_acquire);"],
  ["uninitialized-read", "", "atomic_flag flag; atomic_flag_test_and_set(&flag);"],
  ["uninitialized-read", "", "atomic_char byte; atomic_fetch_add(&byte, 1);"],
  ["uninitialized-read", "", "atomic_char byte = 0; char junk; atomic_compare_exchange_strong(&byte, &junk, 1);"],
];

test.each(MISUSES)("%s (%s): %s", async (id, words, main, other) => {
  const { outcomes } = await exploreSource(program(main, other));
  expect(outcomes).toContainEqual(expect.objectContaining({ id, message: expect.stringContaining(words) }));
});

test("POSIX defines `signal` among threads, and glibc a mutex of zeros", async () => {
  const report = await exploreSource(
    program("static pthread_mutex_t z; START; signal(SIGINT, SIG_IGN); pthread_mutex_lock(&z);"),
  );
  expect(report.verdict).toBe("defined");
  expect(report.diagnostics).toMatchObject([{ severity: "warning", message: expect.stringContaining("zeros") }]);
});

test.each([
  ["atomic_load(a);", "needs a pointer to an object"],
  ["atomic_store(&a);", "`atomic_store` takes 2 arguments"],
  ["_Atomic float f; atomic_fetch_add(&f, 1);", "an integer or a pointer"],
  ["atomic_bool t; atomic_fetch_or(&t, 1);", "other than `_Bool`"],
  ["double d; __atomic_load_n(&d, 0);", "an integer or a pointer"],
  ["__sync_fetch_and_add((void *)&i, 1);", "of a known size"],
  ["atomic_store(&a, m);", "cannot convert"],
  ["long wide; atomic_compare_exchange_weak(&a, &wide, 1);", "argument 2"],
  ["atomic_load(&i);", "an atomic object"],
])("%s is diagnosed", async (main, words) => {
  const { diagnostics } = await exploreSource(program(main));
  expect(diagnostics.map(({ message }) => message)).toContainEqual(expect.stringContaining(words));
});
