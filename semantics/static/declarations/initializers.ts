/** 6.7.9: initialization. */
import { constantSize, isArithmetic, isScalar, sizeOf, type Type } from "../../../memory-model/types.js";
import { undefinedBehaviour } from "../../catalogue/index.js";
import type { Expression, Initializer } from "../../core/terms.js";
import { Incomplete } from "../../diagnostics.js";
import type { StringLiteral } from "../../syntax/literals.js";
import type * as Syntax from "../../syntax/tree.js";
import { compatible, unqualified } from "../compatibility.js";
import { foldedValue, integerConstant } from "../constant-expressions.js";
import type { Context } from "../context.js";
import { bitFieldTypeFor } from "../conversions.js";
import { withLengthChecks } from "../expressions/array-lengths.js";
import { convertAsIfAssigned } from "../expressions/assignment.js";
import { operand, withoutParentheses } from "../expressions/index.js";
import { decodedString, stringValue } from "../expressions/literals.js";
import { findMember } from "../expressions/members.js";
import { type At, invalid, Reported } from "../failures.js";
import { assign, constant, convert, isPlace, load, type Operand, toValue } from "../operands.js";
import { quoted } from "../type-names.js";
import { isFlexible, membersOf } from "../type-properties.js";
import { checkSize } from "./declarators.js";
import { Subobject } from "./subobjects.js";

/** An initializer as written, or a value that is elaborated already. */
export type Source =
  Syntax.Initializer | { readonly kind: "value"; readonly value: Expression; readonly location: At["location"] };

export interface Initialization {
  /** Completed, if it was an array of unknown size (6.7.9p22). */
  readonly type: Type;
  readonly size: number;
  readonly initializer: Initializer;
  /** What must be evaluated first: the values that a GNU range of elements shares. */
  readonly effects: readonly Expression[];
  /** Finds a constant whose value its conversion changed. */
  readonly inexact?: () => Expression | undefined;
}

/** A current object (6.7.9p17), and which of its parts comes next; null once it is full. */
interface Position {
  readonly object: Subobject;
  index: number | null;
}

const MOST_ENTRIES = 2 ** 22;

export function initialize(cx: Context, declared: Type, source: Source, isStatic: boolean): Initialization {
  const walk = new Walk(cx, isStatic);
  const whole = new Subobject(declared);
  if (source.kind === "initializer-list") walk.list(whole, source);
  else if (source.kind === "value") walk.assign(whole, source.value);
  else if (!walk.initializesWhole(whole, source)) {
    cx.undefinedText(undefinedBehaviour("invalid-initializer", { type: quoted(declared), braces: "missing" }), source);
    throw new Reported();
  }
  const type =
    declared.kind === "array" && declared.length === null
      ? { ...declared, length: whole.extent, alias: undefined }
      : declared;
  checkSize(cx, type, source);
  if (type !== declared && whole.extent === 0)
    cx.extension("an array of length 0 is a GNU extension", source, "6.7.9p22");
  const entries = [...whole.entries];
  const zeroed =
    type.kind === "array" || entries.length !== 1 || (source.kind === "initializer-list" && !isScalar(type));
  const size = Math.max(sizeOf(type), walk.flexibleEnd());
  const unset = isStatic ? [] : whole.restsOfUnions();
  const givenWhole = isStatic ? [] : whole.partsGivenWhole();
  return {
    type,
    size,
    initializer: { zeroed, unset, givenWhole, entries },
    effects: walk.effects,
    inexact: () => walk.inexact(),
  };
}

class Walk {
  readonly effects: Expression[] = [];
  /** Brace elision and ranges look at one expression several times. */
  private readonly elaborated = new Map<Syntax.Expression, Operand>();
  private readonly conversions: [Expression, Expression][] = [];
  private flexible: Subobject | null = null;
  private inRange = false;

  constructor(
    private readonly cx: Context,
    private readonly isStatic: boolean,
  ) {}

  private operand(node: Syntax.Expression): Operand {
    const known = this.elaborated.get(node);
    if (known) return known;
    const { cx } = this;
    let result = operand(cx, node);
    if (this.inRange && !this.isStatic && result.kind !== "constant" && result.type.kind !== "array") {
      const value = toValue(cx, result);
      const saved = cx.hiddenLocal(value.type, value.location);
      this.effects.push(assign(saved, value));
      result = saved;
    }
    this.elaborated.set(node, result);
    return result;
  }

  /** 6.7.9p11. */
  assign(object: Subobject, value: Expression): void {
    const own = bitFieldTypeFor(value.type, object.type, object.bitField?.width);
    const converted = convertAsIfAssigned(
      this.cx,
      own ? convert(this.cx, value, own) : value,
      object.type,
      "the initializer",
      "6.7.9p11",
    );
    if (this.cx.dialect.year >= 2023 && converted !== value) this.conversions.push([value, converted]);
    object.set(this.isStatic ? converted : withLengthChecks(this.cx, value.type, converted));
  }

  /** 6.7.9p11, 6.7.9p13-15: initializes `object` if the expression is for all of it rather than for its first part. */
  initializesWhole(object: Subobject, node: Syntax.Expression): boolean {
    const { cx } = this;
    const { type } = object;
    const bare = withoutParentheses(node);
    if (bare.kind === "string" && !isScalar(type)) {
      if (type.kind !== "array" || type.element.kind !== "integer") return false;
      if (bare !== node) cx.extension("a string that initializes an array cannot be in parentheses", node, "6.7.9p14");
      return this.string(object, decodedString(cx, bare), node);
    }
    const found = this.operand(node);
    if (isScalar(type)) this.assign(object, toValue(cx, found));
    else if (!compatible(unqualified(found.type), unqualified(type))) return false;
    else if (type.kind === "record") object.set(toValue(cx, found));
    else if (bare.kind === "compound-literal" && isPlace(found) && found.type.kind === "array") {
      cx.extension("initializing an array from a compound literal is a GNU extension", node, "6.7.9p16");
      object.set(load(found));
      object.extent = Number(found.type.length);
    } else return false;
    return true;
  }

  /** 6.7.9p14-15. */
  private string(object: Subobject, { element, units }: StringLiteral, at: At): boolean {
    const { type } = object;
    if (type.kind !== "array" || type.element.kind !== "integer") return false;
    const wanted = unqualified(type.element);
    if (element.size === 1 ? wanted.rank !== "char" : !compatible(wanted, element)) {
      throw invalid(`${quoted(type)} cannot be initialized by a string of ${quoted(element)}`, at, "6.7.9p14");
    }
    const length = typeof type.length === "number" ? type.length : units.length + 1;
    if (units.length > length) this.cx.tolerate(`the string is too long for ${quoted(type)}`, at, "6.7.9p2");
    object.clear(at);
    object.extent = Math.min(length, units.length + 1);
    if (length > 0) object.set(stringValue(this.cx, wanted, units, object.extent, at.location));
    return true;
  }

  list(object: Subobject, node: Syntax.InitializerList): void {
    const { items } = node;
    const { type } = object;
    object.clear(node);
    if (isScalar(type)) {
      this.scalarInBraces(object, node);
      return;
    }
    const first = items[0]?.designators.length === 0 ? items[0].initializer : null;
    const string = first && first.kind !== "initializer-list" && withoutParentheses(first).kind === "string";
    if (string && type.kind === "array" && type.element.kind === "integer" && this.initializesWhole(object, first)) {
      if (items.length > 1)
        throw invalid(`there is more than a string in the initializer of ${quoted(type)}`, items[1], "6.7.9p2");
      return;
    }
    const path: Position[] = [{ object, index: object.partFrom(0) }];
    let excess: Syntax.Node | null = null;
    for (const item of items) {
      if (item.designators.length > 0) path.length = 1;
      if (!this.designated(path, item, 0)) excess ??= item;
    }
    if (excess) this.cx.tolerate(`there are too many initializers for ${quoted(type)}`, excess, "6.7.9p2");
  }

  /** 6.7.9p11. */
  private scalarInBraces(object: Subobject, node: Syntax.InitializerList): void {
    const { cx } = this;
    const [item, excess] = node.items;
    if (!item) {
      object.set(convert(cx, constant(cx.types.int, 0, node.location), object.type));
      return;
    }
    if (item.designators.length > 0) throw invalid(`${quoted(object.type)} has no parts to designate`, item, "6.7.9p6");
    if (excess) cx.tolerate(`there are too many initializers for ${quoted(object.type)}`, excess, "6.7.9p2");
    if (item.initializer.kind !== "initializer-list") this.initializesWhole(object, item.initializer);
    else {
      const facts = { type: quoted(object.type), braces: "nested" } as const;
      cx.undefinedByTheLetter(undefinedBehaviour("invalid-initializer", facts, { clause: "6.7.9p11" }), item);
      this.list(object, item.initializer);
    }
  }

  /** 6.7.9p18: follows the item's designators from the `next` on, then initializes what they lead to. */
  private designated(path: Position[], item: Syntax.InitializerItem, next: number): boolean {
    const designator = item.designators[next];
    if (!designator) return this.inOrder(path, item.initializer);
    if (next > 0) this.descend(path, designator);
    const position = path[path.length - 1];
    if (designator.kind === "member-designator") {
      findMember(this.cx, position.object.type, designator.member, "6.7.9p7").forEach(({ index }, step) => {
        if (step > 0) this.descend(path, designator);
        path[path.length - 1].index = index;
      });
      return this.designated(path, item, next + 1);
    }
    const [first, last] = this.indices(position.object.type, designator);
    const [depth, outer] = [path.length, this.inRange];
    this.inRange ||= last > first;
    let fitted = true;
    for (let index = first; index <= last; index++) {
      path.length = depth;
      position.index = index;
      fitted = this.designated(path, item, next + 1);
      if (position.object.entries.size > MOST_ENTRIES) throw tooMany(designator);
    }
    this.inRange = outer;
    return fitted;
  }

  /** 6.7.9p6. */
  private indices(type: Type, designator: Syntax.IndexDesignator | Syntax.RangeDesignator): [number, number] {
    if (type.kind !== "array")
      throw invalid(`${quoted(type)} is not an array, so it has no elements to designate`, designator, "6.7.9p6");
    const index = (node: Syntax.Expression): number => {
      const { value } = integerConstant(this.cx, node, "designatorIndex", "6.7.9p6");
      if (value >= 0 && (typeof type.length !== "number" || value < type.length)) return Number(value);
      throw invalid(`the index ${value} is outside ${quoted(type)}`, node, "6.7.9p6");
    };
    const first = index(designator.kind === "index-designator" ? designator.index : designator.first);
    const last = designator.kind === "index-designator" ? first : index(designator.last);
    checkSize(this.cx, { ...type, length: last + 1 }, designator);
    if (last < first) throw invalid("this range of elements is empty", designator, "6.7.9p6");
    if (last - first > MOST_ENTRIES) throw tooMany(designator);
    return [first, last];
  }

  /** As in GCC, the flexible array member of a last member takes a string and nothing else. */
  private current(path: readonly Position[], at: At, isString = false): Subobject {
    const { object, index } = path[path.length - 1];
    const part = object.part(index as number);
    if (!isFlexible(part.type) || part === this.flexible) return part;
    if (!this.isStatic || (object.parent && !(isString && object.endsWhole))) {
      throw invalid(
        "a flexible array member can be initialized only in a static object that is not part of another",
        at,
        "6.7.9p2",
      );
    }
    this.cx.extension("initializing a flexible array member is a GNU extension", at, "6.7.9p2");
    this.flexible = part;
    return part;
  }

  private descend(path: Position[], at: At): void {
    const object = this.current(path, at);
    path.push({ object, index: object.partFrom(0) });
  }

  /** 6.7.9p17, 6.7.9p20: initializes the next subobject, going into it if braces are left out. False if none is left. */
  private inOrder(path: Position[], source: Syntax.Initializer): boolean {
    for (;;) {
      while (path[path.length - 1].index === null) {
        if (path.length === 1) return false;
        path.pop();
        advance(path);
      }
      const { object, index } = path[path.length - 1];
      const empty = source.kind === "initializer-list" && source.items.length === 0;
      if (empty && object.type.kind === "record" && isFlexible(membersOf(object.type)[index as number].type)) break;
      const part = this.current(path, source, source.kind === "string");
      if (source.kind === "initializer-list") this.list(part, source);
      else if (!this.initializesWhole(part, source)) {
        // As in GCC, a subobject with nothing in it still uses up an initializer.
        if (constantSize(part.type) === 0) {
          advance(path);
          return false;
        }
        this.descend(path, source);
        continue;
      } else if (!this.inRange) this.elaborated.delete(source);
      break;
    }
    advance(path);
    return true;
  }

  /** Where the initialized elements of a flexible array member end. */
  flexibleEnd(): number {
    const { flexible } = this;
    return flexible?.type.kind === "array" ? flexible.offset + flexible.extent * sizeOf(flexible.type.element) : 0;
  }

  inexact(): Expression | undefined {
    const { cx } = this;
    const changes = ([original, converted]: [Expression, Expression]): boolean => {
      if (!isArithmetic(original.type) || !isArithmetic(converted.type)) return false;
      if (converted.type.kind === "integer" && original.type.kind !== "integer") return true;
      const [before, after] = [foldedValue(cx, original), foldedValue(cx, converted)];
      if (!before || !after) return false;
      if (converted.type.kind === "integer") return before.value !== after.value;
      const right = convert(cx, after, original.type);
      const differs = (left: Expression, other: Expression): boolean =>
        foldedValue(cx, {
          kind: "compare",
          type: cx.types.int,
          location: left.location,
          operator: "!=",
          left,
          right: other,
        })?.value !== 0;
      return differs(before, right) && !differs(before, before);
    };
    return this.conversions.find(changes)?.[0];
  }
}

function advance(path: Position[]): void {
  const position = path[path.length - 1];
  position.index = position.object.isUnion ? null : position.object.partFrom((position.index as number) + 1);
}

function tooMany(at: At): Incomplete {
  return new Incomplete(`an initializer has more than ${MOST_ENTRIES} values, which is the limit`, at.location);
}
