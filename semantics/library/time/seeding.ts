/** A program that seeds its generator from the clock does something else on each real run, and is told so. */
import type { Call } from "../interface.js";
import { peekClock, USUAL_START } from "./clock.js";

const OF_THE_CLOCK = ["time", "clock", "tv_sec", "tv_usec", "tv_nsec"];

/** Whether the seed is within `slack` of the time in seconds, or in a finer unit, as far as 32 bits tell. */
function isNearTheTime(seed: number, slack: number): boolean {
  const isNear = (perSecond: number): boolean => Math.abs((seed - Math.imul(USUAL_START, perSecond)) | 0) <= slack;
  return [1, 1e3, 1e6, 1e9].some(isNear);
}

/** Values carry no history, so a seed is recognized by how it is written or by its size. `slack` allows for a mixed-in id. */
export function noteSeed(call: Call, seed: number, slack: number): void {
  const isOfTheClock = isNearTheTime(seed, slack) || call.argumentsMention(OF_THE_CLOCK);
  if (!isOfTheClock || peekClock(call) === 0 || call.surroundings.delayOfClock?.() !== undefined) return;
  call.warn(
    `\`${call.name}\` is seeded by the clock, which always starts at the same time here, so only one seed was covered; --sample 100 tries 100 others`,
  );
}
