// Grouped, attached, abbreviated and faulty options, with operands among them.
// expect: exit 0 stdout "97 98 1105 0 tool: option '--ver' is ambiguous; possibilities: '--verbose' '--version'\n63 tool: invalid option -- 'q'\n63 110z 99red 99 tool: option '--version' doesn't allow an argument\n63 [x][y][-][-a]\n1x 97 98 1105 0 1y 63 63 110z 99red 99 63 1- [-a]\n[x][-abn5][--verb][y][--ver][-q][--name][z][--col=red][-c][--version=2][-][--][-a]\n:n 7\n"
// reference: too large, the orders of its operands make over 25,000 states
#include <getopt.h>
#include <stdio.h>
static int verbose;
static const struct option OPTIONS[] = {
    {"verbose", no_argument, &verbose, 7}, {"version", no_argument, 0, 'V'},
    {"name", required_argument, 0, 'n'},   {"colour", optional_argument, 0, 'c'}, {0}};
static void scan(const char *letters) {
  char *words[] = {"tool", "x", "-abn5", "--verb", "y", "--ver", "-q", "--name", "z", "--col=red",
                   "-c", "--version=2", "-", "--", "-a", 0};
  optind = 0;
  for (int c; (c = getopt_long(15, words, letters, OPTIONS, 0)) != -1;) printf("%d%s ", c, optarg ? optarg : "");
  for (int i = optind; i < 15; i++) printf("[%s]", words[i]);
  putchar('\n');
}
int main(void) {
  stderr = stdout;
  scan("abn:c::");
  opterr = 0;
  scan("-abn:c::");
  scan("+a");
  optind = 0;
  int missing = getopt(2, (char *[]){"tool", "-n", 0}, ":n:");
  printf("%c%c %d\n", missing, optopt, verbose);
}
