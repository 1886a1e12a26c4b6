// expect: exit 0
#include <assert.h>
#include <stddef.h>

static int started, cleaned;
__attribute__((constructor(200))) static void second(void) { started *= 3; }
__attribute__((constructor(101))) static void first(void) { started = 2; }
static void clean(int *value) { cleaned = *value; }

int original(void) { return 4; }
int other_name(void) __attribute__((alias("original")));
int by_label(void) __asm__("original");
int absent(void) __attribute__((weak));

typedef union { int *ints; long *longs; } __attribute__((transparent_union)) either;
static int is_set(either pointer) { return pointer.ints != 0; }

typedef unsigned __attribute__((mode(HI))) half;
struct __attribute__((packed)) header { char tag; int length; };
union number { int whole; double real; };
enum { OFFSET = (size_t)&((struct header *)0)->length, SHIFT = __builtin_ctz(8), LENGTH = __builtin_strlen("abc") };

static int dispatch(int which) {
  static const int distances[] = {&&zero - &&zero, &&one - &&zero};
  goto *(&&zero + distances[which]);
zero:
  return 10;
one:
  return 11;
}

int main(void) {
  assert(started == 6 && other_name() == 4 && by_label() == 4 && !absent && is_set(&started));
  { __attribute__((cleanup(clean))) int guard = 5; }
  assert(cleaned == 5 && sizeof(half) == 2 && OFFSET == 1 && SHIFT == 3 && LENGTH == 3 && dispatch(1) == 11);

  int count = 1, copy;
  assert((count++ ?: 9) == 1 && count == 2 && ({ int twice = count * 2; twice; }) == 4);
  __asm__ volatile("" : "=r"(copy) : "0"(count) : "memory");
  assert(copy == 2 && ((union number)1.5).real == 1.5);
  switch (count) {
  case 0 ... 1: return 1;
  case 2 ... 9: break;
  }
  if (count == 0) __asm__("hlt");
  return __builtin_choose_expr(__builtin_types_compatible_p(half, unsigned short), 0, (void)0);
}
