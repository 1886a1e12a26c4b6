/** 5.1.1.2 phase 8, 6.9p3-5: linking. Every reference is pointed at the one definition of what it names. */

import { alignmentOf, constantSize, joinNonnull } from "../../../memory-model/types.js";
import { undefinedBehaviour } from "../../catalogue/index.js";
import type { FunctionSymbol, Program, StaticObject } from "../../core/program.js";
import { unsupported } from "../../diagnostics.js";
import { headerDeclaring, libraryFunction, libraryObject } from "../../library/index.js";
import { compatible } from "../compatibility.js";
import type { Context } from "../context.js";
import { agreesWithOldStyle } from "../declarations/linkage.js";
import { type Entity, type FunctionEntity, isInlineDefinition, type Reference } from "../entities.js";
import { earlier } from "../failures.js";
import type { Unit } from "../translation-unit.js";
import { quoted } from "../type-names.js";
import { checkMain } from "./main.js";
import { adviceOnMissing, reportMissingMain } from "./missing.js";
import { type Binding, type Module, Modules } from "./modules.js";
import { isSystemName } from "./system-names.js";

/** 7.5p2, 7.12p9, 7.13p3, 7.16.1p1: names that may be macros, and that a program must not give external linkage. */
const MACRO_NAMES = ["errno", "math_errhandling", "setjmp", "va_copy", "va_end"];
/** 7.2p2: a program may define `assert` for itself, but cannot expect the library to. */
const UNDEFINED_MACRO_NAMES = ["assert", "errno", "math_errhandling", "va_copy", "va_end"];

export interface LinkSettings {
  /** One for each unit. */
  readonly bindings: readonly (Binding | undefined)[];
  /** Is told the first use, in each unit, of a function that real systems have and we cannot run. */
  readonly onLacking?: (use: Reference) => void;
}

/** Each unit comes with the context that it was elaborated in. Null when there is no `main`. */
export function link(contexts: readonly Context[], units: readonly Unit[], settings: LinkSettings): Program | null {
  // J.5.11: under `-fcommon`, a definition without an initializer gives way to any other.
  for (const [index, { dialect }] of contexts.entries()) {
    if (!dialect.variants?.includes("commonDefinitions")) continue;
    for (const entity of units[index].entities) if (isTentative(entity)) entity.weak = true;
  }
  return new Linker(contexts[0], units, settings).link();
}

function isTentative(entity: Entity): boolean {
  if (entity.kind !== "object" || entity.linkage !== "external" || entity.state !== "defined") return false;
  return entity.object.storage === "static" && entity.object.initializer === null;
}

class Linker {
  private readonly modules: Modules;
  private readonly moduleOf = new Map<Entity, Module>();
  private readonly fromLibrary = new Map<string, Entity>();
  private readonly unitOf = new Map<Entity, Unit>();
  private readonly resolved = new Map<Entity, Entity>();
  /** The first use of each entity that a compiler would leave for the linker to resolve. */
  private readonly needed = new Map<Entity, Reference>();

  constructor(
    private readonly cx: Context,
    private readonly units: readonly Unit[],
    private readonly settings: LinkSettings,
  ) {
    this.modules = new Modules(settings.bindings);
  }

  link(): Program | null {
    const { cx, units, modules } = this;
    for (const [index, unit] of units.entries())
      for (const entity of unit.entities) this.enter(entity, index, modules.ofUnit[index]);
    const references = units.flatMap((unit) => unit.references);
    this.findNeeded(references);
    const entities = [...this.unitOf.keys()];
    for (const entity of entities) if (entity.linkage === "external") this.checkDeclaration(entity);

    const objects = new Set<StaticObject>();
    const functions = new Set<FunctionSymbol>();
    const include = (entity: Entity): void =>
      void (entity.kind === "object" ? objects.add(entity.object) : functions.add(entity.symbol));
    for (const entity of entities) {
      if (
        entity.state === "defined" &&
        !entity.unsupported &&
        !isInlineDefinition(entity) &&
        this.resolve(entity) === entity
      )
        include(entity);
    }
    for (const { entity, term } of references) {
      const definition = this.resolve(entity);
      if (term.kind === "static" && definition.kind === "object") term.object = definition.object;
      if (term.kind === "function" && definition.kind === "function") term.symbol = definition.symbol;
      include(definition);
    }

    for (const entity of entities) {
      const definition = entity.kind === "function" && entity.symbol.nonnull && this.resolved.get(entity);
      if (definition && definition.kind === "function")
        definition.symbol.nonnull = joinNonnull(definition.symbol.nonnull, entity.symbol.nonnull);
    }

    const entry = modules.definitionSeenFrom(modules.executable, "main") ?? modules.anyDefinition("main");
    const main = entry && this.resolve(entry);
    if (main?.unsupported) throw unsupported(main.unsupported.construct, main.unsupported.location);
    if (main?.kind !== "function" || !main.symbol.definition) {
      reportMissingMain(cx, main, entities);
      return null;
    }
    checkMain(cx, main);
    const turnOf = (entity: Entity): number => modules.initialized.indexOf(this.moduleOf.get(entity) as Module);
    const ordered = (priority: "constructorPriority" | "destructorPriority"): FunctionSymbol[] =>
      entities
        .filter(
          (each): each is FunctionEntity =>
            each.kind === "function" && each.state === "defined" && each[priority] !== undefined,
        )
        .sort(
          (a, b) => turnOf(a) - turnOf(b) || Number(a[priority]) - Number(b[priority]) || this.definitionOrder(a, b),
        )
        .map(({ symbol }) => symbol);
    return {
      target: cx.target,
      dialect: cx.dialect,
      objects: [...objects],
      functions: [...functions],
      main: main.symbol,
      constructors: ordered("constructorPriority"),
      destructors: ordered("destructorPriority").reverse(),
    };
  }

  private definitionOrder(a: Entity, b: Entity): number {
    return a.location.file === b.location.file ? a.location.line - b.location.line : 0;
  }

  /** 6.9p5: there is at most one external definition, though a weak one gives way, and each module has its own. */
  private enter(entity: Entity, unit: number, module: Module): void {
    this.moduleOf.set(entity, module);
    this.unitOf.set(entity, this.units[unit]);
    Object.assign(entity.kind === "function" ? entity.symbol : entity.object, { location: entity.location, unit });
    if (entity.unsupported && entity.kind === "function")
      Object.assign(entity.symbol, { definedBy: "unsupported", definition: null });
    const defines = entity.state === "defined" ? !isInlineDefinition(entity) : entity.alias !== undefined;
    if (entity.linkage !== "external" || !defines) return;
    const other = module.definitions.get(entity.linkName);
    if (!other || (other.weak && !entity.weak)) module.definitions.set(entity.linkName, entity);
    else if (!entity.weak) {
      this.cx.error(
        `\`${entity.linkName}\` is defined more than once`,
        entity,
        "6.9p5",
        earlier(other, "the other definition is here"),
      );
    }
  }

  /** Compilers drop dead branches, and inline functions that nothing uses, along with the references in them. */
  private findNeeded(references: readonly Reference[]): void {
    const waiting = new Map<Entity, Reference[]>();
    const pending: Reference[] = [];
    for (const reference of references) {
      const { from } = reference;
      if (reference.dead) continue;
      if (!from?.inline || (from.linkage === "external" && !isInlineDefinition(from))) pending.push(reference);
      else if (!waiting.get(from)?.push(reference)) waiting.set(from, [reference]);
    }
    for (const reference of pending) {
      if (this.needed.has(reference.entity)) continue;
      this.needed.set(reference.entity, reference);
      for (const inner of waiting.get(reference.entity) ?? []) pending.push(inner);
    }
  }

  private resolve(entity: Entity): Entity {
    let definition = this.resolved.get(entity);
    if (definition) return definition;
    // Entered first, so that a cycle of aliases ends.
    this.resolved.set(entity, entity);
    definition = this.find(entity);
    this.resolved.set(entity, definition);
    if (definition.unsupported && definition.kind === "object" && this.needed.has(entity)) {
      throw unsupported(definition.unsupported.construct, definition.unsupported.location);
    }
    return definition;
  }

  /** The program's own definition of an external name. Hiding one makes way for another, and never fails a link. */
  private externalFor(entity: Entity): Entity | undefined {
    const { modules } = this;
    const { linkName: name } = entity;
    const visible = modules.definitionSeenFrom(this.moduleOf.get(entity) ?? modules.executable, name);
    if (visible) return visible;
    const hidden = modules.anyDefinition(name);
    return hidden && (entity.weak || libraryFunction(name) || libraryObject(name)) ? undefined : hidden;
  }

  private find(entity: Entity): Entity {
    const builtin = entity.kind === "function" && entity.builtin;
    const external = entity.linkage === "external" && !builtin ? this.externalFor(entity) : undefined;
    if (external && external !== entity)
      return external.kind === entity.kind ? this.resolve(external) : this.absent(entity, "nobody");
    if (entity.alias !== undefined) return this.aliased(entity, entity.alias);
    if (entity.state === "defined" && !isInlineDefinition(entity)) return entity;
    const library = entity.linkage === "external" ? this.inLibrary(entity) : undefined;
    if (library) return library;
    if (entity.kind !== "function" || entity.state !== "defined") return this.missing(entity);
    const use = this.needed.get(entity);
    if (use && !entity.gnuInline && !entity.alwaysInline) {
      this.cx.undefinedByTheLetter(
        undefinedBehaviour("missing-external-definition", {
          name: entity.name,
          inline: true,
          inlineAt: entity.location,
        }),
        use.term,
      );
    }
    return entity;
  }

  private aliased(entity: Entity, name: string): Entity {
    const target = this.unitOf.get(entity)?.entities.find((each) => each.linkage !== "none" && each.linkName === name);
    const definition = target && this.resolve(target);
    if (definition && definition !== entity && definition.kind === entity.kind) {
      if (target.state === "defined" || target.alias !== undefined || entity.weak) return definition;
    }
    if (!entity.weak)
      this.cx.error(
        `\`${entity.name}\` is an alias of \`${name}\`, which this file does not define as the same kind of thing`,
        entity,
      );
    return this.absent(entity, "nobody");
  }

  private inLibrary(entity: Entity): Entity | undefined {
    const name = entity.linkName;
    const known = this.fromLibrary.get(name);
    if (known) return known.kind === entity.kind ? known : undefined;
    const object = libraryObject(name);
    if (entity.kind === "function" ? !libraryFunction(name)?.prototype : !object) return undefined;
    const real = entity.fromHeader && entity.name === name ? entity : this.cx.environment.libraryDeclaration(name);
    if (real?.kind !== entity.kind) return undefined;
    const { type } = real;
    const { location } = real;
    let definition: Entity;
    if (real.kind === "function") {
      definition = {
        ...real,
        symbol: { ...real.symbol, name, type: type as FunctionSymbol["type"], definition: null, definedBy: "library" },
      };
    } else {
      const size = object?.size(this.cx.target) ?? 0;
      definition = {
        ...real,
        object: { ...real.object, name, type, size, alignment: alignmentOf(type), definedBy: "library", location },
      };
    }
    this.fromLibrary.set(name, definition);
    return definition;
  }

  private absent(entity: Entity, definedBy: "nobody" | "unsupported"): Entity {
    if (entity.kind === "function") entity.symbol.definedBy = definedBy;
    else Object.assign(entity.object, { definedBy: "nobody", type: entity.type, size: constantSize(entity.type) ?? 0 });
    return entity;
  }

  /** 6.9p3, 6.9p5: something that is used but not defined. */
  private missing(entity: Entity): Entity {
    const { cx } = this;
    const { linkName: name } = entity;
    const use = this.needed.get(entity);
    // The use of a suppressed macro has been reported as that.
    if (entity.weak || (cx.dialect.pedantic && entity.linkage === "external" && UNDEFINED_MACRO_NAMES.includes(name)))
      return this.absent(entity, "nobody");
    const assembly = this.units.find((unit) => unit.assembly)?.assembly;
    if (entity.linkage === "external" && (assembly || entity.fromHeader || isSystemName(name, cx.dialect))) {
      if (entity.kind === "object" && use) throw unsupported(assembly?.construct ?? `\`${name}\``, use.term.location);
      if (use) this.settings.onLacking?.(use);
      return this.absent(entity, "unsupported");
    }
    const clause = entity.linkage === "external" ? "6.9p5" : "6.9p3";
    const message = (): string =>
      `\`${name}\` is used but never defined${adviceOnMissing(entity, [...this.unitOf.keys()])}`;
    if (use) cx.error(message(), use.term, clause, earlier(entity, "it is declared here"));
    else if (entity.linkage !== "external") cx.tolerate(message(), entity, clause);
    else cx.undefinedByTheLetter(undefinedBehaviour("missing-external-definition", { name, inline: false }), entity);
    return this.absent(entity, "nobody");
  }

  /** 6.2.7p2, 6.7.5p7, 7.1.3: an external declaration against the definition, or against the other units'. */
  private checkDeclaration(entity: Entity): void {
    const { cx } = this;
    const { name } = entity;
    const defined = this.externalFor(entity);
    if (!entity.fromHeader && (defined ? MACRO_NAMES : UNDEFINED_MACRO_NAMES).includes(name)) {
      cx.undefinedByTheLetter(undefinedBehaviour("suppressed-macro", { name }), entity);
    } else if (defined === entity && isStandardFunction(name)) {
      cx.undefinedByTheLetter(
        undefinedBehaviour("reserved-identifier", { name, header: headerDeclaring(name) }),
        entity,
      );
    }
    // An `asm` label is the way to give one symbol two types on purpose; an implicit declaration is checked at each call.
    if (
      entity.linkName !== name ||
      entity.unsupported ||
      (entity.kind === "function" && entity.implicit && defined?.kind !== "object")
    )
      return;
    const other = defined ?? (entity.fromHeader || !this.needed.has(entity) ? undefined : this.inLibrary(entity));
    if (!other || other === entity || other.unsupported || other.linkName !== other.name) return;
    const notes = defined ? earlier(other, "it is defined here") : [];
    const definedAt = notes[0]?.location;
    if (!compatible(entity.type, other.type) || !agreesWithOldStyle(other, entity.type)) {
      const behaviour = undefinedBehaviour("incompatible-declarations", {
        name,
        type: quoted(entity.type),
        other: quoted(other.type),
        definedAt,
      });
      if (this.needed.has(entity) && !entity.fromHeader) cx.undefinedText(behaviour, entity);
      else if (!entity.fromHeader) cx.undefinedByTheLetter(behaviour, entity);
    } else if (entity.kind === "object" && other.kind === "object") {
      if (entity.object.storage !== other.object.storage)
        cx.error(`\`${name}\` is \`_Thread_local\` in only some files`, entity, "6.7.1p3", notes);
      if (entity.alignmentSpecified && entity.alignmentSpecified !== other.alignmentSpecified) {
        cx.undefinedText(undefinedBehaviour("conflicting-alignment", { name, definedAt }), entity);
      }
    }
  }
}

const POSIX_HEADERS = ["unistd.h", "strings.h", "alloca.h", "cexplore.h"];

/** Whether ISO C reserves the name for its library (7.1.3p1). */
function isStandardFunction(name: string): boolean {
  const found = libraryFunction(name);
  return Boolean(found?.prototype) && !found?.traits.declaredIf && !POSIX_HEADERS.includes(headerDeclaring(name) ?? "");
}
