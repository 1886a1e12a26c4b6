/**
 * When a routine gets code, and which. The first code is small: it leaves out what has not been reached, and calls a
 * function for each access. It is made again when more has been reached, and again with its accesses in line if it is hot.
 */

import type { Routine } from "../../semantics/dynamic/code/routine.js";
import type { Machine } from "../../semantics/dynamic/machine/machine.js";
import type { OrderPlan } from "../reduction/order-plan.js";
import { LARGEST_FRAME } from "./arena/layout.js";
import { Assembly, type Lasting } from "./compiler/assembly.js";
import { RoutineCompiler } from "./compiler/routine.js";
import { Slots } from "./host/points.js";
import type { Entrance, Runner } from "./host/runner.js";
import { CALL } from "./library/calling.js";
import type { Tally } from "./walk.js";
import { WARM_UP } from "./warm-up.js";
import { define } from "./wasm/functions.js";
import type { Compiled } from "./wasm/linker.js";

/** A routine with no more operations has code for all of them. */
const SMALL = 150;
/**
 * One that has reached more keeps the code that it has, if any. The time that V8 takes to optimize a function grows
 * faster than its size, and a process cannot end meanwhile. Accesses in line make the code several times as large.
 */
const LARGEST = 15_000;
const LARGEST_IN_LINE = LARGEST / 3;

export class RoutineCode implements Tally {
  readonly reached: Uint8Array;
  size = 0;
  work = 0;
  function: Compiled | null = null;
  entrances: ReadonlyMap<number, Entrance> = new Map();
  /** The `size` that the code was made for, and the accesses to memory among those. */
  private generated = -1;
  private accesses = 0;
  private pauses = 0;
  private isInLine = false;
  private runner: Runner | null = null;
  private lasting: Lasting | null = null;

  constructor(private readonly routine: Routine) {
    this.reached = new Uint8Array(routine.instructions.length);
  }

  private get isHot(): boolean {
    return this.size <= LARGEST_IN_LINE && this.pauses >= WARM_UP.pauses * (1 + this.accesses / 10);
  }

  get isDue(): boolean {
    if (this.function && !this.isInLine && this.accesses > 0 && this.isHot) return true;
    return this.size > this.generated && this.work >= WARM_UP.each * this.size + WARM_UP.besides;
  }

  sample(): void {
    this.pauses++;
  }

  generate(runner: Runner, plan: OrderPlan, machine: Machine): void {
    const { routine, reached } = this;
    const isWhole = routine.operations.length <= SMALL || WARM_UP.each === 0;
    const isWanted = (index: number): boolean => isWhole || reached[index] === 1;
    this.runner = runner;
    this.lasting ??= { slots: new Slots(routine), sites: new Map() };
    const { lasting } = this;
    this.generated = isWhole ? Number.POSITIVE_INFINITY : this.size;
    this.work = 0;
    if (lasting.slots.end > LARGEST_FRAME / 2 || (isWhole ? routine.operations.length : this.size) > LARGEST) {
      this.generated = Number.POSITIVE_INFINITY;
      this.isInLine = true;
      return;
    }
    this.accesses = routine.operations.filter(
      ({ access, instruction }) => access?.storage.access && isWanted(instruction),
    ).length;
    this.isInLine = this.isHot;
    const callee = define(routine.symbol.name, CALL.parameters, CALL.result, (locals, frame, site, depth, goal) => {
      const assembly = new Assembly(runner, plan, machine, lasting, locals, frame, depth);
      assembly.isInLine = this.isInLine;
      const compiler = new RoutineCompiler(assembly, routine, isWanted, site, goal);
      this.entrances = compiler.entrances;
      return compiler.compile();
    });
    const { linker } = runner.arena;
    this.function = linker.functionOf(callee);
    linker.forget(callee);
    runner.callees.setCode(routine, this.function);
  }

  /** The plan for the routine has changed. */
  drop(): void {
    this.runner?.callees.setCode(this.routine, null);
  }
}
