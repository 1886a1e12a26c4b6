/** The numbered list of a report. Outcomes of one cause share an entry, and when there are many entries each gets less room. */

import { causeOf, type Note, type Outcome } from "../../interpreter/index.js";
import { decodeOutput, printable, shellQuoted } from "./escape.js";
import type { Findings } from "./findings.js";
import { waysOn } from "./findings.js";
import { briefOutput, differences, outputLines } from "./output.js";
import { counted, grouped, indented, position } from "./prose.js";

/** The command line that replays a witness, which is given already quoted. */
export type Replay = (witness: string) => string;

/** More exits than this take one line each. */
const MAX_FULL_EXITS = 6;
/** The findings after so many go without an excerpt. */
const MAX_FULL_FINDINGS = 12;
/** Among many exits, so many of those that need weak memory still get their schedules. */
const MAX_FULL_WEAK_EXITS = 3;
/** More exits than this with one status are counted, and a few stand for them. */
const MAX_LISTED_OUTPUTS = 40;
const EXAMPLES = 5;
const MAX_ROWS = 1000;
const MAX_CHOICES = 8;

const STREAMS = ["stdout", "stderr"] as const;
type Stream = (typeof STREAMS)[number];

/** The indices of the outcomes of each cause, in the order of the first of each. */
function byCause(outcomes: readonly Outcome[]): number[][] {
  const groups = new Map<string, number[]>();
  outcomes.forEach((outcome, index) => {
    const key = `${causeOf(outcome)} ${outcome.kind === "exit" && [outcome.needsWeakMemory, outcome.afterUndefined]}`;
    const group = groups.get(key) ?? [];
    groups.set(key, group);
    group.push(index);
  });
  return [...groups.values()];
}

/** The best to read is one that needs no weak memory and no earlier fault, and then the shortest. */
function isPlainer(a: Outcome, b: Outcome): boolean {
  const measures = ({
    afterUndefined,
    needsWeakMemory,
    schedule = [],
    omittedSteps = 0,
    stdout,
  }: Outcome): number[] => [
    afterUndefined ? 1 : 0,
    needsWeakMemory ? 1 : 0,
    schedule.length + omittedSteps,
    stdout.length,
  ];
  const others = measures(b);
  const difference = measures(a).map((measure, index) => measure - others[index]);
  return (difference.find((by) => by !== 0) ?? 0) < 0;
}

/** An entry has the number of its first outcome, as a graph and the JSON report count them. */
export class OutcomeList {
  /** The room that a number takes. */
  private readonly margin: number;
  private readonly decoded = new Map<number, Readonly<Record<Stream, string>>>();

  constructor(
    private readonly outcomes: readonly Outcome[],
    private readonly findings: Findings,
    private readonly replay: Replay,
    /** Whether the report has left outcomes out. */
    private readonly isAbridged: boolean = false,
  ) {
    this.margin = `${outcomes.length}. `.length;
  }

  blocks(): string[][] {
    const { outcomes } = this;
    const groups = byCause(outcomes)
      .flatMap((group) =>
        outcomes[group[0]].kind === "exit" && group.length <= MAX_LISTED_OUTPUTS ? group.map((one) => [one]) : [group],
      )
      .sort(([a], [b]) => a - b);
    const exits = outcomes.filter((outcome) => outcome.kind === "exit");
    const blocks: string[][] = [];
    const table: string[] = [];
    let findingsShown = 0;
    let weakShown = 0;
    let rows = 0;
    for (const group of groups) {
      const [index] = group;
      const { kind, needsWeakMemory } = outcomes[index];
      if (kind !== "exit") {
        blocks.push(this.entry(group, ++findingsShown <= MAX_FULL_FINDINGS));
        continue;
      }
      const isInFull = exits.length <= MAX_FULL_EXITS || (needsWeakMemory && ++weakShown <= MAX_FULL_WEAK_EXITS);
      if (isInFull) blocks.push(this.entry(group, true));
      else {
        if (table.length === 0) blocks.push(table, indented(this.tableFoot(exits), this.margin));
        if (table.length >= MAX_ROWS) rows += group.length;
        else if (group.length === 1) table.push(`${this.heading(index)}  ${this.cells(index)}`);
        else table.push(...this.examples(group));
      }
    }
    if (rows > 0) table.push(`and ${counted(rows, "more exit")}; --format json lists them`);
    return blocks;
  }

  private outputOf(index: number): Readonly<Record<Stream, string>> {
    const { stdout, stdoutBase64, stderr, stderrBase64 } = this.outcomes[index];
    const output = this.decoded.get(index) ?? {
      stdout: decodeOutput(stdout, stdoutBase64),
      stderr: decodeOutput(stderr, stderrBase64),
    };
    this.decoded.set(index, output);
    return output;
  }

  private heading(index: number, shown = index, outputs = 1): string {
    const { findings, outcomes } = this;
    const many = `, with ${this.isAbridged ? "at least " : ""}${counted(outputs, "different output")}`;
    return `${`${index + 1}. `.padStart(this.margin)}${findings.title(outcomes[shown])}${outputs > 1 ? many : ""}`;
  }

  /** Outcomes come sorted, so the neighbours are the ones that are hardest to tell apart. */
  private focus(index: number, stream: Stream, others = [index - 1, index + 1]): number[] {
    return differences(
      this.outputOf(index)[stream],
      others.filter((other) => other in this.outcomes).map((other) => this.outputOf(other)[stream]),
    );
  }

  private entry(group: readonly number[], inFull: boolean): string[] {
    const index = group.reduce((best, one) => (isPlainer(this.outcomes[one], this.outcomes[best]) ? one : best));
    const { findings } = this;
    const { dim } = findings.palette;
    const outcome = this.outcomes[index];
    // The output of a program that can only exit one way is the answer itself.
    const isTheAnswer = this.outcomes.length === 1 && !this.isAbridged && outcome.kind === "exit";
    let body: string[];
    if (outcome.kind === "exit" && outcome.needsWeakMemory) body = findings.schedules.of(outcome);
    else if (outcome.kind === "exit") body = findings.excerpts.render(null, outcome.notes);
    else if (inFull) body = findings.account(outcome);
    else body = [`${position(outcome.location)}: ${printable(outcome.message)}`];
    const output = STREAMS.flatMap((stream) =>
      outputLines(
        stream,
        this.outputOf(index)[stream],
        isTheAnswer ? null : this.focus(index, stream),
        findings.palette,
      ),
    );
    body =
      outcome.kind === "exit"
        ? output.concat(body)
        : body.concat(inFull && !("passed" in outcome) ? output : [], waysOn(outcome, findings.palette));
    if (outcome.witness !== undefined && !isTheAnswer) {
      body.push(`${dim("replay:")} ${this.replay(shellQuoted(outcome.witness))}`);
    }
    if (group.length > 1 && inFull) body.push(dim("the shortest is shown; --format json lists the others"));
    return [this.heading(group[0], index, group.length)].concat(indented(body, this.margin));
  }

  /** They are spread evenly over the group. */
  private examples(group: readonly number[]): string[] {
    const chosen = Array.from(
      { length: EXAMPLES },
      (_, at) => group[Math.floor((at * (group.length - 1)) / (EXAMPLES - 1))],
    );
    const rows = chosen.map((index, at) => this.cells(index, [chosen[at - 1], chosen[at + 1]]));
    const rest = `and ${grouped(group.length - EXAMPLES)} more; --format json lists them`;
    return [this.heading(group[0], group[0], group.length), ...indented([...rows, rest], this.margin)];
  }

  private cells(index: number, neighbours?: number[]): string {
    const { dim } = this.findings.palette;
    const output = this.outputOf(index);
    const cells = STREAMS.filter((stream) => output[stream] !== "").map(
      (stream) => `${dim(`${stream}:`)} ${briefOutput(output[stream], this.focus(index, stream, neighbours))}`,
    );
    const witness = dim(`witness: ${shellQuoted(this.outcomes[index].witness ?? "")}`);
    return [...cells, witness].join("  ");
  }

  private tableFoot(exits: readonly Outcome[]): string[] {
    const choices = new Map<string, Note>();
    for (const { location } of exits.flatMap((exit) => exit.notes)) {
      if (choices.size < MAX_CHOICES) choices.set(position(location), { message: "", location });
    }
    const inSourceOrder = [...choices.values()].sort(
      ({ location: a }, { location: b }) => a.line - b.line || a.column - b.column,
    );
    const excerpt = this.findings.excerpts.render(null, inSourceOrder);
    return [
      ...(excerpt.length === 0 ? [] : ["these differ by the choices made here", ...excerpt]),
      `${this.findings.palette.dim("replay:")} ${this.replay("WITNESS")}`,
    ];
  }
}
