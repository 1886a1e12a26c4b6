/** Tuned: reading and writing slots and objects in memory, and what a declaration does. */
import type { Pointer } from "../../../memory-model/pointer.js";
import { shapeOf } from "../../../memory-model/shape.js";
import { type IntegerType, isScalar } from "../../../memory-model/types.js";
import type { Value } from "../../../memory-model/values.js";
import type { Operation } from "../../../semantics/dynamic/code/operation.js";
import type { Local } from "../../../semantics/dynamic/code/routine.js";
import type { Draft } from "../../../semantics/dynamic/machine/draft.js";
import { type Access, load, store } from "../../../semantics/dynamic/objects/access.js";
import { paddingOf } from "../../../semantics/dynamic/objects/aggregates.js";
import { layoutOf } from "../../../semantics/dynamic/objects/member-types.js";
import { clear, initializingAccess, type Preparation } from "../../../semantics/dynamic/statements/initialization.js";
import { FURTHEST, Global, Held, hasWholePointers, planesOf, SiteRecord, spanOf, Tag } from "../arena/layout.js";
import { heedsStamps } from "../host/sites.js";
import { type Form, loadByCall, loadInLine, type Place, storeByCall, storeInLine } from "../runtime/accesses.js";
import { loadBitField, storeBitField } from "../runtime/bit-fields.js";
import { clearLocal } from "../runtime/locals.js";
import { global, type Parts } from "../runtime/pieces.js";
import { KEPT_SHIFT, keepRecord, loadRecord, storeRecord } from "../runtime/records.js";
import { heldAs, lacks, partsOfCell } from "../runtime/values.js";
import * as w from "../wasm/code.js";
import { wrapped } from "./arithmetic.js";
import { type Assembly, type Computed, isNarrow, type Operand } from "./assembly.js";
import { Pointers } from "./pointers.js";

const MOST_CONSTANTS = 32;

export class Objects {
  constructor(
    private readonly assembly: Assembly,
    /** Null for the binding of parameters. */
    private readonly operation: Operation | null,
  ) {}

  /** Whether there is code for an access. */
  suits({ type, size, bitField, offset }: Access): boolean {
    const { target } = this.assembly.locals;
    const held = heldAs(type);
    if (held === Held.boxed || held === Held.nothing || offset >= FURTHEST) return false;
    if (bitField) return isNarrow(held) && bitField.width <= 32 && target.endian === "little";
    if (held === Held.pointer) return hasWholePointers(target);
    if (type.kind !== "integer") return true;
    return type.rank === "bool" ? size === 1 : type.width === 8 * size && (size & (size - 1)) === 0;
  }

  readSlot(slot: number): Computed {
    const { assembly } = this;
    const { cell, held } = assembly.slotCell(slot);
    assembly.declineIf(lacks(assembly.frame, cell, held));
    return assembly.bind(held, ...partsOfCell(assembly.frame, cell, held));
  }

  writeSlot(slot: number, value: Operand): void {
    const { assembly } = this;
    const { cell, held } = assembly.slotCell(slot);
    assembly.emit(assembly.toCell(assembly.frame, cell, value, held));
  }

  /** The pointer to a variable in memory. */
  designate({ slot, size }: Local): Computed {
    const { assembly } = this;
    if (size === null) return this.readSlot(slot);
    const { cell, held } = assembly.slotCell(slot);
    assembly.declineIf(lacks(assembly.frame, cell, held));
    return assembly.bind(held, w.load(assembly.frame, cell), 0, 0, size);
  }

  private site(access: Access, writes: boolean, result: Held): number {
    const { assembly, operation } = this;
    const { sites, learning, listeners, arena } = assembly.runner;
    const apply = (machine: Draft, [place, stored]: Value[], site: number, cells: number): Value => {
      const pointer = place as Pointer;
      const reference = arena.word(cells);
      const stamps = learning.stampsBefore(machine, access, pointer, writes);
      const value = writes ? void store(machine, access, pointer, stored) : load(machine, access, pointer);
      learning.passed(machine, site, access, pointer, stamps);
      listeners.heard(machine, site, reference, pointer.block, pointer.offset + access.offset, access.size, writes);
      return value;
    };
    return assembly.siteOf(operation ?? assembly.lasting, () => {
      const task = { operation, operands: writes ? 2 : 1, result, manner: "again", apply } as const;
      const site = sites.addAccess(task, access, writes, shapeOf(access.type).hasUnion);
      if (!writes || !access.isAggregate) return site;
      const padding = paddingOf(access.type, arena.target).map(({ at, kept }) => at + (kept << KEPT_SHIFT));
      arena.setWord(site + SiteRecord.padding, arena.constants(Int32Array.from([...padding, -1])));
      if (access.path) arena.setWord(site + SiteRecord.layout, arena.constants(layoutOf(assembly.machine, access)));
      return site;
    });
  }

  private placeOf(access: Access, writes: boolean, pointer: Operand, result: Held): Place {
    const { assembly } = this;
    const { parts } = assembly.bind(Held.pointer, ...assembly.as(pointer, Held.pointer));
    // The start of a scalar is tested anyway.
    const isImplied = access.alignment <= access.size && access.offset % access.alignment === 0;
    const misaligning = access.indirect && !isImplied ? access.alignment - 1 : 0;
    return { site: this.site(access, writes, result), pointer: parts as Parts, offset: access.offset, misaligning };
  }

  private formOf(access: Access, writes: boolean): Form {
    const { type, size, indirect } = access;
    const heeds = heedsStamps(access, writes, this.assembly.machine.executable.settings.strictUnions);
    const [signed, isBool] = type.kind === "integer" ? [type.signed, type.rank === "bool"] : [false, false];
    return { held: heldAs(type), size, signed, isBool, indirect, heedsStamps: heeds };
  }

  load(access: Access, pointer: Operand): Computed {
    const { assembly } = this;
    const { bitField, type, size } = access;
    const held = heldAs(type);
    const place = this.placeOf(access, false, pointer, held);
    const { site, pointer: parts } = place;
    if (bitField)
      return assembly.bind(
        held,
        wrapped(loadBitField(site, ...parts), { ...bitField, signed: (type as IntegerType).signed }),
      );
    if (held === Held.record) return assembly.bind(held, loadRecord(site, ...parts), global(Global.span), size);
    const into = assembly.temporaries(held);
    const form = this.formOf(access, false);
    assembly.emit(assembly.isInLine ? loadInLine(assembly.scratch, form, place, into) : loadByCall(form, place, into));
    return { held, parts: into };
  }

  store(access: Access, pointer: Operand, given: Operand): void {
    const { assembly, operation } = this;
    const held = heldAs(access.type);
    const stored = access.widens ? new Pointers(assembly, operation as Operation).widened(given) : given;
    const value = assembly.bind(held, ...assembly.as(stored, held)).parts;
    const place = this.placeOf(access, true, pointer, Held.nothing);
    const { site, pointer: parts } = place;
    if (access.bitField) return void assembly.emit(storeBitField(site, ...parts, value[0]));
    if (held === Held.record) return void assembly.emit(storeRecord(site, ...parts, value[0], value[1]));
    const form = this.formOf(access, true);
    assembly.emit(
      assembly.isInLine ? storeInLine(assembly.scratch, form, place, value) : storeByCall(form, place, value),
    );
  }

  /** Copies a struct to these planes, where no effect can reach it. */
  keep({ parts: [address, span, size] }: Computed, planes: w.Code): Computed {
    const { assembly } = this;
    assembly.declineIf(w.not(keepRecord(planes, address, span, size)));
    return { ...assembly.bind(Held.record, planes, w.and(w.add(size, 7), ~7), size), isKept: true };
  }

  keepInFrame(value: Computed, size: number): Computed {
    const { assembly } = this;
    return this.keep(value, w.add(assembly.frame, assembly.reserve(spanOf(size) * planesOf(assembly.locals.target))));
  }

  /** Says whether it has emitted the declaration of a variable in memory. */
  declare(local: Local, { clearing, constants }: Preparation, object: Operand): boolean {
    const { assembly, operation } = this;
    const { origin } = local;
    if (constants.length > MOST_CONSTANTS || !origin || local.size === null) return false;
    const accesses = constants.map(({ value, bitField, offset }) =>
      initializingAccess(assembly.machine.executable, value.type, bitField, origin, offset),
    );
    if (!accesses.every((access) => isScalar(access.type) && this.suits(access))) return false;
    const values = constants.map(({ value }, index): Computed => {
      const held = heldAs(accesses[index].type);
      return { held, parts: assembly.as({ held: null, value: (value as { value: Value }).value }, held) };
    });
    if (clearing !== undefined) {
      const apply = (machine: Draft, [pointer]: Value[]): Value => void clear(machine, pointer as Pointer, clearing);
      const site = assembly.site({ operation, operands: 1, result: Held.nothing, manner: "once", apply });
      assembly.emit(
        clearLocal(
          site,
          w.add(assembly.frame, assembly.slotCell(local.slot).cell),
          clearing === null ? Tag.unset : Tag.known,
        ),
      );
    }
    for (const [index, access] of accesses.entries()) this.store(access, object, values[index]);
    return true;
  }
}
