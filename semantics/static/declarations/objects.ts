/** 6.2.4, 6.7p7, 6.9.2: declarations of objects, with their storage duration and their definitions. */

import { NULL } from "../../../memory-model/pointer.js";
import { ATOMIC, alignmentOf, CONST, RESTRICT, sizeOf, type Type, VOLATILE } from "../../../memory-model/types.js";
import { undefinedBehaviour } from "../../catalogue/index.js";
import { type ConstantRole, describeConstantRole } from "../../catalogue/translation.js";
import type { StaticObject, Variable } from "../../core/program.js";
import type { Expression, Initializer, Statement } from "../../core/terms.js";
import { qualifiersOf } from "../compatibility.js";
import { constantInitializer } from "../constant-expressions.js";
import type { Context } from "../context.js";
import { type ObjectEntity, objectEntity } from "../entities.js";
import { callOf } from "../expressions/calls.js";
import { identifier } from "../expressions/primary.js";
import { type At, earlier, invalid, Reported } from "../failures.js";
import { addressOf, lengthTerms, sizeOfType, sizeTerm } from "../operands.js";
import { quoted } from "../type-names.js";
import {
  hasVariableSize,
  innermostOf,
  isComplete,
  isFlexible,
  isVariablyModified,
  leadsToRestricted,
} from "../type-properties.js";
import { type Declared, evaluate } from "./declarations.js";
import { type Initialization, initialize, type Source } from "./initializers.js";
import { declareLinked, noteUseInInlineFunction } from "./linkage.js";
import { declareOnce } from "./names.js";
import { forbidSpecifiers, requestedAlignment } from "./specifiers.js";
import { adviceOnTag } from "./tags.js";

export function declareObject(cx: Context, declared: Declared, source: Source | null, out: Statement[]): void {
  const { name, type, specifiers } = declared;
  const { storage } = specifiers;
  forbidSpecifiers(cx, specifiers, `the object \`${name.name}\``, name, storage !== "register");
  if (specifiers.constexpr && !source) throw invalid("a `constexpr` object needs an initializer", name);
  if (source && !isComplete(type) && type.kind !== "array") {
    throw invalid(
      `\`${name.name}\` has the incomplete type ${quoted(type)}, so it cannot be initialized${adviceOnTag(cx, type)}`,
      name,
      "6.7.9p3",
    );
  }
  if (!cx.inBlock || storage === "extern") {
    linkedObject(cx, declared, source);
    return;
  }
  if (!source && !isComplete(type)) throw incompleteObject(cx, name.name, type, name);
  if (storage === "static") staticLocal(cx, declared, source);
  else if (specifiers.threadLocal)
    throw invalid("in a block, `_Thread_local` needs `static` or `extern`", name, "6.7.1p3");
  else if (hasVariableSize(type)) variableLengthArray(cx, declared, source, out);
  else automaticObject(cx, declared, source, out);
}

/** 6.7p7, 6.9.2p2. */
export function incompleteObject(cx: Context, name: string, type: Type, at: At): Reported {
  cx.undefinedText(
    undefinedBehaviour("incomplete-object", { name, type: quoted(type), advice: adviceOnTag(cx, type) }),
    at,
  );
  return new Reported();
}

function alignmentFor(cx: Context, { specifiers, type, traits, name }: Declared): number {
  return Math.max(alignmentOf(type), requestedAlignment(cx, specifiers, type, traits.aligned, name));
}

/** GCC takes a `const` object's initializer for its value in constant expressions. */
function isUnchanging(type: Type): boolean {
  return (qualifiersOf(type) & (CONST | VOLATILE)) === CONST;
}

function automaticObject(cx: Context, declared: Declared, source: Source | null, out: Statement[]): void {
  const { name, type, specifiers } = declared;
  const { location } = name;
  const variable = cx.newVariable(name.name, type, location, alignmentFor(cx, declared));
  cx.here.variables.push(variable);
  if (specifiers.storage === "register") cx.registers.add(variable);
  declareOnce(cx, name, { kind: "variable", variable, location });
  let initializer: Initializer | null = null;
  if (source) {
    const initialization = initialize(cx, type, source, false);
    variable.type = initialization.type;
    out.push(...initialization.effects.map(evaluate));
    const { constexpr } = specifiers;
    initializer = constexpr
      ? constexprInitializer(cx, initialization, { kind: "initializer", name: name.name }, name)
      : initialization.initializer;
    if (isUnchanging(type)) cx.unchanging.set(variable, { initializer, constexpr });
  }
  const cleanup = cleanupCall(cx, declared, variable);
  out.push(
    cleanup
      ? { kind: "declare", location, variable, initializer, cleanup }
      : { kind: "declare", location, variable, initializer },
  );
}

/** GNU `cleanup`: the call of that function with the variable's address. */
function cleanupCall(cx: Context, { traits: { cleanup } }: Declared, variable: Variable): Expression | undefined {
  if (!cleanup) return undefined;
  const address = addressOf(cx, { kind: "local", type: variable.type, location: variable.location, variable });
  return callOf(cx, identifier(cx, cleanup), [address], cleanup.name, cleanup);
}

function describeVariable(type: Type): string {
  return type.kind === "array" ? "a variable length array" : "an object of variable size";
}

/** 6.2.4p7. C23 allows an empty initializer. */
function variableLengthArray(cx: Context, declared: Declared, source: Source | null, out: Statement[]): void {
  const { name, type, specifiers } = declared;
  const { location } = name;
  if (specifiers.constexpr || (source && !(source.kind === "initializer-list" && source.items.length === 0))) {
    const advice = "give it a constant length with `#define`, or fill it with `memset`";
    throw invalid(
      `\`${name.name}\` is ${describeVariable(type)}, so it cannot be initialized; ${advice}`,
      name,
      "6.7.9p3",
    );
  }
  const variable = cx.newVariable(name.name, type, location, alignmentFor(cx, declared));
  if (specifiers.storage === "register") cx.registers.add(variable);
  declareOnce(cx, name, { kind: "variable", variable, location });
  const size = sizeTerm(cx, sizeOfType(cx, type, location), location);
  const lengths = lengthTerms(cx, innermostOf(type), location);
  out.push({ kind: "declare-array", location, variable, size, zeroed: source !== null, lengths });
  const cleanup = cleanupCall(cx, declared, variable);
  if (!cleanup) return;
  const { variable: carrier } = cx.hiddenLocal(cx.types.int, location);
  out.push({ kind: "declare", location, variable: carrier, initializer: null, cleanup });
}

function staticLocal(cx: Context, declared: Declared, source: Source | null): void {
  const { name, type, specifiers } = declared;
  if (hasVariableSize(type)) throw invalid(`${describeVariable(type)} cannot be \`static\``, name, "6.7.6.2p2");
  if (!(qualifiersOf(type) & CONST))
    noteUseInInlineFunction(cx, `defines the modifiable static \`${name.name}\``, name);
  const entity = objectEntity(name.name, "none", type, specifiers.threadLocal ? "thread" : "static", name.location);
  entity.object.alignment = alignmentFor(cx, declared);
  entity.object.block = leadsToRestricted(type) ? markOfBlock(cx, entity.object) : null;
  entity.state = "defined";
  declareOnce(cx, name, { kind: "entity", entity, type, location: name.location });
  if (source) defineStatic(cx, entity, declared, source);
  cx.entities.push(entity);
}

/** 6.7.3.1p2: the promises that a static local makes end with each execution of its block. */
function markOfBlock(cx: Context, object: StaticObject): Variable {
  const type: Type = { kind: "array", element: cx.types.char, length: 0, qualifiers: 0 };
  return Object.assign(cx.hiddenLocal(type, object.location).variable, { marksBlockOf: object });
}

/** 6.9.2. */
function linkedObject(cx: Context, declared: Declared, source: Source | null): void {
  const { name, type, specifiers } = declared;
  if (source && cx.inBlock)
    throw invalid("in a block, an `extern` declaration cannot have an initializer", name, "6.7.9p5");
  const entity = declareLinked(cx, declared) as ObjectEntity;
  const { object } = entity;
  if (specifiers.threadLocal !== (object.storage === "thread")) {
    cx.error(
      `some declarations of \`${name.name}\` are \`_Thread_local\`, and some are not`,
      name,
      "6.7.1p3",
      earlier(entity),
    );
  }
  const defines = source !== null || specifiers.storage !== "extern";
  checkAlignments(cx, entity, specifiers.alignment, source !== null, name);
  object.alignment = Math.max(object.alignment, alignmentFor(cx, declared));
  if (source) {
    if (entity.state === "defined")
      throw invalid(
        `\`${name.name}\` is defined twice`,
        name,
        "6.9p3",
        earlier(entity, "the first definition is here"),
      );
    entity.state = "defined";
    entity.location = name.location;
    defineStatic(cx, entity, declared, source);
  } else if (defines) {
    if (entity.linkage === "internal" && !isComplete(type)) {
      const facts = { name: name.name, type: quoted(type) };
      cx.undefinedByTheLetter(undefinedBehaviour("incomplete-object", facts, { clause: "6.9.2p3" }), name);
    }
    if (entity.state === "declared") Object.assign(entity, { state: "tentative", location: name.location });
  }
}

/** 6.7.5p7. */
function checkAlignments(cx: Context, entity: ObjectEntity, alignment: number, initialized: boolean, at: At): void {
  const known = entity.alignmentSpecified ?? 0;
  const definitionLacksIt = known ? initialized && !alignment : alignment !== 0 && entity.state === "defined";
  if (definitionLacksIt || (known && alignment && known !== alignment)) {
    cx.undefinedByTheLetter(
      undefinedBehaviour("conflicting-alignment", { name: entity.name, earlier: entity.location }),
      at,
    );
  }
  if (alignment) entity.alignmentSpecified = alignment;
}

function defineStatic(
  cx: Context,
  entity: ObjectEntity,
  { name, specifiers: { constexpr } }: Declared,
  source: Source,
): void {
  const initialization = initialize(cx, entity.type, source, true);
  const { type, size } = initialization;
  const initializer = constexpr
    ? constexprInitializer(cx, initialization, { kind: "initializer", name: name.name }, name)
    : constantInitializer(cx, initialization.initializer, { kind: "static-initializer", name: name.name });
  entity.type = type;
  Object.assign(entity.object, { type, size, initializer });
  cx.scopes.ordinary.declare(name.name, { kind: "entity", entity, type, location: name.location });
  if (isUnchanging(type) && !entity.weak) cx.unchanging.set(entity.object, { initializer, constexpr });
}

/** C23: a `constexpr` object holds exactly the constants that it is given. */
export function constexprInitializer(
  cx: Context,
  { type, initializer, inexact }: Initialization,
  role: ConstantRole,
  at: At,
): Initializer {
  if (qualifiersOf(type) & (VOLATILE | RESTRICT | ATOMIC) || isVariablyModified(type)) {
    throw invalid(`a \`constexpr\` object cannot have the type ${quoted(type)}`, at);
  }
  const result = constantInitializer(cx, initializer, role, false);
  const pointer = result.entries.find(
    ({ value }) => value.type.kind === "pointer" && !(value.kind === "constant" && value.value === NULL),
  );
  if (pointer) throw invalid("a `constexpr` pointer must be null", pointer.value);
  const changed = inexact?.();
  if (changed) throw invalid(`${describeConstantRole(role)} changes its value when converted`, changed);
  return result;
}

/** 6.9.2p2: at the end of the unit, a tentative definition becomes a definition with the value zero. */
export function completeTentativeDefinition(cx: Context, entity: ObjectEntity): void {
  if (isFlexible(entity.type) && entity.type.kind === "array") entity.type = { ...entity.type, length: 1 };
  const { type, name } = entity;
  entity.state = "defined";
  if (!isComplete(type)) {
    incompleteObject(cx, name, type, entity);
    return;
  }
  Object.assign(entity.object, {
    type,
    size: sizeOf(type),
    alignment: Math.max(entity.object.alignment, alignmentOf(type)),
  });
}
