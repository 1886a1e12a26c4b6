/** 6.7.9p17-19: the subobjects that an initializer list has reached, and which initializers still count. */

import { type BitField, constantSize, sizeOf, type Type } from "../../../memory-model/types.js";
import { Bytes } from "../../../memory-model/values.js";
import type { Expression, Extent, InitializerEntry } from "../../core/terms.js";
import { unqualified } from "../compatibility.js";
import type { At } from "../failures.js";
import { constant } from "../operands.js";
import { membersOf } from "../type-properties.js";

export class Subobject {
  /** By index of element or member. A union has at most one. */
  private parts: Map<number, Subobject> | null = null;
  private entry: InitializerEntry | null = null;
  private isGivenWhole = false;
  /** One more than the greatest index that has been initialized. */
  extent = 0;

  constructor(
    readonly type: Type,
    /** The entries of the whole object that have not been overridden, in source order. */
    readonly entries = new Set<InitializerEntry>(),
    readonly parent: Subobject | null = null,
    readonly offset = 0,
    readonly bitField: BitField | null = null,
  ) {}

  get isUnion(): boolean {
    return this.type.kind === "record" && this.type.definition.keyword === "union";
  }

  /** Whether nothing of the whole object follows it. */
  get endsWhole(): boolean {
    const { parent } = this;
    if (!parent) return true;
    if (parent.type.kind !== "record") return false;
    return (parent.isUnion || parent.parts?.get(membersOf(parent.type).length - 1) === this) && parent.endsWhole;
  }

  /** The index of the first part from `index` on that takes an initializer (6.7.9p9), or null. */
  partFrom(index: number): number | null {
    const { type } = this;
    if (type.kind === "array") return typeof type.length === "number" && index >= type.length ? null : index;
    const members = membersOf(type);
    let next = index;
    while (next < members.length && members[next].name === null && members[next].bitField) next++;
    return next < members.length ? next : null;
  }

  part(index: number): Subobject {
    const known = this.parts?.get(index);
    if (known) return known;
    const { type, entries, offset } = this;
    const switches = this.isUnion && (this.parts !== null || this.entry !== null);
    if (switches) this.forget();
    let part: Subobject;
    if (type.kind === "array") part = new Subobject(type.element, entries, this, offset + index * sizeOf(type.element));
    else {
      const member = membersOf(type)[index];
      part = new Subobject(member.type, entries, this, offset + member.offset, member.bitField);
    }
    this.parts ??= new Map();
    this.parts.set(index, part);
    this.extent = Math.max(this.extent, index + 1);
    return part;
  }

  /** 6.7.9p17: the bytes of each union in it that lie past the member that has been given. */
  restsOfUnions(found: Extent[] = []): Extent[] {
    for (const part of this.parts?.values() ?? []) {
      const start = part.bitField ? this.offset : part.offset + (constantSize(part.type) ?? 0);
      const end = this.isUnion ? this.offset + sizeOf(this.type) : start;
      if (start < end) found.push({ start, end });
      part.restsOfUnions(found);
    }
    return found;
  }

  /** The bytes of each subobject in it that has a list in braces, or a string, of its own. */
  partsGivenWhole(found: Extent[] = []): Extent[] {
    for (const part of this.parts?.values() ?? []) {
      if (part.isGivenWhole) found.push({ start: part.offset, end: part.offset + (constantSize(part.type) ?? 0) });
      part.partsGivenWhole(found);
    }
    return found;
  }

  /** 6.7.9p19: overrides every earlier initializer of it or of a part of it. */
  private forget(): void {
    if (this.entry) this.entries.delete(this.entry);
    for (const part of this.parts?.values() ?? []) part.forget();
    this.entry = null;
    this.parts = null;
  }

  set(value: Expression): void {
    this.forget();
    this.entry = { offset: this.offset, bitField: this.bitField, value };
    this.entries.add(this.entry);
  }

  /** Makes it zero again, for a list in braces or a string. That takes an entry only if a larger one covers it. */
  clear({ location }: At): void {
    this.forget();
    this.isGivenWhole = !this.bitField;
    let outer = this.parent;
    while (outer && !outer.entry) outer = outer.parent;
    if (!outer || this.bitField) return;
    const size = constantSize(this.type) ?? 0;
    const value = constant(unqualified(this.type), Bytes.of(new Uint8Array(size)), location);
    if (size > 0 && (this.type.kind === "array" || this.type.kind === "record"))
      this.entries.add({ offset: this.offset, bitField: null, value });
  }
}
