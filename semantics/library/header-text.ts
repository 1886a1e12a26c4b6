/** The means of writing the C text of headers briefly. */
import type { Header, LibraryFunction } from "./interface.js";

/** A header whose text is made only when a program includes it. */
export function header(name: string, text: () => string, functions: readonly LibraryFunction[] = []): Header {
  return {
    name,
    get text(): string {
      return text();
    },
    functions,
  };
}

export function macros(values: Readonly<Record<string, number>>): string {
  return Object.entries(values)
    .map(([name, value]) => `#define ${name} ${value < 0 ? `(${value})` : value}`)
    .join("\n");
}

type Step = "counting" | "doubling";

/**
 * The names and values in a list such as `A B=4 C _ D=B`. As in an enumeration, a name that is given no value follows
 * the number before it, or doubles it. `_` skips a value.
 */
export function enumerated(list: string, step: Step = "counting"): (readonly [name: string, value: string])[] {
  let next = step === "counting" ? 0 : 1;
  return list
    .trim()
    .split(/\s+/)
    .flatMap((word) => {
      const [name, value = String(next)] = word.split("=");
      const number = /^0\d/.test(value) ? Number.parseInt(value, 8) : Number(value);
      if (!Number.isNaN(number)) next = step === "counting" ? number + 1 : 2 * number;
      return name === "_" ? [] : [[name, value] as const];
    });
}

/** Such a list as macros, each name after `prefix`. */
export function constants(prefix: string, list: string, step?: Step): string {
  return enumerated(list, step)
    .map(([name, value]) => `#define ${prefix}${name} ${value.startsWith("-") ? `(${value})` : value}`)
    .join("\n");
}

export const bits = (prefix: string, list: string): string => constants(prefix, list, "doubling");

export const including = (...names: string[]): string => names.map((name) => `#include <${name}>`).join("\n");
