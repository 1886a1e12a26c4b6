/** What a search found. This is the JSON report, field for field. */
import type { Location, Note } from "../memory-model/location.js";
import type { Diagnostic } from "../semantics/diagnostics.js";

export type { Diagnostic, Location, Note };

export const REPORT_SCHEMA = 1;

export type Verdict = "defined" | "undefined" | "failed" | "invalid" | "incomplete";

export interface StackEntry {
  readonly function: string;
  readonly location: Location;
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
}

interface Located {
  readonly message: string;
  readonly location: Location;
  /** Innermost call first. A long one keeps its two ends, and `omittedCalls` counts the rest. */
  readonly stack: readonly StackEntry[];
  readonly omittedCalls?: number;
}

export type Outcome =
  | (Observed & { readonly kind: "exit"; readonly status: number })
  | (Observed & Located & { readonly kind: "abort"; readonly assertion?: true })
  | (Observed & Located & { readonly kind: "diverges" })
  | (Observed & Located & { readonly kind: "undefined"; readonly id: string; readonly clause: string });

export interface Report {
  readonly schema: typeof REPORT_SCHEMA;
  readonly verdict: Verdict;
  readonly complete: boolean;
  /** Why the search stopped short, where, and the flag that lifts the limit. */
  readonly limit: string | null;
  readonly limitLocation?: Location;
  readonly outcomes: readonly Outcome[];
  readonly properties: readonly { name: string; result: "holds" | "fails" | "unknown"; witness?: string }[];
  readonly diagnostics: readonly Diagnostic[];
  /** The ids given to `--allow` that the program did rely on, each where it first did. */
  readonly allowancesUsed: readonly { readonly id: string; readonly location: Location }[];
  /** Whether the program looked at an address, so that its outcomes hold for one layout of memory. */
  readonly assumesLayout: boolean;
  readonly stats: { readonly states: number; readonly steps: number; readonly milliseconds: number };
}
