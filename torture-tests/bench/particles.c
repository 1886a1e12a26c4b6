// Structs that are copied, passed and returned by value.
#include <stdio.h>
#ifndef SCALE
#define SCALE 100
#endif
enum { COUNT = 100 };
struct vector { double x, y, z; };
struct particle { struct vector position, velocity; short bounces; unsigned charged : 1, species : 3; };
static struct vector scaled(struct vector v, double by) { return (struct vector){v.x * by, v.y * by, v.z * by}; }
static struct vector sum(struct vector a, struct vector b) {
  a.x += b.x;
  a.y += b.y;
  a.z += b.z;
  return a;
}
static void advance(struct particle *p) {
  struct particle next = *p;
  next.position = sum(next.position, scaled(next.velocity, 0.125));
  next.velocity.z -= next.charged ? 0.25 : 0.5;
  if (next.position.z < 0) {
    next.position.z = -next.position.z;
    next.velocity.z = 4 + next.species;
    next.bounces = (short)((next.bounces + 1) % 1000);
  }
  *p = next;
}
int main(void) {
  static struct particle all[COUNT];
  int bounces = 0;
  for (int i = 0; i < COUNT; i++) all[i] = (struct particle){{i, 0, 10}, {1, -1, i % 7}, 0, i % 2, i % 8};
  for (int tick = 0; tick < 10 * SCALE; tick++)
    for (int i = 0; i < COUNT; i++) advance(&all[i]);
  for (int i = 0; i < COUNT; i++) bounces += all[i].bounces;
  printf("%d %.3f\n", bounces, all[COUNT - 1].position.z);
}
