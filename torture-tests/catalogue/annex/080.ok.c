// expect: exit 0
union flags {
  struct { unsigned low : 4, high : 28; } fields;
  unsigned all;
};
int main(void) {
  union flags flags;
  flags.fields = (typeof(flags.fields)){1};
  return flags.all != 1;
}
