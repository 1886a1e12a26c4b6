/** `PROPERTY_SEED=7 PROPERTY_SCALE=50 npx vitest run properties laws soak` tries other cases, and 50 times as many. */
export function cases(count: number): { seed: number; numRuns: number } {
  const { PROPERTY_SEED = "1", PROPERTY_SCALE = "1" } = process.env;
  return { seed: Number(PROPERTY_SEED), numRuns: Math.ceil(count * Number(PROPERTY_SCALE)) };
}
