/** The step relation of one program, as tests walk it: every successor of a configuration. */

import type { ExploreOptions } from "../interpreter/options.js";
import { Session } from "../interpreter/session.js";
import type { Configuration } from "../semantics/dynamic/machine/configuration.js";
import { Branch, step } from "../semantics/step.js";

export async function relationOf(options: ExploreOptions) {
  const session = new Session(options);
  let relation = null;
  const report = await session.conduct(async () => {
    // With the fast engine a step may be many rules, and only operations that may conflict are reordered.
    const rig = session.prepare(options.engine === "reference" ? "every" : "any", session.shortcuts);
    let branch = new Branch();
    const { machine, identity } = session.start(rig, { choose: (count) => branch.choose(count) });
    const successors = (from: Configuration): Configuration[] => {
      const found: Configuration[] = [];
      for (let planned: number[] | null = []; planned; planned = branch.next()) {
        branch = new Branch(planned);
        machine.load(from);
        step(machine, 1, rig.engine);
        found.push(machine.publish());
      }
      return found;
    };
    relation = { initial: machine.publish(), successors, identity };
  });
  if (!relation) throw new Error(`the program does not start: ${JSON.stringify(report.diagnostics)}`);
  return relation;
}
