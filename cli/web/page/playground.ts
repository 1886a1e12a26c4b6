/** Joins the editor, the search, the graph, the stepper and the address bar. */
import type { Outcome, Progress, Report } from "../../../interpreter/index.js";
import { counted, duration } from "../../text/prose.js";
import { byId, type Child, element, fill, withAttributes } from "./dom.js";
import { Editor } from "./editor.js";
import { GraphPanel } from "./graph.js";
import { encodeLink, type Link } from "./link.js";
import { CUT_SHORT, findingsOf, OutcomeList, summaryOf } from "./outcomes.js";
import { filesOf, type Program } from "./program.js";
import { Remote, Superseded } from "./remote.js";
import { Settings } from "./settings.js";
import { StepperPanel } from "./stepper.js";

export const VIEWS = ["step", "graph"] as const;
export type View = (typeof VIEWS)[number];

/** After a longer search, an execution may take a while to load, so none is loaded unasked. */
const QUICK_STEPS = 200_000;
/** Browsers limit how often a page may change its address. */
const LINK_DELAY_MILLISECONDS = 300;
const PATIENT_MILLISECONDS = 1500;

const STILL_SEARCHING =
  "Still exploring. If the program may never end, press Stop, and then step through it to see why.";
const INVALID = "Fix the errors that are listed under the editor, and explore again.";

export class Playground {
  private readonly editor = new Editor(byId("editor"), () => this.edited());
  private readonly settings = new Settings(
    () => void this.explore(),
    (program) => this.load({ program }),
  );
  private readonly search = new Remote((news) =>
    "progress" in news ? this.showProgress(news.progress) : this.settings.offerInput(),
  );
  private readonly outcomes = new OutcomeList(
    byId("outcomes"),
    (index) => this.choose(index),
    (place) => this.editor.select(place),
  );
  private readonly graph = new GraphPanel((index) => this.choose(index));
  readonly stepper = new StepperPanel(
    this.editor,
    () => this.updateLinkSoon(),
    () => this.settings.offerInput(),
  );
  view: View = "step";
  private report: Report | null = null;
  private witness: string | undefined;
  private linkTimer = 0;
  /** Counts the times that the results were cleared, so that loading a program is not taken for an edit. */
  private clearings = 0;

  private get program(): Program {
    return this.settings.programWith(this.editor.files);
  }

  load({ program, witness, position }: Link): void {
    this.settings.show(program);
    this.editor.files = filesOf(program);
    void this.explore(witness, position);
  }

  /** A `witness` is loaded at once, without waiting for the search to find it again. */
  async explore(witness?: string, position?: number): Promise<void> {
    const { program } = this;
    this.clear("Exploring…");
    this.showSearching(true);
    this.witness = witness;
    if (witness !== undefined) this.stepper.open(program, witness, position);
    try {
      this.showReport(await this.search.call("explore", program));
    } catch (error) {
      if (error instanceof Superseded) return;
      this.clear("There is nothing to show.", element("span.pill.incomplete", "stopped"), (error as Error).message);
    }
    this.showSearching(false);
  }

  stop(): void {
    if (!byId("stop").hidden) this.search.stop();
    this.stepper.stop();
  }

  showView(view: View): void {
    this.view = view;
    for (const name of VIEWS) {
      withAttributes(byId(`${name}-tab`), { "aria-selected": name === view, tabindex: name === view ? 0 : -1 });
      byId(`${name}-view`).hidden = name !== view;
    }
    if (view === "graph") void this.graph.reveal();
  }

  /** Gives the address, which then holds the program, the chosen outcome and the stepper's position. */
  async updateLink(): Promise<string> {
    const { snapshot } = this.stepper;
    const position = snapshot && !snapshot.hasDeparted ? (snapshot.position ?? undefined) : undefined;
    history.replaceState(
      null,
      "",
      `${location.pathname}#${await encodeLink({ program: this.program, witness: this.witness, position })}`,
    );
    return location.href;
  }

  private updateLinkSoon(): void {
    clearTimeout(this.linkTimer);
    this.linkTimer = setTimeout(
      () => this.updateLink().catch(() => history.replaceState(null, "", location.pathname)),
      LINK_DELAY_MILLISECONDS,
    );
  }

  private edited(): void {
    this.settings.nameExample(this.program.source);
    // The editor takes no other change while it is telling of one.
    const { clearings } = this;
    queueMicrotask(() => {
      if (this.clearings !== clearings) return;
      this.clear(
        "The program has changed. Explore it again to step through it.",
        "Press Explore, or Ctrl+Enter, to see what this program can do.",
      );
      this.showSearching(false);
    });
  }

  private clear(message: string, ...summary: readonly Child[]): void {
    this.clearings++;
    this.search.abandon();
    this.report = null;
    this.witness = undefined;
    this.outcomes.clear();
    this.editor.underline([]);
    this.stepper.close(message);
    this.graph.reset(message);
    fill(byId("summary"), ...(summary.length > 0 ? summary : [message]));
    this.updateLinkSoon();
  }

  private showSearching(isSearching: boolean): void {
    const [shown, hidden] = isSearching ? ["stop", "explore"] : ["explore", "stop"];
    const hadFocus = document.activeElement?.id === hidden;
    byId(shown).hidden = false;
    byId(hidden).hidden = true;
    byId("searching").hidden = !isSearching;
    withAttributes(byId("summary"), { "aria-busy": isSearching });
    if (hadFocus) byId(shown).focus();
  }

  private showProgress({ states, steps, outcomes, milliseconds }: Progress): void {
    const found = [counted(outcomes, "outcome"), counted(states, "state"), counted(steps, "step")].join(", ");
    if (milliseconds > PATIENT_MILLISECONDS && this.witness === undefined) this.stepper.close(STILL_SEARCHING);
    fill(
      byId("summary"),
      element("strong", "Exploring…"),
      element("span.progress", found),
      element("span.cost", duration(milliseconds)),
    );
  }

  private showReport(report: Report): void {
    const { outcomes, verdict, stats, cutShort } = report;
    this.report = report;
    fill(byId("summary"), ...summaryOf(report));
    this.outcomes.show(report);
    this.editor.underline(findingsOf(report));
    if (verdict === "invalid") {
      this.graph.reset(INVALID);
      this.stepper.close(INVALID);
      return;
    }
    this.graph.reset("Drawing…", () => this.search.call("draw"));
    this.showView(this.view);
    const worst = Math.max(
      0,
      outcomes.findLastIndex(({ kind }) => kind !== "exit"),
    );
    if (this.witness !== undefined)
      this.mark(
        cutShort?.witness === this.witness ? CUT_SHORT : outcomes.findIndex(({ witness }) => witness === this.witness),
      );
    else if (outcomes.length === 0) this.open(CUT_SHORT);
    else if (stats.steps < QUICK_STEPS) this.open(worst);
    else this.stepper.close("Pick an outcome to step through it.");
  }

  private mark(index: number): void {
    this.outcomes.select(index);
    this.graph.select(index);
  }

  private choose(index: number): void {
    const cameFromGraph = document.activeElement?.closest("#graph");
    this.showView("step");
    if (cameFromGraph) byId("step-view").focus();
    byId("views").scrollIntoView({ block: "nearest" });
    this.open(index);
  }

  /** A finding is shown where it happens. An exit is shown from its start, and so is an execution that has no end. */
  private open(index: number): void {
    const { outcomes, cutShort } = this.report as Report;
    const outcome: Outcome | undefined = outcomes[index];
    this.mark(index);
    this.witness = (outcome ?? cutShort)?.witness;
    if (!outcome || outcome.kind === "exit") this.stepper.open(this.program, this.witness, 0);
    else if (outcome.witness !== undefined) this.stepper.open(this.program, outcome.witness, undefined);
    else {
      this.stepper.close("The text of this program is undefined, so it has no execution to step through.");
      this.editor.highlight([{ location: outcome.location, kind: "fault" }]);
    }
  }
}
