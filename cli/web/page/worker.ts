/** The Web Worker: all that takes time happens here, through the public API. */
import { explore, kinds, type Report, type RunOptions, Stepper, type Stop } from "../../../interpreter/index.js";
import { draw } from "../../graph/drawing.js";
import { GRAPH_STATES, pictureOf } from "../../graph/picture.js";
import type { Position, Reply, Request, Service } from "./messages.js";
import { optionsOf } from "./options.js";
import { filesOf, nameIn, type Program } from "./program.js";

/** A tab has less memory than a process, and no way to ask how much is left. */
const BUDGETS = { maxMemory: 128 * 2 ** 20, maxStates: 1_000_000 };
const LOOK_AHEAD_MILLISECONDS = 500;
const LONGEST_OUTPUT = 20_000;

let controller = new AbortController();
let searched: { readonly report: Report; readonly program: Program } | null = null;
let stepper: Stepper | null = null;
/** Whether the position that was shown last has a number. */
let isCounted = true;

const reply = (message: Reply): void => postMessage(message);

function optionsFor(program: Program): RunOptions {
  return {
    ...optionsOf(program, () => reply({ readsInput: true })),
    maxMemory: BUDGETS.maxMemory,
    onProgress: (progress) => reply({ progress }),
  };
}

function opened(): Stepper {
  if (!stepper) throw new Error("no execution is loaded");
  return stepper;
}

function positionAfter(stop: Stop | null): Position {
  const snapshot = opened().snapshot();
  isCounted = snapshot.position !== null;
  const latest = (text: string): string => (text.length > LONGEST_OUTPUT ? `…${text.slice(-LONGEST_OUTPUT)}` : text);
  const outcome = snapshot.ending && "outcome" in snapshot.ending ? snapshot.ending.outcome : null;
  const kind = outcome?.kind === "undefined" ? kinds().find(({ id }) => id === outcome.id) : undefined;
  return { stop, kind, snapshot: { ...snapshot, stdout: latest(snapshot.stdout), stderr: latest(snapshot.stderr) } };
}

const service: Service = {
  async explore(program) {
    const report = await explore({
      ...optionsFor(program),
      ...BUDGETS,
      graph: GRAPH_STATES,
      signal: controller.signal,
    });
    searched = { report, program };
    return { ...report, graph: undefined };
  },

  async draw() {
    if (!searched) throw new Error("nothing has been explored");
    const { report, program } = searched;
    return draw(pictureOf(report, (file) => filesOf(program).find(({ name }) => name === nameIn(file))?.content));
  },

  async open(program, witness, position) {
    stepper = null;
    const result = await Stepper.open({ ...optionsFor(program), witness });
    if (!(result instanceof Stepper)) throw new Error(result.limit ?? "this program cannot start");
    stepper = result;
    const { signal } = controller;
    // An execution that is short enough has its rules counted from the first.
    await result.seek(Infinity, AbortSignal.timeout(LOOK_AHEAD_MILLISECONDS));
    return positionAfter(
      await (position === undefined ? result.move({ by: "end", signal }) : result.seek(position, signal)),
    );
  },

  async move(motion) {
    const stop = await opened().move({ ...motion, signal: controller.signal });
    // A short way is worth counting, so that the slider and the link go on following.
    if (isCounted) await opened().count(AbortSignal.timeout(LOOK_AHEAD_MILLISECONDS));
    return positionAfter(stop);
  },

  seek: async (position) => positionAfter(await opened().seek(position, controller.signal)),
  seekEvent: async (serial) => positionAfter(await opened().seekEvent(serial, controller.signal)),
  count: async () => positionAfter(await opened().count(controller.signal)),

  async choose(fork, alternative) {
    opened().choose(fork, alternative);
    return positionAfter(null);
  },
};

addEventListener("message", async ({ data }: MessageEvent<Request>) => {
  if (data === "stop") return controller.abort();
  controller = new AbortController();
  try {
    const method = service[data.method] as (...parameters: readonly unknown[]) => Promise<unknown>;
    reply({ result: await method(...data.parameters) });
  } catch (error) {
    reply({ error: error instanceof Error ? error.message : String(error) });
  }
});
