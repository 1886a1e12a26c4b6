/** 6.6: expressions that must be constant. As 6.6p10 permits, this accepts the other forms that GCC folds. */

import { Pointer } from "../../memory-model/pointer.js";
import { constantSize, type IntegerType, isArithmetic, isScalar, sizeOf, type Type } from "../../memory-model/types.js";
import { Bytes, canonical, type Integer } from "../../memory-model/values.js";
import { HARDWARE_CONTEXT } from "../arithmetic/context.js";
import { wrap } from "../arithmetic/index.js";
import type { Allowances } from "../catalogue/index.js";
import { refuse, UndefinedBehaviour, undefinedBehaviour } from "../catalogue/index.js";
import { type ConstantRole, describeConstantRole } from "../catalogue/translation.js";
import type { Expression, Initializer, InitializerEntry, Place, Size } from "../core/terms.js";
import { visitTerms } from "../core/traverse.js";
import type * as Syntax from "../syntax/tree.js";
import {
  type Address,
  hasStaticBase,
  identityOf,
  isLabelDifference,
  locate,
  locatePlace,
  mayBeEqualLiterals,
} from "./address-constants.js";
import { compatible, unqualified } from "./compatibility.js";
import { foldCall } from "./constant-calls.js";
import type { Context } from "./context.js";
import { value } from "./expressions/index.js";
import { type At, invalid, Unsupported } from "./failures.js";
import { type Constant, compute, hasIntegerConstantForm, isNumber, type Operation, operandsOf } from "./folding.js";
import { constant, convert, rootOf } from "./operands.js";
import { quoted } from "./type-names.js";
import { isBool } from "./type-properties.js";

/** One attempt to evaluate an expression. Each method gives null for what is not constant. */
class Evaluation {
  /** The undefined operations that it has given the meaning that GCC gives them. */
  readonly overflows: { readonly behaviour: UndefinedBehaviour; readonly at: At; readonly quiet: boolean }[] = [];
  /** The undefined operation that stopped it. */
  fault: UndefinedBehaviour | null = null;
  /** Whether it has gone beyond 6.6p7-9. */
  extended = false;
  /** Whether the result holds only if equal literals are one object, which is for the execution to say (6.4.5p7). */
  assumesSharing = false;

  constructor(
    private readonly cx: Context,
    /** Whether it may read `const` objects, as GCC does in initializers. */
    private readonly readsConst: boolean,
  ) {}

  /** A constant, or an address constant that is perhaps converted to an integer. */
  reduce(term: Expression): Expression | null {
    switch (term.kind) {
      case "constant":
      case "label-address":
        return term;
      case "convert":
      case "unary":
      case "binary":
      case "compare":
        return this.chain(term);
      case "conditional": {
        const condition = this.reduce(term.condition);
        return condition && isNumber(condition) ? this.reduce(condition.value ? term.whenTrue : term.whenFalse) : null;
      }
      case "address":
      case "decay": {
        const place = this.place(term.place);
        return place && this.withoutBase({ ...term, place });
      }
      case "pointer-add": {
        const pointer = this.reduce(term.pointer);
        const index = this.reduce(term.index);
        const known = pointer && index && isNumber(index) && typeof term.stride === "number";
        return known ? this.withoutBase({ ...term, pointer, index }) : null;
      }
      case "pointer-difference":
        return this.difference(term, this.reduce(term.left), this.reduce(term.right), term.stride);
      case "load":
        return this.load(term.place);
      case "call":
        this.extended = true;
        return foldCall(this.cx, term, (part) => this.reduce(part));
      case "unsupported":
        throw new Unsupported(term.construct, term.location);
      default:
        return null;
    }
  }

  /** Goes down the first operands in a loop, since a chain of operators is as deep as it is long. */
  private chain(last: Operation): Expression | null {
    const pending: Operation[] = [];
    let first: Expression = last;
    while (first.kind === "convert" || first.kind === "unary" || first.kind === "binary" || first.kind === "compare") {
      pending.push(first);
      first = operandsOf(first)[0];
    }
    let left = this.reduce(first);
    for (const term of pending.reverse()) {
      const second = operandsOf(term)[1];
      const right: Expression | null = left && second ? this.reduce(second) : left;
      if (!left || !right) return null;
      if (isNumber(left) && isNumber(right) && isArithmetic(term.type)) left = this.arithmetic(term, [left, right]);
      else left = this.onAddresses(term, left, right);
    }
    return left;
  }

  private arithmetic(term: Operation, operands: Parameters<typeof compute>[1]): Constant | null {
    const attempt = (meet: Allowances["meet"]): Constant | UndefinedBehaviour => {
      try {
        return compute(term, operands, { meet, floating: null });
      } catch (thrown) {
        if (thrown instanceof UndefinedBehaviour) return thrown;
        throw thrown;
      }
    };
    const strict = attempt(
      (fault) =>
        void (this.cx.environment.policy.allowanceFor(fault, term.location, { unit: this.cx.unit }) ?? refuse(fault)),
    );
    if (!(strict instanceof UndefinedBehaviour)) return strict;
    const wrapped = attempt(HARDWARE_CONTEXT.meet);
    if (wrapped instanceof UndefinedBehaviour) {
      this.fault = strict;
      return null;
    }
    this.overflows.push({ behaviour: strict, at: term, quiet: shiftsIntoSignBit(term, operands) });
    return wrapped;
  }

  private onAddresses(term: Operation, left: Expression, right: Expression): Expression | null {
    if (isLabelDifference(left) || isLabelDifference(right)) {
      return term.kind === "convert" && term.type.kind === "integer" ? { ...term, operand: left } : null;
    }
    if (term.kind === "convert") return this.convertAddress(term, left);
    if (term.kind === "unary") return null;
    this.extended = true;
    if (term.kind === "compare") return this.compareAddresses(term, left, right);
    if (term.operator === "-" && !isNumber(right)) return this.difference(term, left, right, 1);
    const offsets = term.operator === "-" || (term.operator === "+" && (isNumber(left) || isNumber(right)));
    return offsets ? { ...term, left, right } : null;
  }

  private convertAddress(term: Expression & { kind: "convert" }, operand: Expression): Expression | null {
    const { type, location } = term;
    if (type.kind === "pointer") return this.withoutBase({ ...term, operand });
    if (type.kind !== "integer") return null;
    this.extended = true;
    const { base, offset } = locate(operand);
    if (isBool(type)) return this.mayBeNull(base) ? null : constant(type, base || offset !== 0n ? 1 : 0, location);
    // GCC extends the sign of a pointer.
    const number = canonical(BigInt.asIntN(8 * this.cx.target.pointer.size, offset));
    if (!base) return constant(type, wrap(number, type.width, type.signed), location);
    return type.size >= this.cx.target.pointer.size ? { ...term, operand } : null;
  }

  private compareAddresses(
    term: Expression & { kind: "compare" },
    left: Expression,
    right: Expression,
  ): Constant | null {
    const [a, b] = [locate(left), locate(right)];
    const type = this.cx.types["long long"];
    const number = (offset: bigint) => ({ ...term, kind: "constant" as const, type, value: canonical(offset) });
    if (this.inOneObject(a, b)) return this.arithmetic(term, [number(a.offset), number(b.offset)]);
    const distinct = [a, b].every(({ base, offset }) => !this.mayBeNull(base) && (offset === 0n || !a.base || !b.base));
    const equality = term.operator === "==" || term.operator === "!=";
    return distinct && equality ? this.arithmetic(term, [number(0n), number(1n)]) : null;
  }

  private inOneObject(a: Address, b: Address): boolean {
    if (identityOf(a) === identityOf(b)) return true;
    const mayShare = mayBeEqualLiterals(a, b);
    this.assumesSharing ||= mayShare;
    return mayShare;
  }

  private mayBeNull(base: Address["base"]): boolean {
    const name = base?.kind === "static" ? base.object.name : base?.kind === "function" ? base.symbol.name : "";
    return this.cx.linked.get(name)?.weak === true;
  }

  private difference(
    term: Expression & { kind: "binary" | "pointer-difference" },
    left: Expression | null,
    right: Expression | null,
    stride: Size,
  ): Expression | null {
    if (!left || !right || typeof stride !== "number" || stride === 0) return null;
    this.extended = true;
    const [a, b] = [locate(left), locate(right)];
    if (a.base?.kind === "label-address" && b.base?.kind === "label-address") {
      return { ...term, left, right };
    }
    if (!this.inOneObject(a, b)) return null;
    const { width, signed } = term.type as IntegerType;
    return constant(term.type, wrap(canonical((a.offset - b.offset) / BigInt(stride)), width, signed), term.location);
  }

  /** An address that is no object's, as in a hand-made `offsetof`, is just a number. */
  private withoutBase(term: Expression): Expression {
    const { base, offset } = locate(term);
    if (base) return term;
    const address = canonical(BigInt.asUintN(8 * this.cx.target.pointer.size, offset));
    return constant(term.type, Pointer.withoutProvenance(address), term.location);
  }

  private place(place: Place): Place | null {
    if (place.kind === "member") {
      const base = this.place(place.base);
      return base && { ...place, base };
    }
    if (place.kind !== "dereference") return place.kind === "temporary" ? null : place;
    const pointer = this.reduce(place.pointer);
    return pointer && { ...place, pointer };
  }

  /** The entries that initialize what `place` designates, with offsets from its start, if it never changes. */
  contents(designated: Place): InitializerEntry[] | null {
    const place = this.place(designated);
    if (!place) return null;
    const { base, offset } = locatePlace(place);
    const initializer = base && base.kind !== "label-address" ? this.initializerOf(base) : null;
    const start = Number(offset);
    const end = start + (constantSize(place.type) ?? Infinity);
    if (!base || !initializer || start < 0 || end > (constantSize(base.type) ?? 0)) return null;
    const entries: InitializerEntry[] = [];
    for (const entry of initializer.entries) {
      const { type, location } = entry.value;
      const entryEnd =
        entry.offset + (entry.bitField ? Math.ceil((entry.bitField.start + entry.bitField.width) / 8) : sizeOf(type));
      if (entryEnd <= start || entry.offset >= end) continue;
      if (entry.value.kind === "constant" && entry.value.value instanceof Bytes && place.type.kind === "integer") {
        const bytes = [...entry.value.value.data.subarray(start - entry.offset, end - entry.offset)];
        if (this.cx.target.endian === "little") bytes.reverse();
        const bits = canonical(bytes.reduce((sum, byte) => (sum << 8n) | BigInt(byte), 0n));
        const element = constant(unqualified(place.type), wrap(bits, place.type.width, place.type.signed), location);
        entries.push({ offset: 0, bitField: null, value: element });
      } else if (entry.offset < start || entryEnd > end) return null;
      else entries.push({ ...entry, offset: entry.offset - start });
    }
    return entries;
  }

  private initializerOf(base: Place): Initializer | null {
    const owner = base.kind === "static" ? base.object : base.kind === "local" ? base.variable : null;
    const known = owner && this.cx.unchanging.get(owner);
    if (known?.constexpr) return known.initializer;
    if (!this.readsConst) return null;
    this.extended = true;
    if (base.kind === "compound-literal") return base.initializer;
    const literal = base.kind === "static" && (base.object.storage === "string-literal" || base.object.name === "");
    return literal ? base.object.initializer : (known?.initializer ?? null);
  }

  private load(place: Place): Expression | null {
    const type = unqualified(place.type);
    const entries = isScalar(type) && !(place.kind === "member" && place.member.bitField) && this.contents(place);
    if (!entries) return null;
    const stored = entries.at(-1)?.value ?? convert(this.cx, constant(this.cx.types.int, 0, place.location), type);
    return compatible(stored.type, type) ? this.reduce(stored) : null;
  }

  /** 6.6p4: a result that is out of range violates a constraint. */
  reportOverflows(): void {
    for (const { behaviour, at, quiet } of this.overflows) {
      const message = `overflow in a constant expression: ${behaviour.message}`;
      if (quiet) this.cx.extension(message, at, "6.6p4");
      else this.cx.tolerate(message, at, "6.6p4");
    }
  }

  get reason(): string {
    return this.fault ? `: ${this.fault.message}` : "";
  }
}

/** As in `1 << 31`, which GCC defines and does not warn of. */
function shiftsIntoSignBit(term: Operation, [left, count]: readonly Constant[]): boolean {
  if (term.kind !== "binary" || term.operator !== "<<" || term.type.kind !== "integer") return false;
  const bits = left.value as Integer;
  return bits > 0 && bits.toString(2).length + Number(count.value) === term.type.width;
}

export interface IntegerConstant {
  readonly value: Integer;
  readonly type: IntegerType;
}

/** 6.6p6. `role` says what needs it, and `clause` where. */
export function integerConstant(
  cx: Context,
  node: Syntax.Expression,
  role: ConstantRole,
  clause: string,
): IntegerConstant {
  return requireIntegerConstant(
    cx,
    cx.unevaluated(() => value(cx, node)),
    role,
    clause,
  );
}

export function requireIntegerConstant(
  cx: Context,
  term: Expression,
  role: ConstantRole,
  clause: string,
): IntegerConstant {
  const { type } = term;
  if (type.kind !== "integer")
    throw invalid(`${describeConstantRole(role)} must have integer type, not ${quoted(type)}`, term, clause);
  const evaluation = new Evaluation(cx, false);
  const result = evaluation.reduce(term);
  if (!result || !isNumber(result)) {
    throw invalid(
      `${describeConstantRole(role)} must be an integer constant expression${evaluation.reason}`,
      term,
      clause,
    );
  }
  if (evaluation.assumesSharing) throw new Unsupported(SHARING, term.location);
  evaluation.reportOverflows();
  if (cx.dialect.pedantic && !hasIntegerConstantForm(cx, term)) {
    cx.undefinedButForExtension(undefinedBehaviour("invalid-constant-expression", { role, integer: true }), term);
  }
  return { value: result.value as Integer, type };
}

/** The value of an arithmetic expression if GCC can fold it, else null. Nothing is reported. */
export function foldedValue(cx: Context, term: Expression): Constant | null {
  const evaluation = new Evaluation(cx, false);
  const result = term.kind === "unsupported" ? null : evaluation.reduce(term);
  return result?.kind === "constant" && evaluation.overflows.length === 0 && !evaluation.assumesSharing ? result : null;
}

/** C23: the value of a `constexpr` object or of a member of one. */
export function namedConstant(cx: Context, place: Place): Expression | null {
  if (rootOf(place).kind === "dereference") return null;
  const evaluation = new Evaluation(cx, false);
  const result = evaluation.reduce({ kind: "load", type: place.type, location: place.location, place });
  if (evaluation.assumesSharing) return null;
  return result && { ...result, type: unqualified(place.type), location: place.location };
}

/** 6.7.9p4, 6.6p7: the initializer with each of its values evaluated. `role` names the object. */
export function constantInitializer(
  cx: Context,
  initializer: Initializer,
  role: ConstantRole,
  readsConst = true,
): Initializer {
  const entries: InitializerEntry[] = [];
  const add = (entry: InitializerEntry): void => {
    const term = entry.value;
    if (term.kind === "constant") {
      entries.push(entry);
      return;
    }
    const evaluation = new Evaluation(cx, readsConst);
    const parts = term.kind === "load" && isAggregate(term.type) ? evaluation.contents(term.place) : null;
    const result = parts ? null : evaluation.reduce(term);
    if (result && hasStaticBase(result))
      entries.push({ ...entry, value: evaluation.assumesSharing ? leftForStartup(term) : result });
    else if (!parts)
      throw invalid(`${describeConstantRole(role)} must be a constant expression${evaluation.reason}`, term, "6.7.9p4");
    for (const part of parts ?? []) add({ ...part, offset: entry.offset + part.offset });
    evaluation.reportOverflows();
    if (evaluation.extended) {
      cx.undefinedButForExtension(undefinedBehaviour("invalid-constant-expression", { role, integer: false }), term);
    }
  };
  initializer.entries.forEach(add);
  return { zeroed: true, entries };
}

const SHARING = "a constant that depends on whether equal literals are one object";

function leftForStartup(term: Expression): Expression {
  visitTerms([term], ({ kind }) => {
    if (kind === "load" || kind === "call") throw new Unsupported(SHARING, term.location);
  });
  return term;
}

function isAggregate(type: Type): boolean {
  return type.kind === "record" || type.kind === "array";
}
