// expect: exit 64 stdout "201 102 4030201 3 12 0.999997 1\n"
#include <byteswap.h>
#include <stdio.h>
#include <sys/param.h>
#include <sys/time.h>
#include <sysexits.h>
int main(void) {
  struct timeval end = {1, 2}, start = {0, 5}, taken;
  timersub(&end, &start, &taken);
  setlinebuf(stdout);
  printf("%x %x %x %d %d ", htobe16(0x102), le16toh(0x102), bswap_32(0x1020304), MAX(2, 3), roundup(9, 4));
  printf("%ld.%06ld %d\n", taken.tv_sec, taken.tv_usec, timercmp(&start, &end, <) && BYTE_ORDER == LITTLE_ENDIAN);
  return EX_USAGE;
}
