import type { Target } from "../../memory-model/target.js";
import type { Type } from "../../memory-model/types.js";
import type { Value } from "../../memory-model/values.js";
import type { Operation } from "../../semantics/dynamic/code/operation.js";
import { quietOwner } from "./sites.js";

/** V8 would keep a literal array of numbers unboxed, which loses the sign and payload of a NaN. It never does this one. */
export function arrayOf(...values: Value[]): Value[] {
  return values;
}

/**
 * The text of one generated function, and the objects that it refers to by name. In it, `m` is the machine, `f` the
 * frame and `s` its slots; `u`, `b`, `p`, `i` and `v` last for one statement, and `owner` is as `quietOwner` gives it.
 * No text of the user's program appears in it.
 */
export class Source {
  /** Whether the code now being emitted runs often enough, and is little enough, to be spelled out in full. */
  inSmallLoop = false;
  /**
   * Generated code never holds unset bits. Where a program may have some, this gives the statement that leaves the
   * rest of the instruction to walk.ts if a value which the present operation has read is not an ordinary one.
   */
  unlessOrdinary: ((value: string, type: Type) => string) | null = null;
  private readonly lines: string[] = [];
  private readonly names = new Map<unknown, string>();
  /** The lines that renew `owner`. They are filled in only if some code uses it. */
  private readonly renewals: number[] = [];
  private usesOwner = false;
  private temporaries = 0;
  private mostTemporaries = 0;

  constructor(readonly target: Target) {}

  /** Returns the line's number. */
  line(text: string): number {
    return this.lines.push(text) - 1;
  }

  get owner(): string {
    this.usesOwner = true;
    return "owner";
  }

  /** Follows whatever may have made somebody listen to accesses. */
  renewOwner(): void {
    this.renewals.push(this.line(""));
  }

  prepend(line: number, text: string): void {
    this.lines[line] = `${text} ${this.lines[line]}`;
  }

  name(object: unknown): string {
    let name = this.names.get(object);
    if (name === undefined) {
      name = `k${this.names.size}`;
      this.names.set(object, name);
    }
    return name;
  }

  literal(value: Value): string {
    if (value === undefined) return "undefined";
    if (typeof value === "bigint") return `(${value}n)`;
    if (typeof value !== "number") return this.name(value);
    // A NaN is kept as it is, with its sign and payload.
    if (Number.isNaN(value)) return `${this.name(arrayOf(value))}[0]`;
    return Object.is(value, -0) ? "(-0)" : value < 0 ? `(${value})` : String(value);
  }

  /** A variable that nothing else uses until `releaseTemporaries`. */
  temporary(): string {
    this.mostTemporaries = Math.max(this.mostTemporaries, this.temporaries + 1);
    return `t${this.temporaries++}`;
  }

  releaseTemporaries(): void {
    this.temporaries = 0;
  }

  /** Evaluates an expression now, into a new variable. */
  bind(expression: string): string {
    const name = this.temporary();
    this.line(`${name} = ${expression};`);
    return name;
  }

  call(callee: unknown, ...operands: readonly (string | number)[]): string {
    return `${this.name(callee)}(${operands.join(", ")})`;
  }

  /** An expression that applies a rule as part of `operation`. */
  byRule(operation: Operation, meaning: unknown, ...operands: readonly (string | number)[]): string {
    return `(f.at = ${operation.id}, ${this.call(meaning, "m", ...operands)})`;
  }

  /** A function of `m` and the `parameters`. Unless it `findsOwner`, that must be one of them. */
  compile(name: string, parameters: readonly string[], findsOwner: boolean): unknown {
    const renewal = findsOwner && this.usesOwner ? `owner = ${this.call(quietOwner, "m")};` : "";
    for (const line of this.renewals) this.lines[line] += renewal;
    const constants = [...this.names.values()].map((constant, index) => `const ${constant} = k[${index}];`);
    const variables = ["u", "b", "p", "i", "v", ...Array.from({ length: this.mostTemporaries }, (_, n) => `t${n}`)];
    const body = `var owner, ${variables}; ${renewal}\n${this.lines.join("\n")}`;
    const text = `"use strict"; ${constants.join(" ")}\nreturn (function ${name}(m, ${parameters}) { ${body} });`;
    return new Function("k", text)([...this.names.keys()]);
  }
}
