/** POSIX's `getopt` and GNU's `getopt_long`. As in glibc, operands are moved behind the options that follow them. */

import { NULL, type Pointer } from "../../memory-model/pointer.js";
import { sizeOf } from "../../memory-model/types.js";
import { wrap } from "../arithmetic/index.js";
import { referencedByParameter } from "./arguments.js";
import { WHEN_INCLUDED } from "./features.js";
import { type ByteString, type Call, type Cell, define, type Header, type LibraryObject } from "./interface.js";
import { complain } from "./stdio/errors.js";
import { environmentValue } from "./stdlib/environment.js";
import { loadMember } from "./structures.js";

/** As in glibc, what `getopt` links to when a program asks for POSIX alone: it stops at the first operand. */
const STRICT_GETOPT = "__posix_getopt";

const END = -1;
/** What an operand gives when the list of options begins with `-`. */
const OPERAND = 1;
const [UNKNOWN, MISSING] = [63, 58];
const [NO_ARGUMENT, REQUIRED_ARGUMENT, OPTIONAL_ARGUMENT] = [0, 1, 2];

function variable(name: string, initial: number): LibraryObject {
  return { name, size: ({ int }) => int.size, initialize: (call, self) => call.store(call.types.int, self, initial) };
}

const [OPTIND, OPTERR, OPTOPT] = [variable("optind", 1), variable("opterr", 1), variable("optopt", UNKNOWN)];
const OPTARG: LibraryObject = { name: "optarg", size: ({ pointer }) => pointer.size };

interface Progress {
  /** The next letter of a group such as `-abc`, or null between words. */
  readonly letter: Pointer | null;
  /** The operands that have been passed over are the words from `first` up to `last`. */
  readonly first: number;
  readonly last: number;
}

const START: Progress = { letter: null, first: 1, last: 1 };
const PROGRESS: Cell<Progress> = { name: "getopt", initial: START };

/** One call. */
class Scan {
  private index: number;
  private letter: Pointer | null;
  private first: number;
  private last: number;
  private argument: Pointer = NULL;
  private readonly ordering: string;
  private readonly letters: ByteString;

  constructor(
    private readonly call: Call,
    private readonly count: number,
    private readonly words: Pointer,
    options: ByteString,
    private readonly longOptions: Pointer,
    private readonly foundAt: Pointer,
  ) {
    const index = call.load(call.types.int, call.object(OPTIND)) as number;
    const { letter, first, last } = index === 0 ? START : call.get(PROGRESS);
    this.index = index || 1;
    [this.letter, this.first, this.last] = [letter, Math.min(first, this.index), Math.min(last, this.index)];
    const isStrict = call.name === STRICT_GETOPT || environmentValue(call, "POSIXLY_CORRECT") !== undefined;
    this.ordering = /^[-+]/.exec(options)?.[0] ?? (isStrict ? "+" : "");
    this.letters = options.replace(/^[-+]/, "");
  }

  run(): number {
    const { call } = this;
    const result = this.letter ? this.shortOption(this.letter) : this.nextWord();
    call.set(PROGRESS, { letter: this.letter, first: this.first, last: this.last });
    call.store(call.types.int, call.object(OPTIND), this.index);
    call.store(call.types["char *"], call.object(OPTARG), this.argument);
    return result;
  }

  private slot(index: number): Pointer {
    return this.words.plus(index * this.call.target.pointer.size);
  }

  private word(index: number): Pointer {
    return this.call.load(this.call.types["char *"], this.slot(index)) as Pointer;
  }

  private text(index: number): ByteString {
    return this.call.readString(this.word(index));
  }

  private isAtOperand(): boolean {
    return this.index < this.count && !/^-./s.test(this.text(this.index));
  }

  /** Moves the operands that were passed over up to the present word. */
  private gatherOperands(): void {
    const { call, first, last, index } = this;
    if (first !== last && last !== index) {
      const words = Array.from({ length: index - first }, (_, offset) => this.word(first + offset));
      words.push(...words.splice(0, last - first));
      for (const [offset, word] of words.entries()) call.store(call.types["char *"], this.slot(first + offset), word);
    }
    [this.first, this.last] = [first + index - last, index];
  }

  private nextWord(): number {
    if (this.ordering === "") {
      this.gatherOperands();
      while (this.isAtOperand()) this.last = ++this.index;
    }
    if (this.index < this.count && this.text(this.index) === "--") {
      this.index++;
      this.gatherOperands();
      this.last = this.index = this.count;
    }
    if (this.index >= this.count) {
      if (this.first !== this.last) this.index = this.first;
      return END;
    }
    if (this.isAtOperand()) {
      if (this.ordering === "+") return END;
      this.argument = this.word(this.index++);
      return OPERAND;
    }
    const isLong = !this.longOptions.isNull && this.text(this.index).startsWith("--");
    return isLong ? this.longOption(this.word(this.index++).plus(2)) : this.shortOption(this.word(this.index).plus(1));
  }

  private shortOption(at: Pointer): number {
    const [letter, next] = this.call.readString(at, 2);
    const code = wrap(letter.charCodeAt(0), 8, this.call.types.char.signed) as number;
    const position = ":;".includes(letter) ? -1 : this.letters.indexOf(letter);
    const kind = position < 0 ? NO_ARGUMENT : this.letters.slice(position + 1).replace(/[^:].*/s, "").length;
    this.letter = next && kind === NO_ARGUMENT ? at.plus(1) : null;
    if (!this.letter) this.index++;
    if (position < 0) return this.refuse(code, `invalid option -- '${letter}'`);
    if (kind !== NO_ARGUMENT && next) this.argument = at.plus(1);
    else if (kind === REQUIRED_ARGUMENT && !this.takeWord())
      return this.refuse(code, `option requires an argument -- '${letter}'`, true);
    return code;
  }

  private longOption(at: Pointer): number {
    const { call } = this;
    const text = call.readString(at);
    const [given] = text.split("=");
    const matches = longOptionsBeginning(call, this.longOptions, given);
    const option = matches.find(({ name }) => name === given) ?? matches[0];
    if (!option) return this.refuse(0, `unrecognized option '--${text}'`);
    const { name, kind, flag, value, position } = option;
    const rivals = matches.filter((other) => other.kind !== kind || other.value !== value || !isSame(other.flag, flag));
    if (name !== given && rivals.length > 0) {
      const names = [option, ...rivals].map((other) => ` '--${other.name}'`).join("");
      return this.refuse(0, `option '--${text}' is ambiguous; possibilities:${names}`);
    }
    if (given !== text) {
      if (kind === NO_ARGUMENT) return this.refuse(value, `option '--${name}' doesn't allow an argument`);
      this.argument = at.plus(given.length + 1);
    } else if (kind === REQUIRED_ARGUMENT && !this.takeWord())
      return this.refuse(value, `option '--${name}' requires an argument`, true);
    if (!this.foundAt.isNull) call.store(call.types.int, this.foundAt, position);
    if (flag.isNull) return value;
    call.store(call.types.int, flag, value);
    return 0;
  }

  /** Takes the next word as the option's argument, if there is one. */
  private takeWord(): boolean {
    if (this.index >= this.count) return false;
    this.argument = this.word(this.index++);
    return true;
  }

  private refuse(option: number, problem: string, lacksArgument = false): number {
    const { call } = this;
    const isQuiet = this.letters.startsWith(":");
    if (!isQuiet && call.load(call.types.int, call.object(OPTERR)) !== 0) complain(call, `${this.text(0)}: ${problem}`);
    call.store(call.types.int, call.object(OPTOPT), option);
    return isQuiet && lacksArgument ? MISSING : UNKNOWN;
  }
}

interface LongOption {
  readonly name: ByteString;
  readonly kind: number;
  readonly flag: Pointer;
  readonly value: number;
  readonly position: number;
}

const isSame = (a: Pointer, b: Pointer): boolean => a.block === b.block && a.offset === b.offset;

function longOptionsBeginning(call: Call, table: Pointer, prefix: ByteString): LongOption[] {
  const type = referencedByParameter(call, 3);
  const found: LongOption[] = [];
  for (let position = 0; ; position++) {
    const entry = table.plus(position * sizeOf(type));
    const string = loadMember(call, type, entry, "name") as Pointer;
    if (string.isNull) return found;
    const name = call.readString(string);
    if (!name.startsWith(prefix)) continue;
    const [kind, flag, value] = ["has_arg", "flag", "val"].map((member) => loadMember(call, type, entry, member));
    found.push({ name, kind: kind as number, flag: flag as Pointer, value: value as number, position });
  }
}

function getopt(call: Call, count: number, words: Pointer, options: Pointer, table = NULL, foundAt = NULL): number {
  return count < 1 ? END : new Scan(call, count, words, call.readString(options), table, foundAt).run();
}

/** The part that <unistd.h> has too. */
export const GETOPT_CORE_H: Header = {
  name: "bits/getopt.h",
  text: `extern char *optarg;
extern int optind;
extern int opterr;
extern int optopt;
#if defined _POSIX_C_SOURCE && !defined _GNU_SOURCE && !defined _DEFAULT_SOURCE && !defined __CEXPLORE_GETOPT_H
int getopt(int, char *const *, const char *) __asm__("${STRICT_GETOPT}");
#endif`,
  functions: [
    define("int getopt(int, char *const *, const char *)", getopt, WHEN_INCLUDED),
    define(`int ${STRICT_GETOPT}(int, char *const *, const char *)`, getopt, WHEN_INCLUDED),
  ],
  objects: [OPTARG, OPTIND, OPTERR, OPTOPT],
};

export const GETOPT_H: Header = {
  name: "getopt.h",
  text: `#include <bits/getopt.h>
struct option { const char *name; int has_arg; int *flag; int val; };
#define no_argument ${NO_ARGUMENT}
#define required_argument ${REQUIRED_ARGUMENT}
#define optional_argument ${OPTIONAL_ARGUMENT}`,
  functions: [
    define("int getopt_long(int, char *const *, const char *, const struct option *, int *)", getopt, WHEN_INCLUDED),
  ],
};
