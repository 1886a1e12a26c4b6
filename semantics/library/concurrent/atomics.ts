/** The meaning of every form in atomic-forms.ts. */

import { NULL, type Pointer } from "../../../memory-model/pointer.js";
import {
  constantSize,
  type IntegerType,
  isScalar,
  type PointerType,
  sizeOf,
  type Type,
} from "../../../memory-model/types.js";
import type { Bytes, Integer, Value } from "../../../memory-model/values.js";
import { tolerate } from "../../catalogue/index.js";
import type { OrderFault } from "../../catalogue/threads.js";
import { acquires } from "../../concurrency/synchronization.js";
import { unqualified } from "../../static/compatibility.js";
import { requireNonNull } from "../arguments.js";
import type { Call, Meaning, Traits } from "../interface.js";
import type { MemoryOrder, Step } from "../threading.js";
import { type AtomicForm, type FetchOperator, type Role, writtenName } from "./atomic-forms.js";
import { fetched, hasIndeterminateBits, mayCompareEqual } from "./atomic-values.js";

/** 7.17.3p1, by their values. */
export const ORDERS = ["relaxed", "consume", "acquire", "release", "acq_rel", "seq_cst"] as const;

type Arguments = Partial<Record<Role, Value>>;
type Use = "load" | "store" | "failure" | "other";

const FORBIDDEN: Readonly<Record<Use, { readonly orders: readonly string[]; readonly clause: string }>> = {
  load: { orders: ["release", "acq_rel"], clause: "7.17.7.2p2" },
  store: { orders: ["consume", "acquire", "acq_rel"], clause: "7.17.7.1p2" },
  failure: { orders: ["release", "acq_rel"], clause: "7.17.7.4p2" },
  other: { orders: [], clause: "7.17.3p1" },
};

const useOf = ({ operation }: AtomicForm): Use => (operation === "load" || operation === "store" ? operation : "other");

/** The order that a number stands for; null when it is not one for that use. */
function orderFor(use: Use, number: number): MemoryOrder | null {
  const name = ORDERS[number];
  if (!name || FORBIDDEN[use].orders.includes(name)) return null;
  return name === "consume" ? "acquire" : name;
}

function invalidOrder(call: Call, fault: OrderFault, clause: string): "seq_cst" {
  tolerate(call, "invalid-memory-order", { function: writtenName(call.name), fault }, { clause });
  return "seq_cst";
}

function checkedOrder(call: Call, use: Use, number: number): MemoryOrder {
  const order = orderFor(use, number);
  if (order) return order;
  const fault: OrderFault =
    ORDERS[number] && use !== "other"
      ? { kind: "forbidden", use, order: ORDERS[number] }
      : { kind: "unknown", value: number };
  return invalidOrder(call, fault, call.name.startsWith("atomic_flag_clear") ? "7.17.8.2p2" : FORBIDDEN[use].clause);
}

/** 7.17.7.4p2. As in GCC, one order is stronger than another when its value is greater. */
function failureOrder(call: Call, { order, failure }: Arguments): MemoryOrder {
  if (failure === undefined) return "seq_cst";
  const checked = checkedOrder(call, "failure", failure as number);
  if ((failure as number) <= (order as number)) return checked;
  const orders = { failure: ORDERS[failure as number], success: ORDERS[order as number] };
  return invalidOrder(call, { kind: "stronger-on-failure", ...orders }, "7.17.7.4p2");
}

function loadPlain(call: Call, type: Type, from: Value): Value {
  return isScalar(type) ? call.load(type, from as Pointer) : call.readBytes(from as Pointer, sizeOf(type));
}

function storePlain(call: Call, type: Type, to: Value, value: Value): void {
  if (isScalar(type)) call.store(type, to as Pointer, value);
  else call.writeBytes(to as Pointer, value as Bytes);
}

const objectTypes = new WeakMap<Type, Type>();

function objectType(call: Call, form: AtomicForm): Type {
  if (form.takes === "byte") return call.types["unsigned char"];
  const { referenced } = call.argumentTypes[0] as PointerType;
  if (!objectTypes.has(referenced)) objectTypes.set(referenced, unqualified(referenced));
  return objectTypes.get(referenced) as Type;
}

function desired(call: Call, form: AtomicForm, type: Type, given: Arguments): Value {
  if (given.source) return loadPlain(call, type, given.source);
  return given.value ?? form.value ?? (type.kind === "pointer" ? NULL : 0);
}

/** 7.17.7.5. Only the standard's functions count a pointer's operand in elements. */
function arithmetic(form: AtomicForm, type: Type, operand: Value): (old: Value) => Value {
  const stride = form.takes === "atomic" && type.kind === "pointer" ? (constantSize(type.referenced) ?? 1) : 1;
  const amount = BigInt(operand as Integer) * BigInt(stride);
  return (old) => fetched(type as IntegerType | PointerType, form.operator as FetchOperator, old, amount);
}

/** 7.17.7.4. */
function compareAndExchange(call: Call, form: AtomicForm, type: Type, given: Arguments, success: MemoryOrder): Value {
  const { target } = call;
  const failure = failureOrder(call, given);
  const expected = given.comparand ?? loadPlain(call, type, given.expected);
  const value = desired(call, form, type, given);
  const weak = Boolean(form.weak ?? given.weak) || hasIndeterminateBits(type, expected, target);
  const matches = (old: Value): boolean =>
    mayCompareEqual(type, old, expected, target) ||
    (type.kind === "pointer" && call.inOneLiteral(old as Pointer, expected as Pointer));
  const change = (old: Value): Value => (matches(old) ? value : undefined);
  const { old, stored } = call.threads.update(type, given.object as Pointer, change, { success, failure, weak });
  if (!stored && given.expected) storePlain(call, type, given.expected, old);
  return form.yields === "old" ? old : Number(stored);
}

function perform(call: Call, form: AtomicForm, given: Arguments): Value {
  const { operation, yields } = form;
  const order =
    given.order === undefined ? (form.order ?? "seq_cst") : checkedOrder(call, useOf(form), given.order as number);
  // 7.17.4.2p2: a handler runs only when its own thread raises the signal, so there is nothing to order.
  if (operation === "signal fence") return undefined;
  if (operation === "fence") return order === "relaxed" ? undefined : void call.threads.fence(order);
  const object = given.object as Pointer;
  requireNonNull(call, object, "atomicObject");
  const type = objectType(call, form);
  if (operation === "compare") return compareAndExchange(call, form, type, given, order);
  const value = desired(call, form, type, given);
  if (operation === "init") return void storePlain(call, type, object, value);
  if (operation === "store") return void call.threads.store(type, object, value, order);
  const change = operation === "fetch" ? arithmetic(form, type, given.operand) : (): Value => value;
  const old =
    operation === "load"
      ? call.threads.load(type, object, order)
      : call.threads.update(type, object, change, { success: order, failure: order, weak: false, total: true }).old;
  if (given.result) return void storePlain(call, type, given.result, old);
  return yields === "new" ? change(old) : yields === "set" ? Number(old !== 0) : old;
}

/** An order that an operation has however it goes. One that is invalid is found out when the step is taken. */
function leastOrder(form: AtomicForm, values: readonly Value[]): MemoryOrder {
  const given = (role: Role, use: Use): MemoryOrder => {
    const number = values[form.roles.indexOf(role)] as number | undefined;
    return (number === undefined ? form.order : orderFor(use, number)) ?? "seq_cst";
  };
  const order = given("order", useOf(form));
  if (!form.roles.includes("failure")) return order;
  return acquires(order) ? given("failure", "failure") : "relaxed";
}

function stepOf(form: AtomicForm, values: readonly Value[]): Step {
  const order = leastOrder(form, values);
  const { operation } = form;
  if (operation === "fence") return order === "relaxed" ? { kind: "private" } : { kind: "fence", order };
  const kind = operation === "load" || operation === "store" ? operation : "update";
  return { kind, object: values[0] as Pointer, order };
}

export function meaningOf(form: AtomicForm): Meaning {
  return (call: Call, ...values: Value[]) => {
    const given: Arguments = {};
    for (let index = 0; index < form.roles.length; index++) given[form.roles[index]] = values[index];
    if (form.isBarrier) call.threads.barrier();
    const result = perform(call, form, given);
    if (form.isBarrier) call.threads.barrier();
    return result;
  };
}

export function traitsOf(form: AtomicForm): Traits {
  if (form.operation === "init" || form.operation === "signal fence") return {};
  return { step: (_: Call, ...values: Value[]) => stepOf(form, values) };
}
