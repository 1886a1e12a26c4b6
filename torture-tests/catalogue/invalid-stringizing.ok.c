// expect: exit 0
#define TEXT(words) #words
int main(void) {
  const char *drive = TEXT(C:/);
  return drive[0] != 'C';
}
