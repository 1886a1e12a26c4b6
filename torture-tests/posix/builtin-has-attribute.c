// expect: exit 0
#define HAS __builtin_has_attribute
struct __attribute__((packed)) tight { char c; int i __attribute__((deprecated)); };
typedef int wide __attribute__((aligned(16)));
static wide by_type;
static _Alignas(32) int by_keyword;
static int plain;
void quit(char *, char *) __attribute__((noreturn, nonnull(2)));
__attribute__((const)) static int one(void) { return 1; }
_Static_assert(HAS(struct tight, packed) && !HAS(struct tight, aligned) && !HAS(int, __packed__), "types");
_Static_assert(HAS(((struct tight *)0)->i, deprecated) && !HAS(((struct tight *)0)->c, deprecated), "members");
_Static_assert(HAS(wide, aligned(16)) && !HAS(wide, aligned(8)) && HAS(by_type, aligned), "typedefs");
_Static_assert(HAS(by_keyword, aligned) && !HAS(plain, aligned), "objects");
_Static_assert(HAS(quit, noreturn) && HAS(quit, nonnull(2)) && !HAS(quit, nonnull(1)), "functions");
_Static_assert(HAS(one, const) && !HAS(one, pure), "definitions");
int main(void) {
  int local __attribute__((unused));
  return !HAS(local, unused) + HAS(plain++, unused) + plain;
}
