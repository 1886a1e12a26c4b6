/** 7.29.6p3-4: conversion states, whether in an `mbstate_t` or inside a function. */

import type { Pointer } from "../../../memory-model/pointer.js";
import { type UndefinedBehaviour, undefinedBehaviour } from "../../catalogue/index.js";
import type { StateFault } from "../../catalogue/library/text.js";
import { CONVERSION_STATES } from "../hidden-state.js";
import type { ByteString, Call, Cell, Header } from "../interface.js";
import { UTF8_LOCALE } from "../multibyte.js";

/** What a state can be in the middle of. An `mbstate_t` holds the position in this list, so zero is initial. */
const PHASES = [
  "initial",
  "decoding",
  "low surrogate to give",
  "high surrogate taken",
  "units to give",
  "units taken",
] as const;

export type Phase = (typeof PHASES)[number];

export interface ConversionState {
  readonly phase: Phase;
  /** The bytes of an unfinished multibyte character or UTF-8 sequence, or the two of a surrogate, high byte first. */
  readonly held: ByteString;
}

export const INITIAL: ConversionState = { phase: "initial", held: "" };

const HELD_BYTES = 6;

export const MBSTATE_H: Header = {
  name: "bits/mbstate_t.h",
  text: `typedef struct { unsigned char __phase, __count, __held[${HELD_BYTES}]; } mbstate_t;`,
  functions: [],
};

/** The internal state of each function that has been given a null `ps`, while it is not initial. */
const INTERNAL: Cell<Readonly<Record<string, ConversionState>>> = { name: "mbstate", initial: {} };

function misused(call: Call, fault: StateFault): UndefinedBehaviour {
  return undefinedBehaviour("invalid-conversion-state", { function: call.name, fault });
}

export function storedState(call: Call, object: Pointer): ConversionState {
  if (object.isNull) {
    const internal = CONVERSION_STATES.get(call.name);
    if (internal) call.touches(internal, "writes");
    return call.get(INTERNAL)[call.name] ?? INITIAL;
  }
  const bytes = call.readKnown(object, 2 + HELD_BYTES);
  const phase = PHASES[bytes.charCodeAt(0)];
  const count = bytes.charCodeAt(1);
  if (!phase || count >= HELD_BYTES || (phase === "initial") !== (count === 0)) {
    throw misused(call, "garbage");
  }
  return { phase, held: bytes.slice(2, 2 + count) };
}

/** The state at `object`, which must be initial or in one of the phases that the running function `continues`. */
export function currentState(call: Call, object: Pointer, ...continues: Phase[]): ConversionState {
  const state = storedState(call, object);
  if (state.phase === "initial") return state;
  if (!continues.includes(state.phase)) throw misused(call, "other-conversion");
  // Only UTF-8 has characters of several bytes.
  if (!call.get(UTF8_LOCALE)) throw misused(call, "other-locale");
  return state;
}

/** Leaves the object untouched when the state stays as it was. */
export function changeState(call: Call, object: Pointer, from: ConversionState, to: ConversionState): void {
  if (from.phase === to.phase && from.held === to.held) return;
  if (object.isNull) {
    const { [call.name]: _, ...others } = call.get(INTERNAL);
    call.set(INTERNAL, to.phase === "initial" ? others : { ...others, [call.name]: to });
  } else {
    const head = String.fromCharCode(PHASES.indexOf(to.phase), to.held.length);
    call.writeString(object, head + to.held.padEnd(HELD_BYTES, "\0"));
  }
}
