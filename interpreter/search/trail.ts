/** The choices and the steps of threads that led to a state, latest first. Trails share their beginnings. */

import type { Location, Note } from "../../memory-model/location.js";
import type { Event } from "../../semantics/concurrency/events.js";
import type { Explanation, Told } from "../report/alternatives.js";
import { phraseOf } from "../report/alternatives.js";
import { describeDeed } from "../report/schedule.js";
import type { Run, Runs } from "./witness.js";
import { addRun } from "./witness.js";

export type Trail = {
  /** -1 where nothing was chosen. */
  readonly choice: number;
  /** How often it is made in a row, if not once. */
  readonly times?: number;
  readonly explain: Explanation | null;
  /** Whether it is a choice of thread, which the step that follows explains best. */
  readonly isSchedule?: boolean;
  readonly event: Event | null;
  readonly earlier: Trail;
} | null;

/** The links of a trail that come after `start`, one of its beginnings, in order. */
export function linksOf(trail: Trail, start: Trail = null): NonNullable<Trail>[] {
  const links: NonNullable<Trail>[] = [];
  for (let rest = trail; rest && rest !== start; rest = rest.earlier) links.push(rest);
  return links.reverse();
}

export function choicesOf(trail: Trail, start: Trail = null): Runs {
  const runs: Run[] = [];
  for (const { choice, times } of linksOf(trail, start)) if (choice >= 0) addRun(runs, choice, times);
  return runs;
}

/** Builds trails that share their beginnings with each other, and with some that exist. */
export class Trails {
  private readonly branches = new Map<Trail, NonNullable<Trail>[]>();

  constructor(existing: Iterable<Trail>) {
    for (const trail of existing)
      for (let rest = trail; rest && !this.after(rest.earlier).includes(rest); rest = rest.earlier)
        this.after(rest.earlier).push(rest);
  }

  private after(trail: Trail): NonNullable<Trail>[] {
    if (!this.branches.has(trail)) this.branches.set(trail, []);
    return this.branches.get(trail) as NonNullable<Trail>[];
  }

  extended(start: Trail, links: readonly NonNullable<Trail>[]): Trail {
    let trail = start;
    for (const link of links) {
      const known = this.branches
        .get(trail)
        ?.find(({ choice, times }) => choice === link.choice && times === link.times);
      trail = known ?? { ...link, earlier: trail };
    }
    return trail;
  }
}

const MOST_NOTED = 3;

/** For each trail, notes on the last few choices at which it parts from one of the others. */
export function distinguish(trails: readonly Trail[]): Note[][] {
  if (trails.length < 2) return trails.map(() => []);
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
    const noted: Told[] = [];
    const places = new Set<Location>();
    let step: Event | null = null;
    for (let rest = trail; rest && noted.length < MOST_NOTED; rest = rest.earlier) {
      step = rest.event ?? step;
      if ((taken.get(rest.earlier)?.size ?? 0) < 2) continue;
      const told = rest.isSchedule ? step && comingFirst(step) : rest.explain?.(rest.choice);
      if (!told) continue;
      if (!places.has(told.location)) noted.unshift(told);
      places.add(told.location);
    }
    // Only the first can be said to come first; the others follow it.
    return noted.flatMap((told, index) => {
      const message = index === 0 ? `happens when ${phraseOf(told)}` : `then ${phraseOf(told, "next")}`;
      return [{ message, location: told.location }, ...(told.reason ? [told.reason] : [])];
    });
  });
}

/** A choice of thread is told as an order of their steps. */
function comingFirst({ thread, deed, location }: Event): Told {
  return { kind: "order", subject: `thread ${thread}`, predicate: describeDeed(deed), location };
}
