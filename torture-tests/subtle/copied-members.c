// expect: exit 0
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
struct date { short year; char month, day; };
struct person { int id; struct date born; double height, weight; };
struct record { struct date day; double first, second; int id; };
int main(void) {
  struct person *p = malloc(sizeof *p);
  struct record *r = malloc(sizeof *r);
  p->id = 7;
  p->born.year = 1990;
  p->height = 1.5;
  p->weight = 60;
  memcpy(&r->day, &p->born, sizeof r->day);
  memcpy(&r->id, &p->id, sizeof r->id);
  memcpy(&r->first, &p->height, 2 * sizeof(double));
  struct record whole = *r;
  int failed = r->day.year != 1990 || r->id != 7 || r->second != 60 || whole.first != 1.5;
  unsigned char *wire = malloc(13);
  memcpy(wire + 1, &p->id, 4);
  memcpy(wire + 5, &p->weight, 8);
  uint64_t bits;
  memcpy(&bits, wire + 5, 8);
  memcpy(&r->id, wire + 1, 4);
  memcpy(&r->first, wire + 5, 8);
  failed |= bits != 0x404e000000000000 || r->id != 7 || r->first != 60;
  free(wire);
  free(p);
  free(r);
  return failed;
}
