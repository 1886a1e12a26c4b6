// expect: undefined restrict-violation
struct job { int *restrict out; const int *in; };
static void run(struct job job) {
  job.out[0] = 1;
  job.out[1] = job.in[0]; // <- here
}
int main(void) {
  int first[2] = {0}, second[2] = {0};
  run((struct job){first, first});
}
