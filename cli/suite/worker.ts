/**
 * A worker of `cexplore check`. It is a process, because a thread that exhausts its heap can take the whole process
 * with it. As a command does, it takes a test again in a thread with a larger stack and heap when it needs the room.
 */
import { isMainThread, parentPort, workerData } from "node:worker_threads";
import workerpool from "workerpool";
import {
  checkOne,
  DEFAULT_BUDGETS,
  flagsOf,
  type Progress,
  resultOfFailure,
  type TestResult,
  UsageError,
} from "../../interpreter/index.js";
import { Host } from "../host/host.js";
import { NeedsRoom, requireHeapFor, requireStack, startRoomy } from "../host/worker.js";
import { samplingOf } from "../options/meaning.js";
import { configured } from "../options/project-file.js";
import { type Flags, parseFlags } from "../options/settings.js";
import { PROGRAM_GROUPS } from "../options/table.js";
import type { GivenOption } from "../options/words.js";
import { replayLine } from "../presentation.js";
import { programOf } from "../program.js";
import { type Images, withShelves } from "./shared-units.js";

export const LAUNCHER = "test-worker.js";

export interface Task {
  readonly name: string;
  /** The other files and the options that every test gets. */
  readonly words: readonly string[];
  /** Those of `.cexplorerc`. */
  readonly ofProject: readonly GivenOption[];
  readonly programArguments: readonly string[];
}

/** What a worker says while it has a task: that it has begun, how many seconds the test may take, and that it is stopping. */
export interface Beginning {
  readonly pid: number;
  readonly timeout?: number;
  readonly isStopping?: true;
}

/** Stands for the witness in a replay line; no word of a command line can hold it. */
export const GAP = "\0";

/** In milliseconds. */
const LOOK_AHEAD = 10;

function flagsFor({ name, words, ofProject, programArguments }: Task, own: readonly string[]): Flags {
  const flags = configured(parseFlags([name, ...words, ...own]), PROGRAM_GROUPS, () => ofProject);
  if (flags.settings.E || flags.settings.stdin === "-" || flags.operands.includes("-"))
    throw new UsageError("a test can use neither -E nor the standard input of `cexplore check`");
  return flags.programArguments.length > 0 ? flags : { ...flags, programArguments };
}

type News = Omit<Beginning, "pid">;

/** What a thread hands back. */
interface Ending {
  readonly result: TestResult;
  readonly images: Images;
}

let images: Images = new Map();

async function examine(task: Task, signal: AbortSignal, tell: (news: News) => void): Promise<TestResult> {
  const host = new Host(() => {}, !isMainThread);
  const ended = new AbortController();
  let result: TestResult;
  try {
    const test = { name: task.name, content: host.readFile(task.name) };
    const flags = flagsFor(task, flagsOf(test));
    const { timeout = DEFAULT_BUDGETS.timeout } = flags.settings;
    tell({ timeout });
    let isStopping = false;
    const stopping = (): void => {
      if (!isStopping) tell({ isStopping: true });
      isStopping = true;
    };
    const onProgress = ({ milliseconds }: Progress): void => {
      // The search looks at its limits just after this.
      if (milliseconds > 1000 * timeout - LOOK_AHEAD) stopping();
    };
    signal.addEventListener("abort", stopping, { signal: ended.signal });
    requireHeapFor(flags.settings["max-memory"], host);
    const program = programOf(flags, host, () => null);
    const sources = withShelves(program.sources, task.name, images);
    result = await checkOne(test, { ...program, sources, ...samplingOf(flags), signal, onProgress });
    stopping();
    const [before, after] = replayLine(flags, GAP).split(GAP);
    if (result.findings.length > 0) result = { ...result, replay: [before, after] };
  } catch (thrown) {
    if (thrown instanceof NeedsRoom) throw thrown;
    result = resultOfFailure(task.name, thrown);
  } finally {
    ended.abort();
  }
  requireStack(result.report.limitKind === "host-stack", host);
  return result;
}

function examineWithRoom(
  task: Task,
  signal: AbortSignal,
  room: NeedsRoom,
  tell: (news: News) => void,
): Promise<TestResult> {
  const thread = startRoomy(LAUNCHER, { task, images }, room);
  const interrupt = (): void => thread.postMessage(null);
  signal.addEventListener("abort", interrupt);
  return new Promise<TestResult>((resolve, reject) => {
    thread.on("message", (message: Ending | News) => {
      if (!("result" in message)) return tell(message);
      images = message.images;
      resolve(message.result);
    });
    thread.once("error", reject);
  }).finally(() => {
    signal.removeEventListener("abort", interrupt);
    return thread.terminate();
  });
}

export function serveTests(): void {
  const controller = new AbortController();
  const { signal } = controller;
  if (parentPort !== null) {
    parentPort.once("message", () => controller.abort());
    const post = (message: Ending | News): void => parentPort?.postMessage(message);
    images = workerData.images;
    examine(workerData.task, signal, post).then((result) => post({ result, images }));
    return;
  }
  process.on("SIGINT", () => controller.abort());
  const announce = (news: News = {}): void => workerpool.workerEmit({ pid: process.pid, ...news } satisfies Beginning);
  workerpool.worker({
    examine(task: Task): Promise<TestResult> {
      announce();
      return examine(task, signal, announce).catch((room: NeedsRoom) => examineWithRoom(task, signal, room, announce));
    },
  });
}
