// expect: undefined invalid-stringizing
#define TEXT(words) #words
int main(void) {
  const char *drive = TEXT(C:\); // <- here
  return drive[0] != 'C';
}
