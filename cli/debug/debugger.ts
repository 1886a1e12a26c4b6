/** One debugging session: the stepper, the frame that the user has selected, and what is said at each stop. */
import {
  type Ending,
  type Focus,
  type FrameView,
  type Motion,
  type Snapshot,
  type Stepper,
  SteppingError,
  type Stop,
  type ThreadView,
  type Units,
} from "../../interpreter/index.js";
import { printable, printableLines } from "../text/escape.js";
import { Excerpts } from "../text/excerpt.js";
import { Findings } from "../text/findings.js";
import { type Palette, PLAIN } from "../text/palette.js";
import type { Presentation } from "../text/report.js";
import { choiceLines, type Display, displayName, frameLine, redexLine, watchpointName } from "./display.js";
import { formatted } from "./formats.js";

export class Debugger {
  readonly palette: Palette;
  snapshot: Snapshot;
  focus: Required<Focus>;
  /** The expressions that are printed at every stop, by number. */
  readonly displays = new Map<number, Display>();
  /** The breakpoints that go once they are hit. */
  readonly temporary = new Set<number>();
  /** Where a `list` with no argument goes on. */
  listed: { readonly file: string; readonly line: number } | null = null;
  /** The last `x`, and how far past its address it got. */
  examined: (Omit<Units, "kind"> & { readonly expression: string; readonly format: string }) | null = null;
  /** Whether the reader of the output has gone. */
  isUnheard = false;
  private readonly findings: Findings;
  private running: AbortController | null = null;

  constructor(
    readonly stepper: Stepper,
    { sourceOf, palette = PLAIN }: Presentation,
    private readonly write: (text: string) => boolean,
  ) {
    this.palette = palette;
    this.findings = new Findings(new Excerpts(sourceOf, palette), palette);
    this.snapshot = stepper.snapshot();
    this.focus = { thread: this.snapshot.thread, frame: 0 };
  }

  say(...lines: readonly string[]): void {
    if (lines.length > 0 && !this.write(`${lines.join("\n")}\n`)) this.isUnheard = true;
  }

  async begin(toTheEnd: boolean): Promise<void> {
    if (toTheEnd) await this.go({ by: "end" });
    else this.arrive({ reason: "arrived" }, null, true);
  }

  /** Stops the motion that is under way, and says whether there was one. */
  interrupt(): boolean {
    this.running?.abort();
    return this.running !== null;
  }

  async go(motion: Motion, times = 1): Promise<void> {
    if (this.snapshot.ending && !motion.backwards && motion.by !== "end")
      throw new SteppingError("the execution has ended; go back with `reverse-step`, or start again with `run`");
    await this.travel(motion.by, async (signal) => {
      let stop = await this.stepper.move({ ...motion, ...this.focus, signal });
      for (let left = times - 1; left > 0 && stop.reason === "arrived"; left--)
        stop = await this.stepper.move({ ...motion, signal });
      return stop;
    });
  }

  async travel(by: Motion["by"], moving: (signal: AbortSignal) => Promise<Stop>): Promise<void> {
    this.arrive(await this.interruptibly(moving), by);
  }

  private async interruptibly(moving: (signal: AbortSignal) => Promise<Stop>): Promise<Stop> {
    this.running = new AbortController();
    try {
      return await moving(this.running.signal);
    } finally {
      this.running = null;
    }
  }

  /** The number of rules so far. Those that the fast engine has passed over must be taken one by one to know it. */
  async count(): Promise<number> {
    if (this.snapshot.position === null) {
      const stop = await this.interruptibly((signal) => this.stepper.count(signal));
      if (stop.reason === "limit") throw new SteppingError(`the rules so far are not all counted: ${stop.message}`);
      this.snapshot = this.stepper.snapshot();
    }
    return this.snapshot.position as number;
  }

  /** Goes back to the start. Says whether a breakpoint stands there. */
  restart(shows: boolean): boolean {
    const stop = this.stepper.restart();
    if (stop || shows) this.arrive(stop ?? { reason: "arrived" }, null, true);
    else this.refresh();
    return stop !== null;
  }

  refresh(): void {
    this.snapshot = this.stepper.snapshot();
    this.focus = { thread: this.snapshot.thread, frame: 0 };
    this.listed = null;
  }

  /** The selected thread, with at least so many of its frames. */
  thread(frames: number, number = this.focus.thread): ThreadView {
    const find = ({ threads }: Snapshot): ThreadView | undefined => threads.find((thread) => thread.number === number);
    const thread = find(this.snapshot);
    if (!thread) throw new SteppingError(`there is no thread ${number}`);
    return thread.frames.length < Math.min(frames, thread.depth)
      ? (find(this.stepper.snapshot({ frames })) as ThreadView)
      : thread;
  }

  frame(index = this.focus.frame): FrameView {
    const { frames } = this.thread(index + 1);
    if (!frames[index])
      throw new SteppingError(frames.length === 0 ? "there is no stack" : `there is no frame ${index}`);
    return frames[index];
  }

  sourceLine(file: string, line: number): string {
    return `${this.palette.dim(String(line))}\t${printableLines(this.stepper.linesOf(file)[line - 1] ?? "")}`;
  }

  showFrame(): void {
    const frame = this.frame();
    this.say(
      `#${this.focus.frame}  ${frameLine(frame, this.palette)}`,
      this.sourceLine(frame.location.file, frame.location.line),
    );
  }

  private arrive(stop: Stop, by: Motion["by"] | null, namesFrame = false): void {
    const { snapshot: before, palette } = this;
    const earlier = this.thread(0, before.thread);
    this.refresh();
    const { snapshot } = this;
    const { ending, redex, location } = snapshot;
    for (const stream of ["stdout", "stderr"] as const) {
      const added = snapshot[stream].slice(before[stream].length);
      if (added !== "") this.say(printableLines(added.replace(/\n$/, "")));
    }
    if (snapshot.thread !== before.thread) this.say(palette.cyan(`[Switching to thread ${snapshot.thread}]`));
    if (ending) {
      this.say(...this.endingLines(ending));
      return;
    }
    const { frames, call } = this.thread(0);
    const { heading, lines } = this.reasons(stop);
    const moved = !this.stepper.isSameCall(call, earlier.call);
    this.say(...lines);
    if (frames[0] && (namesFrame || moved || stop.reason !== "arrived"))
      this.say(heading + frameLine(frames[0], palette));
    if (redex && (by === "rule" || by === "fork")) {
      const note = { message: "", location };
      this.say(...this.findings.excerpts.render(null, [note]).slice(2), redexLine(redex, palette));
    } else this.say(this.sourceLine(location.file, location.line));
    if (stop.reason === "returned")
      this.say(`Value returned is $${this.stepper.valuesKept} = ${printable(stop.value.text)}`);
    if (by === "fork") this.say(...choiceLines(snapshot.forks, palette));
    else if (by === "rule" && snapshot.forks.some(({ matters }) => matters))
      this.say(palette.dim("This is a fork; see `choices`."));
    for (const number of this.displays.keys()) this.display(number);
  }

  /** An expression that has no value here is passed over, as one that is out of scope is in gdb. */
  display(number: number): void {
    const display = this.displays.get(number) as Display;
    try {
      const value = this.stepper.evaluate(display.expression, this.focus);
      const text = display.format ? formatted(value, display.format) : value.text;
      this.say(printable(`${displayName(number, display)} = ${text}`));
    } catch (error) {
      if (!(error instanceof SteppingError)) throw error;
    }
  }

  private reasons(stop: Stop): { heading: string; lines: string[] } {
    const only = (...lines: string[]): { heading: string; lines: string[] } => ({
      heading: "",
      lines: lines.map(printable),
    });
    switch (stop.reason) {
      case "breakpoint": {
        const { number } = stop.breakpoint;
        const isTemporary = this.temporary.delete(number);
        if (isTemporary) this.stepper.removeBreakpoint(number);
        return { heading: `${isTemporary ? "Temporary breakpoint" : "Breakpoint"} ${number}, `, lines: [] };
      }
      case "watchpoint":
        return only(watchpointName(stop.breakpoint), `Old value = ${stop.old}`, `New value = ${stop.new}`);
      case "out-of-scope":
        this.stepper.removeBreakpoint(stop.breakpoint.number);
        return only(
          `Watchpoint ${stop.breakpoint.number} is deleted, because ${stop.breakpoint.byLocation ? "the lifetime of its object has ended" : "the program has left the block of its variables"}.`,
        );
      case "cexplore_break":
        return { heading: "cexplore_break(), ", lines: [] };
      case "start":
        return only("This is the start of the execution.");
      case "limit":
        return only(`Stopped: ${stop.message}`);
      default:
        return only();
    }
  }

  endingLines(ending: Ending): string[] {
    const { findings, palette } = this;
    if ("limit" in ending) {
      const excerpt = findings.excerpts.render({ location: ending.location, style: palette.yellow }, []);
      return [`${palette.yellow("The execution cannot go on:")} ${printable(ending.limit)}`, ...excerpt];
    }
    const { outcome } = ending;
    if (outcome.kind === "exit") return [`[The program has exited with status ${outcome.status}]`];
    return [findings.title(outcome), ...findings.account(outcome)];
  }
}
