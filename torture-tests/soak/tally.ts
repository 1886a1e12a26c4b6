/** What a soak has done so far, and its summary. */
import { RULE_NAMES, SOAKED, unreached } from "./coverage.js";
import { FAMILIES } from "./families.js";
import type { Trial } from "./trial.js";

const COLUMNS = ["agreed", "skipped", "failed", "undefined", "--engine reference", "--without", "RC11", "GCC"];

export class Tally {
  readonly reached = new Set<string>();
  private readonly counts = new Map<string, number>();
  private readonly spent = new Map<string, number>();

  constructor(private readonly families: readonly string[]) {}

  /** The one that is furthest behind its share of the time. */
  get nextFamily(): string {
    const share = (name: string): number => (this.spent.get(name) ?? 0) / FAMILIES[name].weight;
    return this.families.reduce((best, name) => (share(name) < share(best) ? name : best));
  }

  add(family: string, { result, verdict, oracles, reached }: Trial, milliseconds: number): void {
    this.spent.set(family, (this.spent.get(family) ?? 0) + milliseconds);
    for (const column of [
      result,
      ...new Set(oracles),
      ...(result === "agreed" && verdict === "undefined" ? [verdict] : []),
    ])
      this.counts.set(`${family} ${column}`, this.count(family, column) + 1);
    for (const name of reached) this.reached.add(name);
  }

  private count(family: string, column: string | undefined): number {
    return this.counts.get(`${family} ${column}`) ?? 0;
  }

  get summary(): string {
    const heads = COLUMNS.map((column) => column.replace(/^--(engine )?/, ""));
    const row = (name: string, cells: readonly (string | number)[]): string =>
      name.padEnd(10) + cells.map((cell) => String(cell).padStart(10)).join("");
    const { shortcuts, rules } = unreached(this.reached);
    const coverage = (what: string, all: number, missing: readonly string[]): string =>
      `${all - missing.length} of ${all} ${what} were reached${missing.length > 0 ? `; never ${missing.join(", ")}` : ""}`;
    return [
      row("family", heads),
      ...this.families.map((family) =>
        row(
          family,
          COLUMNS.map((column) => this.count(family, column)),
        ),
      ),
      coverage("shortcuts", SOAKED.length, shortcuts),
      coverage("rules", RULE_NAMES.length, rules),
    ].join("\n");
  }
}
