// expect: exit 0
#include <stdlib.h>
#include <string.h>
struct pool { char *memory; void *unused; };
struct particle { double mass; int charge; };
struct message { short kind; char body[6]; long serial; };
static void give(struct pool *p, void *slot) { *(void **)slot = p->unused; p->unused = slot; }
static void *take(struct pool *p) { void *slot = p->unused; p->unused = *(void **)slot; return slot; }
int main(void) {
  struct pool pool = {malloc(4 * 16), NULL};
  for (int i = 0; i < 4; i++) give(&pool, pool.memory + 16 * i);
  struct particle *a = take(&pool);
  a->mass = 2;
  a->charge = a->mass;
  give(&pool, a);
  struct message *m = take(&pool);
  m->kind = 1;
  strcpy(m->body, "hi");
  struct message sent = *m;
  give(&pool, m);
  a = memset(take(&pool), 0, sizeof *a);
  int failed = a->mass != 0 || a->charge || sent.kind != 1 || sent.body[1] != 'i';
  free(pool.memory);
  return failed;
}
