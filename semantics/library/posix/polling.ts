/** `poll` and `select`. Only a pipe is ever not ready: the standard input is taken to have its bytes or its end at hand. */
import type { Pointer } from "../../../memory-model/pointer.js";
import { sizeOf } from "../../../memory-model/types.js";
import { canonical, type Integer } from "../../../memory-model/values.js";
import { unsupported } from "../../diagnostics.js";
import { referencedByParameter } from "../arguments.js";
import { HAS_THREADS } from "../concurrent/conventions.js";
import { OPEN_MAX, openFileIfAny } from "../files/descriptors.js";
import { PIPE_BUF, PIPE_CAPACITY, pipeAt } from "../files/pipes.js";
import type { Call, LibraryFunction, Transfer } from "../interface.js";
import { Refusal, refusable } from "../refusal.js";
import { blocking, type Wait } from "../signal/waiting.js";
import { loadMember, storeMembers } from "../structures.js";
import { MICROSECONDS_A_SECOND } from "../time/clock.js";

export const EVENTS = {
  POLLIN: 1,
  POLLPRI: 2,
  POLLOUT: 4,
  POLLERR: 8,
  POLLHUP: 16,
  POLLNVAL: 32,
  POLLRDNORM: 64,
  POLLRDBAND: 128,
  POLLWRNORM: 256,
  POLLWRBAND: 512,
};
const { POLLPRI, POLLERR, POLLHUP, POLLNVAL } = EVENTS;
const READABLE = EVENTS.POLLIN | EVENTS.POLLRDNORM;
const WRITABLE = EVENTS.POLLOUT | EVENTS.POLLWRNORM;

function eventsOf(call: Call, descriptor: number): number {
  const open = openFileIfAny(call, descriptor);
  if (!open) return POLLNVAL;
  if (open.kind === "input") return READABLE;
  if (open.kind === "output" || open.kind === "error") return WRITABLE;
  if (open.kind !== "pipe") return READABLE | WRITABLE;
  const { data, hasReader, hasWriter } = pipeAt(call, open.node);
  if (open.access.readable) return (data.length > 0 ? READABLE : 0) | (hasWriter ? 0 : POLLHUP);
  return (PIPE_CAPACITY - data.length >= PIPE_BUF ? WRITABLE : 0) | (hasReader ? 0 : POLLERR);
}

interface Timed {
  /** The microseconds that are left; null for no limit. */
  readonly timeout: number | null;
}

function remaining<State extends Timed>(state: State, waited: number | null): State {
  return state.timeout === null ? state : { ...state, timeout: Math.max(0, state.timeout - (waited ?? 0)) };
}

function waitOn<State extends Timed>(call: Call, state: State, watchesAny: boolean): Wait<State> {
  if (watchesAny && call.get(HAS_THREADS)) throw unsupported(`waiting in \`${call.name}\` in a program with threads`);
  return { state, timeout: state.timeout ?? undefined };
}

interface Polling extends Timed {
  readonly entries: Pointer;
  readonly count: number;
}

const pollUntilReady = blocking("poll", (call, before: Polling, waited): number | Wait<Polling> => {
  const state = remaining(before, waited);
  const type = referencedByParameter(call, 0);
  let ready = 0;
  for (let index = 0; index < state.count; index++) {
    const entry = state.entries.plus(index * sizeOf(type));
    const descriptor = loadMember(call, type, entry, "fd") as number;
    const wanted =
      descriptor < 0 ? 0 : (loadMember(call, type, entry, "events") as number) | POLLERR | POLLHUP | POLLNVAL;
    const revents = wanted && wanted & eventsOf(call, descriptor);
    storeMembers(call, type, entry, { revents });
    if (revents !== 0) ready++;
  }
  return ready > 0 || state.timeout === 0 ? ready : waitOn(call, state, state.count > 0);
});

function poll(call: Call, entries: Pointer, count: Integer, milliseconds: number): number | Transfer {
  if (count > OPEN_MAX) throw new Refusal("EINVAL");
  return pollUntilReady(call, {
    entries,
    count: Number(count),
    timeout: milliseconds < 0 ? null : 1000 * milliseconds,
  });
}

interface Selecting extends Timed {
  readonly count: number;
  readonly sets: readonly Pointer[];
  readonly limit: Pointer;
}

/** What makes a descriptor ready in each of the three sets. */
const CONDITIONS = [READABLE | POLLHUP | POLLERR, WRITABLE | POLLERR, POLLPRI];

/** As on Linux, the time that is left is stored back. */
const selectUntilReady = blocking("select", (call, before: Selecting, waited): number | Wait<Selecting> => {
  const state = remaining(before, waited);
  const { count, sets, limit, timeout } = state;
  const word = call.types["unsigned long"];
  const found: [place: Pointer, bits: bigint][] = [];
  let [watched, ready] = [0, 0];
  sets.forEach((set, which) => {
    for (let first = 0; !set.isNull && first < count; first += word.width) {
      const place = set.plus((first / word.width) * word.size);
      const asked = BigInt(call.load(word, place) as Integer);
      let bits = 0n;
      for (let bit = 0; bit < Math.min(word.width, count - first); bit++) {
        if (!((asked >> BigInt(bit)) & 1n)) continue;
        const events = eventsOf(call, first + bit);
        if (events & POLLNVAL) throw new Refusal("EBADF");
        watched++;
        if (!(events & CONDITIONS[which])) continue;
        ready++;
        bits |= 1n << BigInt(bit);
      }
      found.push([place, bits]);
    }
  });
  if (timeout !== null && waited !== null) {
    const parts = { tv_sec: Math.floor(timeout / MICROSECONDS_A_SECOND), tv_usec: timeout % MICROSECONDS_A_SECOND };
    storeMembers(call, referencedByParameter(call, 4), limit, parts);
  }
  if (ready === 0 && timeout !== 0) return waitOn(call, state, watched > 0);
  for (const [place, bits] of found) call.store(word, place, canonical(bits));
  return ready;
});

function select(call: Call, count: number, ...pointers: Pointer[]): number | Transfer {
  const limit = pointers[3];
  const [seconds, microseconds] = ["tv_sec", "tv_usec"].map((name) =>
    limit.isNull ? 0 : Number(loadMember(call, referencedByParameter(call, 4), limit, name)),
  );
  if (count < 0 || seconds < 0 || microseconds < 0) throw new Refusal("EINVAL");
  const timeout = limit.isNull ? null : seconds * MICROSECONDS_A_SECOND + microseconds;
  return selectUntilReady(call, { count: Math.min(count, OPEN_MAX), sets: pointers.slice(0, 3), limit, timeout });
}

export const POLL_FUNCTIONS: readonly LibraryFunction[] = [refusable("int poll(struct pollfd *, nfds_t, int)", poll)];

export const SELECT_FUNCTIONS: readonly LibraryFunction[] = [
  refusable("int select(int, fd_set *, fd_set *, fd_set *, struct timeval *)", select),
];
