/** What a search found. This is the JSON report, field for field. */
import type { Location, Note } from "../../memory-model/location.js";
import type { Risk } from "../../semantics/catalogue/kind.js";
import type { Diagnostic } from "../../semantics/diagnostics.js";

import type { Sample } from "../search/sample.js";

export type { Diagnostic, Location, Note, Risk, Sample };

export const REPORT_SCHEMA = 1;

export type Verdict = "defined" | "undefined" | "failed" | "invalid" | "incomplete";

export interface StackEntry {
  readonly function: string;
  readonly location: Location;
}

/** One stretch of a schedule: what a thread did at one place before another ran. */
export interface ScheduleEntry {
  /** Threads are numbered from 0, which runs `main`. */
  readonly thread: number;
  /** In the user's words: "locks `forks[0]`", "loads 0 from `x`". */
  readonly action: string;
  /** For a choice that the code at `location` makes: the rest of `action` after the words that stand for that code. */
  readonly predicate?: string;
  readonly location: Location;
  /** For a load that weak memory let read an older store: that store, or null for the initial value. */
  readonly readsFrom?: { readonly thread: number; readonly location: Location } | null;
  /** The entry of the step that this one synchronizes with, by its index. */
  readonly after?: number;
}

/** One alternative of a choice, as a sentence in two parts. */
export interface Alternative {
  readonly kind: "order" | "schedule" | "atomic" | "adjacency" | "literals" | "library";
  /** "this read", "thread 1", "`malloc`". For an order or an atomic operation it stands for the code at the location. */
  readonly subject: string;
  /** "comes", "fails". An order adds "first". */
  readonly predicate: string;
  /** For an order: whether what comes first is a read. */
  readonly isRead?: boolean;
  /** For a schedule: the thread that takes a step, and the function that it calls. */
  readonly thread?: number;
  readonly call?: string;
}

/** What one thread was doing when the execution ended. */
export interface ThreadState {
  readonly thread: number;
  /** The function that it started in. */
  readonly name: string;
  /** For a data race, its access; for a deadlock, what it waits for and who holds that. */
  readonly message: string;
  readonly location: Location;
  readonly stack: readonly StackEntry[];
  /** The locks that it held, and where it took each. */
  readonly locks: readonly Note[];
  /** The thread whose end it waits for, if that is all it does. */
  readonly joins?: number;
}

export interface PropertyResult {
  readonly name: string;
  readonly result: "holds" | "fails" | "unknown";
  /** For one that fails: an execution that does `prefix`, and then `loop` for ever. An empty loop means that it ends. */
  readonly witness?: string;
  readonly prefix?: readonly ScheduleEntry[];
  readonly loop?: readonly ScheduleEntry[];
}

/** The states of the last pass of a search, and the transitions between them. State 0 is the start. */
export interface StateGraph {
  readonly states: readonly { readonly function: string; readonly location: Location }[];
  readonly transitions: readonly {
    readonly from: number;
    /** A state, or an index into the report's outcomes; neither when the execution was dropped or cut short. */
    readonly to?: number;
    readonly outcome?: number;
    /** The choices that it makes; none on a stretch without a fork. */
    readonly choices: readonly (Note & { readonly alternative: Alternative })[];
  }[];
  /** The states from which the program can only run for ever. */
  readonly diverging: readonly number[];
  /** Whether states were left out, to keep within the size that was asked for. */
  readonly truncated: boolean;
}

interface Observed {
  /** Decoded as UTF-8. When it is not valid UTF-8, the `Base64` field has the bytes. */
  readonly stdout: string;
  readonly stdoutBase64?: string;
  readonly stderr: string;
  readonly stderrBase64?: string;
  /** Replays this outcome. Absent only when the program's text is what is undefined. */
  readonly witness?: string;
  /** The places that explain it, among them the choices that set it apart from the other outcomes. */
  readonly notes: readonly Note[];
  /** For a program with threads: the steps that lead to it. Only a long one's end is kept. */
  readonly schedule?: readonly ScheduleEntry[];
  readonly omittedSteps?: number;
  /** The two threads of a data race, or those that are stuck in a deadlock or a divergence. */
  readonly threads?: readonly ThreadState[];
  /** Set when no plain interleaving of the threads gives it. */
  readonly needsWeakMemory?: true;
  /** Set when every execution that gives it has gone on from an undefined behaviour. */
  readonly afterUndefined?: true;
}

interface Located {
  readonly message: string;
  readonly location: Location;
  /** Innermost call first. A long one keeps its two ends, and `omittedCalls` counts the rest. */
  readonly stack: readonly StackEntry[];
  readonly omittedCalls?: number;
}

interface Undefined {
  readonly kind: "undefined";
  readonly id: string;
  readonly clause: string;
  readonly risk: Risk;
  /** The narrowest name for `allow` that lifts it. */
  readonly allowance: string | null;
  /** Set when the execution has stopped at it, and `keepGoing` would have gone on. */
  readonly passable?: true;
  /** Set when the execution has gone on from it. Its output is what had been written by then. */
  readonly passed?: true;
}

/** A deadlock that `spins` has threads which keep running, to no effect. */
export type Outcome =
  | (Observed & { readonly kind: "exit"; readonly status: number })
  | (Observed & Located & { readonly kind: "abort"; readonly assertion?: true })
  | (Observed & Located & { readonly kind: "diverges" | "deadlock"; readonly spins?: true })
  | (Observed & Located & Undefined);

/** An outcome that fails the program, as it is known when it is first found: without a witness or a schedule. */
export type Failure = Exclude<Outcome, { readonly kind: "exit" }>;

/** A call on a stack whose repeats are folded. */
export interface FoldedCall extends StackEntry {
  /** So many `calls`, from this one outwards, are on the stack so many `times` in a row. */
  readonly repeat?: { readonly calls: number; readonly times: number };
}

/** The two ends of an output, decoded as UTF-8. A short one is all in `start`. */
export interface OutputSoFar {
  readonly start: string;
  readonly omittedBytes: number;
  readonly end: string;
}

/** An execution that was stopped by a limit of depth, memory, output, steps or time. */
export interface CutShort {
  /** Set when it shows every sign of having no end. */
  readonly runaway?: "recursion" | "output";
  readonly location: Location;
  /** How many calls were under way. */
  readonly depth: number;
  /** Innermost call first. If it is still long, it keeps its two ends, and `omitted` says where the rest was. */
  readonly stack: readonly FoldedCall[];
  readonly omitted?: { readonly calls: number; readonly before: number };
  readonly stdout: OutputSoFar;
  readonly stderr: OutputSoFar;
  readonly witness?: string;
}

export interface Report {
  readonly schema: typeof REPORT_SCHEMA;
  readonly verdict: Verdict;
  readonly complete: boolean;
  /** Why the search stopped short, where, and the flag that lifts the limit. */
  readonly limit: string | null;
  readonly limitLocation?: Location;
  /** Whether the limit is a construct that has no meaning here, the stack of the host, or anything else. */
  readonly limitKind?: "unsupported" | "host-stack" | "other";
  /** The end of `limit`, after a semicolon, that says what to do about it. */
  readonly limitAdvice?: string;
  readonly cutShort?: CutShort;
  /** What a search that is not complete did cover, such as "every schedule with up to 2 pre-emptions". */
  readonly covered: readonly string[];
  readonly outcomes: readonly Outcome[];
  /** The number of distinct outputs of the executions that end, in decimal, or "infinite". Null when it is not known. */
  readonly outputs: string | null;
  /** Whether there were too many outcomes to list. `outcomes` still has every failure, and an example of every exit status. */
  readonly omittedOutcomes: boolean;
  readonly properties: readonly PropertyResult[];
  readonly diagnostics: readonly Diagnostic[];
  /** The allowances that the program did rely on, each where it first did. */
  readonly allowancesUsed: readonly { readonly id: string; readonly location: Location }[];
  /** Whether the program looked at an address, so that its outcomes hold for one layout of memory. */
  readonly assumesLayout: boolean;
  /** Only when it was asked for. */
  readonly graph?: StateGraph;
  /** Only when random executions were asked for. */
  readonly sample?: Sample;
  readonly stats: { readonly states: number; readonly steps: number; readonly milliseconds: number };
}
