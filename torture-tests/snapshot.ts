/** A deep copy of all that a configuration means, which shares nothing with it and trusts none of its memos. */

import { isCollection } from "immutable";
import { expect, vi } from "vitest";
import { Block, Origin } from "../memory-model/block.js";
import { MemoryDraft } from "../memory-model/memory.js";
import { Pointer } from "../memory-model/pointer.js";
import { Event } from "../semantics/concurrency/events.js";
import { CallSite } from "../semantics/dynamic/calls/calls.js";
import { Operation } from "../semantics/dynamic/code/operation.js";
import { Routine } from "../semantics/dynamic/code/routine.js";
import type { Configuration } from "../semantics/dynamic/machine/configuration.js";
import { Draft } from "../semantics/dynamic/machine/draft.js";
import { Access } from "../semantics/dynamic/objects/access.js";

/** Fields that may be filled in after publication, since they only save work. */
const MEMOS = new Set(["lastSubject", "lastMarks"]);

/** Parts of the program rather than of its state. They count by identity, as blocks do. */
const PROGRAM_CLASSES = [Routine, Operation, Origin, CallSite, Access, Event];
const PROGRAM_FIELDS = new Set(["function", "signature", "continuation", "awaited", "location", "type"]);

const identities = new WeakMap<object, number>();
let lastIdentity = 0;

function identityOf(thing: object): string {
  if (!identities.has(thing)) identities.set(thing, ++lastIdentity);
  return `#${identities.get(thing)}`;
}

function snapshotOf(configuration: Configuration): string {
  const { memory } = configuration;
  const copy = (thing: unknown, field = ""): unknown => {
    if (typeof thing === "function") return identityOf(thing);
    if (typeof thing !== "object" || thing === null) return `${typeof thing} ${String(thing)}`;
    if (PROGRAM_FIELDS.has(field) || PROGRAM_CLASSES.some((type) => thing instanceof type)) return identityOf(thing);
    if (thing instanceof Block) return [identityOf(thing), memory.isAlive(thing) || memory.endOf(thing)];
    if (thing instanceof Pointer)
      return copy([thing.block, thing.offset, thing.low, thing.high, thing.address, thing.basis]);
    if (thing instanceof MemoryDraft) {
      const changeable = thing.liveBlocks().filter(({ origin }) => !["function", "label"].includes(origin.storage));
      const contents = changeable.map((block) => [block, thing.load(block, 0, block.size)]);
      return copy([contents, thing.nextSerial, thing.liveBytes, thing.addresses.live()]);
    }
    if (ArrayBuffer.isView(thing)) return String(thing);
    if (Array.isArray(thing) || thing instanceof Map || thing instanceof Set || isCollection(thing))
      return Array.from(thing as Iterable<unknown>, (item) => copy(item));
    return Object.entries(thing).flatMap(([name, value]) => (MEMOS.has(name) ? [] : [name, copy(value, name)]));
  };
  return JSON.stringify(copy(configuration));
}

/** Copies each configuration at the moment that `action` publishes it, even within a step, and expects none to change. */
export async function watchingPublications(action: () => Promise<void>): Promise<void> {
  const published = new Map<Configuration, string>();
  const { configurationWith } = Draft.prototype;
  const spy = vi.spyOn(Draft.prototype, "configurationWith").mockImplementation(function (...parts) {
    const configuration = configurationWith.apply(this, parts);
    published.set(configuration, snapshotOf(configuration));
    return configuration;
  });
  await action().finally(() => spy.mockRestore());
  expect(published.size).toBeGreaterThan(0);
  for (const [configuration, snapshot] of published) expect(snapshotOf(configuration)).toBe(snapshot);
}
