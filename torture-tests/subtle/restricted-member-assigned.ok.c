// expect: exit 0
int main(void) {
  int data[2] = {0};
  struct { int *restrict at; } cursor;
  cursor.at = data;
  *cursor.at = 1;
  cursor.at = data + 1;
  *cursor.at = cursor.at[-1];
}
