/** 6.2.2: which declarations denote the same function or object; 6.7.4: function specifiers. */
import { type FunctionType, isCharacter, joinNonnull, pointerTo, type Type } from "../../../memory-model/types.js";
import { undefinedBehaviour } from "../../catalogue/index.js";
import type { Place } from "../../core/terms.js";
import { hasGnuInline } from "../../dialect.js";
import { libraryFunction } from "../../library/index.js";
import type * as Syntax from "../../syntax/tree.js";
import { compatible, composite, unqualified } from "../compatibility.js";
import type { Context } from "../context.js";
import { type Entity, type FunctionEntity, functionEntity, type Linkage, objectEntity } from "../entities.js";
import { type At, earlier, invalid, type Unsupported } from "../failures.js";
import { quoted } from "../type-names.js";
import { functionType, isVariablyModified } from "../type-properties.js";
import type { Declared } from "./declarations.js";
import { checkReserved, redeclared } from "./names.js";

/** 6.2.2p3-5. */
function linkageOf(cx: Context, { name, type, specifiers: { storage, constexpr } }: Declared): Linkage {
  if (storage === "static" || constexpr) return "internal";
  if (storage !== "extern" && type.kind !== "function") return "external";
  const visible = cx.scopes.ordinary.lookUp(name.name);
  return visible?.kind === "entity" && visible.entity.linkage !== "none" ? visible.entity.linkage : "external";
}

function register(cx: Context, entity: Entity): Entity {
  cx.linked.set(entity.name, entity);
  cx.entities.push(entity);
  return entity;
}

function newEntity(name: Syntax.Identifier, linkage: Linkage, type: Type, threadLocal = false): Entity {
  if (type.kind === "function") return functionEntity(name.name, linkage, type, name.location);
  return objectEntity(name.name, linkage, type, threadLocal ? "thread" : "static", name.location);
}

/** Declares an identifier that has linkage, in the current scope. */
export function declareLinked(cx: Context, declared: Declared): Entity {
  const { name, specifiers, traits, asmLabel } = declared;
  let { type } = declared;
  if (isVariablyModified(type))
    throw invalid(`\`${name.name}\` has linkage, so its type cannot be variably modified`, name, "6.7.6.2p2");
  const sameScope = cx.scopes.ordinary.inCurrentScope(name.name);
  if (
    sameScope &&
    sameScope.kind !== "failed" &&
    (sameScope.kind !== "entity" || sameScope.entity.linkage === "none")
  ) {
    redeclared(cx, name, sameScope);
  }
  const linkage = linkageOf(cx, declared);
  let entity = cx.linked.get(name.name);
  if (!entity) {
    checkReserved(cx, name);
    entity = register(cx, newEntity(name, linkage, type, specifiers.threadLocal));
  } else {
    if (entity.linkage !== linkage) conflictingLinkage(cx, entity, name);
    if (name.bundled && !entity.fromHeader) checkUnusedSoFar(cx, entity);
    type = reconcile(cx, entity, type, name);
  }
  const visible = cx.scopes.ordinary.lookUp(name.name);
  if (visible?.kind === "entity" && visible.entity === entity && compatible(visible.type, type))
    type = composite(type, visible.type);
  cx.scopes.ordinary.declare(name.name, { kind: "entity", entity, type, location: name.location });

  entity.fromHeader ||= name.bundled;
  entity.weak ||= traits.weak;
  entity.visibility = traits.visibility ?? entity.visibility ?? cx.visibilities.at(-1);
  if (asmLabel !== null) entity.linkName = asmLabel;
  if (traits.alias !== undefined) entity.alias = traits.alias;
  return entity;
}

/** 7.1.2p4: a header comes before the first reference to what it declares. */
function checkUnusedSoFar(cx: Context, entity: Entity): void {
  const use = cx.references.find((reference) => reference.entity === entity);
  if (use) cx.undefinedByTheLetter(undefinedBehaviour("header-after-use", { name: entity.name }), use.term);
}

/** 6.2.2p7. */
function conflictingLinkage(cx: Context, entity: Entity, name: Syntax.Identifier): void {
  cx.undefinedText(undefinedBehaviour("conflicting-linkage", { name: name.name, earlier: entity.location }), name);
}

/** 6.7p4, 6.2.7p2: checks `type` against the earlier declarations, and gives the type that the name now has. */
function reconcile(cx: Context, entity: Entity, type: Type, name: Syntax.Identifier): Type {
  const known = entity.type;
  if (compatible(known, type) && agreesWithOldStyle(entity, type)) {
    entity.type = composite(known, type);
    return type;
  }
  const message = `\`${name.name}\` is declared as ${quoted(type)}, but was ${quoted(known)}`;
  const notes = earlier(entity);
  if (entity.kind === "function" && type.kind === "function") {
    if (entity.implicit && type.returns.kind === "void" && compatible(known, { ...type, returns: cx.types.int })) {
      cx.tolerate(`${message} by its implicit declaration`, name, "6.2.7p2", notes);
      entity.type = type;
      return type;
    }
  }
  const sameScope = cx.scopes.ordinary.inCurrentScope(name.name);
  if (sameScope || (entity.kind === "function") !== (type.kind === "function"))
    throw invalid(message, name, "6.7p4", notes);
  const facts = { name: name.name, type: quoted(type), other: quoted(known), earlier: entity.location };
  cx.undefinedText(undefinedBehaviour("incompatible-declarations", facts), name);
  return type;
}

/** 6.7.6.3p15: a prototype must have the promoted parameter types of an old-style definition. */
export function agreesWithOldStyle(entity: Entity, type: Type): boolean {
  if (entity.kind !== "function" || !entity.oldStyleParameters || type.kind !== "function" || !type.parameters)
    return true;
  return compatible(type, functionType(type.returns, entity.oldStyleParameters));
}

function isLibraryName(cx: Context, name: string): boolean {
  return Boolean(libraryFunction(name)?.prototype) && !cx.environment.definedNames.has(name);
}

/** A `char *` becomes a `void *` too, since the two are meant to be interchangeable as arguments (6.2.5p28). */
function withoutAnyQualifiers(cx: Context, type: Type): Type {
  if (type.kind === "pointer" && isCharacter(type.referenced)) return cx.types["void *"];
  if (type.kind === "pointer") return pointerTo(withoutAnyQualifiers(cx, type.referenced), cx.target);
  if (type.kind !== "function") return unqualified(type);
  const parameters = type.parameters?.map((each) => withoutAnyQualifiers(cx, each)) ?? null;
  return functionType(withoutAnyQualifiers(cx, type.returns), parameters, type.variadic);
}

function differOnlyInQualifiers(cx: Context, a: Type, b: Type): boolean {
  return compatible(withoutAnyQualifiers(cx, a), withoutAnyQualifiers(cx, b));
}

/** The real prototype of a library function, from this unit's own headers if they declare it. */
function realPrototype(cx: Context, name: string): FunctionType | undefined {
  const own = cx.linked.get(name);
  const type = (own?.fromHeader ? own : cx.environment.libraryDeclaration(name))?.type;
  return type?.kind === "function" ? type : undefined;
}

/** By the rulings, some declarations of a library function that are written by hand get its real prototype. */
function asLibraryDeclares(cx: Context, { name, type, specifiers, asmLabel }: Declared): Type {
  if (name.bundled || asmLabel !== null || specifiers.storage === "static" || !isLibraryName(cx, name.name))
    return type;
  const real = realPrototype(cx, name.name);
  if (!real || type.kind !== "function") return type;
  if (!type.parameters && cx.dialect.year < 1999) return real;
  if (compatible(real, type) || !differOnlyInQualifiers(cx, real, type)) return type;
  cx.diagnostics.warn(
    `\`${name.name}\` is declared as ${quoted(type)}, but its real type is ${quoted(real)}`,
    name.location,
    "7.1.4p2",
  );
  return real;
}

export function declareFunction(cx: Context, declared: Declared, defines: boolean): FunctionEntity {
  const { name, specifiers, traits } = declared;
  if (specifiers.threadLocal) cx.error("a function cannot be `_Thread_local`", name, "6.7.1p4");
  if (specifiers.constexpr) cx.error("a function cannot be `constexpr`", name);
  if (specifiers.alignment) cx.error("a function cannot have `_Alignas`", name, "6.7.5p2");
  if (name.name === "main" && (specifiers.inline || specifiers.noreturn)) {
    cx.tolerate("`main` cannot have a function specifier", name, "6.7.4p4");
  }
  const entity = declareLinked(cx, { ...declared, type: asLibraryDeclares(cx, declared) }) as FunctionEntity;
  entity.implicit = false;
  entity.symbol.noreturn ||= specifiers.noreturn || traits.noreturn === true;
  entity.symbol.nonnull = [(declared.type as FunctionType).nonnull, traits.nonnull].reduce(
    joinNonnull,
    entity.symbol.nonnull,
  );
  entity.inline ||= specifiers.inline;
  entity.gnuInline ||= traits.gnuInline || hasGnuInline(cx.dialect);
  entity.alwaysInline ||= traits.alwaysInline;
  if (traits.aligned) entity.alignment = Math.max(entity.alignment ?? 1, traits.aligned);
  entity.constructorPriority ??= traits.constructorPriority;
  entity.destructorPriority ??= traits.destructorPriority;
  // 6.7.4p7. GNU C89 has it the other way round: only `extern inline` makes no external definition.
  const extern = specifiers.storage === "extern";
  if (entity.gnuInline) {
    if (defines) entity.emitted = !(specifiers.inline && extern);
  } else if (!cx.inBlock && (!specifiers.inline || extern)) entity.emitted = true;
  return entity;
}

/** C89 3.3.2.2: calling an undeclared name declares it as `extern int name();`. */
export function declareImplicitly(cx: Context, name: Syntax.Identifier): void {
  const real = isLibraryName(cx, name.name) ? realPrototype(cx, name.name) : undefined;
  let entity = cx.linked.get(name.name);
  if (!entity) {
    const implicit = functionEntity(name.name, "external", real ?? functionType(cx.types.int, null), name.location);
    implicit.implicit = true;
    entity = register(cx, implicit);
  }
  cx.scopes.ordinary.declare(name.name, { kind: "entity", entity, type: entity.type, location: name.location });
}

/** `__builtin_NAME` means the library function NAME. */
export function builtinFormOfLibraryFunction(cx: Context, node: Syntax.Identifier): Place | null {
  let entity = cx.linked.get(node.name);
  if (!entity) {
    const linkName = node.name.replace(/^__builtin_/, "");
    const type =
      linkName !== node.name && libraryFunction(linkName)?.prototype ? realPrototype(cx, linkName) : undefined;
    if (!type) return null;
    entity = register(cx, { ...functionEntity(node.name, "external", type, node.location), linkName, builtin: true });
  }
  return entity.kind === "function" && entity.builtin ? cx.refer(entity, entity.type, node.location) : null;
}

/** Lets the linker know of a definition that could not be translated. */
export function declareUnsupported(
  cx: Context,
  { name, derivations }: Syntax.Declarator,
  specifiers: Syntax.Specifiers,
  failure: Unsupported,
): void {
  if (!name) return;
  const linkage = specifiers.storageClasses.some((each) => each.name === "static") ? "internal" : "external";
  const type = derivations.at(-1)?.kind === "function" ? functionType(cx.types.int, null) : cx.types.int;
  const entity = cx.linked.get(name.name) ?? register(cx, newEntity(name, linkage, type));
  entity.state = "defined";
  entity.unsupported = failure;
}

/** 6.7.4p3. Whether the function is an inline definition is known only at the end of the unit. */
export function noteUseInInlineFunction(cx: Context, what: string, at: At): void {
  const entity = cx.here.function?.entity;
  if (entity?.inline && !entity.gnuInline) entity.unfitForInline ??= { what, at };
}
