/** Gives random commands to two steppers, one that leaps and one that takes every rule, and compares all that they show. */
import { expect } from "vitest";
import { type Motion, type RunOptions, Stepper, SteppingError } from "../../interpreter/index.js";
import type { Dice } from "../generators/dice.js";
import { optionsFor } from "../harness.js";
import type { Debuggee } from "./programs.js";

type Command = readonly [name: keyof Stepper, ...operands: unknown[]];

/** An execution with more rules is not tried. */
const LONGEST = 40_000;
const MOTIONS: readonly Motion["by"][] = ["rule", "line", "over", "over", "out", "out", "fork", "end"];

function commandsFor(dice: Dice, { source, expressions }: Debuggee, stepper: Stepper, length: number): Command[] {
  const { threads, forks, schedule } = stepper.snapshot();
  const { frames, number: thread } = dice.pick(threads);
  const frame = dice.below(Math.max(1, frames.length));
  const names = [...expressions, ...(frames[frame]?.variables ?? []).map(({ name }) => name)];
  const expression = dice.pick(names.length > 0 ? names : ["0"]);
  const backwards = dice.oneIn(2);
  const go: Command = ["move", { by: "breakpoint", backwards }];
  const point = (request: object): Command[] => [
    ...stepper.breakpoints.slice(dice.below(2)).map(({ number }): Command => ["removeBreakpoint", number]),
    ["addBreakpoint", request],
    ...dice.several(1, 3, () => go),
    ...dice.several(0, 2, (): Command => ["move", { by: "breakpoint", backwards: !backwards }]),
  ];
  const line = 1 + dice.below(source.split("\n").length);
  const move = (): Command[] => [
    ["move", { by: dice.pick(MOTIONS), backwards, ...(dice.oneIn(4) && { thread, frame }) }],
  ];
  return dice.pick<() => Command[]>([
    move,
    move,
    move,
    move,
    () => point({ line, ...(dice.oneIn(4) && { condition: expression }) }),
    () => point({ function: frames[frame]?.function ?? "main" }),
    () => point({ watch: expression, thread, frame }),
    () => point({ watch: expression, byLocation: dice.oneIn(2), thread, frame }),
    () => stepper.breakpoints.map(({ number }): Command => ["removeBreakpoint", number]),
    () => [["move", { by: "fork", backwards }], ["choose", 0, dice.below(forks[0]?.count ?? 2)], go],
    () => [dice.oneIn(2) ? ["restart"] : dice.oneIn(2) ? ["count"] : ["seek", dice.below(length)]],
    () => (schedule.length > 0 ? [["seekEvent", dice.pick(schedule).serial]] : [["move", { by: "end" }]]),
  ])();
}

async function answerOf(stepper: Stepper, [name, ...operands]: Command): Promise<unknown> {
  try {
    return await (stepper[name] as (...operands: unknown[]) => unknown)(...operands);
  } catch (error) {
    if (error instanceof SteppingError) return error.message;
    throw error;
  }
}

/** Leaps may leave the numbers of positions unknown, but never wrong. Says whether the present one is unknown. */
function expectTheSameViews(leaping: Stepper, walking: Stepper, said: string): boolean {
  const [mine, theirs] = [leaping.snapshot(), walking.snapshot()];
  const filledIn = {
    ...mine,
    position: mine.position ?? theirs.position,
    furthest: theirs.furthest,
    isComplete: theirs.isComplete,
    threads: mine.threads.map((thread, index) => ({ ...thread, call: theirs.threads[index]?.call })),
  };
  const schedule = (key: string, value: { serial?: number; position?: number | null } | null): unknown =>
    value?.serial !== undefined && value.position === null && key !== ""
      ? { ...value, position: theirs.schedule.find(({ serial }) => serial === value.serial)?.position }
      : value;
  const [shown, expected] = [JSON.stringify(filledIn, schedule), JSON.stringify(theirs)];
  if (shown !== expected) expect(JSON.parse(shown), said).toEqual(JSON.parse(expected));
  return mine.position === null;
}

/** Gives the number of commands after which the stepper was beyond a leap. */
export async function expectTheSameSession(dice: Dice, debuggee: Debuggee, turns: number): Promise<number> {
  const { source } = debuggee;
  const options: RunOptions = optionsFor(source, debuggee.options);
  const [leaping, walking] = [await Stepper.open(options), await Stepper.open({ ...options, without: ["leaps"] })];
  if (!(leaping instanceof Stepper && walking instanceof Stepper)) return 0;
  await walking.seek(LONGEST);
  const { ending, position: length } = walking.snapshot();
  // Where an endless loop is noticed is no part of the execution.
  if (!ending || ("outcome" in ending && ["diverges", "deadlock"].includes(ending.outcome.kind))) return 0;
  walking.restart();
  let said = `${source}\n${JSON.stringify(debuggee.options)}`;
  let beyondLeaps = 0;
  for (let turn = 0; turn < turns; turn++) {
    const toEnd: Command[] | false = turn === 0 && dice.oneIn(2) && [["move", { by: "end" }]];
    for (const command of toEnd || commandsFor(dice, debuggee, walking, length as number)) {
      said += `\n${JSON.stringify(command)}`;
      expect(await answerOf(leaping, command), said).toEqual(await answerOf(walking, command));
      if (expectTheSameViews(leaping, walking, said)) beyondLeaps++;
    }
  }
  return beyondLeaps;
}
