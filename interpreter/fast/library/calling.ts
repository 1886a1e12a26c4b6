/** How generated code calls a function, be it a routine or one of the library's. */
import { CALL_STEPS } from "../../../semantics/dynamic/calls/library-call.js";
import { Cell, Global, Header, Held, Stop } from "../arena/layout.js";
import { callOut } from "../runtime/host.js";
import { global, partsAt, setGlobal, spend } from "../runtime/pieces.js";
import { lacks, partsOfCell, storeCell } from "../runtime/values.js";
import * as w from "../wasm/code.js";
import { type Callee, define, type Locals } from "../wasm/functions.js";

/**
 * The address of the new frame, whose first cells have the arguments; the site of the call; the depth of the caller;
 * and 0, or the label to go on from. It yields 0 with its value in `Global.result`, or 1 if all the code must stop.
 */
export const CALL: w.Signature = { parameters: [w.I32, w.I32, w.I32, w.I32], result: w.I32 };

export const cellOf = (position: number): number => Header.bytes + position * Cell.bytes;
export const stopping = (reason: number): w.Code => [setGlobal(Global.stop, reason), w.yields(1)];
export const callingByRule = (frame: w.Code, site: w.Code): w.Code => callOut(site, w.add(frame, cellOf(0)));

/** The first entry of the table, and that of any routine which has no code. */
export const callByRule = define("callByRule", CALL.parameters, CALL.result, (_, frame, site) =>
  callingByRule(frame, site),
);

/** What a tuned function of the library is written with. */
export interface Tuning {
  readonly locals: Locals;
  readonly site: w.Local;
  /** Where it goes, having changed nothing, to have the library's own function called. */
  readonly miss: w.Label;
  argument(position: number, held: Held): w.Code;
  pointer(position: number): readonly w.Code[];
  /** A `size_t` below 2^30. */
  size(position: number): w.Code;
  gives(held: Held, ...parts: readonly w.Code[]): w.Code;
}

/** A function that yields what the library's own would and spends the same fuel, or else leaves the call to it. */
export function tuned(name: string, body: (tuning: Tuning) => w.Code): Callee {
  return define(name, CALL.parameters, CALL.result, (locals, frame, site) => [
    w.block((miss) => {
      const checks = [w.brIf(miss, w.not(global(Global.isAlone)))];
      const argument = (position: number, held: Held): w.Code => {
        checks.push(w.brIf(miss, lacks(frame, cellOf(position), held)));
        return partsOfCell(frame, cellOf(position), held)[0];
      };
      const size = (position: number): w.Code => {
        const isWide = locals.target.pointer.size > 4;
        const number = argument(position, isWide ? Held.uint64 : Held.uint32);
        checks.push(w.brIf(miss, isWide ? w.i64.geU(number, 1n << 30n) : w.geU(number, 1 << 30)));
        return isWide ? w.lowHalf(number) : number;
      };
      const pointer = (position: number): readonly w.Code[] => {
        argument(position, Held.pointer);
        return partsAt(frame, cellOf(position));
      };
      const gives = (held: Held, ...parts: readonly w.Code[]): w.Code => [
        storeCell(0, Global.result, held, parts),
        spend(CALL_STEPS),
        w.when(w.le(global(Global.fuel), 0), stopping(Stop.returned)),
        w.yields(0),
      ];
      const code = body({ locals, site, miss, argument, pointer, size, gives });
      return [checks, code];
    }),
    callingByRule(frame, site),
  ]);
}
