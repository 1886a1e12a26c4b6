/** Threads that all run one function, as in textbooks: they count, take tickets, wait on conditions and fill in arrays. */
import { ORDERS } from "./channels.js";
import type { Dice } from "./dice.js";
import { few, type Grammar, type Program, write } from "./grammar.js";

const locked = (body: string, mutex = "m"): string =>
  `pthread_mutex_lock(&${mutex}); ${body} pthread_mutex_unlock(&${mutex});`;

const SHARED: Grammar = {
  declarations: {
    m: "static pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER;",
    n: "static pthread_mutex_t n = PTHREAD_MUTEX_INITIALIZER;",
    c: "static pthread_cond_t c = PTHREAD_COND_INITIALIZER;",
    ticket: "static int ticket(void) { static atomic_int next; return next++; }",
    data: "static int data;",
    total: "static {{int|int|unsigned|long}} total = {{0|0|0|INT_MAX - 1|INT_MAX - 2}};",
    count: "static {{atomic_int|atomic_uint}} count = {{0|0|0|INT_MAX - 1}};",
    slots: "static int slots[12];",
    both: "static union { unsigned whole; unsigned long wide; } both;",
    flag: "static atomic_int flag;",
  },
};

/** Each has a `Job`, which a thread with the number `me` does; the number is a ticket, an argument or always 0. */
const JOBS: readonly Grammar["symbols"][] = [
  {
    Addition: few(
      2,
      "total++; | total += me + 1; | total = total + 1; | total--; | total += me ? -2 : 2; | total = total - me;",
    ),
    Spoiler: few(
      1,
      `r = total; | total = 2 * total + me; | data = me; | r = total++; | r = data; | if (total == 1) data++; | total = data + 1;
      *(unsigned long *)&both += 1ul << 31; *(unsigned *)&both += 1u << 31; | putchar('a' + me); | if (me) for (;;) r = 0; | r = count++;`,
    ),
    Before: "; | ; | ; | if (!me) data = 1; | if (!me) slots[0] = 1;",
    After: "; | ; | ; | if (me) r = data; | if (me) r = slots[0]; | r = total; | if (me) flag = 1; else r = flag;",
    Job: few(
      2,
      `$Before ${locked("$Addition")} $After | ${locked("$Addition $Spoiler")} | ${locked("if (me) { $Spoiler } else { $Addition }")}
      if (me) { ${locked("$Addition")} } else if (!pthread_mutex_trylock(&m)) { $Addition pthread_mutex_unlock(&m); } else { r = 5; }
      pthread_mutex_lock(&m); $Addition if (me) pthread_mutex_unlock(&m); | ${locked("$Addition", "n")}`,
      locked("$Addition"),
    ),
  },
  {
    Update: few(
      2,
      `count++; | count -= me; | count += me ? -2 : 2; | atomic_fetch_{{add|sub}}_explicit(&count, me + 1, $Updating);
      atomic_fetch_{{or|xor|and}}(&count, me + 1); | (void)__sync_fetch_and_add((int *)&count, 1); | count *= me + 2;`,
    ),
    Job: few(
      2,
      `$Update | if (me) { $Update } else { $Update } | r = {{count|count++|atomic_fetch_add(&count, 1)}}; | if (me) count = 7; else { $Update }
      if (!me) data = 1; $Update if (me) r = data; | if (me) { $Update r = data; } else { data = 1; $Update }`,
      "$Update",
    ),
  },
  {
    Job: few(
      2,
      `slots[me] = 1; | slots[me]++; sched_yield(); r = slots[{{me|me|0}}]; | if (!me) data = 1; | if (me && cexplore_choose(0, 1)) data = 0; | if (me == 1) {{exit(3)|abort()|pthread_exit(&data)}};
      if (me == 1) for (;;) {{r = 0|r = flag}}; | putchar('a' + me); | fputc('a' + me, stderr); putchar('o'); | if (me) pthread_mutex_lock(&n);
      r = data; ticket(); if (me == 1) { ${locked("data = 2;")} } | r = data; ticket(); ${locked("r += data; if (me == 1) data = 2;")} | r = me;
      for (int i = me; i < 12; i += @Count) slots[i] {{= me|++}}; ticket(); {{|r = slots[@Count * 3 + (me > 1 ? 0 : me)];|r = slots[9];}}
      slots[me] = 1; ticket(); if (me) slots[{{0|me}}] = 2; | while (me && !flag) putchar('w'); flag = 1;`,
    ),
  },
  {
    Waiting:
      "while (data <= 0) pthread_cond_wait(&c, &m); | while (data <= 0) { pthread_cond_wait(&c, &m); {{|r = 1;|putchar('w');}} } | if (data <= 0) pthread_cond_wait(&c, &m);",
    Wake: "pthread_cond_{{signal|signal|broadcast}}(&c);",
    Job: `if (me) { pthread_mutex_lock(&m); {{||r = 2;|total++;}} $Waiting data--; {{||$Wake}} pthread_mutex_unlock(&m); } else { ${locked("data += {{1|2|2}}; $Wake")} }`,
  },
  {
    Load: "r = 3 * r + atomic_load_explicit(&$Atom, $Loading);",
    Store: "atomic_store_explicit(&$Atom, me + 1, $Storing); | atomic_exchange_explicit(&$Atom, me + 1, $Updating);",
    Atom: few(2, "flag | flag | flag | count"),
    Between: few(
      1,
      `; | ${locked("r += data++;")} | r += rand() & 1; | if (!pthread_mutex_trylock(&m)) r += 4; | r += ticket(); | $Fence | putchar('a' + me);`,
    ),
    Job: "if (me) { $Store $Between $Load } else { {{$Store|$Load|}} $Between {{$Load|$Store}} } slots[me] = r;",
  },
];

const JOINING: Grammar = {
  symbols: {
    Join: "pthread_join(t[i], &result); all = all * 5 + (result == &data ? 4 : (long)result);",
    Joins: `for (int i = 0; i < @Count; i++) { $Join }
      for (int i = 0; i < @Count; i++) { $Join }
      for (int i = 0; i < @Count; i++) { $Join {{|all += (own = 1) * 0 + get(&own) * 0;}} {{all = all * 2 + data;|all = all * 2 + data;|all = all * 2 + slots[0];|all = all * 2 + flag;|putchar('j');|if (!i) flag = 1;}} }
      { int i = {{0|1}}; $Join } {{|all += flag;|return 0;|pthread_exit(0);}}
      ${locked("{ int i = 0; $Join }")} for (int i = 1; i < @Count; i++) { $Join }`,
  },
  declarations: {
    sched_yield: "int sched_yield(void);",
    get: "static int get(int *from) { return *from; }",
    work: "static void *work(void *arg) { int r = 0, me = @Me; $Job {{|||$Job}} return (void *)(long){{0|0|r|r|me}}; }",
  },
};

export function workers(dice: Dice): Program {
  const isKin = !dice.oneIn(3);
  const main = `
    int main(void) {
      {{||static}} pthread_t t[@Count]; void *result; unsigned all = 0; int own = 0;
      for (long i = 0; i < @Count; i++) pthread_create(&t[i], 0, work, ${isKin ? "0" : "(void *)i"});
      $Joins
      printf(" %u %ld %d %d %d %lx", all, (long)total, (int)count, data, slots[0] + 100 * slots[1] + 10000 * slots[2], both.wide);
    }`;
  const own = { symbols: { Me: isKin ? "ticket() | ticket() | ticket() | 0" : "(long)arg", Count: "2 | 2 | 2 | 3" } };
  const model = dice.pick(["c11", "c11", "c11", "c11", "sc", "tso"] as const);
  return { source: write(dice, main, SHARED, ORDERS, JOINING, own, { symbols: dice.pick(JOBS) }), options: { model } };
}

const DEADLINES: Grammar = {
  symbols: {
    Reading: `clock_gettime(CLOCK_REALTIME, &until); | timespec_get(&until, TIME_UTC); | until.tv_sec = time(0); until.tv_nsec = 0;
      { struct timespec now; clock_gettime(CLOCK_REALTIME, &now); until = now; } | until = present();`,
    Later: `until.tv_sec += {{1|2}}; | until.tv_sec++; | until.tv_nsec += {{600000000|999500000}};
      { long ns = until.tv_nsec + 600000000; until.tv_sec += ns / 1000000000; until.tv_nsec = ns % 1000000000; {{||all += ns > 1000000000;}} }
      until.tv_nsec += 600000000; if (until.tv_nsec >= 1000000000) { until.tv_nsec -= 1000000000; until.tv_sec++; }`,
    Look: few(
      1,
      `; | ; | ; | all += until.tv_sec % 4; | if (until.tv_sec & 1) all++; | all += time(0) % 4; | if (until.tv_nsec == 1000000) all++; | { long s = until.tv_sec; all += s % 4; } | all += present().tv_sec % 4; | all += clock() / 1000; | all += until.tv_nsec / 1000000;
      { static struct timespec first; if (!i) first = until; else all += until.tv_sec - first.tv_sec; } | all += *(unsigned char *)&until & 3;
      { char copy[16]; memcpy(copy, &until, 16); all += copy[0] & 3; } | { static long kept; kept = until.tv_sec; all += kept % 4; } | until.tv_sec %= 3; all += until.tv_sec;`,
    ),
  },
  declarations: {
    present:
      "static struct timespec present(void) { struct timespec now; clock_gettime(CLOCK_REALTIME, &now); return now; }",
    finish: `static void *finish(void *arg) { ${locked("data = 1; pthread_cond_signal(&c);")} return arg; }`,
  },
};

/** A few rounds of a timed wait, with times that only serve as deadlines, or nearly so. */
export function deadlines(dice: Dice): Program {
  const main = `
    int main(void) {
      pthread_t t; struct timespec until; unsigned all = 0;
      pthread_create(&t, 0, finish, 0);
      pthread_mutex_lock(&m);
      for (int i = 0; i < 3 && !data; i++) { $Reading $Later all = all * 3 + pthread_cond_timedwait(&c, &m, &until) % 3; $Look }
      pthread_mutex_unlock(&m);
      pthread_join(t, 0);
      printf("%u", all);
    }`;
  return { source: write(dice, main, SHARED, DEADLINES), options: {} };
}
