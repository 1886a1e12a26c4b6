/** A program made ready to run: its permanent blocks, and the routine of each function once that is first called. */

import { type BasicTypes, basicTypes } from "../../../memory-model/basic-types.js";
import type { Naming } from "../../../memory-model/block.js";
import { type Block, Origin } from "../../../memory-model/block.js";
import { Stamps } from "../../../memory-model/effective-types.js";
import type { Memory, MemoryDraft } from "../../../memory-model/memory.js";
import { NULL, Pointer } from "../../../memory-model/pointer.js";
import { type Shape, shapeOf } from "../../../memory-model/shape.js";
import type { Target } from "../../../memory-model/target.js";
import { ATOMIC, CONST } from "../../../memory-model/types.js";
import type { Bytes } from "../../../memory-model/values.js";
import type { Operators } from "../../arithmetic/index.js";
import { MODELS } from "../../concurrency/models/index.js";
import type { MemoryModel } from "../../concurrency/models/model.js";
import type { FunctionDefinition, FunctionSymbol, Program, StaticObject } from "../../core/program.js";
import type { Label } from "../../core/terms.js";
import { fullExpressions, visitTerms } from "../../core/traverse.js";
import { Incomplete } from "../../diagnostics.js";
import { LIBRARY_OBJECTS, libraryFunction, libraryObject } from "../../library/index.js";
import type { LibraryObject } from "../../library/interface.js";
import type { Policy } from "../../policy.js";
import { qualifiersOf } from "../../static/compatibility.js";
import { requireRoom } from "../machine/limits.js";
import { flatten, rootRoutine } from "./flattening.js";
import { Routine } from "./routine.js";
import { Summaries } from "./summaries.js";

export interface Settings {
  readonly policy: Policy;
  readonly strictUnions: boolean;
  readonly maxMemory: number;
  /** Whether a temporal property is being checked, so that every store to memory is a step between threads. */
  readonly monitored: boolean;
  /** What the rules compute with, and whether rounding directions and exception flags are kept (7.6). */
  readonly operators: Operators;
  readonly floatingEnvironment: boolean;
}

const MOST_LABELS = 4096;

export class Executable {
  readonly types: BasicTypes;
  readonly target: Target;
  readonly stamps = new Stamps(() => this.unions());
  readonly summaries = new Summaries(
    (place) =>
      this.startsThreads && (this.allowsRaces || this.settings.monitored || (place.type.qualifiers & ATOMIC) !== 0),
  );
  /** The functions that the program names and does not define. */
  readonly libraryNames: ReadonlySet<string>;
  readonly startsThreads: boolean;
  /** Whether it names an `_unlocked` function. */
  readonly skipsLocks: boolean;
  readonly allowsRaces: boolean;
  /** Whether it does so in some places only. */
  readonly excusesRaces: boolean;
  readonly mapsMemory: boolean;
  /** Whether a value can have unset bits, since a read of them may be passed. */
  readonly carriesUnset: boolean;
  /** What the names of all its blocks have in common. */
  readonly naming: Naming;
  /** The code at the bottom of every thread's stack. */
  readonly root: Routine;
  /** The first thread's objects of thread storage duration, and their bytes at startup. */
  readonly threadObjects: { readonly block: Block; image: Bytes | null }[] = [];
  /** Holds the permanent blocks, all zero. */
  readonly initialMemory: Memory;
  /** The memory model that the threads follow. */
  model: MemoryModel = MODELS.c11;
  /** Those of the permanent blocks whose contents can change. */
  readonly variables: Block[] = [];
  /** Blocks before this serial number are the same in every execution. */
  readonly firstDynamicSerial: number;

  private readonly pointers = new Map<StaticObject | FunctionSymbol | LibraryObject, Pointer>();
  private readonly symbols = new Map<Block, FunctionSymbol>();
  private readonly routines = new Map<FunctionSymbol, Routine>();
  private readonly labelBlock: Block;
  private readonly labels: Label[] = [];
  private knownUnions: Shape[] | null = null;

  constructor(
    readonly program: Program,
    readonly settings: Settings,
    /** An empty one, of the kind that the executions are to run on. */
    private readonly memory: MemoryDraft,
  ) {
    const { target } = program;
    this.types = basicTypes(target);
    this.target = target;
    this.libraryNames = new Set(program.functions.flatMap(({ name, definition }) => (definition ? [] : name)));
    this.startsThreads = [...this.libraryNames].some((name) => libraryFunction(name)?.traits.startsThread);
    this.mapsMemory = this.libraryNames.has("mmap");
    this.skipsLocks = [...this.libraryNames].some((name) => libraryFunction(name)?.traits.unlocked);
    this.allowsRaces = settings.policy.allowsSomewhere("data-race");
    this.excusesRaces = this.allowsRaces && !settings.policy.ignores("data-race");
    this.carriesUnset = settings.policy.mayPass("indeterminate-copy");
    const files = new Set(program.functions.flatMap(({ definition, location }) => (definition ? location.file : [])));
    this.naming = { isAmongFiles: files.size > 1 };
    this.root = rootRoutine(program.main);
    this.labelBlock = this.memory.allocate(MOST_LABELS, new Origin("label", "", null, 1, true, null), false);
    for (const symbol of program.functions) {
      if (symbol.definedBy === "nobody") continue;
      const location = symbol.definition ? symbol.location : null;
      this.symbols.set(this.place(symbol, 0, new Origin("function", symbol.name, null, 4, true, location)), symbol);
    }
    for (const object of LIBRARY_OBJECTS) {
      const origin = new Origin(
        object.storage ?? "static",
        object.name,
        null,
        target.maxAlignment,
        object.readOnly ?? false,
        null,
      );
      this.place(object, object.size(target), origin);
    }
    for (const object of program.objects) if (object.definedBy === "program") this.placeObject(object);
    this.firstDynamicSerial = memory.nextSerial;
    this.initialMemory = memory.publish();
  }

  private place(owner: StaticObject | FunctionSymbol | LibraryObject, size: number, origin: Origin): Block {
    const block = this.memory.allocate(size, origin, true);
    this.pointers.set(owner, Pointer.to(block));
    if (origin.storage === "thread") this.threadObjects.push({ block, image: null });
    if (!origin.readOnly) this.variables.push(block);
    return block;
  }

  private placeObject(object: StaticObject): void {
    const { storage, name, type, size, alignment, location } = object;
    requireRoom(name, size, this.memory.liveBytes, this.settings.maxMemory, location);
    const readOnly = storage === "string-literal" || (qualifiersOf(type) & CONST) !== 0;
    this.place(object, size, new Origin(storage, name, type, alignment, readOnly, location, this.naming));
  }

  pointerToObject(object: StaticObject): Pointer {
    const owner = object.definedBy === "library" ? libraryObject(object.name) : object;
    return (owner && this.pointers.get(owner)) ?? NULL;
  }

  pointerToLibraryObject(object: LibraryObject): Pointer {
    const pointer = this.pointers.get(object);
    if (!pointer) throw new Error(`no header lists the library object ${object.name}`);
    return pointer;
  }

  pointerToFunction(symbol: FunctionSymbol): Pointer {
    return this.pointers.get(symbol) ?? NULL;
  }

  functionAt(pointer: Pointer): FunctionSymbol | undefined {
    return this.symbols.get(pointer.block);
  }

  /** All labels lie in one block, so that GNU's differences between them have a meaning. */
  addressOfLabel(label: Label): Pointer {
    if (!this.labels.includes(label)) this.labels.push(label);
    if (this.labels.length > MOST_LABELS)
      throw new Incomplete(`the addresses of more than ${MOST_LABELS} labels are taken`);
    return Pointer.to(this.labelBlock).plus(this.labels.indexOf(label));
  }

  labelAt(pointer: Pointer): Label | undefined {
    return pointer.block === this.labelBlock ? this.labels[pointer.offset] : undefined;
  }

  /** The labels of a routine whose addresses have been taken, by their offsets from `start`. */
  takenLabelsOf(routine: Routine): { start: Pointer; labels: { offset: number; target: number }[] } {
    const labels = this.labels.flatMap((label, offset) => {
      const target = routine.labels.get(label);
      return target === undefined ? [] : { offset, target };
    });
    return { start: Pointer.to(this.labelBlock), labels };
  }

  routineOf(symbol: FunctionSymbol): Routine {
    let routine = this.routines.get(symbol);
    if (!routine) {
      routine = new Routine(this.pointerToFunction(symbol).block.serial, symbol);
      flatten(this, routine, symbol.definition as FunctionDefinition);
      this.routines.set(symbol, routine);
    }
    return routine;
  }

  /** The inverse of `Routine.index`. */
  routineAt(index: number): Routine | undefined {
    for (const [block, symbol] of this.symbols)
      if (block.serial === index && symbol.definition) return this.routineOf(symbol);
    return undefined;
  }

  /** The union types that the program selects members of. */
  private unions(): readonly Shape[] {
    if (this.knownUnions) return this.knownUnions;
    const found = new Map<number, Shape>();
    const bodies = this.program.functions.flatMap(({ definition }) => (definition ? [definition.body] : []));
    visitTerms(fullExpressions(bodies), (term) => {
      const whole = term.kind === "member" ? term.base : term.kind === "member-pointer" ? term.place : null;
      const shape = whole && shapeOf(whole.type);
      if (shape?.kind === "union") found.set(shape.definitionNumber, shape);
    });
    this.knownUnions = [...found.values()];
    return this.knownUnions;
  }
}
