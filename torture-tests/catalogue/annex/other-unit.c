// The second translation unit of the items that need one.
const int limit = 10;
const char *greeting = "hello";
_Alignas(16) char buffer[64] = "";
int twice(int x) { return 2 * x; }
