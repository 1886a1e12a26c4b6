/** 6.2.1, 6.2.3: the scopes of ordinary identifiers and of tags. A lookup costs the same at any depth. */
import type { Location } from "../../memory-model/location.js";
import type { IntegerType, RecordType, Type } from "../../memory-model/types.js";
import type { Integer } from "../../memory-model/values.js";
import type { Variable } from "../core/program.js";
import type { Entity } from "./entities.js";
import type { Failure } from "./failures.js";

/** A name whose declaration could not be translated. Using it fails in the same way. */
interface Failed {
  readonly kind: "failed";
  readonly failure: Failure;
}

export type Binding = { readonly location: Location } & (
  | { readonly kind: "variable"; readonly variable: Variable }
  /** `type` is the composite of the declarations that are visible here (6.2.7p4). */
  | { readonly kind: "entity"; readonly entity: Entity; readonly type: Type }
  | { readonly kind: "typedef"; readonly type: Type }
  | { readonly kind: "enumerator"; readonly type: IntegerType; readonly value: Integer }
  | Failed
);

export type Tag = { readonly location: Location } & (
  | { readonly kind: "struct" | "union"; readonly type: RecordType }
  | { readonly kind: "enum"; readonly type: IntegerType }
  | Failed
);

export interface Scope {
  readonly kind: "file" | "block" | "prototype";
  readonly entries: Entry<unknown>[];
}

interface Entry<Meaning> {
  readonly space: Map<string, Entry<Meaning> | undefined>;
  readonly name: string;
  readonly scope: Scope;
  meaning: Meaning;
  hides: Entry<Meaning> | undefined;
}

class NameSpace<Meaning> {
  private readonly visible = new Map<string, Entry<Meaning> | undefined>();

  constructor(private readonly scopes: Scopes) {}

  lookUp(name: string): Meaning | undefined {
    return this.visible.get(name)?.meaning;
  }

  /** Those that are visible, the latest first. */
  names(): string[] {
    return [...this.visible].flatMap(([name, entry]) => (entry ? name : [])).reverse();
  }

  inCurrentScope(name: string): Meaning | undefined {
    const entry = this.visible.get(name);
    return entry?.scope === this.scopes.current ? entry.meaning : undefined;
  }

  /** Replaces any meaning that the name has in the current scope. */
  declare(name: string, meaning: Meaning): void {
    const scope = this.scopes.current;
    const hides = this.visible.get(name);
    if (hides?.scope === scope) {
      hides.meaning = meaning;
      return;
    }
    const entry = { space: this.visible, name, scope, meaning, hides };
    this.visible.set(name, entry);
    scope.entries.push(entry);
  }
}

export class Scopes {
  readonly ordinary = new NameSpace<Binding>(this);
  readonly tags = new NameSpace<Tag>(this);
  private readonly open: Scope[] = [{ kind: "file", entries: [] }];
  /** For a debugger: hears of each scope as it closes. */
  onLeave: ((scope: Scope) => void) | null = null;

  get current(): Scope {
    return this.open[this.open.length - 1];
  }

  get depth(): number {
    return this.open.length;
  }

  /** Given a scope that was left before, makes its names visible again: so a body sees its parameters (6.2.1p4). */
  enter(kind: Scope["kind"], earlier?: Scope): void {
    this.open.push({ kind, entries: [] });
    for (const entry of earlier?.entries ?? []) {
      const again = { ...entry, scope: this.current, hides: entry.space.get(entry.name) };
      entry.space.set(entry.name, again);
      this.current.entries.push(again);
    }
  }

  leaveTo(depth: number): void {
    while (this.open.length > depth) {
      this.onLeave?.(this.current);
      for (const { space, name, hides } of this.current.entries) space.set(name, hides);
      this.open.pop();
    }
  }
}
