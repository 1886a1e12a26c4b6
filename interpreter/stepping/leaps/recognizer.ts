/**
 * Tells when a timeline has come to the state of a checkpoint. The rules and an engine count their steps differently, so
 * nothing else can. An execution that has that state twice, with no choice and no output in between, goes round for ever,
 * and then either time will do.
 */
import type { Frame } from "../../../semantics/dynamic/machine/frame.js";
import { localsInScope } from "../../../semantics/dynamic/statements/scopes.js";
import type { States } from "../../fingerprint/identity.js";
import type { Checkpoint } from "../cursor.js";
import type { Timeline } from "../timeline.js";
import { forComparison } from "./frames.js";

/** A table remembers each state that it is asked about. */
const MOST_STATES = 4096;

/** It is much cheaper than a fingerprint, and tells most rounds of a loop apart. */
function mayBeEqual(one: Frame, other: Frame): boolean {
  if (one.at !== other.at || one.routine !== other.routine || one.depth !== other.depth) return false;
  return localsInScope(one).every(
    ({ slot }) => !Number.isInteger(one.slots[slot]) || one.slots[slot] === other.slots[slot],
  );
}

export class Recognizer {
  /** The state that is looked for is the first of the table. */
  private sought: { readonly checkpoint: Checkpoint; readonly table: States } | null = null;

  constructor(private readonly timeline: Timeline) {}

  isAt(checkpoint: Checkpoint): boolean {
    const { timeline } = this;
    const { machine, cursor } = timeline;
    const { configuration } = checkpoint;
    const isAlike =
      mayBeEqual(machine.frame, configuration.frame) &&
      cursor.choicesMade === checkpoint.cursor.choicesMade &&
      cursor.events === checkpoint.cursor.events &&
      machine.library.stdout.length === configuration.stdout.length &&
      machine.library.stderr.length === configuration.stderr.length;
    if (!isAlike) return false;
    if (this.sought?.checkpoint !== checkpoint || this.sought.table.size > MOST_STATES) {
      this.sought = { checkpoint, table: timeline.identity.newTable() };
      this.sought.table.numberOf(forComparison(configuration));
    }
    return this.sought.table.numberOf(forComparison(timeline.publish())) === 0;
  }
}
