// Text that is built, then read a character at a time by recursive descent.
#include <ctype.h>
#include <stdio.h>
#include <string.h>
#ifndef SCALE
#define SCALE 100
#endif
struct reader { const char *at; unsigned names; };
static unsigned sum(struct reader *in);
static void skip(struct reader *in) {
  while (isspace((unsigned char)*in->at)) in->at++;
}
static unsigned operand(struct reader *in) {
  unsigned value = 0;
  skip(in);
  if (*in->at == '(') {
    in->at++;
    value = sum(in);
    in->at++;
  } else if (isalpha((unsigned char)*in->at)) {
    char name[16];
    size_t length = 0;
    while (isalpha((unsigned char)*in->at)) name[length++] = *in->at++;
    name[length] = '\0';
    value = strcmp(name, "width") == 0 ? 80 : (unsigned)strlen(name);
    in->names++;
  } else {
    while (*in->at >= '0' && *in->at <= '9') value = 10 * value + (unsigned)(*in->at++ - '0');
  }
  skip(in);
  return value;
}
static unsigned product(struct reader *in) {
  unsigned value = operand(in);
  while (*in->at == '*') {
    in->at++;
    unsigned right = operand(in);
    value *= right;
  }
  return value;
}
static unsigned sum(struct reader *in) {
  unsigned value = product(in);
  while (*in->at == '+' || *in->at == '-') {
    char sign = *in->at++;
    unsigned right = product(in);
    value = sign == '+' ? value + right : value - right;
  }
  return value;
}
int main(void) {
  static char text[16384];
  char *end = text;
  unsigned check = 0;
  for (int i = 0; i < 300; i++) end += sprintf(end, "(%d + width) * (height - %d * 3) + ", i * 37, i);
  strcpy(end, "1");
  for (int pass = 0; pass < SCALE; pass++) {
    struct reader in = {text, 0};
    unsigned value = sum(&in);
    check = 31 * check + value + in.names;
  }
  printf("%u\n", check);
}
