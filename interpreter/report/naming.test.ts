/** How a report names the things that it speaks of. */
import { expect, test } from "vitest";
import { exploreSource } from "../../torture-tests/harness.js";
import { explore } from "../index.js";

const HEAD = `#include <pthread.h>
#include <stdlib.h>
struct account { long n; pthread_mutex_t lock; struct { pthread_mutex_t pair[2]; } in; };
struct table { int n; pthread_mutex_t locks[]; };
void *get(size_t size) { return malloc(size); }
void *idle(void *p) { return p; }
int main(void) { pthread_t t; pthread_create(&t, 0, idle, 0); pthread_join(t, 0); char *other = get(8);`;

test.each([
  ["struct account *a = malloc(sizeof *a)", "&a->lock", "`lock` in the block from `malloc` at line 8"],
  [
    "struct account *a = calloc(3, sizeof *a)",
    "&a[2].in.pair[1]",
    "`in.pair[1]` in element 2 of the block from `calloc` at line 8",
  ],
  ["struct account *a = get(sizeof *a)", "&a->lock", "`lock` in the block from `malloc` at line 5"],
  ["struct table *a = malloc(400)", "&a->locks[3]", "`locks[3]` in the block from `malloc` at line 8"],
  ["pthread_mutex_t *a = malloc(2 * sizeof *a)", "a + 1", "element 1 of the block from `malloc` at line 8"],
  ["void *a = malloc(100)", "a", "the block from `malloc` at line 8"],
  ["static struct account a[2]", "&a[1].in.pair[0]", "`a[1].in.pair[0]`"],
])("a lock after `%s`", async (declaration, lock, name) => {
  const { outcomes } = await exploreSource(`${HEAD}
    ${declaration}; pthread_mutex_t *m = ${lock};
    pthread_mutex_init(m, 0); pthread_mutex_lock(m); pthread_cond_t c = PTHREAD_COND_INITIALIZER;
    pthread_mutex_t n = PTHREAD_MUTEX_INITIALIZER; pthread_mutex_lock(&n); for (;;) pthread_cond_wait(&c, &n); }`);
  expect(outcomes[0].threads[0].locks[0].message).toBe(name);
});

test("a block is placed by its file, when the program has several", async () => {
  const sources = [
    { name: "main.c", content: "int *make(void);\nint main(void) { make()[1] = 0; }\n" },
    { name: "make.c", content: "#include <stdlib.h>\nint *make(void) { return malloc(4); }\n" },
  ];
  expect((await explore({ sources })).outcomes[0].message).toContain("the block from `malloc` at make.c:2");
});

test("a store to a read-only page is no fault against `getenv`", async () => {
  const { outcomes } = await exploreSource(`#include <sys/mman.h>
    int main(void) { char *p = mmap(0, 4096, PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0); mprotect(p, 4096, PROT_READ); p[3] = 1; }`);
  expect(outcomes).toMatchObject([{ clause: "POSIX mprotect", message: expect.stringMatching(/byte 3 .* read-only/) }]);
});
