/** The choices and the steps of threads that led to a state, latest first. Trails share their beginnings. */
import type { Note } from "../../memory-model/location.js";
import type { Event } from "../../semantics/concurrency/state.js";
import type { Explanation } from "../../semantics/dynamic/machine/machine.js";

export type Trail = {
  /** -1 where nothing was chosen. */
  readonly choice: number;
  readonly explain: Explanation | null;
  readonly event: Event | null;
  readonly earlier: Trail;
} | null;

/** The links of a trail that come after `start`, one of its beginnings, in order. */
export function linksOf(trail: Trail, start: Trail = null): NonNullable<Trail>[] {
  const links: NonNullable<Trail>[] = [];
  for (let rest = trail; rest && rest !== start; rest = rest.earlier) links.push(rest);
  return links.reverse();
}

export function choicesOf(trail: Trail, start: Trail = null): number[] {
  return linksOf(trail, start).flatMap(({ choice }) => (choice < 0 ? [] : [choice]));
}

const MOST_NOTED = 3;

/** For each trail, notes on the last few choices at which it parts from one of the others. */
export function distinguish(trails: readonly Trail[]): Note[][] {
  const taken = new Map<Trail, Set<number>>();
  for (const trail of trails) {
    for (let rest = trail; rest; rest = rest.earlier) {
      const choices = taken.get(rest.earlier);
      if (choices) {
        choices.add(rest.choice);
        break;
      }
      taken.set(rest.earlier, new Set([rest.choice]));
    }
  }
  return trails.map((trail) => {
    const notes: Note[][] = [];
    const places = new Set<unknown>();
    let step: Event | null = null;
    for (let rest = trail; rest && notes.length < MOST_NOTED; rest = rest.earlier) {
      step = rest.event ?? step;
      if ((taken.get(rest.earlier)?.size ?? 0) < 2) continue;
      const scheduled = step && [
        { message: `happens when thread ${step.thread} ${step.action()} first`, location: step.location },
      ];
      const explanation = (rest.explain?.isSchedule ? scheduled : rest.explain?.(rest.choice)) ?? [];
      if (!explanation[0]?.message.startsWith("happens when")) continue;
      if (!places.has(explanation[0].location)) notes.unshift([...explanation]);
      places.add(explanation[0].location);
    }
    // Only the first can be said to come first; the others follow it.
    const following = (note: Note): Note => ({
      ...note,
      message: note.message.replace(
        /^happens when (.*?)( first)?$/,
        (_, what, first) => `then ${what}${first ? " next" : ""}`,
      ),
    });
    return notes.flatMap((explanation, index) => (index === 0 ? explanation : explanation.map(following)));
  });
}
