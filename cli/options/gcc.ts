/** GCC's and Clang's flags: which mean one of our options, which are harmless, and which we cannot honour. */
import type { TranslationOptions } from "../../interpreter/index.js";

type Features = Pick<
  TranslationOptions,
  "unsignedChar" | "shortEnums" | "commonDefinitions" | "gnuInline" | "freestanding"
>;

/** What each `-fFEATURE` sets. `-fno-FEATURE` sets the opposite. */
export const FEATURES: Readonly<Record<string, readonly [option: keyof Features, value: boolean]>> = {
  "unsigned-char": ["unsignedChar", true],
  "signed-char": ["unsignedChar", false],
  "short-enums": ["shortEnums", true],
  common: ["commonDefinitions", true],
  "gnu89-inline": ["gnuInline", true],
  freestanding: ["freestanding", true],
  hosted: ["freestanding", false],
};

export function isFeature(name: string): boolean {
  return Object.hasOwn(FEATURES, name.replace(/^no-/, ""));
}

/** Of two that disagree, the later counts. */
export function featuresOf(names: readonly string[]): Features {
  return Object.fromEntries(
    names.map((name) => {
      const [option, value] = FEATURES[name.replace(/^no-/, "")];
      return [option, value !== name.startsWith("no-")];
    }),
  );
}

/** Flags that stand for an option with a value. */
export const ALIASES: Readonly<Record<string, readonly [name: string, value: string]>> = {
  "-ansi": ["std", "c89"],
  "--ansi": ["std", "c89"],
  "-m32": ["target", "i386"],
  "-fwrapv": ["allow", "signed-overflow"],
  "-fno-strict-overflow": ["allow", "signed-overflow"],
  "-fno-strict-aliasing": ["allow", "strict-aliasing"],
};

/** The long names of options. */
export const SYNONYMS: Readonly<Record<string, string>> = {
  "define-macro": "D",
  "undefine-macro": "U",
  "include-directory": "I",
  "include-directory-after": "idirafter",
};

const WRAPPING = ["-fwrapv", "-fno-strict-overflow"];

/** Flags that ask for the default, each with the earlier flags that it takes back. */
export const REVERSALS: Readonly<Record<string, readonly string[]>> = {
  "-m64": ["-m32"],
  "-Wno-all": ["-Wall"],
  "-w": ["-Wall"],
  "-fno-wrapv": WRAPPING,
  "-fstrict-overflow": WRAPPING,
  "-ftrapv": WRAPPING,
  "-fstrict-aliasing": ["-fno-strict-aliasing"],
};

/** A pattern for a whole word: `before`, then any of the patterns in `list`. */
const anyOf = (before: string, list: string): string => `^${before}(?:${list.trim().replace(/\s+/g, "|")})$`;

/** Each is followed by a word of its own. */
const HARMLESS_WITH_VALUE = anyOf(
  "",
  "-[lLzuB] -M[FTQJ] --param --sysroot -isysroot -include-pch -Xassembler -mllvm -dump(base(-ext)?|dir) -Xlinker",
);

/** They steer diagnostics, the tools, or the making of machine code, whose results are the same for a defined program. */
const HARMLESS = [
  anyOf(
    "-",
    `[OW].* g(gdb|dwarf-?|btf|ctf)?\\d* g(no-)?(z(=.+)?|[a-z]+-[a-z0-9-]+|pubnames|lldb) [lLzB].+ w p pg pthreads? -?pedantic pipe
    M(M?D|P|[FTQJ].+) static(-.+)? shared-libgcc (no-)?pie rdynamic s -?coverage -param=.+ -sysroot=.+ isysroot.+
    -?save-temps(=.+)? Qunused-arguments no-canonical-prefixes H -?specs=/usr/(lib/rpm|share/dpkg)/.+`,
  ),
  anyOf(
    "-f(?:no-)?",
    `pic PIC pie PIE plt lto([=-].*)? fat-lto-objects use-(ld=.+|linker-plugin) builtin(-.+)? inline(-.+)? asm
    omit-frame-pointer stack-(protector(-.+)?|clash-protection|check(=.+)?|usage|reuse=.+) cf-protection(=.+)?
    (function|data)-sections (asynchronous-)?unwind-tables (non-call-)?exceptions dwarf2-cfi-asm ident addrsig
    (unroll|tree|ipa|loop|graphite|sched|schedule|gcse|reorder|align|split|peel|unswitch|devirtualize|ivopts|ira)([2-].*)?
    optimize-sibling-calls (slp-)?vectorize vect-cost-model(=.+)? jump-tables expensive-optimizations strength-reduce
    (modulo-sched|sel-sched|selective-scheduling|cse|ssa|shrink-wrap|move-loop|if-conversion|peephole|rerun|harden)([2-].*)?
    dce dse allocation-dce code-hoisting crossjumping thread-jumps store-merging forward-propagate caller-saves defer-pop
    (early|indirect)-inlining (guess-branch-probability|branch-probabilities|auto-profile)(=.+)? predictive-commoning
    prefetch-loop-arrays optimize-strlen printf-return-value section-anchors unit-at-a-time whole-program finite-loops
    variable-expansion-in-unroller allow-store-data-races force-addr function-cse trampolines lax-vector-conversions
    strict-volatile-bitfields patchable-function-entry=.+ callgraph-info(=.+)? merge-debug-strings save-optimization-record
    rename-registers toplevel-reorder merge-(all-)?constants keep-(inline|static)-.+ partial-inlining web tracer
    delete-null-pointer-checks aggressive-loop-optimizations isolate-erroneous-paths-.+ semantic-interposition
    zero-(call-used-regs=.+|initialized-in-bss) trivial-auto-var-init=.+ strict-flex-arrays(=.+)? hardened conserve-stack
    math-errno (trapping|rounding|fast|associative|reciprocal)-math finite-math-only unsafe-math-optimizations
    signed-(zeros|bitfields) signaling-nans float-store fp-contract=.+ excess-precision=.+ tls-model=.+
    visibility(=.+|-inlines-hidden) sanitize[=-].+ analyzer(-.+)? profile(-.+)? test-coverage coverage-.+
    (file|debug|macro)-prefix-map=.+ debug-.+ eliminate-unused-debug-.+ var-tracking(-.+)? standalone-debug
    record-(gcc-switches|command-line) random-seed=.+ working-directory verbose-asm (dump|opt-info|time|pch)(-.+)?
    diagnostics-.+ (color|caret)-diagnostics show-column (max-errors|error-limit|message-length|tabstop)=.+
    track-macro-expansion(=.+)? dollars-in-identifiers extended-identifiers (input|exec)-charset=[uU][tT][fF]-?8`,
  ),
  // No macro announces an instruction set, so a program takes its portable path whichever is asked for.
  anyOf(
    "-m(?:no-)?",
    `(arch|tune|cpu|fpu|cmodel|branch-protection|indirect-branch|function-return|harden-sls|tls-dialect)=.+ fpmath=sse
    mmx s?sse[\\d.a]* avx[\\w.-]* fma4? f16c aes sha pclmul popcnt lzcnt bmi2? adx crc32 cx16 movbe rdrnd rdseed xsave\\w*
    abm 3dnowa? xop tbm vaes gfni vpclmulqdq prfchw rtm fxsr sahf fsgsbase clflushopt clwb amx-.+ fentry ieee-fp
    (soft|hard)-float float-abi=.+ stack-protector-guard.* accumulate-outgoing-args inline-all-stringops unaligned-access
    altivec vsx thumb arm red-zone omit-leaf-frame-pointer outline-atomics stackrealign shstk retpoline vzeroupper
    (prefer-vector-width|preferred-stack-boundary|acosx?-version-min)=.+`,
  ),
];

/** Known to change what a program means, in a way that is not implemented. */
const UNSUPPORTED = [
  anyOf(
    "-f",
    `short-(wchar|double) pack-struct(=.+)? unsigned-bitfields no-signed-bitfields single-precision-constant
    (ms|plan9)-extensions sso-struct=.+ (wide-)?exec-charset=(?![uU][tT][fF]-?8$).+ openmp(=.+)? openacc`,
  ),
  anyOf("-m", "x32 16 ms-bitfields long-double-\\d+ (96|128)bit-long-double align-double big-endian"),
  "^-I-$|^-Wl(,.*)?,--?(wrap|defsym)\\b",
];

let patterns: Record<"valued" | "harmless" | "unsupported", RegExp> | undefined;

/** What becomes of a flag that is none of our options. Undefined when nothing is known of it. */
export function treatmentOf(word: string): "ignore" | "ignore with value" | "refuse" | undefined {
  patterns ??= {
    valued: new RegExp(HARMLESS_WITH_VALUE),
    harmless: new RegExp(HARMLESS.join("|"), "s"),
    unsupported: new RegExp(UNSUPPORTED.join("|")),
  };
  if (patterns.unsupported.test(word)) return "refuse";
  if (patterns.valued.test(word)) return "ignore with value";
  return patterns.harmless.test(word) ? "ignore" : undefined;
}

/** The words that a flag hands on to the preprocessor or to Clang's front end, which we are. Null for any other. */
export function handedOn(word: string): string[] | null {
  if (word === "-Xpreprocessor" || word === "-Xclang") return [];
  if (!word.startsWith("-Wp,")) return null;
  return word
    .replace(/,(-MM?D),/, ",$1,-MF,")
    .split(",")
    .slice(1);
}

const TRIPLES: readonly (readonly [pattern: RegExp, target: string])[] = [
  [/^x86_64-.*(mingw32|windows-gnu)$/, "win64"],
  [/^x86_64-(.*-)?linux(-gnu|-musl)?$/, "x86_64"],
  [/^i[3-6]86-(.*-)?linux(-gnu|-musl)?$/, "i386"],
  [/^aarch64-(.*-)?linux(-gnu|-musl)?$/, "aarch64"],
];

/** Our name for a target that is spelled as Clang's `--target=` spells it. */
export function targetOfTriple(triple: string): string | undefined {
  return TRIPLES.find(([pattern]) => pattern.test(triple))?.[1];
}
