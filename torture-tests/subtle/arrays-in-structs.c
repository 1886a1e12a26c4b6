// expect: exit 0
#include <stdlib.h>
#include <string.h>
struct vertex { float position[3]; short colour[2][2]; };
struct mesh { int count; struct vertex vertices[2]; char name[8]; };
static float length(const float *v, int n) { float s = 0; while (n--) s += *v++; return s; }
static void paint(short (*rows)[2]) { for (int i = 0; i < 4; i++) rows[i / 2][i % 2] = i; }
static struct vertex corner(void) { return (struct vertex){{1, 2, 3}}; }
int main(void) {
  struct mesh *mesh = malloc(sizeof *mesh), copy;
  for (struct vertex *v = mesh->vertices; v != mesh->vertices + 2; v++) {
    *v = corner();
    paint(v->colour);
    v->position[0] += corner().position[1];
  }
  mesh->count = 2;
  strcpy(mesh->name, "cube");
  copy = *mesh;
  memcpy(mesh->vertices[0].position, copy.vertices[1].position, sizeof copy.vertices[1].position);
  struct vertex last = mesh->vertices[1];
  int failed = length(mesh->vertices[0].position, 3) != 8 || last.colour[1][1] != 3 || strcmp(copy.name, "cube");
  free(mesh);
  return failed;
}
