/**
 * Writes C from grammars. The forms of a symbol are parted by line breaks or by ` | `, and may have these holes:
 *
 * - `$Name`: a form of that symbol. With a digit, as in `$Name1`, it is the same throughout the form.
 * - `@Name`: the same throughout the program.
 * - `$id1`: a new identifier, the same throughout the form.
 * - `{{a|b}}`: one of the alternatives.
 *
 * A program draws only a `few` of a symbol's forms, so that its operations meet often, and so that it lacks whatever
 * would hide a fault (Groce and others, "Swarm Testing", 2012).
 */
import type { ExploreOptions } from "../../interpreter/index.js";
import type { Dice } from "./dice.js";
import { laidOut } from "./layout.js";

export interface Program {
  readonly source: string;
  readonly options: Partial<ExploreOptions>;
  /** The operations that a routine walks before its code is generated; by default, as many as for a user. */
  readonly warmUp?: number;
  /** Whether that code has its accesses in line at once, and its descriptors are collected as often as can be. */
  readonly isHot?: boolean;
  /** The live blocks above which the fingerprint keeps the regions of the heap; by default, as many as for a user. */
  readonly largeHeap?: number;
  /** How far a thread falls behind before `sleep-sets` confines it; by default, as far as for a user. */
  readonly leastLag?: number;
  /** The most parts in a node of race records, and the effort after which probes begin; by default, as for a user. */
  readonly nodeParts?: number;
  readonly probesAfter?: number;
}

interface Few {
  readonly count: number;
  readonly drawn: string;
  readonly always: string;
}

/** The first form that a program has of a symbol must not lead back to it, for that is where its nesting ends. */
export const few = (count: number, drawn: string, always = ""): Few => ({ count, drawn, always });

export interface Grammar {
  readonly symbols?: Readonly<Record<string, string | Few>>;
  /** By name: a program has those that it uses. What follows `==>` goes in the place of `%setup`. */
  readonly declarations?: Readonly<Record<string, string>>;
}

const HEADERS: Readonly<Record<string, RegExp>> = {
  cexplore: /\bcexplore_/,
  ctype: /\b(toupper|isalpha)\b/,
  errno: /\berrno\b/,
  fenv: /\bFE_|\bfe(get|set|test)/,
  limits: /\b(U?INT|U?LONG)_M/,
  locale: /\bsetlocale\b/,
  math: /\b(sqrt|floor|ceil|fabs|fmod|exp|log|pow|sin|rint|lrint|nearbyint|signbit)\b/,
  pthread: /\bpthread_/,
  semaphore: /\bsem_/,
  setjmp: /\bjmp_buf\b/,
  signal: /\bSIG/,
  stdarg: /\bva_/,
  stdatomic: /\b(atomic|memory_order)_/,
  stdint: /\bu?int(\d+|ptr)_t\b/,
  stdio: /\b(\w*printf|\w*scanf|f?put[cs]|(put|get)char|FILE)\b/,
  stdlib: /\b(\w+alloc|free|\w*exit|abort|s?rand|\w+env|qsort|bsearch|strto[ld]|atoi|abs|MB_CUR_MAX|size_t)\b/,
  string: /\b(mem[cms]|str[cdelnrst])\w+\(/,
  time: /\btimespec\b/,
  threads: /\b(thrd|mtx|cnd|tss)_|\bcall_once\b/,
};

const HOLE = /\{\{([^{}]*)\}\}|([$@])([A-Za-z]+)(\d?)/;
/** How deep a symbol may be nested in itself. */
const DEEPEST = 2;

const formsOf = (text: string): string[] =>
  text
    .split(/\n| \| /)
    .map((form) => form.trim())
    .filter(Boolean);

class Writer {
  private readonly forms = new Map<string, string[]>();
  private readonly fixed = new Map<string, string>();
  private identifiers = 0;

  constructor(
    private readonly dice: Dice,
    grammars: readonly Grammar[],
  ) {
    for (const [name, given] of grammars.flatMap(({ symbols = {} }) => Object.entries(symbols))) {
      const { count, drawn, always } = typeof given === "string" ? few(0, "", given) : given;
      const some = dice.several(count, count, () => dice.pick(formsOf(drawn)));
      this.forms.set(name, [...(this.forms.get(name) ?? []), ...formsOf(always), ...some]);
    }
  }

  /** `within` has the symbols that are being expanded. */
  fill(form: string, within: readonly string[] = []): string {
    const own = new Map<string, string>();
    let [done, rest] = ["", form];
    for (let hole = HOLE.exec(rest); hole; hole = HOLE.exec(rest)) {
      const [whole, alternatives, sigil, name, digit] = hole;
      done += rest.slice(0, hole.index);
      rest = rest.slice(hole.index + whole.length);
      if (alternatives !== undefined) rest = this.dice.pick(alternatives.split("|")) + rest;
      else {
        const known = sigil === "@" ? this.fixed : digit ? own : null;
        const text = known?.get(whole) ?? this.expand(name, within);
        known?.set(whole, text);
        done += text;
      }
    }
    return done + rest;
  }

  private expand(name: string, within: readonly string[]): string {
    if (name === "id") return `v${this.identifiers++}`;
    const forms = this.forms.get(name);
    if (!forms) throw new Error(`no grammar has the symbol ${name}`);
    const isDeepest = within.filter((outer) => outer === name).length >= DEEPEST;
    return this.fill(isDeepest ? forms[0] : this.dice.pick(forms), [...within, name]);
  }
}

/** The program that `start` stands for, with the declarations and headers that it needs. */
export function write(dice: Dice, start: string, ...grammars: readonly Grammar[]): string {
  const writer = new Writer(dice, grammars);
  const unused = new Map(grammars.flatMap(({ declarations = {} }) => Object.entries(declarations)));
  const declarations: string[] = [];
  const setup: string[] = [];
  const declareFor = (text: string): void => {
    for (const name of text.match(/\w+/g) ?? []) {
      const form = unused.get(name);
      if (form === undefined) continue;
      unused.delete(name);
      const [declaration, statements = ""] = writer.fill(form).split("==>");
      declareFor(declaration);
      declarations.push(declaration);
      declareFor(statements);
      setup.push(statements);
    }
  };
  const body = writer.fill(start);
  declareFor(body);
  const code = laidOut([...declarations, body.replace("%setup", setup.join(" "))].join(" "));
  const headers = Object.keys(HEADERS).filter((name) => HEADERS[name].test(code));
  return `${headers.map((name) => `#include <${name}.h>\n`).join("")}${code}`;
}
