/** The record of each origin in the arena. Origins that no check of an access can tell apart have one kind. */
import type { Origin } from "../../../memory-model/block.js";
import type { Shape } from "../../../memory-model/shape.js";
import { CONST, VOLATILE } from "../../../memory-model/types.js";
import { isSpareAfterStruct } from "../../../semantics/dynamic/expressions/places.js";
import { lendsItsLayout } from "../../../semantics/dynamic/objects/aggregates.js";
import { isLiteral } from "../../../semantics/dynamic/objects/layout.js";
import type { Arena } from "./arena.js";
import { FIRST_KIND, FURTHEST, OriginRecord, State } from "./layout.js";

const MOST_KINDS = 2 ** 32 / FIRST_KIND - 2;

function flagsOf(origin: Origin): number {
  const { shape, stamped, readOnly, storage } = origin;
  const flags: [unknown, number][] = [
    [stamped, State.stamped],
    [shape, State.declared],
    [readOnly, State.readOnly],
    [shape && shape.anyQualifiers & CONST, State.hasConstant],
    [shape && shape.anyQualifiers & VOLATILE, State.hasVolatile],
    [storage === "allocated", State.allocated],
    [isLiteral(origin), State.literal],
    [shape && isSpareAfterStruct(shape), State.runsOn],
    [shape && lendsItsLayout(shape), State.laidOut],
  ];
  return flags.reduce((all, [holds, flag]) => (holds ? all | flag : all), 0);
}

/** Offsets that are this far apart are alike. */
export const strideOf = (shape: Shape | null): number => Math.min(shape?.stride || 1, FURTHEST);

export class Origins {
  private readonly all: Origin[] = [];
  private readonly records = new Map<Origin, number>();
  private readonly kinds = new Map<Shape | null, Map<string, number>>();
  private kindCount = 0;

  constructor(private readonly arena: Arena) {}

  recordOf(origin: Origin): number {
    let record = this.records.get(origin);
    if (record !== undefined) return record;
    const { arena } = this;
    record = arena.reserve(OriginRecord.bytes);
    arena.setWord(record + OriginRecord.number, this.all.push(origin) - 1);
    arena.setWord(record + OriginRecord.kind, this.kindOf(origin));
    arena.setWord(record + OriginRecord.alignment, Math.min(origin.alignment, FURTHEST));
    arena.setWord(record + OriginRecord.stride, strideOf(origin.shape));
    this.records.set(origin, record);
    return record;
  }

  private kindOf(origin: Origin): number {
    const { shape, alignment, storage } = origin;
    const ofShape = this.kinds.get(shape) ?? new Map<string, number>();
    this.kinds.set(shape, ofShape);
    const flags = flagsOf(origin);
    const key = `${flags} ${alignment} ${origin.readOnly && storage}`;
    if (!ofShape.has(key)) ofShape.set(key, this.kindCount < MOST_KINDS ? ++this.kindCount : 0);
    return (ofShape.get(key) as number) * FIRST_KIND + flags;
  }

  /** Without a number, once those have run out. Nothing is remembered of such a kind. */
  kindAt(record: number): number {
    return this.arena.word(record + OriginRecord.kind);
  }

  originAt(record: number): Origin {
    return this.all[this.arena.word(record + OriginRecord.number)];
  }
}
