/** Among threads, states merge that differ only in a dead variable. Here `r` differs, and is read on only some paths. */
import type { Dice } from "./dice.js";
import { type Grammar, type Program, write } from "./grammar.js";

const FLOWS: Grammar = {
  symbols: {
    Flow: `seen += r; | r = 0; | meet(); | if (k) { $Flow } else { $Flow } | if (k) { r = 0; } else { seen += r; }
      k {{&&|? 0 :}} (r = 0); | k || (r = 0); | r = meet() + r; | seen = (r = meet()); | r += meet(); | if (k) return 0;
      for (int i = 0; i < 2; i++) { $Flow $Flow } | switch (k) { case 1: { $Flow } {{|break;}} default: { $Flow } }
      if (k) goto $id1; r = 0; $id1: k++; | seen = ({ $Flow r; }); | jmp_buf $id1; if (!setjmp($id1)) { meet(); longjmp($id1, 1); }
      { void *to = k ? &&$id1 : &&$id2; goto *to; $id1: r = 0; $id2: k++; } | seen = r + meet(); | { int copy = r; meet(); seen += copy; }`,
  },
  declarations: { meet: "static int meet(void) { cexplore_choose(0, 1); return 0; }" },
};

const ARMS = 12;

/** Each arm is a function of its own. That the program could start a thread is enough. */
export function liveness(dice: Dice): Program {
  const body =
    "int seen = 0, r = cexplore_choose(0, 1); {{meet();|meet();|}} $Flow {{|$Flow}} {{|seen += r;|seen += r;}} return seen;";
  const names = Array.from({ length: ARMS }, (_, index) => `arm${index}`);
  const start = `${names.map((name) => `static int ${name}(int k) { ${body} }`).join(" ")}
    int main(int argc, char **argv) {
      static int (*const arms[])(int) = {${names}};
      if (argc > 1) pthread_create(0, 0, 0, 0);
      int arm = cexplore_choose(0, ${2 * ARMS - 1});
      return 8 * arm + arms[arm / 2](arm % 2) % 8;
    }`;
  return { source: write(dice, start, FLOWS), options: {} };
}
