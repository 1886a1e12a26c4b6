/** What translation has to say about a program's text. */
import type { Location, Note } from "../memory-model/location.js";
import type { UndefinedBehaviour, UndefinedId } from "./catalogue/index.js";
import type { Dialect } from "./dialect.js";
import { partsOf } from "./path-parts.js";

export interface Diagnostic {
  readonly severity: "error" | "warning";
  /** Set on the warnings that a suite counts or `run` shows, and on the error that a larger stack would mend. */
  readonly kind?: "leak" | "file-not-given" | "files-discarded" | "input-encoding" | "stack" | "host-stack";
  readonly message: string;
  readonly clause?: string;
  readonly location?: Location;
  readonly notes?: readonly Note[];
}

/** A syntax error, constraint violation or link error that translation cannot go on from. */
export class InvalidProgram extends Error {
  readonly diagnostic: Diagnostic;

  constructor(message: string, location?: Location, clause?: string, notes?: readonly Note[]) {
    super(message);
    this.diagnostic = { severity: "error", message, clause, location, notes };
  }
}

/** The program needs something that has no meaning here, or more than a limit allows. The verdict is `incomplete`. */
export class Incomplete extends Error {
  constructor(
    readonly problem: string,
    /** At run time it may be left out: it is then the place that execution had reached. */
    readonly location?: Location,
    /** What the user can do about it. */
    readonly advice?: string,
  ) {
    super(advice ? `${problem}; ${advice}` : problem);
  }
}

/** One construct has no meaning here. Unlike a limit, it says nothing of the executions that do not reach it. */
export class UnsupportedConstruct extends Incomplete {
  constructor(
    readonly construct: string,
    location?: Location,
    advice?: string,
  ) {
    super(`unsupported: ${construct}`, location, advice);
  }
}

/** The program is nested too deeply for the host's stack. A host with a larger one may get further. */
export class HostStackExhausted extends Incomplete {}

/** Hosts have no type for this error, so their own words for it are all that there is to go by. */
export function isStackOverflow(thrown: unknown): boolean {
  return thrown instanceof Error && /call stack|too much recursion/i.test(thrown.message);
}

export function unsupported(construct: string, location?: Location, advice?: string): Incomplete {
  return new UnsupportedConstruct(construct, location, advice);
}

/** The same for one warning at one place, by whichever relative path each unit has reached that file. */
export function keyOfWarning({ message, location }: Pick<Diagnostic, "message" | "location">): string {
  const places: string[] = [];
  for (let place = location; place; place = place.expansion?.location)
    places.push(`${partsOf(place.file).join("/")}:${place.line}:${place.column}`);
  return `${places} ${message}`;
}

export interface Forecast {
  readonly message: string;
  readonly location: Location;
  readonly clause: string;
  readonly notes?: readonly Note[];
  /** Those that the finding has, when an execution reaches this place. */
  readonly ids: readonly UndefinedId[];
}

export interface UndefinedText {
  readonly behaviour: UndefinedBehaviour;
  readonly location: Location;
}

/** All that some `Diagnostics` hold, as plain data. */
export interface Said {
  readonly messages: readonly { readonly diagnostic: Diagnostic; readonly ids?: readonly UndefinedId[] }[];
  readonly undefinedTexts: readonly UndefinedText[];
}

/** Collects the findings after which translation goes on. */
export class Diagnostics {
  readonly messages: Diagnostic[] = [];
  readonly undefinedTexts: UndefinedText[] = [];
  private readonly warned = new Set<string>();
  /** The warnings of what an execution would report, each with the ids that it would have. */
  private readonly forecasts = new Map<Diagnostic, readonly UndefinedId[]>();

  constructor(readonly dialect: Dialect) {}

  get said(): Said {
    const messages = this.messages.map((diagnostic) => ({ diagnostic, ids: this.forecasts.get(diagnostic) }));
    return { messages, undefinedTexts: this.undefinedTexts };
  }

  /** Adds what was said apart, as if it had been said here. */
  repeat({ messages, undefinedTexts }: Said): void {
    for (const { diagnostic, ids } of messages) {
      const { severity, message, location, clause, notes } = diagnostic;
      if (severity === "error") this.messages.push(diagnostic);
      else if (ids && location && clause) this.forecast({ message, location, clause, notes, ids });
      else this.warn(message, location, clause, notes);
    }
    for (const text of undefinedTexts) this.undefinedTexts.push(text);
  }

  error(message: string, location?: Location, clause?: string, notes?: readonly Note[]): void {
    this.messages.push({ severity: "error", message, clause, location, notes });
  }

  /** Once for each place, however many units include the header that it lies in. */
  warn(message: string, location?: Location, clause?: string, notes?: readonly Note[]): void {
    if (this.warned.size === this.warned.add(keyOfWarning({ message, location })).size) return;
    this.messages.push({ severity: "warning", message, clause, location, notes });
  }

  /** Warns of code that is undefined whenever it is reached. */
  forecast({ message, location, clause, notes, ids }: Forecast): void {
    const count = this.messages.length;
    this.warn(message, location, clause, notes);
    if (this.messages.length > count) this.forecasts.set(this.messages[count], ids);
  }

  /** All but the forecasts that an execution has made a finding of. */
  besides(findings: readonly { readonly id: string; readonly location: Location }[]): Diagnostic[] {
    return this.messages.filter((diagnostic) => {
      const ids = this.forecasts.get(diagnostic);
      const isThere = (location: Location): boolean =>
        keyOfWarning({ message: "", location }) === keyOfWarning({ ...diagnostic, message: "" });
      return !ids || !findings.some(({ id, location }) => ids.some((each) => each === id) && isThere(location));
    });
  }

  /** Merges what several phases have said of each file. */
  sortByLine(): void {
    const files = [...new Set(this.messages.map(({ location }) => location?.file))];
    const fileOf = ({ location }: Diagnostic): number => files.indexOf(location?.file);
    this.messages.sort((a, b) => fileOf(a) - fileOf(b) || (a.location?.line ?? 0) - (b.location?.line ?? 0));
  }

  /** Where there is no verdict `incomplete`, a limit is an error. */
  limit(limit: Incomplete): void {
    const { message, location } = limit;
    this.messages.push({
      severity: "error",
      message,
      location,
      ...(limit instanceof HostStackExhausted && { kind: "host-stack" }),
    });
  }

  /** A constraint violation whose meaning is plain: a warning, or an error under `-pedantic-errors`. */
  tolerate(message: string, location: Location, clause?: string, notes?: readonly Note[]): void {
    if (this.dialect.pedantic) this.error(message, location, clause, notes);
    else this.warn(message, location, clause, notes);
  }

  /** A construct that only an extension defines: accepted in silence, or an error under `-pedantic-errors`. */
  extension(message: string, location: Location, clause?: string): void {
    if (this.dialect.pedantic) this.error(message, location, clause);
  }

  undefinedText(behaviour: UndefinedBehaviour, location: Location): void {
    this.undefinedTexts.push({ behaviour, location });
  }
}
