/** The numbered list of a report. When there are many outcomes, each gets less room. */

import type { Note, Outcome } from "../../interpreter/index.js";
import { decodeOutput, printable, shellQuoted } from "./escape.js";
import type { Findings } from "./findings.js";
import { waysOn } from "./findings.js";
import { briefOutput, differences, outputLines } from "./output.js";
import { counted, indented, position } from "./prose.js";

/** The command line that replays a witness, which is given already quoted. */
export type Replay = (witness: string) => string;

/** More exits than this take one line each. */
const MAX_FULL_EXITS = 6;
/** The findings after so many go without an excerpt. */
const MAX_FULL_FINDINGS = 12;
/** Among many exits, so many of those that need weak memory still get their schedules. */
const MAX_FULL_WEAK_EXITS = 3;
const MAX_ROWS = 1000;
const MAX_CHOICES = 8;

const STREAMS = ["stdout", "stderr"] as const;
type Stream = (typeof STREAMS)[number];

export class OutcomeList {
  private readonly outputs: readonly Readonly<Record<Stream, string>>[];
  /** The room that a number takes. */
  private readonly margin: number;

  constructor(
    private readonly outcomes: readonly Outcome[],
    private readonly findings: Findings,
    private readonly replay: Replay,
  ) {
    this.outputs = outcomes.map((outcome) => ({
      stdout: decodeOutput(outcome.stdout, outcome.stdoutBase64),
      stderr: decodeOutput(outcome.stderr, outcome.stderrBase64),
    }));
    this.margin = `${outcomes.length}. `.length;
  }

  blocks(): string[][] {
    const exits = this.outcomes.filter((outcome) => outcome.kind === "exit");
    const blocks: string[][] = [];
    const table: string[] = [];
    let findingsShown = 0;
    let weakShown = 0;
    let rows = 0;
    this.outcomes.forEach((outcome, index) => {
      if (outcome.kind !== "exit") {
        blocks.push(this.entry(index, ++findingsShown <= MAX_FULL_FINDINGS));
      } else if (exits.length <= MAX_FULL_EXITS || (outcome.needsWeakMemory && ++weakShown <= MAX_FULL_WEAK_EXITS)) {
        blocks.push(this.entry(index, true));
      } else {
        if (table.length === 0) blocks.push(table, indented(this.tableFoot(exits), this.margin));
        if (++rows <= MAX_ROWS) table.push(this.tableRow(index));
      }
    });
    if (rows > MAX_ROWS) table.push(`and ${counted(rows - MAX_ROWS, "more exit")}; --format json lists them all`);
    return blocks;
  }

  private heading(index: number): string {
    return `${`${index + 1}. `.padStart(this.margin)}${this.findings.title(this.outcomes[index])}`;
  }

  /** Outcomes come sorted, so the neighbours are the ones that are hardest to tell apart. */
  private focus(index: number, stream: Stream): number[] {
    const neighbours = [this.outputs[index - 1], this.outputs[index + 1]].filter((output) => output !== undefined);
    return differences(
      this.outputs[index][stream],
      neighbours.map((output) => output[stream]),
    );
  }

  private entry(index: number, inFull: boolean): string[] {
    const { findings } = this;
    const { dim } = findings.palette;
    const outcome = this.outcomes[index];
    // The output of a program that can only exit one way is the answer itself.
    const isTheAnswer = this.outcomes.length === 1 && outcome.kind === "exit";
    let body: string[];
    if (outcome.kind === "exit" && outcome.needsWeakMemory) body = findings.schedules.of(outcome);
    else if (outcome.kind === "exit") body = findings.excerpts.render(null, outcome.notes);
    else if (inFull) body = findings.account(outcome);
    else body = [`${position(outcome.location)}: ${printable(outcome.message)}`];
    const output = STREAMS.flatMap((stream) =>
      outputLines(
        stream,
        this.outputs[index][stream],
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
    return [this.heading(index)].concat(indented(body, this.margin));
  }

  private tableRow(index: number): string {
    const { dim } = this.findings.palette;
    const output = this.outputs[index];
    const cells = STREAMS.filter((stream) => output[stream] !== "").map(
      (stream) => `${dim(`${stream}:`)} ${briefOutput(output[stream], this.focus(index, stream))}`,
    );
    const witness = dim(`witness: ${shellQuoted(this.outcomes[index].witness ?? "")}`);
    return [this.heading(index), ...cells, witness].join("  ");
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
