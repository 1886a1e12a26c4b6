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

/** The steps to the next stored state. Because they grow, two states of a cycle meet after about `GROWTH` rounds of it. */
export function nextStride(stride: number, fingerprintWork: number, { threads }: Machine): number {
  return Math.max(stride + GROWTH, (threads?.active ? THREAD_STEPS_PER_WORK : STEPS_PER_WORK) * fingerprintWork);
}
