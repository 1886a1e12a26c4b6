/**
 * States compared in full: two are one only if their transcripts are the same text. This is the reference engine's way.
 *
 * Blocks are named in the order in which they are met. A clock or a time only ever grows and is only ever compared, so
 * it is written as the number of recorded epochs, or of stores in a history, that it has reached.
 */

import type { Block } from "../../memory-model/block.js";
import { itemsOf } from "../../memory-model/list.js";
import { segmentsOver } from "../../semantics/concurrency/segments.js";
import type { Concurrency, History, Message, Shared, Thread } from "../../semantics/concurrency/state.js";
import { indexAt } from "../../semantics/concurrency/state.js";
import type { Vector } from "../../semantics/concurrency/views.js";
import { View, ZEROS } from "../../semantics/concurrency/views.js";
import type { Executable } from "../../semantics/dynamic/code/executable.js";
import type { Configuration } from "../../semantics/dynamic/machine/configuration.js";
import { strandsOf } from "../../semantics/dynamic/machine/configuration.js";
import type { Frame } from "../../semantics/dynamic/machine/frame.js";
import { localsInScope } from "../../semantics/dynamic/statements/scopes.js";
import type { TunedRecord } from "../reduction/locksets.js";
import { observedIn } from "../reduction/observed.js";
import type { Reductions } from "../reduction/reductions.js";
import { significantStores } from "../reduction/repeated-stores.js";
import type { StateIdentity, States } from "./identity.js";
import { byName, layoutFacts, readablePart } from "./identity.js";
import type { Passage } from "./transcript.js";
import { Passages } from "./transcript.js";

export class FullComparison implements StateIdentity {
  readonly arrangement = 0;
  private readonly passages: Passages;

  constructor(executable: Executable, reductions: Reductions) {
    this.passages = new Passages(executable, reductions);
  }

  get work(): number {
    // Where states are compared in full, steps are slow too.
    return this.passages.work >> 8;
  }

  newTable(): States {
    const numbers = new Map<string, number>();
    return {
      get size() {
        return numbers.size;
      },
      numberOf: (configuration, ...also) => {
        this.passages.work = 0;
        const text = new StateText(this.passages, configuration).whole(also);
        if (!numbers.has(text)) numbers.set(text, numbers.size);
        return numbers.get(text) as number;
      },
    };
  }

  unreachable(configuration: Configuration): Block[] {
    const text = new StateText(this.passages, configuration);
    text.roots();
    // What a variable points to has not been lost, even if the variable will not be read again.
    for (const strand of strandsOf(configuration))
      for (let frame: Frame | null = strand.frame; frame; frame = frame.caller)
        for (const { slot } of localsInScope(frame)) text.write(frame.slots[slot]);
    configuration.concurrency?.shared.forEach(({ histories }) => {
      for (const { messages } of histories) text.write(messages.slice(0, -1).map(({ value }) => value));
    });
    text.follow();
    return configuration.memory
      .liveBlocks()
      .filter((block) => block.origin.storage === "allocated" && !text.names.has(block));
  }
}

class StateText {
  readonly names = new Map<Block, number>();
  private readonly found: Block[] = [];
  private followed = 0;
  private readonly words: (number | string)[] = [];

  constructor(
    private readonly passages: Passages,
    private readonly configuration: Configuration,
  ) {}

  whole(also: readonly number[]): string {
    const { frame, restrictions, memory, cells, concurrency, stdout, stderr, observed, parked, ...rest } =
      this.configuration;
    for (const [id, process] of parked.sortBy((_, id) => id))
      this.add(this.passages.of(process, (into) => into.write(new StateText(this.passages, process).whole([id]))));
    this.roots();
    this.follow();
    const layout = layoutFacts(memory, () => this.found, this.passages.executable);
    if (layout.length > 0) this.write(layout);
    if (concurrency) this.knowledge(concurrency);
    for (const output of this.passages.reductions.shortcuts.has("edge-output") ? [] : [stdout, stderr])
      this.add(this.passages.of(output, (into) => into.write(output.text())));
    this.add(this.passages.of(observed as object, (into) => into.write(observed)));
    // The thread that ran last matters while it runs, or is to run again.
    const last = concurrency?.threads[concurrency.current];
    const isRunning = (last?.state === "running" && last.pending === null) || observedIn(this.configuration).continues;
    this.write([rest, also, isRunning ? concurrency?.current : null]);
    this.follow();
    this.passages.work += 2 * this.words.length;
    return this.words.join();
  }

  /** All from which the program can reach a block. */
  roots(): void {
    const { configuration, passages } = this;
    const { memory, cells, concurrency } = configuration;
    for (const { frame, restrictions } of strandsOf(configuration)) {
      for (let call: Frame | null = frame; call; call = call.caller) {
        const own = call;
        this.add(passages.of(own, (into) => into.frame(own)));
      }
      if (restrictions) this.write(itemsOf(restrictions).map(({ pointer, ...rest }) => [pointer.name, rest]));
    }
    for (const thread of concurrency?.threads ?? [])
      this.add(passages.of(thread, (into) => into.write(withoutViews(thread))));
    for (const block of passages.executable.variables) this.contents(block);
    this.add(passages.of(cells, (into) => into.write(byName(cells))));
    const exposed = memory.addresses.live();
    if (exposed.length > 0) this.write(exposed);
  }

  follow(): void {
    for (; this.followed < this.found.length; this.followed++) this.contents(this.found[this.followed]);
  }

  private contents(block: Block): void {
    const { memory } = this.configuration;
    if (memory.isAlive(block)) this.add(this.passages.contents(memory, block));
    else this.words.push(block.origin.storage);
  }

  write(data: unknown): void {
    this.add(this.passages.of(null, (into) => into.write(data)));
  }

  private add({ number, blocks }: Passage): void {
    this.words.push(number);
    for (const block of blocks) this.words.push(this.nameOf(block));
  }

  /** The permanent blocks keep their serial numbers. */
  private nameOf(block: Block): number {
    const { firstDynamicSerial } = this.passages.executable;
    if (block.serial < firstDynamicSerial) return block.serial;
    if (!this.names.has(block)) this.names.set(block, firstDynamicSerial + this.found.push(block));
    return this.names.get(block) as number;
  }

  /** The records of accesses, the histories of atomic objects, and what each thread knows of them. */
  private knowledge(concurrency: Concurrency): void {
    const { threads } = concurrency;
    const { reductions } = this.passages;
    const shared = [...concurrency.shared.values()].sort((a, b) => a.block.serial - b.block.serial);
    for (const { block } of shared) this.nameOf(block);
    shared.sort((a, b) => this.nameOf(a.block) - this.nameOf(b.block));
    const whole = shared.flatMap(({ histories }) => histories);
    const histories = whole.map((history) => readablePart(history, concurrency, () => whole, reductions));
    const ranks = new Ranks(shared, histories);
    for (const { block, segments } of shared)
      for (const { records, ...range } of segmentsOver(segments)) {
        this.words.push(this.nameOf(block), ...Object.values(range));
        for (const record of records) {
          const { epoch, ...rest } = record;
          this.add(this.passages.of(record, (into) => into.write(rest)));
          this.words.push((record as TunedRecord).byLockset ? epoch : ranks.epoch(record.thread, epoch));
        }
        this.words.push(";");
      }
    for (const history of histories) {
      const { location: _, messages, heads, ...rest } = history;
      this.add(this.passages.of(history, (into) => into.write([rest, messages.map(withoutKnowledge)])));
      for (const head of heads) this.words.push(ranks.view(head ?? View.EMPTY));
      for (const { view, writerFences, sources, fenceSources } of messages)
        this.words.push(ranks.view(view), ...[writerFences, sources, fenceSources].map((reach) => ranks.reach(reach)));
      this.words.push(";");
    }
    for (const { state, view, acquirable, fenced, buffer, own, arrival, lastLocation } of threads) {
      if (state === "joined") continue;
      for (const each of [view, acquirable, fenced, ...significantStores(buffer).map((store) => store.view)])
        this.words.push(ranks.view(each));
      this.words.push(ranks.reach(own), ranks.reach(arrival), ranks.place(lastLocation));
    }
  }
}

/** Writes what threads know, with each epoch and time as its rank. An entry whose rank is 0 is left out. */
class Ranks {
  /** By thread. */
  private readonly recorded: number[][] = [];
  private readonly located: readonly History[];
  private readonly views = new Map<View, string>();

  constructor(shared: readonly Shared[], histories: readonly History[]) {
    this.located = histories.filter(({ location }) => location >= 0);
    for (const { segments } of shared)
      for (const { records } of segmentsOver(segments))
        for (const { thread, epoch, byLockset } of records as readonly TunedRecord[]) {
          this.recorded[thread] ??= [];
          if (!byLockset && !this.recorded[thread].includes(epoch)) this.recorded[thread].push(epoch);
        }
  }

  epoch(thread: number, reached: number): number {
    return this.recorded[thread]?.filter((epoch) => epoch <= reached).length ?? 0;
  }

  place(location: number): number {
    return this.located.findIndex((history) => history.location === location);
  }

  /** A vector with `width` times for each location. */
  private times(vector: Vector, width: number): string {
    let text = "";
    for (let place = 0; vector.length > 0 && place < this.located.length; place++) {
      const history = this.located[place];
      for (let entry = 0; entry < width; entry++) {
        const rank = indexAt(history, vector[width * history.location + entry]);
        if (rank > 0) text += `${width * place + entry}=${rank} `;
      }
    }
    return text;
  }

  reach(reach: Vector): string {
    return this.times(reach, 2);
  }

  view(view: View): string {
    let text = this.views.get(view);
    if (text === undefined) {
      const { written, byLocation, ...reaches } = view.past;
      text = "";
      for (const [thread, reached] of view.clock.entries())
        if (this.epoch(thread, reached) > 0) text += `${thread}=${this.epoch(thread, reached)} `;
      text += `/${this.times(view.seen, 1)}/${this.times(written, 1)}`;
      for (const { location } of this.located) text += `/${this.reach(byLocation[location] ?? ZEROS)}`;
      for (const reach of Object.values(reaches)) text += `/${this.reach(reach)}`;
      this.views.set(view, text);
    }
    return text;
  }
}

function withoutKnowledge({ time, view, writerFences, sources, fenceSources, ...rest }: Message): unknown {
  return rest;
}

/** All of a thread but its stack, which is written as a strand, and what it knows, which is written by rank. */
function withoutViews(thread: Thread): unknown {
  const {
    owner,
    name,
    end,
    frame,
    restrictions,
    view,
    acquirable,
    fenced,
    own,
    arrival,
    lastLocation,
    buffer,
    cells,
    ...rest
  } = thread;
  return [rest, byName(cells), significantStores(buffer).map(({ view: _, ...store }) => store)];
}
