// expect: exit 0
#define _GNU_SOURCE
#include <assert.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

static void copying(void) {
  char text[16], *end;
  assert(strcpy(text, "ab") == text && strcat(text, "cd") == text && strncat(text, "efgh", 2) == text);
  assert(strcmp(text, "abcdef") == 0 && strlen(text) == 6 && strnlen(text, 4) == 4);
  memset(text, 'x', sizeof text);
  assert(strncpy(text, "ab", 4) == text && memcmp(text, "ab\0\0x", 5) == 0);
  assert(stpncpy(text, "wxyz", 3) == text + 3 && memcmp(text, "wxy\0x", 5) == 0);
  end = stpcpy(stpcpy(text, "one"), "two");
  assert(end == text + 6 && *end == 0);
  assert(mempcpy(text, "ON", 2) == text + 2);
  assert(memccpy(text, "a:b", ':', 3) == text + 2 && memccpy(text + 8, "ab", ':', 2) == NULL);
  memmove(text + 1, text, 7);
  assert(strcmp(text, "aa:etwo") == 0);
  assert(strxfrm(NULL, "abc", 0) == 3 && strxfrm(text, "abc", 4) == 3 && strcoll(text, "abc") == 0);
  char unterminated[2] = {'h', 'i'}, *copy = strndup(unterminated, 2);
  assert(strcmp(copy, "hi") == 0);
  free(copy);
}

static void comparing(void) {
  assert(strcmp("a", "b") < 0 && strcmp("ab", "a") > 0 && strcmp("\xff", "a") > 0);
  assert(strncmp("abc", "abd", 2) == 0 && strncmp("a", "b", 0) == 0 && strncmp("a", "a", -1) == 0);
  assert(memcmp("a\0b", "a\0c", 3) < 0);
  assert(strcasecmp("Hello", "hELLO") == 0 && strncasecmp("abX", "ABy", 2) == 0 && strcasecmp("a", "B") < 0);
  char started[4];
  started[0] = 'z';
  assert(memcmp(started, "abcd", 4) > 0);
}

static void searching(void) {
  const char *path = "usr/local/bin", bytes[] = {0, 0, 7, 0, 7};
  assert(strchr(path, '/') == path + 3 && strrchr(path, '/') == path + 9 && !strchr(path, 'z'));
  assert(strchr(path, 0) == path + 13 && strrchr(path, 0) == path + 13 && strchrnul(path, 'z') == path + 13);
  assert(strchr(path, 256 + 's') == path + 1);
  assert(strspn(path, "rsu") == 3 && strcspn(path, "cb") == 6 && strcspn(path, "") == 13);
  assert(strpbrk(path, "ol") == path + 4 && !strpbrk(path, "xyz"));
  assert(strstr(path, "cal") == path + 6 && strstr(path, "") == path && !strstr(path, "bins"));
  assert(strcasestr(path, "LOC") == path + 4 && memmem(bytes, 5, "\7\0", 2) == bytes + 2);
  assert(memchr(bytes, 7, 100) == bytes + 2 && !memchr(bytes, 7, 2) && memchr(bytes + 2, 0, 3) == bytes + 3);
  assert(memrchr(bytes, 7, 5) == bytes + 4 && !memchr(bytes, 9, 5));
}

static void long_texts(void) {
  static char text[5000];
  memset(text, ' ', 4000);
  strcpy(text + 4000, "12 x");
  assert(strchr(text, 'x') == text + 4003 && strspn(text, " ") == 4000 && strstr(text, " 1") == text + 3999);
  assert(strchr(text, ' ') == text && strtol(text, NULL, 10) == 12);
  memcpy(text + 254, "3456", 4);
  assert(atoi(text) == 3456 && strstr(text, "3456") == text + 254 && strcmp(strtok(text, " "), "3456") == 0);
}

static void tokens(void) {
  char line[] = ",a,,b;c,", again[] = "x y", fields[] = "p::q", *saved, *rest = fields;
  assert(strtok(line, ",") == line + 1 && strcmp(strtok(NULL, ",;"), "b") == 0 && strcmp(strtok(NULL, ","), "c") == 0);
  assert(!strtok(NULL, ",") && !strtok(NULL, ","));
  assert(*strtok_r(again, " ", &saved) == 'x' && *strtok_r(NULL, " ", &saved) == 'y' && !strtok_r(NULL, " ", &saved));
  assert(*strsep(&rest, ":") == 'p' && *strsep(&rest, ":") == 0 && *strsep(&rest, ":") == 'q' && !rest);
}

int main(void) {
  copying();
  comparing();
  searching();
  long_texts();
  tokens();
  const char *domain = strerror(EDOM), *range = strerror(ERANGE);
  assert(strcmp(domain, "Numerical argument out of domain") == 0 && strcmp(domain, range) != 0);
  assert(strcmp(strerror(9999), "Unknown error 9999") == 0 && ffs(0) == 0 && ffs(-8) == 4);
}
