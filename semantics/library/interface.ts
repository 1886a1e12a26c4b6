/**
 * How a library function is written. A header is one module that lists its C text and its functions; a function is
 * its prototype and its meaning. The meaning reaches the program's state only through a `Call`, so every access is
 * checked, and it keeps no state of its own: what must last lives in a `Cell` or a `LibraryObject`.
 */

import type { BasicTypes } from "../../memory-model/basic-types.js";
import type { Block, Storage } from "../../memory-model/block.js";
import type { Location } from "../../memory-model/location.js";
import type { Pointer } from "../../memory-model/pointer.js";
import type { Target } from "../../memory-model/target.js";
import type { FunctionType, ScalarType, Type } from "../../memory-model/types.js";
import type { Bytes, Integer, Value } from "../../memory-model/values.js";
import type { ArithmeticContext } from "../arithmetic/context.js";
import type { Operators } from "../arithmetic/index.js";
import type { Shortfall } from "../catalogue/unset-causes.js";
import type { Expression } from "../core/terms.js";
import type { Diagnostic } from "../diagnostics.js";
import type { Dialect } from "../dialect.js";
import type { Remark } from "../remark.js";
import type { HiddenState } from "./hidden-state.js";
import type { Family } from "./stdio/format.js";
import type { Moment, Step, Threading } from "./threading.js";

/** Bytes as a JavaScript string, one character from 0 to 255 for each. */
export type ByteString = string;

export interface Header {
  /** As written between the angle brackets. */
  readonly name: string;
  /** Its macros and types, as C. The include guard and the prototypes of `functions` are added to it. */
  readonly text: string;
  readonly functions: readonly LibraryFunction[];
  readonly objects?: readonly LibraryObject[];
}

export type Meaning = (call: Call, ...values: never[]) => Value | Transfer;

export interface LibraryFunction {
  readonly name: string;
  /** One C declaration without its semicolon; null for a builtin that is typed by a rule of its own. */
  readonly prototype: string | null;
  /** Takes the arguments, variable ones included, each as the value of its type. */
  readonly meaning: Meaning;
  readonly traits: Traits;
}

export interface Traits {
  /** A preprocessor condition under which the header declares it, for a name that ISO C leaves to the user. */
  readonly declaredIf?: string;
  /** It always returns, and stores to no object, cell or stream, not even `errno`. Two such calls need no ordering. */
  readonly readsOnly?: boolean;
  /** Whether it may call `choose`. A search then saves the state just before it, and so repeats less for each choice. */
  readonly chooses?: (surroundings: Surroundings) => boolean;
  /** How it synchronizes with other threads, given its arguments. A function that uses `Call.threads` must have it. */
  readonly step?: (call: Call, ...values: never[]) => Step;
  /** It is the form of a stream's function that does not take the stream's lock. */
  readonly unlocked?: boolean;
  /** It starts a thread. A program that mentions no such function treats `_Atomic` objects as plain ones. */
  readonly startsThread?: boolean;
  /** It takes a format as the last of `fixed` arguments, which translation checks when that is a literal. */
  readonly format?: { readonly family: Family; readonly wide: boolean; readonly fixed: number };
}

export function define(prototype: string, meaning: Meaning, traits: Traits = {}): LibraryFunction {
  const name = /(\w+)\((?!\*)/.exec(prototype)?.[1];
  if (!name) throw new Error(`no function is declared by: ${prototype}`);
  return { name, prototype, meaning, traits };
}

/** The meaning of a `builtin` term. It finds its types in `Call.argumentTypes` and `Call.resultType`. */
export function defineBuiltin(name: string, meaning: Meaning, traits: Traits = {}): LibraryFunction {
  return { name, prototype: null, meaning, traits };
}

/** Static storage that the library owns. A declaration of `name` in a header's text links to it. */
export interface LibraryObject {
  readonly name: string;
  readonly size: (target: Target) => number;
  /** "static" unless given. */
  readonly storage?: Storage;
  readonly readOnly?: boolean;
  /** Runs once before `main`, when every library object exists and is zero. It may write to a read-only one. */
  readonly initialize?: (call: Call, self: Pointer) => void;
}

/**
 * A named part of the configuration. It holds immutable data: primitives, values, blocks, arrays, plain objects and
 * Immutable.js lists and maps. Two calls conflict when one sets a cell that the other uses, so keep cells small.
 * All of it is compared between states, but for what is wrapped by `forReport`.
 */
export interface Cell<Content> {
  readonly name: string;
  readonly initial: Content;
  /** Each thread has one of its own, which starts as `initial`. */
  readonly perThread?: boolean;
}

/** What a library function goes on with after a callback returns. `name` must be unique; `State` is data as in a cell. */
export interface Continuation<State> {
  readonly name: string;
  readonly resume: (call: Call, state: State, result: Value) => Value | Transfer;
  /** Whether the callback may end without a value although its type has one. */
  readonly resultIsOptional?: boolean;
  /** As in `Traits`. */
  readonly step?: (call: Call, state: State) => Step;
  /** Called instead when `longjmp` leaves the callback. */
  readonly abandon?: (state: State) => void;
}

/** Returned by a meaning that has passed control elsewhere. */
export const TRANSFER: unique symbol = Symbol("transfer");
export type Transfer = typeof TRANSFER;

export interface Argument {
  readonly type: Type;
  readonly value: Value;
}

/** 7.16.1: each takes a pointer to the `va_list` object. */
export interface VariadicCalls {
  start(list: Pointer): void;
  next(list: Pointer, type: Type): Value;
  copy(to: Pointer, from: Pointer): void;
  end(list: Pointer): void;
}

export type Ending =
  | { readonly kind: "exit"; readonly status: number }
  | { readonly kind: "abort"; readonly message: string; readonly assertion: boolean; readonly signal?: number }
  /** `cexplore_assume` dropped this execution. */
  | { readonly kind: "discarded" };

/** Something that exists at the start. A file is not read until its content is needed. */
export type GivenEntry = { readonly path: ByteString } & (
  | { readonly kind: "file"; readonly read: () => ByteString }
  | { readonly kind: "folder" }
  | { readonly kind: "link"; readonly target: ByteString }
);

export interface GivenFiles {
  /** Of two with one path, the later counts. */
  readonly entries: () => readonly GivenEntry[];
  /** The absolute path of the current folder, when it matters which that is. */
  readonly current?: ByteString;
  /** The host's name for a path, if it has something there under its current folder. Only for a warning. */
  readonly onHost: (path: ByteString) => string | null;
  /** The folder of the first source, with its slash; empty for the current one. */
  readonly sourceFolder: ByteString;
}

/** What the user handed to the program. */
export interface Surroundings {
  /** `argv`, from the program's name on. */
  readonly arguments: readonly ByteString[];
  /** Each as `NAME=value`. */
  readonly environment: readonly ByteString[];
  readonly files: GivenFiles;
  /** Some bytes of standard input from `position` on, or none at its end. A position always gives the same bytes. */
  readonly input: (position: number) => ByteString;
  readonly mallocMayFail: boolean;
  /** Makes a call that may take long, and throws instead if the user wants no more before it has ended. */
  readonly watched?: <Result>(call: () => Result) => Result;
  /** The microseconds by which the clock starts later than usual, if that was chosen at random. */
  readonly delayOfClock?: () => number | undefined;
}

/** What `fork` and the waits among processes are built from. Each acts in a step of its own, which then ends. */
export interface ProcessSwitch {
  /** Whether any process but the running one is left. */
  readonly hasOthers: boolean;
  /** Sets aside a copy of the running process under that id. */
  parkCopy(id: number): void;
  /** Runs the process with that id. The running one is parked, or without an id for it is no more. */
  switchTo(id: number, parkAs: number | null): void;
  dropOthers(): void;
}

export interface Call extends ArithmeticContext {
  readonly target: Target;
  readonly types: BasicTypes;
  readonly dialect: Dialect;
  readonly surroundings: Surroundings;
  readonly operators: Operators;

  /** The library function that is running, and the user's call of it. */
  readonly name: string;
  readonly location: Location;
  /** How many calls of the program's functions this thread has under way. */
  readonly depth: number;
  /** Its prototype, from which the layout of `struct tm` or the type of a callback can be had. Null for a builtin. */
  readonly signature: FunctionType | null;
  readonly argumentTypes: readonly Type[];
  readonly resultType: Type;
  /** For reports: an argument as the program wrote it, counted from 0. Null if the library made the call. */
  writtenArgument(index: number): Expression | null;

  /** An access through an lvalue of `type`. A load never yields a `CarriedByte`. */
  load(type: ScalarType, from: Pointer): Value;
  store(type: ScalarType, to: Pointer, value: Value): void;
  /** The characters before the first null, or the first `limit` of them; `stop` is a byte that ends it as well. */
  readString(from: Pointer, limit?: number, stop?: number): ByteString;
  /** Stores exactly these characters, adding no null. */
  writeString(to: Pointer, text: ByteString): void;
  /** Reads a representation, indeterminate bytes and pointers included. */
  readBytes(from: Pointer, size: number): Bytes;
  writeBytes(to: Pointer, bytes: Bytes): void;
  /** The bytes as numbers, which exposes the pointers among them; undefined if any is indeterminate. */
  readKnown(from: Pointer, size: number): ByteString;
  /** As `memmove`, within the bounds that the pointers have. */
  copy(to: Pointer, from: Pointer, size: number): void;
  /** Sets each byte to `byte`, or makes it indeterminate when that is null. */
  fill(to: Pointer, size: number, byte: number | null): void;
  /**
   * For reports: input was to be stored in these bytes, and was not. The pointer need not be valid. `matters` is false
   * where programs often mean to keep what the bytes held.
   */
  leftUnfilled(start: Pointer, size: number, why: Shortfall, matters?: boolean): void;
  /** Checks that such an access would be valid, without making it. With a size of 0 it still needs a valid pointer. */
  check(pointer: Pointer, size: number, access: "read" | "write"): void;
  /** Conflicts with what such an access would, without making or checking it. */
  countsAsAccess(pointer: Pointer, size: number, writes: boolean): void;

  /** A fresh block of indeterminate bytes, named after this call. Exceeding the memory budget ends the search. */
  allocate(
    storage: Storage,
    size: number,
    options?: { alignment?: number; zeroed?: boolean; readOnly?: boolean },
  ): Pointer;
  /** As `alloca`: a block that lives until the calling function returns. */
  allocateInCaller(size: number): Pointer;
  /** Ends the lifetime of a live block. */
  release(block: Block): void;
  isAlive(block: Block): boolean;
  /** Where a dead block's lifetime ended. */
  endOf(block: Block): Location | null;
  /** What a pointer points into, in the user's words: "`u.name`", "the block from `malloc` at line 9". */
  describe(pointer: Pointer): string;
  /** As a cast to `uintptr_t`, and back. */
  addressOf(pointer: Pointer): Integer;
  pointerAt(address: Integer): Pointer;
  object(object: LibraryObject): Pointer;

  get<Content>(cell: Cell<Content>): Content;
  set<Content>(cell: Cell<Content>, content: Content): void;
  /** It uses state that has no lock, so that a use by another thread may be a data race. */
  touches(state: HiddenState, verb: "reads" | "writes"): void;
  /** For warnings: whether the last call that was given this cell happens before this one. */
  followsLastCall(cell: Cell<Remark<Moment> | null>): boolean;
  /** For warnings: whether its arguments, as they are written, call a function or read a member of one of these names. */
  argumentsMention(names: readonly string[]): boolean;
  /** Among threads, acquires a word of a lock, and releases it when this step ends. No other thread may hold it. */
  lockForStep(lock: Pointer, word: number): void;
  /** Appends to the standard output (1) or standard error (2) of the outcome. */
  output(descriptor: 1 | 2, text: ByteString): void;
  warn(message: string, kind?: Diagnostic["kind"]): void;
  /** A number from 0 up to `count`, each in an execution of its own. `meaning` says what the function then does.
   * A fair execution does not take the `unfair` alternative for ever. */
  choose(count: number, meaning: (choice: number) => string, unfair?: number): number;

  /** Takes what is left in a `va_list` parameter, and leaves the list fit only for `va_end` (7.16p3). */
  takeArguments(list: Pointer): readonly Argument[];
  /** The calling function's variable arguments and `va_list` objects, for <stdarg.h>. */
  readonly variadic: VariadicCalls;
  /** 7.13: saves the calling environment in a `jmp_buf`, and returns to it. */
  setJump(buffer: Pointer): void;
  longJump(buffer: Pointer, value: number): Transfer;
  /** Calls a function of the program through a pointer to `signature`, then resumes `next` with the result. */
  callBack<State>(
    callee: Pointer,
    signature: FunctionType,
    values: readonly Value[],
    next: Continuation<State>,
    state: State,
  ): Transfer;
  /** Whether pointers into two literals with the same contents point to one place (6.4.5p7). It may make a choice. */
  inOneLiteral(one: Pointer, other: Pointer): boolean;
  /** Checks that `callBack` could make this call. */
  checkCallback(callee: Pointer, signature: FunctionType, values: readonly Value[]): void;
  /** Whether the program names that function of the library. */
  mentions(name: string): boolean;
  /** Whether a call of this function might change anything outside its own frame, or write output. */
  mayHaveEffects(callee: Pointer): boolean;
  /** Ends this step, and resumes `next` as another. */
  proceed<State>(next: Continuation<State>, state: State): Transfer;
  readonly threads: Threading;
  readonly processes: ProcessSwitch;
  /** The states of the library calls on the stack that wait to resume `continuation`, innermost first. */
  waiting<State>(continuation: Continuation<State>): readonly State[];
  /** The program's GNU destructors, in calling order. */
  readonly destructors: readonly Pointer[];
  /** Ends the process at once, and with the first process the execution. */
  end(ending: Ending): Transfer;
}
