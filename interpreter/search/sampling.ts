/** How often a stretch without forks is interrupted: to look at the budget, and to store a state so that a loop closes. */
import type { Machine } from "../../semantics/dynamic/machine/machine.js";

/** The most steps between two looks at the budget. */
export const SLICE = 100_000;
/** The steps from a fork to the first stored state. */
export const FIRST_STRIDE = 2000;
/** Keeps the fingerprints of a long stretch to a small share of its time. */
const STEPS_PER_WORK = 64;
const THREAD_STEPS_PER_WORK = 2;
/** Odd, so that the samples of a cycle do not keep to a few of its states. */
const GROWTH = 61;
/** A long stride grows by up to so many times that, since few loops are so long and every state costs the same. */
const MOST_GROWTHS = 67;

/** Memory that is larger than this may take long to publish, and so many steps for each byte keep that to a small share. */
const MUCH_MEMORY = 2 ** 20;
const STEPS_PER_BYTE = 32;
/** The same for the blocks that have been made since the last state. */
const MANY_BLOCKS = 2000;
const STEPS_PER_BLOCK = 4000;

/**
 * The steps to the next stored state. Because they grow, two states of a cycle meet after about `GROWTH` rounds of it.
 * The first few are short even in a large memory, so that a simple loop closes soon.
 */
export function nextStride(stride: number, fingerprintWork: number, { threads, memory }: Machine): number {
  if (threads?.active) return Math.max(stride + GROWTH, THREAD_STEPS_PER_WORK * fingerprintWork);
  const growth = GROWTH * Math.min((stride >> 12) | 1, MOST_GROWTHS);
  const forBytes = memory.liveBytes > MUCH_MEMORY ? Math.min(STEPS_PER_BYTE * memory.liveBytes, 64 * stride) : 0;
  return Math.max(stride + growth, STEPS_PER_WORK * fingerprintWork, forBytes);
}

/** How much further to go at the end of a stride of `taken` steps, if it has left so many more blocks alive. */
export function extensionOfStride(taken: number, newBlocks: number): number {
  return newBlocks > MANY_BLOCKS && taken < STEPS_PER_BLOCK * newBlocks ? SLICE : 0;
}
