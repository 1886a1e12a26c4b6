/**
 * Which fault to report when a dangling pointer is used (6.2.4p2).
 *
 * The execution is undefined from there on, but it is let run a little further: when the pointer is on its way to an
 * access or to `free`, that is the fault that the user needs to hear of.
 */

import type { UndefinedBehaviour, UndefinedId } from "../../catalogue/index.js";
import { afterDanglingUse } from "../../catalogue/index.js";
import type { Configuration } from "./configuration.js";
import type { Draft } from "./draft.js";
import type { Driver } from "./driver.js";

/** A fault that ends the execution unless a better report follows, and the configuration that it was met in. */
export interface Postponed {
  readonly behaviour: UndefinedBehaviour;
  readonly configuration: Configuration;
  /** The machine's own, which is set aside meanwhile. */
  readonly driver: Driver;
}

/** The most steps that are taken further. */
export const LOOKAHEAD = 20_000;

const MORE_SPECIFIC: readonly UndefinedId[] = [
  "use-after-free",
  "use-after-scope",
  "double-free",
  "closed-stream",
  "invalid-free",
];

/** Nothing that happens after the fault is chosen or printed. */
export function lookingAhead(driver: Driver): Driver {
  return {
    ...driver,
    choose: () => 0,
    recall: (_, settled) => settled,
    forks: false,
    output: () => {},
    steer: undefined,
  };
}

export function endWithBestReport(machine: Draft, { behaviour, configuration, driver }: Postponed): void {
  const later = machine.ending?.kind === "undefined" ? machine.ending.behaviour : null;
  machine.driver = driver;
  machine.postponed = null;
  if (later && MORE_SPECIFIC.includes(later.id)) {
    const [first, second] = [configuration.frame.location, machine.frame.location];
    const isSameLine = first.line === second.line && first.file === second.file;
    machine.end({ kind: "undefined", behaviour: isSameLine ? later : afterDanglingUse(later, first) });
    machine.endedFurtherOn = true;
  } else {
    machine.load(configuration);
    machine.end({ kind: "undefined", behaviour });
  }
}
