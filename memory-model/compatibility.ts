/** 6.2.7: compatible types. */
import {
  type ArrayType,
  ATOMIC,
  type EnumDefinition,
  type FunctionType,
  type IntegerType,
  type Member,
  type RecordDefinition,
  type Type,
} from "./types.js";

/** 6.7.3p9: an array is as qualified as its elements. */
export function qualifiersOf(type: Type): number {
  return type.kind === "array" ? qualifiersOf(type.element) : type.qualifiers;
}

export function withQualifiers<T extends Type>(type: T, qualifiers: number): T {
  if (qualifiersOf(type) === qualifiers) return type;
  if (type.kind === "array") return { ...type, element: withQualifiers(type.element, qualifiers) };
  const losesSome = (type.qualifiers & ~qualifiers) !== 0;
  return losesSome && type.alias !== undefined ? { ...type, qualifiers, alias: undefined } : { ...type, qualifiers };
}

export function qualified<T extends Type>(type: T, qualifiers: number): T {
  return qualifiers === 0 ? type : withQualifiers(type, qualifiersOf(type) | qualifiers);
}

/** 6.2.5p26, without `_Atomic` too. */
export function unqualified<T extends Type>(type: T): T {
  return withQualifiers(type, 0);
}

/** 6.2.5p27: "unqualified" does not remove `_Atomic`. */
export function unqualifiedButAtomic<T extends Type>(type: T): T {
  return withQualifiers(type, qualifiersOf(type) & ATOMIC);
}

/** 6.2.7p1, within one translation unit or across several. */
export function compatible(a: Type, b: Type): boolean {
  if (a === b) return true;
  if (a.kind !== b.kind || a.qualifiers !== b.qualifiers) return false;
  switch (a.kind) {
    case "void":
      return true;
    case "integer":
      return compatibleIntegers(a, b as IntegerType);
    case "floating":
      return a.rank === (b as typeof a).rank;
    case "complex":
      return compatible(a.real, (b as typeof a).real);
    case "pointer":
      return !a.nullptr === !(b as typeof a).nullptr && compatible(a.referenced, (b as typeof a).referenced);
    case "array":
      return compatibleArrays(a, b as ArrayType);
    case "record":
      return compatibleRecords(a.definition, (b as typeof a).definition);
    case "function":
      return compatibleFunctions(a, b as FunctionType);
  }
}

/** 6.7.2.2p4: an enumerated type is compatible with its integer type, but not with another enumeration. */
function compatibleIntegers(a: IntegerType, b: IntegerType): boolean {
  if (a.enumeration && a.enumeration === b.enumeration) return true;
  if (a.rank !== b.rank || a.signed !== b.signed || a.width !== b.width || !a.plain !== !b.plain) return false;
  return !a.enumeration || !b.enumeration || compatibleEnumerations(a.enumeration, b.enumeration);
}

function mayCorrespond(a: EnumDefinition | RecordDefinition, b: EnumDefinition | RecordDefinition): boolean {
  return a.tag === b.tag && (a.unit === undefined || a.unit !== b.unit);
}

function compatibleEnumerations(a: EnumDefinition, b: EnumDefinition): boolean {
  if (a === b) return true;
  if (!mayCorrespond(a, b)) return false;
  const [ours, theirs] = [a.constants, b.constants];
  if (!ours || !theirs) return true;
  return ours.size === theirs.size && [...ours].every(([name, value]) => theirs.get(name) === value);
}

/** 6.7.6.2p6. */
function compatibleArrays(a: ArrayType, b: ArrayType): boolean {
  if (typeof a.length === "number" && typeof b.length === "number" && a.length !== b.length) return false;
  return compatible(a.element, b.element);
}

export function ranksBelowInt({ rank }: IntegerType): boolean {
  return rank === "bool" || rank === "char" || rank === "short";
}

/** Whether the default argument promotions give a type that is not compatible with this one. */
export function changesWhenPromoted(type: Type): boolean {
  return type.kind === "integer" ? ranksBelowInt(type) : type.kind === "floating" && type.rank === "float";
}

/** 6.7.6.3p15. */
function compatibleFunctions(a: FunctionType, b: FunctionType): boolean {
  if (!compatible(a.returns, b.returns)) return false;
  const [ours, theirs] = [a.parameters, b.parameters];
  if (!ours || !theirs) return !a.variadic && !b.variadic && !(ours ?? theirs)?.some(changesWhenPromoted);
  if (a.variadic !== b.variadic || ours.length !== theirs.length) return false;
  return ours.every((type, i) => compatible(unqualifiedButAtomic(type), unqualifiedButAtomic(theirs[i])));
}

const verdicts = new WeakMap<RecordDefinition, WeakMap<RecordDefinition, boolean>>();
/** The pairs taken to be compatible during the present comparison, so that types that refer to themselves end. */
let assumed: [RecordDefinition, RecordDefinition][] | null = null;

export function compatibleRecords(a: RecordDefinition, b: RecordDefinition): boolean {
  if (a === b) return true;
  if (a.instanceOf || b.instanceOf) return compatibleRecords(a.instanceOf ?? a, b.instanceOf ?? b);
  if (a.keyword !== b.keyword || !mayCorrespond(a, b)) return false;
  if (!a.layout || !b.layout) return true;
  const known = verdicts.get(a) ?? new WeakMap<RecordDefinition, boolean>();
  const verdict = known.get(b);
  if (verdict !== undefined) return verdict;

  const outermost = assumed === null;
  const pairs = assumed ?? [];
  assumed = pairs;
  pairs.push([a, b]);
  verdicts.set(a, known.set(b, true));
  let holds = false;
  try {
    holds = correspondingMembers(a.keyword, a.layout.members, b.layout.members);
  } finally {
    if (outermost) {
      assumed = null;
      if (!holds) for (const [first, second] of pairs) verdicts.get(first)?.delete(second);
    }
  }
  known.set(b, holds);
  return holds;
}

function correspondingMembers(keyword: string, ours: readonly Member[], theirs: readonly Member[]): boolean {
  const correspond = (a: Member, b: Member | undefined): boolean =>
    b !== undefined &&
    a.name === b.name &&
    a.offset === b.offset &&
    a.alignment === b.alignment &&
    a.bitField?.width === b.bitField?.width &&
    (a.name === null ? correspondingUnnamed(a.type, b.type) : compatible(a.type, b.type));
  // Only the members of a structure need come in the same order.
  const counterpart = (member: Member, i: number): Member | undefined =>
    keyword === "union" && member.name !== null ? theirs.find(({ name }) => name === member.name) : theirs[i];
  return ours.length === theirs.length && ours.every((member, i) => correspond(member, counterpart(member, i)));
}

function correspondingUnnamed(a: Type, b: Type): boolean {
  if (a.kind !== "record" || b.kind !== "record") return compatible(a, b);
  const [ours, theirs] = [a.definition, b.definition];
  return (
    ours.keyword === theirs.keyword &&
    correspondingMembers(ours.keyword, ours.layout?.members ?? [], theirs.layout?.members ?? [])
  );
}
