/** The stepper's panel: its controls, and the views of the position that they lead to. */
import type { Motion, Snapshot } from "../../../interpreter/index.js";
import { counted, grouped, position as placeOf } from "../../text/prose.js";
import { accessRows, continuationItems, endingCard, forkCards, outputText, redexCard } from "./cards.js";
import { byId, fill, limitText, withAttributes } from "./dom.js";
import type { Editor, Highlight } from "./editor.js";
import { Lanes } from "./lanes.js";
import { MemoryDiagram } from "./memory.js";
import type { Position } from "./messages.js";
import type { Program } from "./program.js";
import { Remote, Superseded } from "./remote.js";

type Action = () => Promise<Position>;

/** By the id of its button, and by its key. */
const MOTIONS: readonly (readonly [id: string, key: string, motion: Motion])[] = [
  ["to-start", "Home", { by: "end", backwards: true }],
  ["back-line", "ArrowLeft", { by: "line", backwards: true }],
  ["back-rule", "Shift+ArrowLeft", { by: "rule", backwards: true }],
  ["next-rule", "Shift+ArrowRight", { by: "rule" }],
  ["next-line", "ArrowRight", { by: "line" }],
  ["to-end", "End", { by: "end" }],
  ["back-fork", "[", { by: "fork", backwards: true }],
  ["next-fork", "]", { by: "fork" }],
];

/** A key that is held down must not go on stepping long after it is let go. */
const MOST_QUEUED = 4;

function highlightsOf({ redex, ending, forks }: Snapshot): Highlight[] {
  const related = (places: readonly { location: Highlight["location"] }[]): Highlight[] =>
    places.map(({ location }) => ({ location, kind: "related" }));
  if (redex)
    return [
      { location: redex.location, kind: "redex" },
      ...related(forks.filter(({ matters }) => matters).flatMap(({ alternatives }) => alternatives)),
    ];
  if (!ending || "limit" in ending) return ending ? [{ location: ending.location, kind: "fault" }] : [];
  const { outcome } = ending;
  return outcome.kind === "exit"
    ? []
    : [
        { location: outcome.location, kind: "fault" },
        ...related(
          [...outcome.notes, ...(outcome.threads ?? [])].filter(
            ({ location }) => placeOf(location) !== placeOf(outcome.location),
          ),
        ),
      ];
}

export class StepperPanel {
  snapshot: Snapshot | null = null;
  private readonly remote = new Remote((news) =>
    "progress" in news ? this.showBusy(`Running: ${counted(news.progress.steps, "step")}`) : this.onRead(),
  );
  private readonly memory = new MemoryDiagram(byId("memory"));
  private readonly lanes = new Lanes(byId("lanes"), (serial) =>
    this.enqueue(() => this.remote.call("seekEvent", serial)),
  );
  private readonly slider = byId<HTMLInputElement>("slider");
  private queue: Action[] = [];

  constructor(
    private readonly editor: Editor,
    private readonly onMoved: () => void,
    private readonly onRead: () => void,
  ) {
    for (const [id, , motion] of MOTIONS) byId(id).addEventListener("click", () => this.move(motion));
    this.slider.addEventListener("input", () => {
      const position = Number(this.slider.value);
      this.queue = [];
      this.enqueue(() => this.remote.call("seek", position));
    });
    byId("count").addEventListener("click", () => this.enqueue(() => this.remote.call("count")));
    byId("stop-stepping").addEventListener("click", () => this.stop());
  }

  /** With no `position`, it shows the end. */
  open(program: Program, witness: string | undefined, position: number | undefined): void {
    this.close("Loading the execution…");
    this.enqueue(() => this.remote.call("open", program, witness, position));
  }

  close(message: string): void {
    this.queue = [];
    this.remote.abandon();
    this.snapshot = null;
    this.showBusy(null);
    this.editor.highlight([]);
    byId("remark").textContent = "";
    byId("stepper-empty").textContent = message;
    byId("stepper-empty").hidden = false;
    byId("stepper").hidden = true;
  }

  stop(): void {
    this.queue = [];
    this.remote.stop();
  }

  /** Says whether the key is one of the stepper's. */
  press({ key, shiftKey }: KeyboardEvent): boolean {
    const name = shiftKey && key.length > 1 ? `Shift+${key}` : key;
    const motion = MOTIONS.find(([, candidate]) => candidate === name)?.[2];
    if (motion && this.snapshot) this.move(motion);
    return motion !== undefined && this.snapshot !== null;
  }

  private move(motion: Motion): void {
    this.enqueue(() => this.remote.call("move", motion));
  }

  private enqueue(action: Action): void {
    if (this.queue.length < MOST_QUEUED) this.queue.push(action);
    if (!this.remote.isBusy) void this.drain();
  }

  private async drain(): Promise<void> {
    try {
      for (let action = this.queue.shift(); action; action = this.queue.shift()) this.show(await action());
    } catch (error) {
      if (!(error instanceof Superseded)) this.close(`The execution cannot be shown: ${(error as Error).message}`);
    }
  }

  private showBusy(message: string | null): void {
    byId("stepping").hidden = message === null;
    byId("stepping-progress").textContent = message;
  }

  private show({ snapshot, stop, kind }: Position): void {
    const earlier = this.snapshot;
    const { position, furthest, isComplete, redex, ending, forks, threads, schedule } = snapshot;
    const hasThreads = threads.length > 1 || schedule.length > 0;
    const focused = document.activeElement?.id;
    this.snapshot = snapshot;
    this.showBusy(null);
    byId("stepper-empty").hidden = true;
    byId("stepper").hidden = false;

    for (const [id, , { backwards }] of MOTIONS)
      withAttributes(byId(id), { "aria-disabled": backwards ? position === 0 : ending !== null });
    this.slider.max = `${furthest}`;
    if (this.queue.length === 0) this.slider.value = `${position ?? furthest}`;
    byId("position").textContent =
      position === null
        ? "rules not counted"
        : `rule ${grouped(position)} of ${isComplete ? "" : "at least "}${grouped(furthest)}`;
    byId("count").hidden = position !== null;
    byId("remark").textContent =
      stop?.reason === "limit"
        ? `Stopped: ${limitText(stop.message, stop.advice)}.`
        : snapshot.hasDeparted
          ? "You have left the outcome's own path."
          : "";

    fill(
      byId("now"),
      redex ? redexCard(redex, hasThreads ? snapshot.thread : null) : ending && endingCard(ending, kind),
    );
    fill(
      byId("forks"),
      ...forkCards(forks, (fork, alternative) => this.enqueue(() => this.remote.call("choose", fork, alternative))),
    );
    byId("forks").hidden = ending !== null;
    fill(byId("continuation"), ...continuationItems(snapshot.continuation));
    fill(byId("accesses"), ...accessRows(snapshot.accesses));
    fill(byId("output"), ...outputText(snapshot.stdout, snapshot.stderr));
    byId("output").scrollTop = byId("output").scrollHeight;
    byId("threads").hidden = !hasThreads;
    if (hasThreads) this.lanes.show(snapshot);
    byId("lanes-scroller").scrollTop = byId("lanes-scroller").scrollHeight;
    this.memory.show(snapshot, earlier !== null);
    this.editor.highlight(highlightsOf(snapshot));
    if (focused?.startsWith("choice-")) (document.getElementById(focused) ?? byId("next-line")).focus();
    this.onMoved();
  }
}
