// expect: undefined invalid-semaphore-use
#include <semaphore.h>
static sem_t free_slots;
int main(void) {
  sem_wait(&free_slots); // <- here
  sem_post(&free_slots);
}
