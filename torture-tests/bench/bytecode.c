// A stack machine: a switch in a loop, with its registers in a struct.
#include <stdio.h>
#ifndef SCALE
#define SCALE 100
#endif
enum op { PUSH, LOAD, STORE, ADD, MUL, AND, HALVE, LESS, UNLESS, JUMP, HALT };
struct machine { int stack[16], variables[4], top; };

// Counts in variable 1 the Collatz steps from variable 0 down to 1.
static const unsigned char collatz[] = {
  /*  0 */ PUSH, 1, LOAD, 0, LESS, UNLESS, 42,
  /*  7 */ LOAD, 1, PUSH, 1, ADD, STORE, 1,
  /* 14 */ LOAD, 0, PUSH, 1, AND, UNLESS, 35,
  /* 21 */ LOAD, 0, PUSH, 3, MUL, PUSH, 1, ADD, STORE, 0, JUMP, 0, HALT, HALT,
  /* 35 */ LOAD, 0, HALVE, STORE, 0, JUMP, 0,
  /* 42 */ HALT,
};

static void run(struct machine *vm, const unsigned char *code) {
  for (const unsigned char *next = code;;) {
    int right;
    switch (*next++) {
    case PUSH: vm->stack[vm->top++] = *next++; break;
    case LOAD: vm->stack[vm->top++] = vm->variables[*next++]; break;
    case STORE: vm->variables[*next++] = vm->stack[--vm->top]; break;
    case ADD: right = vm->stack[--vm->top]; vm->stack[vm->top - 1] += right; break;
    case MUL: right = vm->stack[--vm->top]; vm->stack[vm->top - 1] *= right; break;
    case AND: right = vm->stack[--vm->top]; vm->stack[vm->top - 1] &= right; break;
    case HALVE: vm->stack[vm->top - 1] /= 2; break;
    case LESS: right = vm->stack[--vm->top]; vm->stack[vm->top - 1] = vm->stack[vm->top - 1] < right; break;
    case UNLESS: next = vm->stack[--vm->top] ? next + 1 : code + *next; break;
    case JUMP: next = code + *next; break;
    default: return;
    }
  }
}
int main(void) {
  struct machine vm = {0};
  for (int i = 0; i < 20 * SCALE; i++) {
    vm.variables[0] = 1 + i % 2000;
    run(&vm, collatz);
  }
  printf("%d\n", vm.variables[1]);
}
