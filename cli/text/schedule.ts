/** Threads in a report: the steps that lead somewhere, what each thread was doing there, and temporal properties. */
import type { Location, Outcome, PropertyResult, ScheduleEntry } from "../../interpreter/index.js";
import { printable } from "./escape.js";
import type { Excerpts } from "./excerpt.js";
import type { Palette } from "./palette.js";
import { counted, grouped, indented } from "./prose.js";

/** A longer schedule keeps its end, and the loads that weak memory explains. */
const MAX_STEPS = 24;
const MAX_NAME_LENGTH = 50;

export function threadName(thread: number): string {
  return `thread ${thread}`;
}

interface Row {
  readonly entry: ScheduleEntry;
  readonly isWeak: boolean;
  actions: string;
  times: number;
}

/** One row for what a thread does on one line before it moves on. */
function rowsOf(entries: readonly ScheduleEntry[]): Row[] {
  const rows: Row[] = [];
  for (const entry of entries) {
    const row = rows.at(-1);
    const isWeak = entry.readsFrom !== undefined;
    const { file, line } = entry.location;
    const continues =
      row?.entry.thread === entry.thread && row.entry.location.line === line && row.entry.location.file === file;
    if (!continues || isWeak || row.isWeak) {
      rows.push({ entry, isWeak, actions: entry.action, times: 1 });
    } else if (row.actions === entry.action) {
      row.times++;
    } else if (row.times === 1 && row.actions.length + entry.action.length < 70) {
      row.actions += `, ${entry.action}`;
    } else {
      rows.push({ entry, isWeak, actions: entry.action, times: 1 });
    }
  }
  return rows;
}

export class Schedules {
  constructor(
    private readonly excerpts: Excerpts,
    private readonly palette: Palette,
  ) {}

  /** An ordinary exit needs no account of how it came about. */
  of({ kind, schedule = [], omittedSteps = 0, needsWeakMemory }: Outcome): string[] {
    if (schedule.length === 0 || (kind === "exit" && !needsWeakMemory)) return [];
    // What follows the last stale load is an ordinary way to the exit.
    const lastStale = kind === "exit" ? schedule.findLastIndex(({ readsFrom }) => readsFrom !== undefined) : -1;
    return this.steps("schedule:", lastStale < 0 ? schedule : schedule.slice(0, lastStale + 1), omittedSteps);
  }

  /** "this call runs first" was written to stand under an excerpt, which a schedule does not have. */
  private named(entry: ScheduleEntry): ScheduleEntry {
    const text = entry.predicate ? this.excerpts.textAt(entry.location) : undefined;
    if (!text || text.length > MAX_NAME_LENGTH) return entry;
    return { ...entry, action: `\`${text}\` ${entry.predicate}` };
  }

  property({ name, result, prefix = [], loop = [] }: PropertyResult): string[] {
    const { bold, dim, green, red, yellow } = this.palette;
    const title = `property \`${printable(name)}\``;
    if (result === "holds") return [bold(green(`${title} holds`))];
    if (result === "unknown") return [bold(yellow(`${title} is undecided`))];
    const all = [...prefix, ...loop];
    const forever = prefix.length === 0 ? "for ever:" : "then for ever:";
    const account = [
      ...(prefix.length === 0 ? [] : this.steps(loop.length === 0 ? "after:" : "first:", prefix, 0, all)),
      ...(loop.length > 0 ? this.steps(forever, loop, 0, all) : prefix.length > 0 ? [] : [dim("from the start")]),
    ];
    return [bold(red(`${title} fails`)), ...indented(account, 3)];
  }

  /** The columns are as wide as `all` needs, so that the parts of one execution line up. */
  private steps(
    title: string,
    entries: readonly ScheduleEntry[],
    omitted: number,
    all: readonly ScheduleEntry[] = entries,
  ): string[] {
    const { blue, cyan, dim, yellow } = this.palette;
    const isOneFile = all.every(({ location }) => location.file === all[0].location.file);
    const place = ({ file, line }: Location): string =>
      isOneFile && file === all[0].location.file ? `line ${line}` : `${printable(file)}:${line}`;
    const widest = (text: (entry: ScheduleEntry) => string): number =>
      all.reduce((width, entry) => Math.max(width, text(entry).length), 0);
    const nameWidth = all.some(({ thread }) => thread > 0) ? widest(({ thread }) => threadName(thread)) + 2 : 0;
    const placeWidth = widest(({ location }) => place(location));

    const rows = rowsOf(entries.map((entry) => this.named(entry)));
    const lines = [dim(title)];
    let previous: number | null = null;
    rows.forEach(({ entry: { thread, location, readsFrom }, actions, times, isWeak }, index) => {
      if (!isWeak && index < rows.length - MAX_STEPS) {
        omitted += times;
        return;
      }
      if (omitted > 0) lines.push(dim(`  ... ${counted(omitted, "step")}`));
      const name = nameWidth === 0 || (thread === previous && omitted === 0) ? "" : threadName(thread);
      const store = readsFrom ? `the store of ${threadName(readsFrom.thread)} at ${place(readsFrom.location)}` : null;
      const weak = isWeak ? yellow(`  <- stale: it reads ${store ?? "the initial value"}`) : "";
      const repeats = times > 1 ? dim(` (${grouped(times)} times)`) : "";
      const label = `${cyan(name.padEnd(nameWidth))}${blue(place(location).padEnd(placeWidth))}`;
      lines.push(`  ${label}  ${printable(actions)}${repeats}${weak}`);
      previous = thread;
      omitted = 0;
    });
    return lines;
  }
}
