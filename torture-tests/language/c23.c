// flags: -std=c23
// expect: exit 0
enum small : unsigned char { LAST = 255 };
struct pair { int a, b; };
struct pair { int a, b; };
constexpr struct pair bounds = {2, 3};

[[nodiscard]] static int unnamed(int, int second) { return second; }

int main() {
  constexpr int length = bounds.a * bounds.b;
  int fixed[length] = {};
  static_assert(sizeof fixed == 6 * sizeof(int) && sizeof LAST == 1);
  auto pointer = fixed;
  typeof_unqual(length) copy = length;
  unsigned _BitInt(5) wraps = 31uwb;
  wraps++;
  int zeros[copy++] = {};
  bool null = pointer == nullptr;
  return unnamed(1, zeros[5]) + null + wraps + _Generic(pointer, int *: 0) + (static int){0};
}
