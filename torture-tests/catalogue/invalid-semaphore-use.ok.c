// expect: exit 0
#include <semaphore.h>
static sem_t free_slots;
int main(void) {
  sem_init(&free_slots, 0, 1);
  sem_wait(&free_slots);
  sem_post(&free_slots);
}
