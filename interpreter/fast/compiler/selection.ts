/** Tuned: `selectCase`, as tables where the cases are dense and a binary search between those. */
import type { SwitchCase } from "../../../semantics/dynamic/code/routine.js";
import * as w from "../wasm/code.js";

const FEWEST_FOR_TABLE = 4;
const LARGEST_TABLE = 4096;

/** Branches to the label of the case that has `value`, which is 64 bits wide. The cases are in ascending order. */
export function selecting(
  cases: readonly SwitchCase[],
  value: w.Code,
  signed: boolean,
  labelOf: (target: number) => w.Label,
  otherwise: w.Label,
): w.Code {
  const from = (low: SwitchCase["low"]): w.Code => w.i64.sub(value, BigInt(low));
  const spread = cases.length === 0 ? 0n : BigInt(cases[cases.length - 1].high) - BigInt(cases[0].low);
  if (cases.length < FEWEST_FOR_TABLE)
    return [
      cases.map(({ low, high, target }) => w.brIf(labelOf(target), w.i64.leU(from(low), BigInt(high) - BigInt(low)))),
      w.br(otherwise),
    ];
  if (spread < Math.min(8 * cases.length, LARGEST_TABLE)) {
    const first = BigInt(cases[0].low);
    const labels = new Array<w.Label>(Number(spread) + 2).fill(otherwise);
    for (const { low, high, target } of cases)
      labels.fill(labelOf(target), Number(BigInt(low) - first), Number(BigInt(high) - first) + 1);
    return [w.brIf(otherwise, w.i64.gtU(from(first), spread)), w.brTable(labels, w.lowHalf(from(first)))];
  }
  const half = cases.length >> 1;
  const [lower, upper] = [cases.slice(0, half), cases.slice(half)].map((some) =>
    selecting(some, value, signed, labelOf, otherwise),
  );
  return [w.when((signed ? w.i64.lt : w.i64.ltU)(value, BigInt(cases[half].low)), lower), upper];
}
