/* A failed check ends the program with its line as the status. */
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#define CHECK(condition) ((condition) ? (void)0 : _Exit(__LINE__))
#define FAILS(call, error) (errno = 0, CHECK((call) == -1), CHECK(errno == (error)))
#define IS_NULL(call, error) (errno = 0, CHECK((call) == NULL), CHECK(errno == (error)))

static inline void put(const char *path, const char *text) {
  FILE *file = fopen(path, "w");
  fputs(text, file);
  fclose(file);
}

static inline int holds(const char *path, const char *text, size_t size) {
  char bytes[64];
  int descriptor = open(path, O_RDONLY);
  ssize_t count = read(descriptor, bytes, sizeof bytes);
  close(descriptor);
  return count == (ssize_t)size && memcmp(bytes, text, size) == 0;
}
