/** A search's state graph as it is drawn: forks, outcomes, and the choices between them. It needs no host. */
import type { Alternative, Location, Outcome, Report, StateGraph } from "../../interpreter/index.js";
import { printable, quoted } from "../text/escape.js";
import { counted } from "../text/prose.js";

export type NodeKind = "start" | "fork" | "exit" | "abort" | "undefined" | "deadlock" | "diverges" | "cut";

export interface PictureNode {
  readonly id: string;
  readonly kind: NodeKind;
  /** The first is its title. */
  readonly lines: readonly string[];
  /** An index into the report's outcomes. */
  readonly outcome?: number;
}

export interface PictureEdge {
  readonly from: string;
  readonly to: string;
  readonly lines: readonly string[];
}

export interface Picture {
  readonly nodes: readonly PictureNode[];
  readonly edges: readonly PictureEdge[];
  readonly caption: string;
}

type Transition = StateGraph["transitions"][number];
type SourceOf = (file: string) => string | undefined;

/** The states to ask a search for, and the forks that a picture can hold and still be read. */
export const GRAPH_STATES = 2000;
const MOST_FORKS = 60;
const MOST_ABREAST = 8;
const LONGEST_LINE = 38;
const MOST_LINES = 4;

function clipped(text: string): string {
  const characters = [...text];
  return characters.length > LONGEST_LINE ? `${characters.slice(0, LONGEST_LINE - 1).join("")}…` : text;
}

export function outcomeTitle(outcome: Outcome): string {
  if (outcome.kind === "exit") return `exit ${outcome.status}`;
  if (outcome.kind === "undefined") return outcome.id;
  return outcome.kind === "abort"
    ? outcome.assertion
      ? "failed assertion"
      : "abort"
    : outcome.kind === "diverges"
      ? "never ends"
      : outcome.kind;
}

/** Whether it has many edges side by side. Labels are wide and low, so it is then drawn from left to right. */
export function isBroad({ edges }: Picture): boolean {
  const depths = new Map([["start", 0]]);
  const abreast: number[] = [];
  // The edges are in breadth-first order.
  for (const { from, to } of edges) {
    const depth = depths.get(from) ?? 0;
    if (!depths.has(to)) depths.set(to, depth + 1);
    abreast[depth] = (abreast[depth] ?? 0) + 1;
  }
  return abreast.some((count) => count > MOST_ABREAST);
}

class Painter {
  private readonly nodes = new Map<string, PictureNode>();
  private readonly edges = new Map<string, { from: string; to: string; labels: Set<string> }>();
  private readonly leaving: Transition[][];
  private readonly diverging: ReadonlySet<number>;
  private readonly files = new Map<string, readonly string[]>();
  /** The states that have a node, in the order in which they are drawn. */
  private readonly drawn: number[] = [];
  private isCut = false;

  constructor(
    private readonly report: Report,
    private readonly graph: StateGraph,
    private readonly sourceOf: SourceOf,
  ) {
    this.leaving = graph.states.map(() => []);
    for (const transition of graph.transitions) this.leaving[transition.from].push(transition);
    this.diverging = new Set(graph.diverging);
  }

  paint(): Picture {
    const { report, graph } = this;
    this.nodes.set("start", { id: "start", kind: "start", lines: ["start"] });
    if (graph.states.length > 0) this.connect("start", { from: 0, to: 0, choices: [] });
    for (const state of this.drawn) for (const transition of this.leaving[state]) this.connect(`s${state}`, transition);
    if (graph.truncated && !this.nodes.has("more"))
      this.addEdge(this.drawn.length > 0 ? `s${this.drawn.at(-1)}` : "start", this.more(), "");
    // An outcome that lies beyond what is drawn, or in the text itself, is still shown.
    report.outcomes.forEach((_, index) => {
      if (this.nodes.has(`o${index}`)) return;
      this.addEdge(this.nodes.has("more") ? "more" : "start", this.outcomeNode(index), "");
    });
    const edges = [...this.edges.values()].map(({ from, to, labels }): PictureEdge => {
      const lines = [...labels].flatMap((label, index) =>
        label === "" ? [] : `${index > 0 ? "or " : ""}${label}`.split("\n"),
      );
      const shown = lines.length > MOST_LINES ? [...lines.slice(0, MOST_LINES - 1), "and more"] : lines;
      return { from, to, lines: shown.map(clipped) };
    });
    const remarks = [
      `${counted(report.outcomes.length, "outcome")}, ${counted(report.stats.states, "state")}`,
      ...(report.complete ? [] : ["the search is incomplete"]),
      ...(this.isCut || graph.truncated ? ["only a part is drawn"] : []),
    ];
    return { nodes: [...this.nodes.values()], edges, caption: remarks.join("; ") };
  }

  /** The last transition of the straight run that `first` begins. */
  private straightOn(first: Transition, isStraight: (leaving: readonly Transition[]) => boolean): Transition {
    const passed = new Set<number>();
    let last = first;
    while (
      last.to !== undefined &&
      !this.diverging.has(last.to) &&
      !passed.has(last.to) &&
      isStraight(this.leaving[last.to])
    ) {
      passed.add(last.to);
      last = this.leaving[last.to][0];
    }
    return last;
  }

  /** Whether a state has one way on, or only orders of evaluation that meet again before the next fork. */
  private isStraight(leaving: readonly Transition[]): boolean {
    if (leaving.length < 2) return leaving.length === 1;
    const ends = leaving.map((transition) => this.straightOn(transition, ({ length }) => length === 1));
    const meets = ({ to, outcome }: Transition): boolean => to === ends[0].to && outcome === ends[0].outcome;
    return ends.every(meets) && leaving.every(({ choices }) => choices[0]?.alternative.kind === "order");
  }

  private connect(from: string, first: Transition): void {
    const last = this.straightOn(first, (leaving) => this.isStraight(leaving));
    const label = first.choices.map(({ alternative, location }) => this.choice(alternative, location)).join("\n");
    this.addEdge(from, this.targetOf(last), label);
  }

  private addEdge(from: string, to: string, label: string): void {
    const edge = this.edges.get(`${from} ${to}`) ?? { from, to, labels: new Set() };
    edge.labels.add(label);
    this.edges.set(`${from} ${to}`, edge);
  }

  private targetOf({ to, outcome }: Transition): string {
    if (outcome !== undefined) return this.outcomeNode(outcome);
    if (to === undefined) return this.add({ id: "cut", kind: "cut", lines: ["dropped or cut short"] });
    if (this.diverging.has(to)) {
      const endless = this.report.outcomes.flatMap((one, index) =>
        one.kind === "diverges" || "spins" in one ? index : [],
      );
      return endless.length === 1
        ? this.outcomeNode(endless[0])
        : this.add({ id: "endless", kind: "diverges", lines: ["never ends"] });
    }
    if (this.nodes.has(`s${to}`)) return `s${to}`;
    if (this.leaving[to].length === 0 || this.drawn.length >= MOST_FORKS) {
      this.isCut = true;
      return this.more();
    }
    this.drawn.push(to);
    const state = this.graph.states[to];
    const choices = this.leaving[to].flatMap(({ choices }) => choices.slice(0, 1));
    // With threads, a state's own place is that of the thread that ran last, which need not be the one that chooses.
    const { location } = choices[0] ?? state;
    const title = `${location.line === state.location.line ? `${state.function}, ` : ""}line ${location.line}`;
    const source = (this.lineOf(location) ?? "").trim();
    const lines = choices[0]?.alternative.kind === "schedule" ? [] : [title, ...(source ? [source] : [])];
    return this.add({ id: `s${to}`, kind: "fork", lines: lines.map((line) => clipped(printable(line))) });
  }

  private more(): string {
    return this.add({ id: "more", kind: "cut", lines: ["states that are not drawn"] });
  }

  private add(node: PictureNode): string {
    this.nodes.set(node.id, node);
    return node.id;
  }

  private outcomeNode(index: number): string {
    const outcome = this.report.outcomes[index];
    const details = [
      ...(outcome.kind === "exit" ? [] : [`line ${outcome.location.line}`]),
      ...(outcome.stdout === "" ? [] : [quoted(outcome.stdout.slice(0, 2 * LONGEST_LINE))]),
    ];
    const lines = [`${index + 1}. ${outcomeTitle(outcome)}`, ...details].map(clipped);
    return this.add({ id: `o${index}`, kind: outcome.kind, lines, outcome: index });
  }

  private lineOf({ file, line }: Location): string | undefined {
    if (!this.files.has(file)) this.files.set(file, this.sourceOf(file)?.split(/\r\n|\r|\n/) ?? []);
    return this.files.get(file)?.[line - 1];
  }

  /** A report points at "this call"; with no excerpt beside it, a label must quote the call. */
  private choice({ kind, subject, predicate, isRead, thread, call }: Alternative, location: Location): string {
    const { line, column, endLine, endColumn } = location;
    const text = [...(this.lineOf(location) ?? "")]
      .slice(column - 1, endLine === line ? endColumn - 1 : undefined)
      .join("");
    const plain = (words: string): string => printable(words.replace(/`(__builtin_)?/g, ""));
    if (kind === "order" && text !== "") return printable(`${isRead ? "read " : ""}${text} first`);
    if (kind === "order") return plain(`line ${line} ${predicate} first`);
    if (thread !== undefined) return `${subject}, line ${line}\n${plain(call ?? predicate)}`;
    return plain(`${kind === "atomic" ? `line ${line}` : subject} ${predicate}`);
  }
}

/** Straight runs are collapsed, and so are the choices that lead to the same place. */
export function pictureOf(report: Report, sourceOf: SourceOf): Picture {
  const graph = report.graph ?? { states: [], transitions: [], diverging: [], truncated: false };
  return new Painter(report, graph, sourceOf).paint();
}
