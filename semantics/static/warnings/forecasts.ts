import type { Allowance } from "../../catalogue/allowances.js";
import { countOf } from "../../catalogue/descriptions.js";
import type { Fault } from "../../catalogue/index.js";
import { asMember, isFollowedInStruct, routeOf, subscriptedArray } from "../../core/lvalues.js";
import { quote } from "../../core/spelling.js";
import type { Expression, Place } from "../../core/terms.js";
import type { Forecast } from "../../diagnostics.js";
import type { Context } from "../context.js";
import { type At, earlier } from "../failures.js";

export function forecast(cx: Context, { message, ...rest }: Forecast): void {
  if (!cx.here.dead && cx.here.function)
    cx.forecasts.push({ message: `undefined whenever it is reached: ${message}`, ...rest });
}

/** Whether the user lets the program go on from such a fault here. */
export function isAllowed(cx: Context, fault: Omit<Fault, "describe">, { location }: At): boolean {
  const within = { name: cx.here.function?.entity?.name, unit: cx.unit };
  return cx.environment.policy.allowanceFor(fault, location, within) !== null;
}

/** 6.5.6p8: `place` is about to be read or written, so each constant index on the way to it must be an element's. */
export function checkIndices(cx: Context, place: Place): void {
  for (let step: Place | undefined = place; step; ) {
    const selected = asMember(step);
    if (selected) step = selected.base;
    else if (step.kind !== "dereference") return;
    else {
      checkIndex(cx, step.pointer, step);
      step = subscriptedArray(step.pointer)?.place;
    }
  }
}

function checkIndex(cx: Context, sum: Expression, at: At): void {
  if (sum.kind !== "pointer-add" || sum.index.kind !== "constant" || sum.pointer.kind !== "decay") return;
  const array = sum.pointer.place;
  const length = array.type.kind === "array" ? array.type.length : null;
  const index = (sum.operator === "+" ? 1n : -1n) * BigInt(sum.index.value as number | bigint);
  if (typeof length !== "number" || length === 0 || (index >= 0 && index < length)) return;
  const member = asMember(array);
  // A last member of length 1 is the old way to write a flexible one.
  if (member && length === 1 && index > 0 && !isFollowedInStruct(member)) return;
  const allowance: Allowance = "out-of-subobject";
  const isPart = member !== null || array.kind === "dereference";
  if (isPart && isAllowed(cx, { id: allowance, allowance, also: null, risk: "high" }, at)) return;
  const has = `${countOf(length, "element")}, numbered from 0 to ${length - 1}`;
  forecast(cx, {
    message: `the index ${index} is outside ${quote(array, "this array")}, which has ${has}`,
    location: at.location,
    clause: "6.5.6p8",
    ids: ["out-of-bounds", "out-of-subobject"],
  });
}

/** 6.5.5p5. */
export function checkDivisor(cx: Context, operator: string, divisor: Expression, { location }: At): void {
  if (divisor.kind !== "constant" || divisor.value !== 0 || divisor.type.kind !== "integer") return;
  if (operator === "/" || operator === "%")
    forecast(cx, { message: "this divides by zero", location, clause: "6.5.5p5", ids: ["division-by-zero"] });
}

/** The places that a pointer may have been made from, by `&` or as an array, and then only moved or converted. */
function placesPointedTo(pointer: Expression): Place[] {
  if (pointer.type.kind !== "pointer") return [];
  switch (pointer.kind) {
    case "address":
    case "decay":
      return [pointer.place];
    case "convert":
      return placesPointedTo(pointer.operand);
    case "pointer-add":
      return placesPointedTo(pointer.pointer);
    case "sequence":
      return placesPointedTo(pointer.second);
    case "conditional":
      return [pointer.whenTrue, pointer.whenFalse].flatMap(placesPointedTo);
    default:
      return [];
  }
}

/** 6.2.4p2: the result of a function must not point to one of its automatic objects. */
export function checkReturned(cx: Context, result: Expression): void {
  for (const place of cx.here.dead ? [] : placesPointedTo(result)) {
    const { named } = routeOf(place);
    if (!named || !("slot" in named)) continue;
    const what = named.name ? `the local \`${named.name}\`` : "a compound literal";
    cx.forecasts.push({
      message:
        `this returns the address of ${what}, whose lifetime ends with the call, so any use of the result is ` +
        "undefined; use `malloc`, or let the caller pass the object in",
      location: place.location,
      clause: "6.2.4p2",
      notes: named.name ? earlier(named, `\`${named.name}\` is declared here`) : [],
      ids: [],
    });
  }
}
