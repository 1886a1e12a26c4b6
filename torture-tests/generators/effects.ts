/** Programs that change and observe some subjects: in a row, as operands of one expression, or on both sides of a fork. */
import { fork, sequential } from "./common.js";
import type { Dice } from "./dice.js";
import { few, type Grammar, type Program } from "./grammar.js";
import { SUBJECTS, SUBJECTS_OF_A_THREAD, someSubjects } from "./subjects.js";

const STEPS: Grammar = {
  symbols: { Step: '$Change; | $Change; | printf("%d ", $Observe);', Look: 'printf("%d ", $Observe);' },
};

export function library(dice: Dice): Program {
  const start = `
    int main(void) {
      %setup
      for (int round = 0; round < {{1|1|2}}; round++) { ${dice.several(2, 6, () => "$Step").join(" ")} }
      $Look
    }`;
  return sequential(dice, start, STEPS, ...someSubjects(dice));
}

const OPERANDS: Grammar = {
  symbols: {
    Changing: few(2, "change() | change() | alter() | indirect() | outer() | ($Change, 0) | ({ $Change; 0; })"),
    Observing: few(2, "observe() | observe() | ($Observe) | ($Observe) | both() | alter() | inner() | !held | !held"),
    Operands: `$Changing + $Observing | $Observing + $Changing | $Observing + $Changing | two($Observing, $Changing)
      $Changing + $Changing | $Observing + $Changing + $Changing | (int[]){$Observing, $Changing}[0] | ($Observing ? 1 : 2) * !$Changing`,
  },
  declarations: {
    change: "static int change(void) { $Change; return 0; }",
    alter: "static int alter(void) { $Change; {{|$Change;}} return 0; }",
    observe: "static int observe(void) { return $Observe; }",
    both: "static int both(void) { int seen = $Observe; {{|if (seen)|if (cexplore_choose(0, 1))}} $Change; return seen; }",
    outer:
      "static int outer(void) { return {{change() + idle()|idle() + alter()|(cexplore_choose(0, 1), change())}}; }",
    inner: "static int inner(void) { return {{observe() + idle()|idle() + both()}}; }",
    idle: "static int idle(void) { static int calls; calls++; return 0; }",
    indirect: "static int (*indirect)(void) = change;",
    two: "static int two(int a, int b) { return a + b; }",
  },
};

const PAIRINGS = [
  ...["change%case() + ($AnyObserve)", "($AnyObserve) + change%case()", "change%case() + alter%case()"],
  ...["change%case() + observe%case()", "observe%case() + change%case()", "indirect%case() + ($AnyObserve)"],
  ...["($AnyChange, 0) + observe%case()", "observe%case() + ($AnyChange, 0)"],
];

/** Many pairs of one subject's operations, each in an arm that is judged by itself. */
function pairedOperands(dice: Dice): Program {
  const arms = Array.from({ length: 16 }, (_, index) => {
    const pairing = dice.pick(PAIRINGS);
    const functions = [
      "static int change%case(void) { $AnyChange; return 0; }",
      pairing.includes("alter") && "static int alter%case(void) { $AnyChange; return 0; }",
      pairing.includes("observe") && "static int observe%case(void) { return $AnyObserve; }",
      pairing.includes("indirect") && "static int (*indirect%case)(void) = change%case;",
    ];
    const body = `case %case: printf("#%case "); {{|||$AnyChange;}} printf("%d ", ${pairing}); {{||printf("%d", $AnyObserve);}} exit(0);`;
    return [functions.filter(Boolean).join(" "), body].map((text) => text.replaceAll("%case", `${index}`));
  });
  const [functions, bodies] = [0, 1].map((part) => arms.map((arm) => arm[part]).join(" "));
  const start = `${functions} int main(void) { %setup switch (cexplore_choose(0, ${arms.length - 1})) { ${bodies} } }`;
  return sequential(dice, start, dice.pick(SUBJECTS));
}

export function operands(dice: Dice): Program {
  if (!dice.oneIn(3)) return pairedOperands(dice);
  const start = `
    int main(void) {
      %setup
      {{||$Change;}}
      const void *held = $Pointer;
      int result = $Operands;
      printf("%d ", result);
      {{|$Look}}
    }`;
  return sequential(dice, start, STEPS, OPERANDS, ...someSubjects(dice));
}

/** What a frame keeps across a fork, other than in memory. Each form leaves `kept` one of two values. */
const FRAMES: Grammar = {
  symbols: {
    Kept: `$Flip + meet() | ($Flip ? {{1 : 2|0.0 : -0.0|1LL << 60 : 1}}) > meet() | variadic(0, $Flip) | passed($Flip)
      ({ char v[1 + $Flip]; meet(); (int)sizeof v; }) | ($Flip ? left() : right()) | (int[]){$Flip, meet()}[0] | jumped()
      member((struct pair){1, $Flip}, meet()) | unset() | sorted() | based()`,
    Flip: "cexplore_choose(0, 1)",
  },
  declarations: {
    meet: "static int meet(void) { cexplore_choose(0, 1); return 0; }",
    variadic: `static int variadic(int first, ...) {
      va_list list; va_start(list, first); meet(); first = va_arg(list, int); va_end(list); return first; }`,
    passed: "static int passed(int n) { {{|int *p = &n;}} meet(); return n; }",
    left: "static int left(void) { meet(); return 1; }",
    right: "static int right(void) { meet(); return 2; }",
    member: "static int member(struct pair s, int n) { return s.b; }",
    unset: "static int unset(void) { {{int|char}} n{{|, *p = &n}}; if ($Flip) n = 0; meet(); return n + 1; }",
    jumped: `static int jumped(void) {
      jmp_buf back; int n = $Flip; if (setjmp(back)) return n; n = {{0|1}}; meet(); longjmp(back, 1); }`,
    sorted: `static int compare(const void *a, const void *b) { meet(); return *(const char *)a - *(const char *)b; }
      static int sorted(void) { char v[] = {3, 1, 2}; qsort(v, 2 + $Flip, 1, compare); return v[1]; }`,
    based: `static int based(void) {
      static int n; int *restrict p = &n; int *q = {{$Flip ? p : &n|&n}}; if ({{1|$Flip}}) *p = 0; meet(); return *q; }`,
  },
};

/** Most of these are undefined somewhere, but they try many changes against many observations. */
const WIDE_FORKS = `
  int main(void) {
    %setup
    {{||$AnyChange;}}
    ${fork(12, "$AnyChange; {{||$AnyChange;}}")}
    ${fork(6, `printf("%case %d", $AnyObserve);`)}
  }`;

/** The same in a thread other than the first, which has cells and objects of its own, and a result. */
const IN_A_THREAD = `
  static void *work(void *arg) {
    %setup
    ${fork(6, "$AnyChange;")}
    ${fork(4, `printf("%case %d", $AnyObserve);`)}
    return {{0|(void *)(long)cexplore_choose(0, 1)}};
  }
  int main(void) {
    pthread_t thread; void *result;
    pthread_create(&thread, 0, work, 0);
    {{|pthread_t other; pthread_create(&other, 0, idle, 0); pthread_detach(other);}}
    pthread_join(thread, &result);
    return result != 0;
  }`;

export function merges(dice: Dice): Program {
  if (dice.oneIn(6)) {
    const idle = { declarations: { idle: "static void *idle(void *arg) { return arg; }" } };
    return sequential(dice, IN_A_THREAD, idle, dice.pick(dice.oneIn(2) ? SUBJECTS : SUBJECTS_OF_A_THREAD));
  }
  if (!dice.oneIn(3)) return sequential(dice, WIDE_FORKS, dice.pick(SUBJECTS));
  const change = (): string => fork(2 + dice.below(4), "$Change; {{|||$Change;}}");
  const start = `
    int main(void) {
      %setup
      ${change()}
      ${dice.oneIn(3) ? change() : ""}
      ${dice.oneIn(2) ? 'printf("%d ", $Kept);' : "cexplore_choose(0, 1);"}
      {{||$Change;}}
      ${dice.oneIn(2) ? "$Look {{|$Look}}" : fork(3, "putchar('%case'); $Look")}
    }`;
  return sequential(dice, start, STEPS, FRAMES, ...someSubjects(dice));
}

const WRITING: Grammar = {
  symbols: {
    Text: few(4, '"a" | "b" | "a" | "b" | "ab" | "ba" | "aa" | "" | "a\\n"'),
    Write: few(
      3,
      "fputs($Text, stdout); | fputs($Text, stdout); | fputs($Text, stderr); | fputs($Text, stdout); fputs($Text, stderr);",
      "fputs($Text, {{stdout|stderr}});",
    ),
    Stage: `${fork(2, "$Write")} | ${fork(3, "$Write {{||||n++;|exit(n);}}")} | ${fork(2, "$Write")} | $Write
      while (cexplore_choose(0, 1)) { {{|n = !n;}} } | if (cexplore_choose(0, 1)) { $Write {{abort()|for (;;) n = 0|n++}}; }`,
  },
};

/** Forks whose arms print to either stream and then meet, so that the outputs lie along the paths of a small graph. */
export function outputs(dice: Dice): Program {
  return sequential(
    dice,
    `int main(void) { int n = 0; ${dice.several(2, 5, () => "$Stage").join(" ")} return n; }`,
    WRITING,
  );
}
