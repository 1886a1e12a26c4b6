#define and &&
