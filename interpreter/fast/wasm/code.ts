/**
 * WebAssembly as trees. An operator is a function of its operands; a `number` among them is a 32-bit constant, a `bigint`
 * a 64-bit one, and an array is a sequence. The bare operators are those of 32-bit integers.
 */

export const I32 = 0x7f;
export const I64 = 0x7e;
export const F32 = 0x7d;
export const F64 = 0x7c;
export type ValueType = typeof I32 | typeof I64 | typeof F32 | typeof F64;

export type Code = number | bigint | Local | Node | null | readonly Code[];

export class Local {
  constructor(
    readonly index: number,
    readonly type: ValueType,
  ) {}
}

/** Where a branch goes: to the end of a block, or to the start of a loop. */
export class Label {
  /** How many constructs enclose it, once the encoder has come to it. */
  depth = -1;
}

export interface Signature {
  readonly parameters: readonly ValueType[];
  readonly result: ValueType | null;
}

export type Immediate = number | Uint8Array | Label | readonly Label[] | Signature | null;

export class Node {
  constructor(
    readonly opcode: number,
    readonly operands: readonly Code[],
    readonly immediate: Immediate = null,
  ) {}
}

export const Opcode = {
  block: 0x02,
  loop: 0x03,
  if: 0x04,
  else: 0x05,
  end: 0x0b,
  br: 0x0c,
  brIf: 0x0d,
  brTable: 0x0e,
  call: 0x10,
  callIndirect: 0x11,
  localGet: 0x20,
  localSet: 0x21,
  localTee: 0x22,
  firstLoad: 0x28,
  lastStore: 0x3e,
  i32Const: 0x41,
  i64Const: 0x42,
} as const;

export type Unary = (a: Code) => Code;
export type Binary = (a: Code, b: Code) => Code;
export type Load = (address: Code, offset?: number) => Code;
export type Store = (address: Code, offset: number, value: Code) => Code;

const unary =
  (opcode: number): Unary =>
  (a) =>
    new Node(opcode, [a]);
const binary =
  (opcode: number): Binary =>
  (a, b) =>
    new Node(opcode, [a, b]);
const loading =
  (opcode: number): Load =>
  (address, offset = 0) =>
    new Node(opcode, [address], offset);
const storing =
  (opcode: number): Store =>
  (address, offset, value) =>
    new Node(opcode, [address, value], offset);

/** Operators whose opcodes follow one another. */
function run<Name extends string>(first: number, ...names: Name[]): Record<Name, Binary> {
  return Object.fromEntries(names.map((name, index) => [name, binary(first + index)])) as Record<Name, Binary>;
}

/** A name that ends in `U` takes its operands as unsigned. */
const integers = (zeroTest: number, sum: number, load: number, store: number) => ({
  isZero: unary(zeroTest),
  ...run(zeroTest + 1, "eq", "ne", "lt", "ltU", "gt", "gtU", "le", "leU", "ge", "geU"),
  ...run(sum, "add", "sub", "mul", "div", "divU", "rem", "remU", "and", "or", "xor", "shl", "shr", "shrU", "rotl"),
  leadingZeros: unary(sum - 3),
  load: loading(load),
  store: storing(store),
});

const floats = (equality: number, magnitude: number, load: number, store: number) => ({
  ...run(equality, "eq", "ne", "lt", "gt", "le", "ge"),
  ...run(magnitude + 7, "add", "sub", "mul", "div"),
  abs: unary(magnitude),
  neg: unary(magnitude + 1),
  ceil: unary(magnitude + 2),
  floor: unary(magnitude + 3),
  trunc: unary(magnitude + 4),
  sqrt: unary(magnitude + 6),
  load: loading(load),
  store: storing(store),
});

export const i32 = integers(0x45, 0x6a, 0x28, 0x36);
export const i64 = integers(0x50, 0x7c, 0x29, 0x37);
export const f32 = floats(0x5b, 0x8b, 0x2a, 0x38);
export const f64 = floats(0x61, 0x99, 0x2b, 0x39);

export const { eq, ne, lt, ltU, gt, gtU, le, leU, ge, geU, add, sub, mul, remU, and, or, xor, shl, shr, shrU } = i32;
export const { isZero: not, load, store } = i32;
export const [load8, load16] = [loading(0x2d), loading(0x2f)];
export const [load8Signed, load16Signed] = [loading(0x2c), loading(0x2e)];
export const [store8, store16] = [storing(0x3a), storing(0x3b)];

export const lowHalf = unary(0xa7);
export const [widen, widenU] = [unary(0xac), unary(0xad)];
export const [demote, promote] = [unary(0xb6), unary(0xbb)];
export const [bitsOfF32, bitsOfF64] = [unary(0xbc), unary(0xbd)];
export const [f32OfBits, f64OfBits] = [unary(0xbe), unary(0xbf)];

/** Traps unless the integer part fits. */
export function truncate(a: Code, to: ValueType, signed: boolean): Code {
  return new Node((to === I32 ? 0xaa : 0xb0) + Number(!signed), [a]);
}

export function toFloating(a: Code, from: ValueType, signed: boolean, to: ValueType): Code {
  return new Node((to === F32 ? 0xb2 : 0xb7) + (from === I64 ? 2 : 0) + Number(!signed), [a]);
}

export function floatConstant(type: ValueType, value: number): Code {
  const { buffer } = type === F32 ? Float32Array.of(value) : Float64Array.of(value);
  return new Node(type === F32 ? 0x43 : 0x44, [], new Uint8Array(buffer));
}

export const set = (local: Local, value: Code): Code => new Node(Opcode.localSet, [value], local.index);
export const tee = (local: Local, value: Code): Code => new Node(Opcode.localTee, [value], local.index);
export const increase = (local: Local, by: Code): Code => set(local, add(local, by));

/** Both values are computed. */
export const select = (condition: Code, whenTrue: Code, whenFalse: Code): Code =>
  new Node(0x1b, [whenTrue, whenFalse, condition]);
export const any = (...conditions: Code[]): Code => conditions.reduce(or);
export const drop = unary(0x1a);
export const yields = (value: Code = null): Code => new Node(0x0f, [value]);
export const UNREACHABLE: Code = new Node(0x00, []);

const [COPY, FILL] = [Uint8Array.of(10, 0, 0), Uint8Array.of(11, 0)];
export const copyMemory = (to: Code, from: Code, size: Code): Code => new Node(0xfc, [to, from, size], COPY);
export const fillMemory = (to: Code, byte: Code, size: Code): Code => new Node(0xfc, [to, byte, size], FILL);

export const END: Code = new Node(Opcode.end, []);
const ELSE: Code = new Node(Opcode.else, []);
export const openBlock = (label: Label): Code => new Node(Opcode.block, [], label);
export const openLoop = (label: Label): Code => new Node(Opcode.loop, [], label);
export const br = (label: Label): Code => new Node(Opcode.br, [], label);
export const brIf = (label: Label, condition: Code): Code => new Node(Opcode.brIf, [condition], label);
/** The last label is for any other index. */
export const brTable = (labels: readonly Label[], index: Code): Code => new Node(Opcode.brTable, [index], labels);

export function when(condition: Code, then: Code, otherwise: Code = null): Code {
  return [new Node(Opcode.if, [condition]), then, otherwise === null ? null : [ELSE, otherwise], END];
}

export function block(body: (end: Label) => Code): Code {
  const label = new Label();
  return [openBlock(label), body(label), END];
}

export function repeatWhile(condition: Code, body: Code): Code {
  const again = new Label();
  return [openLoop(again), when(condition, [body, br(again)]), END];
}

/** With `index` from 0 up to `limit`. */
export function stepping(index: Local, limit: Code, step: Code, body: Code): Code {
  return [set(index, 0), repeatWhile(lt(index, limit), [body, increase(index, step)])];
}

export function callIndirect(signature: Signature, index: Code, ...operands: Code[]): Code {
  return new Node(Opcode.callIndirect, [...operands, index], signature);
}
