import type { Value } from "../../memory-model/values.js";
import type { Engine } from "../dynamic/running.js";

/** The text of one generated function, and the objects that it refers to by name. */
export class Source {
  private readonly lines: string[] = [];
  private readonly names = new Map<unknown, string>();

  line(text: string): void {
    if (text.trim() !== "") this.lines.push(text);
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
    if (Number.isNaN(value)) return `${this.name([value])}[0]`;
    return Object.is(value, -0) ? "(-0)" : value < 0 ? `(${value})` : String(value);
  }

  compile(before: string, after: string): Engine {
    const constants = [...this.names.values()].map((name, index) => `const ${name} = k[${index}];`);
    const body = `"use strict"; ${constants.join(" ")}\nreturn (function (m, f) { ${before}\n${this.lines.join("\n")}\n${after} });`;
    return new Function("k", body)([...this.names.keys()]) as Engine;
  }
}
