// flags: -pedantic-errors
// expect: exit 7
int err = 1, optind = 2;
int warn(int level) { return level; }
int basename(void);
int main(void) { return err + optind + warn(3) + basename(); }
int basename(void) { return 1; }
