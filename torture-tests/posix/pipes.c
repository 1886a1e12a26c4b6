// expect: exit 0
#include "check.h"
#include <signal.h>
static char large[70000];
static volatile sig_atomic_t broken;
static void count(int signal) { broken += signal == SIGPIPE; }
int main(void) {
  int ends[2];
  char bytes[8] = "";
  struct stat status;
  CHECK(pipe(ends) == 0 && write(ends[1], "ab", 2) == 2 && write(ends[1], "c\nd", 3) == 3);
  CHECK(read(ends[0], bytes, 1) == 1 && bytes[0] == 'a');
  CHECK(fstat(ends[0], &status) == 0 && S_ISFIFO(status.st_mode));
  FAILS(lseek(ends[0], 0, SEEK_SET), ESPIPE);
  FAILS(write(ends[0], "x", 1), EBADF);
  FILE *in = fdopen(ends[0], "r");
  CHECK(!strcmp(fgets(bytes, 8, in), "bc\n") && close(ends[1]) == 0 && getc(in) == 'd' && getc(in) == EOF && feof(in));
  fclose(in);

  CHECK(pipe2(ends, O_NONBLOCK) == 0);
  FAILS(read(ends[0], bytes, 1), EAGAIN);
  CHECK(write(ends[1], large, sizeof large) == 65536);
  FAILS(write(ends[1], "x", 1), EAGAIN);
  CHECK(read(ends[0], large, sizeof large) == 65536);
  int *sent = ends, *received;
  CHECK(write(ends[1], &sent, sizeof sent) > 0 && read(ends[0], &received, sizeof received) > 0 && received[1] == ends[1]);

  close(ends[0]);
  signal(SIGPIPE, count);
  FAILS(write(ends[1], "x", 1), EPIPE);
  signal(SIGPIPE, SIG_IGN);
  FAILS(dprintf(ends[1], "x"), EPIPE);
  CHECK(broken == 1);
}
