// expect: exit 0
int main(void) {
  int scores[4] = {7, 8, 9, 10}, total = 0;
  for (int i = 0; i < 4; i++)
    total += scores[i];
  return total != 34;
}
