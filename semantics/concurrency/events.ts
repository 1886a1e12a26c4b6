/** What threads have done, for the schedule in a report. interpreter/report/schedule.ts puts it into words. */

import type { Location } from "../../memory-model/location.js";
import type { Value } from "../../memory-model/values.js";
import type { ByteString } from "../library/interface.js";
import type { MemoryOrder } from "../library/threading.js";
import { ForReports } from "../remark.js";
import type { ThreadMove } from "./scheduler.js";
import type { AtomicObject, Pending } from "./state.js";

export type Deed =
  /** A library step that has said nothing more of itself. */
  | { readonly kind: "step"; readonly step: Pending; readonly move: ThreadMove["kind"] }
  | { readonly kind: "prints"; readonly text: ByteString }
  /** `stored` is undefined for a load, and for an exchange that failed. */
  | { readonly kind: "loads" | "exchanges"; readonly object: AtomicObject; readonly old: Value; readonly stored: Value }
  | { readonly kind: "stores" | "flushes"; readonly object: AtomicObject; readonly value: Value }
  | { readonly kind: "fence"; readonly order: MemoryOrder }
  | { readonly kind: "creates"; readonly thread: number; readonly name: string }
  | { readonly kind: "joins"; readonly thread: number }
  | { readonly kind: "begins" | "ends" }
  /** No step of its own: a store has changed an atom of a temporal property. */
  | { readonly kind: "makes"; readonly atom: string; readonly holds: boolean };

/** It is filled in while its step runs. */
export class Event extends ForReports {
  /** For a load of a store that is not the latest: that store, or null for the initial value. */
  readsFrom: Event | null | undefined = undefined;
  /** The release that it synchronizes with. */
  after: Event | null = null;

  constructor(
    readonly thread: number,
    readonly location: Location,
    public deed: Deed,
  ) {
    super();
  }
}
