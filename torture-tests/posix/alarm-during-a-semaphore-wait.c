// expect: incomplete
#include <semaphore.h>
#include <signal.h>
#include <unistd.h>
static sem_t rung;
static void ring(int signal) { sem_post(&rung); }
int main(void) {
  signal(SIGALRM, ring);
  sem_init(&rung, 0, 0);
  alarm(1);
  while (sem_wait(&rung)) {}
}
