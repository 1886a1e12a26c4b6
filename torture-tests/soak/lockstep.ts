/**
 * Runs one execution twice side by side, walked and generated, and compares the whole state now and then. That shows a
 * wrong stamp, bound or count of steps where it is made, even if the program never looks at it.
 */
import { FastEngine } from "../../interpreter/fast/engine.js";
import type { ExploreOptions } from "../../interpreter/index.js";
import { Session } from "../../interpreter/session.js";
import type { Draft } from "../../semantics/dynamic/machine/draft.js";
import { step } from "../../semantics/step.js";
import { Dice } from "../generators/dice.js";

const MOST_STEPS = 30_000;

function endingOf({ ending, frame }: Draft): string {
  const cause = ending?.kind === "undefined" ? `${ending.behaviour.id}: ${ending.behaviour.message}` : ending?.kind;
  return `${cause ?? "running"} at ${frame.location.line}:${frame.location.column}`;
}

/** What first differs, if anything does. */
export async function inLockstep(
  options: ExploreOptions,
  seed: number,
  mostSteps = MOST_STEPS,
): Promise<string | undefined> {
  const session = new Session(options);
  let difference: string | undefined;
  await session.conduct(async () => {
    const rig = session.prepare("left", session.shortcuts);
    const sides = [new FastEngine(rig.plan, false).run, new FastEngine(rig.plan, true).run].map((engine) => {
      const choices = new Dice(seed);
      const passed = new Set<string>();
      const started = session.start(rig, {
        choose: (count) => choices.below(count),
        passes: ({ id }) => void passed.add(id),
      });
      return { ...started, engine, passed };
    });
    const states = sides[0].identity.newTable();
    const dice = new Dice(seed);
    const longest = dice.pick([3, 20, 200, 5000]);
    for (let taken = 0; taken < mostSteps && !difference && !sides[0].machine.ending; ) {
      const fuel = 1 + dice.below(longest + (taken >> 3));
      const compares = dice.oneIn(3);
      const [walked, generated] = sides.map(({ machine, engine, passed }) => {
        const steps = step(machine, fuel, engine);
        const summary = `${steps} steps, ${endingOf(machine)}, having passed [${[...passed].sort()}]`;
        if (!compares && machine.ending?.kind !== "exit") return { steps, text: summary };
        const configuration = machine.publish();
        const { stdout, memory } = configuration;
        const counts = `${memory.nextSerial} made, ${memory.liveCount} live of ${memory.liveBytes} bytes`;
        const text = `${summary}, state ${states.numberOf(configuration)}, ${counts}, ${stdout.length} printed`;
        machine.load(configuration);
        return { steps, text };
      });
      if (walked.text !== generated.text)
        difference = `after ${taken} steps, walked: ${walked.text}; generated: ${generated.text}`;
      taken += walked.steps;
    }
  });
  return difference;
}
