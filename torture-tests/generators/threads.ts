/** Programs with threads: some that hand a payload over or guard it, and some that make long histories. */
import { CHANNELS, ORDERS } from "./channels.js";
import type { Dice } from "./dice.js";
import { few, type Grammar, type Program, write } from "./grammar.js";
import { somePayloads } from "./payloads.js";

const ROUTINES: Grammar = {
  symbols: {
    N: "0 | 1 | 2",
    Note: few(1, "seen = seen * 5 + r; | seen *= 5; seen += r; | if (r) seen += r; | seen = r ? r + 3 * seen : seen;"),
  },
  declarations: {
    ticket: `static int ticket(void) {
      static pthread_mutex_t desk = PTHREAD_MUTEX_INITIALIZER; static int next;
      pthread_mutex_lock(&desk); int mine = next++; pthread_mutex_unlock(&desk); return mine; }`,
    sched_yield: "int sched_yield(void);",
    ...Object.fromEntries(
      ["First", "Second", "Third"].map((body) => [
        body.toLowerCase(),
        `static void *${body.toLowerCase()}(void *arg) { int r = 0, seen = 0; $${body} return (void *)(long)seen; }`,
      ]),
    ),
    start: `static pthread_t start(void *(*routine)(void *), void *arg) {
      pthread_t thread; pthread_create(&thread, 0, routine, arg); return thread; }`,
    finish: "static int finish(pthread_t thread) { void *result; pthread_join(thread, &result); return (long)result; }",
  },
};

/** In a plan, `+first` starts a thread, `-first` joins it, and a bare `first` is run by `main` itself. */
const JOINED_PLANS = [
  ...[
    "+first second -first",
    "+second first -second",
    "+first +second -first -second",
    "+second +first -second -first",
  ],
  ...["+first second -first", "+first +second third -first -second", "+second +first -first +third -third -second"],
];
const OTHER_PLANS = [
  ...["+first -first +second third -second", "+first +first second", "+first second", "+first second exit"],
  ...["+first +second exit", "+first +second -first third -second", "+first -first +second -first"],
];

function stepOf(word: string): string {
  const name = word.replace(/^[+-]/, "");
  if (word === "exit") return "pthread_exit(0);";
  if (word.startsWith("+")) return `of_${name} = start(${name}, &own);`;
  return `all = all * 31 + ${word.startsWith("-") ? `finish(of_${name})` : `(long)${name}(&own)`};`;
}

function threaded(dice: Dice, plan: string, options: Program["options"], ...grammars: readonly Grammar[]): Program {
  const main = `
    int main(void) {
      pthread_t of_first, of_second, of_third;
      unsigned all = 0;
      %setup
      {{static||}} int own = 0;
      ${plan.split(" ").map(stepOf).join(" ")}
      ${JOINED_PLANS.includes(plan) ? "void *arg = &own; int r; $Read all = all * 31 + r;" : ""}
      printf("%u", all);
    }`;
  const source = write(dice, main, ROUTINES, ORDERS, ...grammars);
  return { source, options, ...(dice.oneIn(4) && { warmUp: 0 }) };
}

const WORK: Grammar = {
  symbols: {
    Work: "$Write | $Write | $Read $Note",
    Late: "$Read $Note | $Read $Note | $Read $Note | $Write",
    Any: few(3, "$Guard | $Guard | $Give | $Take | $Work | if (r) { $Work } | for (int i = 0; i < 2; i++) { $Work }"),
  },
};

/** What the threads do. */
const ROLES: readonly Grammar["symbols"][] = [
  { First: "$Write $Give {{|||$Work}}", Second: "{{|||$Work}} $Take", Third: "$Give | $Take | $Take $Give" },
  { First: "$Write $Give", Second: "$Take", Third: "$Give | $Give | $Take" },
  { First: "$Guard {{|$Guard}}", Second: "$Guard {{|||$Work}}", Third: "$Guard" },
  { First: "$Write {{$Read $Note|$Work|$Guard}}", Second: "$Work {{$Read $Note|$Guard}}", Third: "$Work" },
  { First: "$Any {{|$Any}}", Second: "$Any {{|$Any}}", Third: "$Any" },
];

const MODELS = ["c11", "c11", "c11", "c11", "sc", "tso", "pso"] as const;

function someOptions(dice: Dice): Program["options"] {
  return {
    model: dice.pick(MODELS),
    ...(dice.oneIn(4) && { allow: [dice.oneIn(5) ? "data-race@:third" : "data-race"] }),
  };
}

/** Nothing orders the first accesses of these. */
const RACING_ROLES: readonly Grammar["symbols"][] = [
  { First: "$Write", Second: "$Read $Note" },
  { First: "$Write $Give", Second: "$Read $Note $Take" },
  { First: "$Write ticket();", Second: "$Read $Note r = ticket(); $Note" },
  { First: "$Write $Guard", Second: "{{$Guard $Read $Note|$Read $Note $Guard}}" },
  { First: "$Write {{|$Give|$Read $Note}}", Second: "$Read $Note {{|$Take|$Write}}" },
];

const PAIRED_ROLES: readonly Grammar["symbols"][] = [
  ...RACING_ROLES,
  { First: "$Write $Give", Second: "$Take" },
  { First: "$Give $Write", Second: "$Take" },
  { First: "$Guard", Second: "$Guard" },
  { First: "$Guard", Second: "$Guard" },
];

/** As small as can be, since these are quick, and one race hides another. */
export function pairs(dice: Dice): Program {
  const plan = dice.pick(
    dice.oneIn(6) ? ["+first second exit", "+first second exit", "+first second"] : JOINED_PLANS.slice(0, 2),
  );
  const options = someOptions(dice);
  const roles = { symbols: dice.pick("allow" in options ? RACING_ROLES : PAIRED_ROLES) };
  const payloads = somePayloads(dice, 1, "allow" in options, plan.endsWith("exit"));
  return threaded(dice, plan, options, WORK, roles, dice.pick(CHANNELS), ...payloads);
}

export function threads(dice: Dice): Program {
  const options = someOptions(dice);
  const plan = dice.pick(dice.oneIn(3) ? OTHER_PLANS : JOINED_PLANS);
  const channels = dice.several(1, dice.oneIn(5) ? 2 : 1, () => dice.pick(CHANNELS));
  const payloads = somePayloads(dice, 2, "allow" in options, plan.endsWith("exit"));
  return threaded(dice, plan, options, WORK, { symbols: dice.pick(ROLES) }, ...channels, ...payloads);
}

/** One thread stores to `data` many times and then signals; another falls behind, and looks late. */
const HISTORIES: Grammar = {
  symbols: {
    Burst: `atomic_store_explicit(&data, {{i|i|1|1|i & 1|i / 4}}, $Storing); | atomic_store_explicit(&data, i, $Storing);
      atomic_{{fetch_add|exchange}}_explicit(&data, 1, $Updating);`,
    Signal: few(
      1,
      `atomic_store_explicit(&flag, ++sent, memory_order_release); | atomic_store_explicit(&flag, ++sent, $Storing);
      atomic_store_explicit(&flag, ++sent, memory_order_release); | atomic_fetch_add_explicit(&flag, 1, $Updating);`,
    ),
    Noise:
      "r = atomic_load_explicit(&noise, $Loading); {{|$Note}} | r = atomic_load_explicit(&noise, $Loading); | {{$Fence|$Stir}}",
    Stir: "atomic_store_explicit(&noise, 1, $Storing); | atomic_fetch_add_explicit(&noise, 1, $Updating);",
    Await: `r = atomic_load_explicit(&flag, $Loading); | r = atomic_fetch_add_explicit(&flag, 0, $Updating);
      r = {{1|2|2}}; atomic_compare_exchange_strong_explicit(&flag, &r, 7, $Differing);
      r = 2; r = atomic_compare_exchange_strong_explicit(&flag, &r, 7, $Differing);
      r = {{1|2|2}}; r = atomic_compare_exchange_strong_explicit(&flag, &r, 7, $Differing); | $Read`,
    Differing: "$Comparing | memory_order_release, memory_order_acquire | memory_order_release, memory_order_acquire",
    Read: "r = atomic_load_explicit(&data, {{$Loading|memory_order_relaxed|memory_order_relaxed}});",
    First: `int sent = 0; {{||$Signal}} for (int i = 1; i <= @Length; i++) { $Burst } {{$Signal|$Signal|$Signal|$Signal|$Signal|}} {{$Noise|$Noise|$Noise|$Noise|$Noise|}} $Signal`,
    Second:
      "{{$Stir|$Stir|$Stir|$Stir|$Stir|}} $Await $Note {{|||||$Fence}} {{|if (r)}} { $Read $Note } {{|||||$Read $Note|atomic_store_explicit(&data, 20, $Storing);}}",
    Third: "$Stir | $Read $Note | atomic_store_explicit(&data, 30, $Storing);",
  },
  declarations: Object.fromEntries(["data", "flag", "noise"].map((name) => [name, `static atomic_int ${name};`])),
};

export function histories(dice: Dice): Program {
  const model = dice.pick(["c11", "c11", "c11", "c11", "c11", "c11", "tso", "pso"] as const);
  const plan = dice.pick(dice.oneIn(8) ? JOINED_PLANS : JOINED_PLANS.slice(0, 3));
  const isLong = model === "c11" && !plan.includes("third") && dice.oneIn(8);
  const length = { symbols: { Length: isLong ? "8 | 14 | 15" : "2 | 3 | 3 | 4" } };
  return { ...threaded(dice, plan, { model }, HISTORIES, length), ...(!isLong && { leastLag: 1 }) };
}
