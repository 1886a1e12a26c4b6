/**
 * Makes the time limit, Ctrl-C and SIGTERM hold, also in work that cannot pause: translation, one long library call, and a
 * wait for standard input.
 *
 * Node breaks off such work for us when its time is up. But it tells of a signal only between one piece of work and the
 * next, so work that keeps the main thread for too long is stopped as if it had been interrupted. If it turns out that
 * it was, its report stands. Otherwise the command starts again in a worker, and the main thread stays free to listen.
 */
import { Script } from "node:vm";
import {
  calledOffSince,
  DEFAULT_BUDGETS,
  type ExecutionOptions,
  type Report,
  type Supervisor,
} from "../../interpreter/index.js";
import type { Flags } from "../options/settings.js";
import { errorCode } from "./descriptors.js";
import { frugally } from "./economy.js";
import { type Host, MAX_INPUT_BYTES } from "./host.js";
import { NeedsRoom } from "./worker.js";

/** In milliseconds: how long the main thread may be kept, and how often input that has not come is looked for. */
const STALL = 700;
const POLL = 10;
/** A command that is older would lose too much by starting again, so a signal waits for the end of a long call. */
const YOUNG = 3000;
/** How long the writing of a report may go on after the work has been called off. */
const TIME_TO_WRITE = 300;
/** Once a translation has read so many bytes, it is likely to stall. It goes to the worker while little is lost. */
const LARGE_SOURCES = 120_000;
const LONGEST_TIMEOUT = 2 ** 31 - 1;

const WORK = Symbol.for("cexplore.work");
/** Thrown to break off work from within. */
const GIVE_WAY = Symbol();
let runner: Script | undefined;

/** Gives false if the work was broken off. */
function runFor(milliseconds: number, work: () => void): boolean {
  runner ??= new Script(`globalThis[Symbol.for("${WORK.description}")]()`);
  Reflect.set(globalThis, WORK, work);
  try {
    const timeout = milliseconds < LONGEST_TIMEOUT ? Math.max(1, Math.ceil(milliseconds)) : undefined;
    runner.runInThisContext({ timeout, displayErrors: false });
    return true;
  } catch (error) {
    if (error !== GIVE_WAY && errorCode(error) !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
    return false;
  } finally {
    Reflect.deleteProperty(globalThis, WORK);
  }
}

/** Lets signals arrive. */
const pause = (milliseconds: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, milliseconds));

export class Watch implements Supervisor {
  readonly started: number;
  private readonly deadline: number;
  private lastPause = Date.now();
  /** Why the work was stopped though nobody asked for it, if it was. */
  private stalledOn: "work" | "input" | null = null;
  private calledOffAt: number | null = null;
  private translation: "to come" | "going on" | "over" = "to come";
  private bytesRead = 0;
  /** While the work in hand may be broken off and done again, it must not touch a stream: what was on its way would be lost. */
  isTentative = false;

  /** `timeout` is in seconds. Unless it is `eager`, signals end the process until the program has started. */
  constructor(
    private readonly host: Host,
    timeout: number = DEFAULT_BUDGETS.timeout,
    private readonly isEager: boolean = true,
  ) {
    host.transcript.started ??= Date.now();
    this.started = host.transcript.started;
    this.deadline = this.started + 1000 * timeout;
  }

  private get isCalledOff(): boolean {
    return this.host.isInterrupted || Date.now() >= this.deadline;
  }

  isInterrupted(): boolean {
    return this.stalledOn !== null || this.host.isInterrupted;
  }

  reads(bytes: number): void {
    this.bytesRead += bytes;
    if (this.translation === "going on" && this.isTentative && this.bytesRead > LARGE_SOURCES) throw GIVE_WAY;
  }

  /** The first work is the translation. */
  within(milliseconds: number, work: () => void): void {
    if (this.translation === "over") {
      this.host.listen();
      this.attempt(milliseconds, work);
      return;
    }
    this.translation = "going on";
    try {
      frugally(() =>
        this.attempt(milliseconds, () => {
          this.reads(0);
          work();
        }),
      );
    } finally {
      this.translation = "over";
    }
  }

  private attempt(milliseconds: number, work: () => void): void {
    const { host } = this;
    if (host.mainThread) {
      host.mainThread.unanswering(() => runFor(milliseconds, work));
      return;
    }
    const isTentative = host.isListening && !host.isRoomy && Date.now() - this.started < YOUNG && milliseconds > STALL;
    this.isTentative = isTentative;
    try {
      if (!runFor(isTentative ? STALL : milliseconds, work) && isTentative) this.stalledOn = "work";
    } finally {
      this.isTentative = false;
    }
  }

  /** The work is about to let signals arrive. */
  pauses(): void {
    this.host.listen();
    this.lastPause = Date.now();
  }

  /** Some of standard input, none of it if it is late, or null at its end. `prompt` is called first. */
  readStdin(prompt?: () => void): Uint8Array | null {
    const { host } = this;
    if (this.isTentative) throw GIVE_WAY;
    // Ctrl-C at a prompt ends the process, as it would a compiled program.
    const blocks = !this.isEager && host.isTerminal(0);
    if (blocks) host.stopListening();
    else host.listen();
    prompt?.();
    if (blocks) return host.readStdin();
    const chunk = host.readStdin(POLL);
    if (chunk?.length === 0 && !host.isRoomy && Date.now() - this.lastPause > STALL) this.stalledOn = "input";
    return chunk;
  }

  /** Reads standard input ahead if the command needs all of it. When the work is called off first, it ends there. */
  async awaitInput({ operands, settings }: Flags): Promise<void> {
    const { host } = this;
    const { stdin } = host.transcript;
    if (![...operands, settings.stdin].includes("-")) return;
    for (let bytes = 0; stdin.at(-1) !== null && bytes <= MAX_INPUT_BYTES; ) {
      if (host.fetchStdin(POLL)) bytes += stdin.at(-1)?.length ?? 0;
      else {
        if (this.isEager) host.listen();
        await pause(0);
      }
      if (this.isCalledOff) stdin.push(null);
    }
  }

  /** The report of `work`, which must hand the `supervisor` on. It throws when the command is to start again. */
  async conduct(program: ExecutionOptions, work: (supervisor: Supervisor) => Promise<Report>): Promise<Report> {
    const { host } = this;
    if (host.held && host.isInterrupted) return host.held;
    if (this.isEager) host.listen();
    const bytes = program.sources.reduce((total, { content }) => total + content.length, 0);
    if (this.isEager && bytes > LARGE_SOURCES && !host.isRoomy && !this.isCalledOff) throw new NeedsRoom();
    const report = await work(this);
    const { stalledOn } = this;
    if (stalledOn === null) return report;
    this.stalledOn = null;
    // A signal is delivered after the timers that are due.
    await pause(0);
    do {
      await pause(POLL);
      const final = calledOffSince(report, { ...program, supervisor: this });
      if (final) return final;
    } while (stalledOn === "input" && !host.fetchStdin(0));
    host.held = report;
    throw new NeedsRoom();
  }

  /** For a report that is being written: whether the rest of it must be cut short. */
  async isOverdue(): Promise<boolean> {
    if (Date.now() - this.lastPause > 5 * POLL) {
      await pause(0);
      this.lastPause = Date.now();
    }
    if (this.isCalledOff) this.calledOffAt ??= Date.now();
    return this.calledOffAt !== null && Date.now() - this.calledOffAt > TIME_TO_WRITE;
  }
}
