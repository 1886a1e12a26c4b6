/**
 * POSIX's processes. The machine is the running one, and holds the cells and the output that they all share. Each of
 * the others is parked as a configuration of its own, which has only what is private to it. No block is common to a
 * parked process and a shared cell, so each can be compared with another by itself.
 */
import { Map as ImmutableMap, isCollection } from "immutable";
import { Bytes } from "../../../memory-model/values.js";
import { unsupported } from "../../diagnostics.js";
import { SYSTEM_CELLS } from "../../library/files/cells.js";
import type { ProcessSwitch } from "../../library/interface.js";
import type { Configuration, Parked } from "./configuration.js";
import type { Draft } from "./draft.js";
import { Output } from "./output.js";

const NONE_PARKED: Parked = ImmutableMap();

const isShared = (_: unknown, name: string): boolean => SYSTEM_CELLS.has(name);

function privatePart(whole: Configuration): Configuration {
  const cells = whole.cells.filterNot(isShared);
  return { ...whole, cells, stdout: Output.EMPTY, stderr: Output.EMPTY, parked: NONE_PARKED };
}

export class Processes implements ProcessSwitch {
  parked = NONE_PARKED;
  private readonly checked = new WeakSet<object>();

  constructor(private readonly machine: Draft) {}

  get hasOthers(): boolean {
    return this.parked.size > 0;
  }

  parkCopy(id: number): void {
    if (this.machine.executable.settings.monitored) throw unsupported("a temporal property of several processes");
    const whole = this.leave();
    this.machine.load({ ...whole, parked: whole.parked.set(id, privatePart(whole)) });
  }

  switchTo(id: number, parkAs: number | null): void {
    const whole = this.leave();
    const next = whole.parked.get(id) as Configuration;
    const others = whole.parked.delete(id);
    this.machine.load({
      ...next,
      cells: next.cells.merge(whole.cells.filter(isShared)),
      stdout: whole.stdout,
      stderr: whole.stderr,
      afterUndefined: whole.afterUndefined,
      parked: parkAs === null ? others : others.set(parkAs, privatePart(whole)),
    });
  }

  dropOthers(): void {
    this.parked = NONE_PARKED;
  }

  private leave(): Configuration {
    const { machine } = this;
    for (const content of machine.library.cells.filter(isShared).values()) this.requireNoOwnPointer(content);
    machine.observer.leavesProcess();
    return machine.publish();
  }

  private requireNoOwnPointer(data: unknown): void {
    if (typeof data !== "object" || data === null || this.checked.has(data)) return;
    const { firstDynamicSerial } = this.machine.executable;
    if (!(data instanceof Bytes))
      for (const part of isCollection(data) ? data : Object.values(data)) this.requireNoOwnPointer(part);
    else if (data.pointers?.some((pointer) => pointer && pointer.block.serial >= firstDynamicSerial))
      throw unsupported("handing another process a pointer to an automatic or allocated object");
    this.checked.add(data);
  }
}
