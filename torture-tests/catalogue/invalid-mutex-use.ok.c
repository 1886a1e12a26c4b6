// expect: exit 0
#include <threads.h>
static mtx_t lock;
static int balance;
static void deposit(int amount) {
  mtx_lock(&lock);
  balance += amount;
  mtx_unlock(&lock);
}
int main(void) {
  mtx_init(&lock, mtx_plain | mtx_recursive);
  mtx_lock(&lock);
  deposit(5);
  mtx_unlock(&lock);
}
