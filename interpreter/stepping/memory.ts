/** The `env` and `mem` cells: the variables of each call, and the blocks that lie outside them. */
import type { Block } from "../../memory-model/block.js";
import type { Location } from "../../memory-model/location.js";
import type { Pointer } from "../../memory-model/pointer.js";
import { constantSize, type Type } from "../../memory-model/types.js";
import { describeBlock } from "../../semantics/catalogue/descriptions.js";
import type { Program } from "../../semantics/core/program.js";
import { fullExpressions, visitTerms } from "../../semantics/core/traverse.js";
import type { Local } from "../../semantics/dynamic/code/routine.js";
import type { Frame } from "../../semantics/dynamic/machine/frame.js";
import type { Machine } from "../../semantics/dynamic/machine/machine.js";
import { localsInScope } from "../../semantics/dynamic/statements/scopes.js";
import { Values } from "./values.js";
import type { BlockView, FrameView, MemoryView, ValueView, VariableView } from "./views.js";

/** A frame and its callers, without the one that starts the program. */
export function framesFrom(top: Frame, most = Infinity): Frame[] {
  const frames: Frame[] = [];
  for (let frame = top; frame.caller && frames.length < most; frame = frame.caller) frames.push(frame);
  return frames;
}

/** 6.2.1p7: the named variables whose scope has begun, in the order of their declarations. */
export function declaredLocals(frame: Frame): Local[] {
  const { file, endLine, endColumn } = frame.instruction.root.location;
  const isDeclared = ({ variable: { name, location } }: Local): boolean =>
    name !== "" &&
    (location.file !== file || location.line < endLine || (location.line === endLine && location.column < endColumn));
  return localsInScope(frame)
    .filter(isDeclared)
    .sort((a, b) => a.variable.slot - b.variable.slot);
}

const conversions = new WeakMap<Program, Map<Location, Type>>();

/** What the result of each call is at once converted to a pointer to, by the location of the call. */
function convertedResults(program: Program): ReadonlyMap<Location, Type> {
  const known = conversions.get(program) ?? new Map<Location, Type>();
  if (conversions.has(program)) return known;
  conversions.set(program, known);
  visitTerms(fullExpressions(program.functions.flatMap(({ definition }) => definition?.body ?? [])), (term) => {
    if (term.kind === "convert" && term.operand.kind === "call" && term.type.kind === "pointer")
      known.set(term.operand.location, term.type.referenced);
  });
  return known;
}

function fitsIn(block: Block, type: Type | undefined, offset = 0): Type | null {
  const size = type && constantSize(type);
  return size && size <= block.size && offset % size === 0 ? type : null;
}

export class MemoryViewer {
  private readonly values: Values;
  /** The blocks that have been pointed to, each with the type that the first pointer to it gave. */
  private readonly reached = new Map<Block, Type | null>();
  private readonly inFrames = new Set<Block>();

  constructor(private readonly machine: Machine) {
    this.values = new Values(machine.memory, machine.executable.target, ({ block, offset }, referenced) => {
      this.reached.set(block, this.reached.get(block) ?? fitsIn(block, referenced, offset));
    });
  }

  frame(frame: Frame): FrameView {
    const { name, definition } = frame.routine.symbol;
    const variables = declaredLocals(frame).map((local): VariableView => {
      const block = local.origin && ((frame.slots[local.slot] as Pointer | undefined)?.block ?? null);
      if (block) this.inFrames.add(block);
      return {
        name: local.variable.name,
        isParameter: definition?.parameters.includes(local.variable) ?? false,
        block: block?.serial ?? null,
        value: this.variable(frame, local),
      };
    });
    return { function: name, location: frame.location, variables };
  }

  private variable(frame: Frame, { variable: { type }, slot, origin }: Local): ValueView {
    if (!origin) return this.values.ofValue(type, frame.slots[slot]);
    const block = (frame.slots[slot] as Pointer | undefined)?.block;
    const isAlive = block && this.machine.memory.isAlive(block);
    return isAlive ? this.values.ofObject(type, block) : this.values.ofValue(type, undefined);
  }

  /** The program's static objects, all that they and the frames viewed so far point to, and the rest of the heap. */
  blocks(most: number): MemoryView {
    const { reached, inFrames } = this;
    const live = this.machine.memory.liveBlocks();
    const isGlobal = ({ origin }: Block): boolean =>
      ["static", "thread"].includes(origin.storage) && origin.location !== null && origin.name !== "__func__";
    const blocks: BlockView[] = [];
    const done = new Set(inFrames);
    const add = (block: Block): void => {
      if (!done.has(block) && blocks.length < most) blocks.push(this.block(block));
      done.add(block);
    };
    const addReached = (): void => {
      // A map's iterator also visits what is added meanwhile.
      for (const block of reached.keys()) add(block);
    };
    for (const block of live.filter(isGlobal)) add(block);
    addReached();
    for (const block of live) if (block.origin.storage === "allocated") add(block);
    addReached();
    return { blocks, omitted: done.size - inFrames.size - blocks.length };
  }

  private block(block: Block): BlockView {
    const { memory } = this.machine;
    const { storage, name, location } = block.origin;
    const isAlive = memory.isAlive(block);
    return {
      id: block.serial,
      storage,
      name: storage === "string-literal" ? "" : name,
      description: describeBlock(block),
      size: block.size,
      location,
      value: isAlive ? this.contents(block) : null,
      endedAt: isAlive ? null : memory.endOf(block),
    };
  }

  /** Allocated storage has no declared type, so it is shown as its first pointer or a present one sees it, or as bytes. */
  private contents(block: Block): ValueView {
    const { storage, type, location } = block.origin;
    if (type) return this.values.ofObject(type, block);
    if (storage !== "allocated" && storage !== "automatic") return { type: "", text: "<the library's>" };
    const { program, types } = this.machine.executable;
    const first = fitsIn(block, convertedResults(program).get(location as Location));
    const element = first ?? this.reached.get(block) ?? types["unsigned char"];
    const last = element.kind === "record" ? element.definition.layout?.members.at(-1)?.type : undefined;
    const isOne = 2 * (constantSize(element) ?? 0) > block.size || (last?.kind === "array" && last.length === null);
    return this.values.ofObject(isOne ? element : { kind: "array", element, length: null, qualifiers: 0 }, block);
  }
}
