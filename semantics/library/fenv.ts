/** 7.6: <fenv.h>. No exception traps, and the `FENV_ACCESS` pragma is on by default. */

import type { Pointer } from "../../memory-model/pointer.js";
import { Bytes } from "../../memory-model/values.js";
import {
  FE_DIVBYZERO,
  FE_DOWNWARD,
  FE_INEXACT,
  FE_INVALID,
  FE_OVERFLOW,
  FE_TONEAREST,
  FE_TOWARDZERO,
  FE_UNDERFLOW,
  FE_UPWARD,
  type FloatingEnvironment,
} from "../arithmetic/context.js";
import { tolerate, undefinedBehaviour } from "../catalogue/index.js";
import { READS_ONLY } from "./features.js";
import { type Call, type Cell, define, defineBuiltin, type Header, type LibraryObject } from "./interface.js";

const EXCEPTIONS = { FE_INVALID, FE_DIVBYZERO, FE_OVERFLOW, FE_UNDERFLOW, FE_INEXACT };
const DIRECTIONS = { FE_TONEAREST, FE_DOWNWARD, FE_UPWARD, FE_TOWARDZERO };
const FE_ALL_EXCEPT = FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW | FE_UNDERFLOW | FE_INEXACT;

const ROUNDING: Cell<number> = { name: "rounding direction", initial: FE_TONEAREST, perThread: true };
const FLAGS: Cell<number> = { name: "floating-point status flags", initial: 0, perThread: true };

function raise(call: Pick<Call, "get" | "set">, flags: number): void {
  const raised = call.get(FLAGS);
  if ((raised | flags) !== raised) call.set(FLAGS, raised | flags);
}

export function floatingEnvironmentOf(call: Pick<Call, "get" | "set">): FloatingEnvironment {
  return { rounding: () => call.get(ROUNDING), raise: (flags) => raise(call, flags) };
}

/** 7.6p2: a new thread starts with the environment of the one that creates it. */
export type InheritedEnvironment = readonly [rounding: number, flags: number];

export const environmentToInherit = (call: Call): InheritedEnvironment => [call.get(ROUNDING), call.get(FLAGS)];

export function inheritEnvironment(call: Call, [rounding, flags]: InheritedEnvironment): void {
  if (rounding !== ROUNDING.initial) call.set(ROUNDING, rounding);
  raise(call, flags);
}

let observers: ReadonlySet<string> | undefined;

/** A program that uses none of these functions needs no environment. */
export function observesFloatingEnvironment(functionName: string): boolean {
  observers ??= new Set(
    FENV_H.functions.flatMap(({ name, prototype }) => (prototype ? [name, `__builtin_${name}`] : [])),
  );
  return observers.has(functionName);
}

/** 7.6.1p2: what only code with `FENV_ACCESS` on may do. */
export const ENVIRONMENT_USES = ["rounding", "flags", "modes"] as const;

export type EnvironmentUse = (typeof ENVIRONMENT_USES)[number];

export function environmentUseOf(functionName: string): EnvironmentUse | undefined {
  if (/^fe(?:testexcept|getexceptflag)$/.test(functionName)) return "flags";
  return /^fe(?:setround|setenv|updateenv|holdexcept)$/.test(functionName) ? "modes" : undefined;
}

/** Translation plants a call of this wherever code with `FENV_ACCESS` off might make such a use. */
function withAccessOff(call: Call, which: number): undefined {
  const use = ENVIRONMENT_USES[which];
  if (use === "rounding" && call.get(ROUNDING) === FE_TONEAREST) return;
  tolerate(call, "fenv-access-off", { use });
}

/** 7.6.2p1. */
function exceptions(call: Call, mask: number): number {
  if ((mask & ~FE_ALL_EXCEPT) !== 0) {
    tolerate(call, "invalid-exception-mask", { function: call.name, mask });
  }
  return mask & FE_ALL_EXCEPT;
}

/** The bytes of a saved state, or null if any is indeterminate. */
function savedBytes(call: Call, from: Pointer, size: number): Uint8Array | null {
  const { data, known } = call.readBytes(from, size);
  return known.every((bits) => bits === 0xff) ? data : null;
}

/** An `fexcept_t` holds the flags, and then which of them were asked for. */
function fegetexceptflag(call: Call, to: Pointer, mask: number): number {
  const saved = exceptions(call, mask);
  call.writeBytes(to, Bytes.of(Uint8Array.of(call.get(FLAGS) & saved, saved)));
  return 0;
}

/** 7.6.2.4p2. */
function fesetexceptflag(call: Call, from: Pointer, mask: number): number {
  const wanted = exceptions(call, mask);
  const [flags, saved] = savedBytes(call, from, 2) ?? [0, 0];
  const missing = Object.entries(EXCEPTIONS).filter(([, flag]) => flag & wanted & ~saved);
  if (missing.length > 0) {
    const facts = { object: call.describe(from), flags: missing.map(([name]) => name) };
    throw undefinedBehaviour("unsaved-exception-flags", facts);
  }
  call.set(FLAGS, (call.get(FLAGS) & ~wanted) | (flags & wanted));
  return 0;
}

/** An `fenv_t` holds the flags and the direction, and then a mark by which it is known to be genuine. */
const ENVIRONMENT_SIZE = 32;
const MARK = 0xfe;

/** What `FE_DFL_ENV` points to. Only its address matters. */
const DEFAULT_ENVIRONMENT: LibraryObject = { name: "__fe_dfl_env", size: () => ENVIRONMENT_SIZE, readOnly: true };

function fegetenv(call: Call, to: Pointer): number {
  const image = new Uint8Array(ENVIRONMENT_SIZE).fill(MARK);
  image.set([call.get(FLAGS), call.get(ROUNDING) >> 8]);
  call.writeBytes(to, Bytes.of(image));
  return 0;
}

/** 7.6.4.3p2, 7.6.4.4p2: installs an environment, and raises `pending` in it. */
function install(call: Call, from: Pointer, pending: number, clause: string): number {
  const image = savedBytes(call, from, ENVIRONMENT_SIZE);
  const isDefault = from.block === call.object(DEFAULT_ENVIRONMENT).block;
  if (!image || !(isDefault || image.subarray(2).every((byte) => byte === MARK))) {
    throw undefinedBehaviour(
      "invalid-floating-environment",
      { function: call.name, object: call.describe(from) },
      { clause },
    );
  }
  call.set(FLAGS, (image[0] & FE_ALL_EXCEPT) | pending);
  call.set(ROUNDING, (image[1] << 8) & FE_TOWARDZERO);
  return 0;
}

function clear(call: Call, flags: number): number {
  call.set(FLAGS, call.get(FLAGS) & ~flags);
  return 0;
}

export const FENV_H: Header = {
  name: "fenv.h",
  get text(): string {
    const macros = Object.entries({ ...EXCEPTIONS, FE_ALL_EXCEPT, ...DIRECTIONS });
    return `typedef unsigned short fexcept_t;
typedef struct { unsigned char __image[${ENVIRONMENT_SIZE}]; } fenv_t;
extern const fenv_t __fe_dfl_env;
#define FE_DFL_ENV (&__fe_dfl_env)
${macros.map(([name, value]) => `#define ${name} ${value}\n`).join("")}`;
  },
  functions: [
    define("int feclearexcept(int)", (call: Call, mask: number) => clear(call, exceptions(call, mask))),
    define("int fegetexceptflag(fexcept_t *, int)", fegetexceptflag),
    define("int feraiseexcept(int)", (call: Call, mask: number) => {
      raise(call, exceptions(call, mask));
      return 0;
    }),
    define("int fesetexceptflag(const fexcept_t *, int)", fesetexceptflag),
    define("int fetestexcept(int)", (call: Call, mask: number) => call.get(FLAGS) & exceptions(call, mask)),
    defineBuiltin("__builtin_fenv_access_off", withAccessOff, READS_ONLY),
    define("int fegetround(void)", (call: Call) => call.get(ROUNDING), READS_ONLY),
    define("int fesetround(int)", (call: Call, direction: number) => {
      if (!Object.values(DIRECTIONS).includes(direction)) return 1;
      call.set(ROUNDING, direction);
      return 0;
    }),
    define("int fegetenv(fenv_t *)", fegetenv),
    define("int feholdexcept(fenv_t *)", (call: Call, to: Pointer) => {
      fegetenv(call, to);
      return clear(call, FE_ALL_EXCEPT);
    }),
    define("int fesetenv(const fenv_t *)", (call: Call, from: Pointer) => install(call, from, 0, "7.6.4.3p2")),
    define("int feupdateenv(const fenv_t *)", (call: Call, from: Pointer) =>
      install(call, from, call.get(FLAGS), "7.6.4.4p2"),
    ),
  ],
  objects: [DEFAULT_ENVIRONMENT],
};
