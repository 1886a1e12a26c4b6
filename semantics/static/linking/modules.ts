/** Which definition an external name stands for, when a program is an executable and its shared libraries, as in ELF. */
import type { Entity } from "../entities.js";

/** Where a unit belongs. A module's lists are those of all its units together. */
export interface Binding {
  /** Names its shared library. The executable has no name. */
  readonly library?: string;
  /** The libraries that it was linked with. */
  readonly needs?: readonly string[];
  /** The names whose definition in this module is not offered to the others. */
  readonly hidden?: readonly string[];
  /** The names whose definition in this module is not overridden by the others. */
  readonly protected?: readonly string[];
}

export class Module {
  readonly definitions = new Map<string, Entity>();
  readonly needs = new Set<Module>();
  readonly hidden = new Set<string>();
  readonly protected = new Set<string>();
}

export class Modules {
  /** By the index of a unit. */
  readonly ofUnit: readonly Module[];
  readonly executable = new Module();
  /** Breadth first from the executable, as they are loaded. */
  private readonly loaded: readonly Module[];
  /** Each library comes before what needs it. */
  readonly initialized: readonly Module[];

  constructor(bindings: readonly (Binding | undefined)[]) {
    const byName = new Map<string | undefined, Module>([[undefined, this.executable]]);
    const named = (name: string | undefined): Module => {
      if (!byName.has(name)) byName.set(name, new Module());
      return byName.get(name) as Module;
    };
    this.ofUnit = bindings.map((binding = {}) => {
      const module = named(binding.library);
      for (const name of binding.needs ?? []) module.needs.add(named(name));
      for (const name of binding.hidden ?? []) module.hidden.add(name);
      for (const name of binding.protected ?? []) module.protected.add(name);
      return module;
    });
    const loaded = new Set([this.executable]);
    for (const module of loaded) for (const needed of module.needs) loaded.add(needed);
    this.loaded = [...new Set([...loaded, ...byName.values()])];

    const [seen, initialized] = [new Set<Module>(), [] as Module[]];
    const initialize = (module: Module): void => {
      if (seen.has(module)) return;
      seen.add(module);
      for (const needed of module.needs) initialize(needed);
      initialized.push(module);
    };
    for (const module of this.loaded.toReversed()) initialize(module);
    this.initialized = initialized;
  }

  /** The module's own definition if it keeps to that, or else that of the first module to offer one. */
  definitionSeenFrom(module: Module, name: string): Entity | undefined {
    const own = module.definitions.get(name);
    if (own && (module.hidden.has(name) || module.protected.has(name))) return own;
    return this.loaded
      .find(({ definitions, hidden }) => definitions.has(name) && !hidden.has(name))
      ?.definitions.get(name);
  }

  /** Hidden or not. */
  anyDefinition(name: string): Entity | undefined {
    return this.loaded.find(({ definitions }) => definitions.has(name))?.definitions.get(name);
  }
}
