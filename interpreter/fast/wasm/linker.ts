/** Compiles functions as they are wanted, into modules that share one memory and one table. */
import type { Target } from "../../../memory-model/target.js";
import { encodeModule, IMPORTS } from "./encoder.js";
import type { Callee, Definition } from "./functions.js";

export type Compiled = (...operands: number[]) => number;
export type HostFunction = (...operands: number[]) => unknown;

export interface LinearMemory {
  readonly buffer: ArrayBuffer;
  grow(pages: number): number;
}

interface Table {
  readonly length: number;
  grow(entries: number): number;
  set(index: number, entry: Compiled): void;
}

/** The part of the host's `WebAssembly` that is used. */
interface Host {
  readonly Memory: new (limits: { initial: number }) => LinearMemory;
  readonly Table: new (limits: { element: "anyfunc"; initial: number }) => Table;
  readonly Module: new (bytes: Uint8Array) => object;
  readonly Instance: new (module: object, imports: object) => { readonly exports: Record<string, Compiled> };
}

export const WASM_PAGE = 2 ** 16;

export class Linker {
  /** The functions with no body, by name. */
  readonly supplied: Record<string, HostFunction> = {};
  private readonly compiled = new Map<Definition, Compiled>();
  private readonly table: Table;

  private constructor(
    private readonly host: Host,
    readonly memory: LinearMemory,
    private readonly target: Target,
  ) {
    this.table = new host.Table({ element: "anyfunc", initial: 32 });
  }

  /** Null where the host has no WebAssembly, forbids it, or cannot reserve the addresses for a memory. */
  static create(target: Target, bytes: number): Linker | null {
    const host = (globalThis as { WebAssembly?: unknown }).WebAssembly as Host | undefined;
    try {
      if (!host) return null;
      new host.Module(Uint8Array.of(0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0));
      return new Linker(host, new host.Memory({ initial: Math.ceil(bytes / WASM_PAGE) }), target);
    } catch {
      return null;
    }
  }

  functionOf({ definition }: Callee): Compiled {
    const { compiled, host, memory, table, supplied } = this;
    if (!compiled.has(definition)) {
      const exists = (other: Definition): boolean => other.body === null || compiled.has(other);
      const { bytes, imported, defined } = encodeModule(definition, this.target, exists);
      const functions = imported.map((other) => compiled.get(other) ?? supplied[other.name]);
      const { exports } = new host.Instance(new host.Module(bytes), { [IMPORTS]: { ...functions, memory, table } });
      for (const [index, made] of defined.entries()) compiled.set(made, exports[index]);
    }
    return compiled.get(definition) as Compiled;
  }

  /** No module that is still to come calls it. */
  forget({ definition }: Callee): void {
    this.compiled.delete(definition);
  }

  setEntry(index: number, entry: Compiled): void {
    while (index >= this.table.length) this.table.grow(this.table.length);
    this.table.set(index, entry);
  }
}
