/** The `c11` model against an axiomatic checker, and that checker against the verdicts of the literature. */
import { expect, test } from "vitest";
import { type Instruction, type Litmus, litmusText, type Order } from "../generators/litmus.js";
import { exploreSource } from "../harness.js";
import { rc11Outcomes } from "./rc11.js";

const KINDS = { R: "load", W: "store", U: "add", F: "fence", J: "relay" } as const;
const ORDERS: Record<string, Order> = { acq: "acquire", rel: "release", sc: "seq_cst" };

/** Threads are parted by `|`. `Wx1.rel` is a release store of 1 to x, and with no order it is relaxed. `J` is a relay. */
function parse(text: string): Litmus {
  const instruction = (word: string): Instruction => {
    const [[kind, location, value], order] = word.split(".");
    return {
      kind: KINDS[kind as keyof typeof KINDS],
      location: "xyz".indexOf(location),
      value: Number(value),
      order: ORDERS[order] ?? "relaxed",
    };
  };
  return { threads: text.split(" | ").map((thread) => thread.split(" ").map(instruction)) };
}

async function searchedOutcomes(litmus: Litmus): Promise<string[]> {
  const report = await exploreSource(litmusText(litmus), { model: "c11" });
  expect(report.verdict, `${report.limit}\n${litmusText(litmus)}`).toBe("defined");
  return report.outcomes.map(({ stdout }) => stdout).sort();
}

test.each([
  ["store buffering", "Wx1.rel Ry.acq | Wy1.rel Rx.acq", "0 0 1 1 0", true],
  ["store buffering, seq_cst", "Wx1.sc Ry.sc | Wy1.sc Rx.sc", "0 0 1 1 0", false],
  ["store buffering, fenced", "Wx1 F.sc Ry | Wy1 F.sc Rx", "0 0 1 1 0", false],
  ["store buffering, one fence", "Wx1.sc Ry.sc | Wy1 F.sc Rx", "0 0 1 1 0", false],
  ["message passing", "Wx1 Wy1 | Ry.acq Rx", "1 0 1 1 0", true],
  ["message passing, fenced", "Wx1 F.rel Wy1 | Ry F.acq Rx", "1 0 1 1 0", false],
  ["a release sequence", "Wx1 Wy1.rel Wy2 | Uy1 | Ry.acq Rx", "2 3 0 1 3 0", false],
  ["a relay, which keeps its order", "Wx1 J Wy1.rel | Ry.acq Rx", "1 0 1 1 0", false],
  ["a relay, which ends a fence's reach", "Wx1 F.rel J Wy1 | Ry.acq Rx", "1 0 1 1 0", true],
  ["load buffering", "Rx Wy1 | Ry Wx1", "1 1 1 1 0", false],
  ["coherence of reads", "Wx1 | Rx Rx", "1 0 1 0 0", false],
  ["a lost update", "Ux1 | Ux1", "0 0 1 0 0", false],
  ["2+2W", "Wx1.rel Wy2.rel | Wy1.rel Wx2.rel", "1 1 0", true],
  ["IRIW, first reads acquire", "Wx1.sc | Wy1.sc | Rx.acq Ry.sc | Ry.acq Rx.sc", "1 0 1 0 1 1 0", true],
  ["IRIW, fenced", "Wx1 | Wy1 | Rx F.sc Ry | Ry F.sc Rx", "1 0 1 0 1 1 0", false],
  ["Z6.U", "Wx1.sc Wy1.rel | Uy1.sc Ry | Wy3.sc Rx.sc", "1 3 0 1 3 0", true],
  ["RWC, fenced", "Wx1 | Rx F.sc Ry | Wy1 F.sc Rx", "1 0 0 1 1 0", false],
])("%s", async (_, text, outcome, isAllowed) => {
  const litmus = parse(text);
  const outcomes = rc11Outcomes(litmus);
  expect(outcomes.includes(outcome)).toBe(isAllowed);
  expect(await searchedOutcomes(litmus)).toEqual(outcomes);
});
