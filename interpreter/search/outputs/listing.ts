/** Finds a path for each output of a graph. An edge is taken again only once, however many of the paths have it. */
import type { Configuration } from "../../../semantics/dynamic/machine/configuration.js";
import { hashOfOutput, type Outputs } from "../../../semantics/dynamic/machine/output.js";
import { FingerprintTable } from "../../fingerprint/fingerprint-table.js";
import type { Budget } from "../budget.js";
import { NONE } from "../graph.js";
import type { Pass, Retraced } from "../pass.js";
import { linksOf, type Trail, type Trails } from "../trail.js";
import type { Futures } from "./futures.js";

/** Its configuration is that of some path to its state, which may have written something else. */
type Position = Retraced & Outputs;

/**
 * Calls `visit` for each output and each of its endings, and for some more than once. `stays` is the state at which the
 * execution stays for ever, or `NONE` if it has ended. False if the time ran out first.
 */
export async function listOutputs(
  pass: Pass,
  futures: Futures,
  trails: Trails,
  budget: Budget,
  visit: (stays: number, configuration: Configuration, trail: Trail) => void,
): Promise<boolean> {
  const taken = new Map<number, { end: Retraced; links: NonNullable<Trail>[] }>();
  const along = async (edges: readonly number[], start: Position): Promise<Position | null> => {
    let position = start;
    for (const edge of edges) {
      let known = taken.get(edge);
      if (!known) {
        const end = await pass.retrace([edge], { ...position, trail: null });
        if (!end) return null;
        known = { end, links: linksOf(end.trail) };
        taken.set(edge, known);
      }
      const label = pass.labelOf(edge);
      position = {
        state: known.end.state,
        configuration: known.end.configuration,
        trail: trails.extended(position.trail, known.links),
        stdout: label.prints ? position.stdout.append(label.stdout) : position.stdout,
        stderr: label.prints ? position.stderr.append(label.stderr) : position.stderr,
      };
    }
    return position;
  };
  const seen = new FingerprintTable();
  const isNew = (position: Position): boolean => {
    const hash = hashOfOutput(position);
    hash.word(futures.words[position.state]?.id ?? NONE);
    const known = seen.size;
    return seen.numberOf(hash) === known;
  };
  const { stdout, stderr } = pass.start.configuration;
  for (const open: Position[] = [{ ...pass.start, stdout, stderr }]; open.length > 0; ) {
    if (budget.pauseIsDue) await budget.pause(seen.size);
    if (budget.mustStopAtOnce) return false;
    const position = open.pop() as Position;
    const exits = futures.exitsFrom(position.state);
    if (exits.length > 1 && !isNew(position)) continue;
    for (const { from, edge } of exits.toReversed()) {
      const next = await along([...futures.route(position.state, from), ...(edge === NONE ? [] : [edge])], position);
      if (!next) return false;
      if (edge !== NONE && next.state !== NONE) open.push(next);
      else visit(next.state, { ...next.configuration, stdout: next.stdout, stderr: next.stderr }, next.trail);
    }
  }
  return true;
}
