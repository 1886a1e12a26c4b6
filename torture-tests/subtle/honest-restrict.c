// expect: exit 0
#include <stdio.h>
#include <string.h>
static void add(int n, float *restrict sum, const float *restrict a, const float *restrict b) {
  while (n--) *sum++ = *a++ + *b++;
}
static void scale(int n, float *restrict v) {
  if (n == 0) return;
  *v *= 2;
  scale(n - 1, v + 1);
  *v += 0;
}
static void interleave(int n, float *restrict even, float *restrict odd) {
  for (int i = 0; i < n; i += 2) {
    float *restrict e = even + i, *o = &odd[i];
    *e += *o;
    *o = 0;
  }
}
static char *append(char *restrict to, const char *restrict from) { return strcpy(to + strlen(to), from); }
struct span { float *restrict data; int count; };
static struct span rest(struct span s) { s.data++, s.count--; return s; }
static float clear(struct span s) {
  float sum = 0;
  for (; s.count > 0; s = rest(s)) sum += *s.data, *s.data = 0;
  return sum;
}
static void aim(struct span *s, float *at) { s->data = at; }
static void twice(float *at) {
  struct span s = {at, 1};
  *s.data = 1;
  aim(&s, at);
  *s.data = 2;
}
int main(void) {
  float v[8] = {1, 2, 3, 4};
  add(4, v + 4, v, v);
  scale(8, v);
  interleave(8, v, v + 1);
  char text[8] = "a";
  *append(text, "b") = 'c';
  snprintf(text + 3, 5, "%s", text);
  float total = clear((struct span){v, 8});
  twice(v);
  return total != 60 || v[0] != 2 || strcmp(text + 3, "ac");
}
