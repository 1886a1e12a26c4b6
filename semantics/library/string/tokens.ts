/** 7.24.5.8 and 7.29.4.5.7: breaking a string into tokens. */

import { NULL, type Pointer } from "../../../memory-model/pointer.js";
import type { PointerType } from "../../../memory-model/types.js";
import { type UndefinedBehaviour, undefinedBehaviour } from "../../catalogue/index.js";
import type { TokenFault } from "../../catalogue/library/text.js";
import { referencedByParameter, requireDisjoint, requireNonNull } from "../arguments.js";
import { type Characters, NARROW, readEnough, type Text, WIDE } from "../characters.js";
import { TOKEN_POSITION } from "../hidden-state.js";
import type { Call, Cell } from "../interface.js";
import { endOfRun, findAny } from "./searching.js";

const STRTOK_POSITION: Cell<Pointer | null> = { name: "strtok", initial: null };

/** Where each sequence of calls of `wcstok` has stopped. */
const WCSTOK_POSITIONS: Cell<readonly Pointer[]> = { name: "wcstok", initial: [] };

function nextToken(
  call: Call,
  characters: Characters,
  string: Pointer,
  separators: Pointer,
): { token: Pointer; rest: Pointer } {
  const size = characters.size(call);
  const set = characters.read(call, separators);
  const endOfToken = (text: Text): number => endOfRun(text, endOfRun(text, 0, set, true), set, false);
  const text = readEnough(call, characters, string, (start) => endOfToken(start) < start.length);
  const start = endOfRun(text, 0, set, true);
  const end = endOfToken(text);
  const token = start === text.length ? NULL : string.plus(start * size);
  const after = string.plus(end * size);
  if (end === text.length) return { token, rest: after };
  requireDisjoint(call, after, size, separators, (set.length + 1) * size, "6.7.3.1p4");
  characters.fill(call, after, 1, 0);
  return { token, rest: after.plus(size) };
}

function brokenSequence(call: Call, fault: TokenFault, clause?: string): UndefinedBehaviour {
  return undefinedBehaviour("invalid-token-sequence", { function: call.name, fault }, { clause });
}

export function strtok(call: Call, string: Pointer, separators: Pointer): Pointer {
  call.touches(TOKEN_POSITION, "writes");
  const start = string.isNull ? call.get(STRTOK_POSITION) : string;
  if (!start) throw brokenSequence(call, "never-begun");
  const { token, rest } = nextToken(call, NARROW, start, separators);
  call.set(STRTOK_POSITION, rest);
  return token;
}

export function strtokReentrant(call: Call, string: Pointer, separators: Pointer, saved: Pointer): Pointer {
  requireNonNull(call, saved, "positionPlace");
  const start = string.isNull ? (call.load(call.types["char *"], saved) as Pointer) : string;
  if (start.isNull) throw brokenSequence(call, "null-position");
  const { token, rest } = nextToken(call, NARROW, start, separators);
  call.store(call.types["char *"], saved, rest);
  return token;
}

export function wcstok(call: Call, string: Pointer, separators: Pointer, saved: Pointer): Pointer {
  requireNonNull(call, saved, "positionPlace");
  const type = referencedByParameter(call, 2) as PointerType;
  const positions = call.get(WCSTOK_POSITIONS);
  const start = string.isNull ? (call.load(type, saved) as Pointer) : string;
  // The value is what matters, so a position may be moved to another variable between calls.
  if (string.isNull && !positions.some((position) => samePlace(position, start))) {
    throw brokenSequence(call, "foreign-position", "7.29.4.5.7p3");
  }
  const { token, rest } = nextToken(call, WIDE, start, separators);
  call.store(type, saved, rest);
  const others = positions.filter((old) => call.isAlive(old.block) && !samePlace(old, start) && !samePlace(old, rest));
  call.set(WCSTOK_POSITIONS, [...others, rest]);
  return token;
}

function samePlace(a: Pointer, b: Pointer): boolean {
  return a.block === b.block && a.offset === b.offset;
}

/** BSD's: every separator ends a field, so fields may be empty. */
export function strsep(call: Call, saved: Pointer, separators: Pointer): Pointer {
  requireNonNull(call, saved, "positionPlace");
  const field = call.load(call.types["char *"], saved) as Pointer;
  if (field.isNull) return NULL;
  const end = findAny(call, NARROW, field, separators);
  if (!end.isNull) call.fill(end, 1, 0);
  call.store(call.types["char *"], saved, end.isNull ? NULL : end.plus(1));
  return field;
}
