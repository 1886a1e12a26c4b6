/**
 * The shortcut `call-summaries`: a call whose order matters is run once for each input, and not once in each order.
 *
 * It assumes nothing of an execution. What a call does is settled by its arguments, by the bytes in its footprint, and by
 * the library's state. search/recording.ts tries every order inside it; if all return with the same effects, those are
 * kept, and made at once wherever the inputs are the same again. A counter that it only adds to is no input. A call gets
 * no summary if it keeps or ends a block, changes the layout, or does anything else that depends on its callers.
 */

import type { AddressSpace } from "../../../memory-model/address-space.js";
import type { Block } from "../../../memory-model/block.js";
import type { List } from "../../../memory-model/list.js";
import { itemsOf } from "../../../memory-model/list.js";
import type { PagedBlock, PagedMemory } from "../../../memory-model/paged/paged-memory.js";
import type { Bytes, Value } from "../../../memory-model/values.js";
import { popFrame } from "../../../semantics/dynamic/calls/calls.js";
import type { Executable } from "../../../semantics/dynamic/code/executable.js";
import type { Operation } from "../../../semantics/dynamic/code/operation.js";
import type { Cells, Configuration } from "../../../semantics/dynamic/machine/configuration.js";
import type { Draft } from "../../../semantics/dynamic/machine/draft.js";
import type { Frame } from "../../../semantics/dynamic/machine/frame.js";
import { keyOfOutput } from "../../../semantics/dynamic/machine/output.js";
import { changeScope, localsInScope } from "../../../semantics/dynamic/statements/scopes.js";
import type { ByteString } from "../../../semantics/library/interface.js";
import { Digester, type Digests } from "../../fingerprint/digest.js";
import { byName } from "../../fingerprint/identity.js";
import { lanesOf } from "../../fingerprint/spreads.js";
import type { Footprint } from "../footprint.js";
import type { OperandOrder, Party } from "../operand-order.js";
import type { OrderPlan } from "../order-plan.js";
import type { Reach } from "./effects.js";
import { change, contentsOf, growthOf, hasRoom, reachOf } from "./effects.js";

/** A call that has just been entered. */
export interface Entry {
  readonly operation: Operation;
  readonly configuration: Configuration;
  /** Blocks from this serial number on are its own. */
  readonly firstOwnSerial: number;
  /** Its arguments and the library's state. */
  readonly key: string;
}

/** A path on which a call has returned. */
export interface Return {
  readonly configuration: Configuration;
  readonly value: Value;
  readonly footprint: Footprint;
}

export interface CallSummary {
  readonly reach: Reach;
  readonly footprint: Footprint;
  readonly addresses: AddressSpace;
  readonly contents: readonly Bytes[];
  readonly growth: readonly bigint[];
  readonly value: Value;
  /** Null if it leaves them as they were. */
  readonly cells: Cells | null;
  readonly stdout: ByteString;
  readonly stderr: ByteString;
  /** How many choices it has if each is 0. */
  readonly choices: number;
}

/** The summaries of one call and key that have one reach, by their inputs. */
interface Shelf {
  readonly name: string;
  readonly reach: Reach;
  readonly summaries: Map<string, CallSummary>;
}

/** A function of the program has been entered, or one of the library called; or an expression with choices has ended. */
type Reason = "call" | "library" | "expression";

const MOST_SHELVES = 16;
const MOST_SUMMARIES = 200_000;
/** A call is no longer summarized once it has been too short to repay that this often, and so often for each time that it was not. */
const MOST_SHORT = { calls: 64, each: 16 };

const footprintAtHead = (parties: List<Party>): Footprint => (parties as NonNullable<List<Party>>).head.footprint;

export function maySummarize({ startsThreads, carriesUnset, settings }: Executable): boolean {
  return !startsThreads && !carriesUnset && !settings.monitored && !settings.policy.keepsGoing;
}

export class CallSummaries {
  /** The call that is being recorded, with the depth of its caller. */
  awaited: { readonly operation: Operation; readonly depth: number } | null = null;
  /** What has become of it in the last transition. */
  outcome: Omit<Return, "configuration"> | "left" | null = null;
  private reason: Reason | null = null;
  private call!: { operation: Operation; operands: readonly Value[]; frame: Frame };
  private readonly shelves = new Map<string, Shelf[]>();
  private count = 0;
  private readonly credit = new Map<Operation, number>();
  private readonly numbers = new WeakMap<object, number>();
  private lastNumber = 0;
  private readonly isPlainStack = new WeakMap<Frame, boolean>();

  constructor(
    private readonly machine: Draft,
    private readonly plan: OrderPlan,
    private readonly operandOrder: OperandOrder,
    private readonly digests: Digests,
  ) {}

  /** Between two passes. */
  clear(): void {
    this.shelves.clear();
    this.credit.clear();
    this.count = 0;
  }

  callBegins(operands: readonly Value[]): void {
    const { frame, postponed } = this.machine;
    const { operation } = frame;
    if (postponed || operation.form !== "call" || !this.plan.isDependent(operation)) return;
    this.call = { operation, operands, frame };
    this.stopFor("call");
  }

  /** `completeCall` is about to give the running frame this value. */
  callEnds(value: Value): void {
    const { frame, postponed } = this.machine;
    if (postponed || frame.depth !== this.awaited?.depth || frame.operation !== this.awaited.operation) return;
    this.outcome = { value, footprint: footprintAtHead(this.operandOrder.finished) };
    this.machine.stop();
  }

  abandons(): void {
    if (!this.awaited || this.machine.frame.depth > this.awaited.depth) return;
    this.outcome = "left";
    this.machine.stop();
  }

  expressionEnds(): void {
    if (this.plan.hasChoices(this.machine.frame.instruction) && !this.machine.postponed) this.stopFor("expression");
  }

  private stopFor(reason: Reason): void {
    if (this.machine.stopped) return;
    this.reason = reason;
    this.machine.stop();
  }

  /** Null unless it was this that stopped the machine. */
  takeReasonToStop(): Reason | null {
    const { reason, machine } = this;
    this.reason = null;
    if (this.outcome || machine.atFork) return null;
    const isEntered = reason === "call" && machine.frame.caller === this.call.frame && this.call.frame.waiting === null;
    return reason === "call" && !isEntered ? "library" : reason;
  }

  isWorthTrying(operation = this.call.operation): boolean {
    return (this.credit.get(operation) ?? 0) > -MOST_SHORT.calls;
  }

  /** Hears how a recording has gone. */
  tried(operation: Operation, result: "failed" | "short" | "long"): void {
    const gain = result === "failed" ? Number.NEGATIVE_INFINITY : result === "short" ? -1 : MOST_SHORT.each;
    this.credit.set(operation, (this.credit.get(operation) ?? 0) + gain);
  }

  /** Publishes the machine at the call that it has entered, unless that can have no summary here. */
  entry(): Entry | null {
    const { machine } = this;
    const { operation, operands } = this.call;
    if (machine.restrictions || machine.threads || machine.processes.hasOthers) return null;
    const configuration = machine.publish();
    if (!this.hasPlainCallers(configuration.frame)) {
      machine.load(configuration);
      return null;
    }
    const { firstOwnSerial } = footprintAtHead(this.operandOrder.open);
    const key = `${this.numberOf(operation)} ${this.textOf([operands, byName(configuration.cells)])}`;
    return { operation, configuration, firstOwnSerial, key };
  }

  /** The library can see the callers that it has called back, and their variable arguments. */
  private hasPlainCallers(callee: Frame): boolean {
    const unknown: Frame[] = [];
    let frame = callee.caller;
    for (; frame?.caller && !this.isPlainStack.has(frame); frame = frame.caller) unknown.push(frame);
    let isPlain = (frame && this.isPlainStack.get(frame)) ?? true;
    for (const each of unknown.reverse()) {
      isPlain &&= each.waiting === null && each.belongings.variadic === null && each.belongings.openLists.length === 0;
      this.isPlainStack.set(each, isPlain);
    }
    return isPlain;
  }

  find({ key, configuration: { memory } }: Entry): CallSummary | null {
    for (const { reach, summaries } of this.shelves.get(key) ?? []) {
      // The blocks may be those of another execution.
      const isThere = (block: Block): boolean =>
        (block as PagedBlock).slot < (memory as PagedMemory).slotCount && memory.isAlive(block);
      const summary = reach.blocks.every(isThere) && summaries.get(this.textOf(contentsOf(memory, reach.inputs)));
      if (summary && summary.addresses === memory.addresses && hasRoom(memory, reach.tallies, summary.growth))
        return summary;
    }
    return null;
  }

  /** Whether a path has returned as another did, or, if it is the first, in a way that a summary can hold. */
  agree(entry: Entry, first: Return, other: Return, footprint: Footprint): boolean {
    const { memory: before } = entry.configuration;
    const { memory, restrictions, concurrency, parked } = other.configuration;
    const reach = reachOf(footprint);
    if (!reach || restrictions || concurrency || parked.size > 0 || memory.addresses !== before.addresses) return false;
    const isOwn = ({ serial }: Block): boolean => serial >= entry.firstOwnSerial;
    const parameters = localsInScope(entry.configuration.frame).filter(({ origin }) => origin !== null);
    const keepsBlocks =
      memory.liveCount !==
      before.liveCount - parameters.length - itemsOf(entry.configuration.frame.belongings.blocks).length;
    if (keepsBlocks || !reach.blocks.every((block) => before.isAlive(block) && memory.isAlive(block))) return false;
    const effectsOf = ({ configuration: { memory, cells, stdout, stderr }, value }: Return): Digester =>
      this.digestOf([
        value,
        byName(cells),
        contentsOf(memory, reach.written),
        contentsOf(memory, reach.tallies),
        keyOfOutput({ stdout, stderr }),
      ]);
    const effects = effectsOf(other);
    return !effects.targets.some(isOwn) && (first === other || this.nameOf(effects) === this.nameOf(effectsOf(first)));
  }

  /** `footprint` has what any path has touched. */
  add(
    { key, configuration: before }: Entry,
    { configuration: after, value }: Return,
    footprint: Footprint,
    choices: number,
  ): CallSummary {
    const reach = reachOf(footprint) as Reach;
    const summary: CallSummary = {
      reach,
      footprint,
      addresses: before.memory.addresses,
      contents: contentsOf(after.memory, reach.written),
      growth: growthOf(before.memory, after.memory, reach.tallies),
      value,
      cells: after.cells === before.cells ? null : after.cells,
      stdout: after.stdout.text(before.stdout.length),
      stderr: after.stderr.text(before.stderr.length),
      choices,
    };
    if (++this.count % MOST_SUMMARIES === 0) this.shelves.clear();
    const name = this.textOf([reach.blocks, reach.inputs, reach.tallies]);
    const shelves = this.shelves.get(key) ?? [];
    const shelf = shelves.find((other) => other.name === name) ?? { name, reach, summaries: new Map() };
    shelf.summaries.set(this.textOf(contentsOf(before.memory, reach.inputs)), summary);
    this.shelves.set(key, [shelf, ...shelves.filter((other) => other !== shelf)].slice(0, MOST_SHELVES));
    return summary;
  }

  /** Returns from the call that the machine has entered. */
  apply({ reach, contents, growth, cells, stdout, stderr, footprint, value }: CallSummary): void {
    const { machine } = this;
    const { library } = machine;
    change(machine.memory, reach, contents, growth);
    library.cells = cells ?? library.cells;
    if (stdout !== "") library.stdout = library.stdout.append(stdout);
    if (stderr !== "") library.stderr = library.stderr.append(stderr);
    this.operandOrder.include(footprint);
    changeScope(machine, machine.frame.instruction.scope, null);
    popFrame(machine);
    machine.frame.result = value;
  }

  private digestOf(data: unknown): Digester {
    const digester = new Digester(this.digests);
    digester.data(data);
    return digester;
  }

  /** Blocks are told apart by their identity. */
  private nameOf({ hash, targets }: Digester): string {
    return `${lanesOf(hash)} ${targets.map((block) => this.numberOf(block))}`;
  }

  private textOf(data: unknown): string {
    return this.nameOf(this.digestOf(data));
  }

  private numberOf(thing: object): number {
    if (!this.numbers.has(thing)) this.numbers.set(thing, ++this.lastNumber);
    return this.numbers.get(thing) as number;
  }
}
