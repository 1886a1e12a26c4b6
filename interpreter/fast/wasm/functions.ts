/** Functions of WebAssembly. One is built only when some module first calls it. */
import type { Target } from "../../../memory-model/target.js";
import { type Code, I32, Local, Node, Opcode, type Signature, type ValueType } from "./code.js";

/** The variables of the function that is being built, and the target that it is for. */
export class Locals {
  readonly types: ValueType[] = [];

  constructor(readonly target: Target) {}

  add(type: ValueType = I32): Local {
    return new Local(this.types.push(type) - 1, type);
  }

  several(count: number): Local[] {
    return Array.from({ length: count }, () => this.add());
  }
}

export type Body = (locals: Locals, ...parameters: Local[]) => Code;

export interface Definition extends Signature {
  /** For profiles; and for a function with no body, the name by which the host supplies it. */
  readonly name: string;
  readonly body: Body | null;
}

/** Gives the code of a call. */
export interface Callee {
  (...operands: Code[]): Code;
  readonly definition: Definition;
}

/** A number of `parameters` stands for so many of 32 bits. */
export function define(
  name: string,
  parameters: number | readonly ValueType[],
  result: ValueType | null,
  body: Body | null,
): Callee {
  const types = typeof parameters === "number" ? new Array<ValueType>(parameters).fill(I32) : parameters;
  const definition = { name, parameters: types, result, body };
  return Object.assign((...operands: Code[]): Code => new Node(Opcode.call, operands, definition), { definition });
}

/** One function for each key. */
export function family<Key>(make: (key: Key) => Callee): (key: Key) => Callee {
  const members = new Map<string, Callee>();
  return (key) => {
    const name = JSON.stringify(key);
    if (!members.has(name)) members.set(name, make(key));
    return members.get(name) as Callee;
  };
}
