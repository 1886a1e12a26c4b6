/** GNU `asm` statements. Only those with no instructions, or with none that C can see, have a meaning here. */
import { isScalar } from "../../../memory-model/types.js";
import type { Statement } from "../../core/terms.js";
import type * as Syntax from "../../syntax/tree.js";
import type { Context } from "../context.js";
import { evaluate } from "../declarations/declarations.js";
import { requireModifiable } from "../expressions/assignment.js";
import { operand } from "../expressions/index.js";
import { textOf } from "../expressions/literals.js";
import { Unsupported } from "../failures.js";
import { assign, convert, designation, isPlace, type Operand, toValue } from "../operands.js";
import { useLabel } from "./jumps.js";

export function isEmptyAssembly(cx: Context, node: Syntax.AsmStatement): boolean {
  return textOf(cx, node.template).trim() === "";
}

/** The instructions of x86, Arm and PowerPC that do nothing, or only tell the processor that a loop spins. */
const HINT =
  /^(?:pause|(?:repz?\s+)?nop|repz?|yield|isb(?:\s+sy)?|or\s+(1|2|27|31),\s*\1,\s*\1|\.byte\s+0xf3,\s*0x90)?$/i;

function onlyHints(cx: Context, node: Syntax.AsmStatement): boolean {
  return textOf(cx, node.template)
    .split(/[;\n]/)
    .every((instruction) => HINT.test(instruction.trim()));
}

/** The operands are evaluated, and an input that is tied to an output is copied to it. */
export function assembly(cx: Context, node: Syntax.AsmStatement, out: Statement[]): void {
  if (!onlyHints(cx, node)) throw new Unsupported("inline assembly", node.location);
  for (const name of node.labels) useLabel(cx, name, true);
  const outputs = node.outputs.map(({ value }) => operand(cx, value));
  const untied = new Set(outputs);
  const designate = (term: Operand): void => {
    if (term.kind !== "local" && term.kind !== "static") out.push(evaluate(designation(cx, term)));
  };
  for (const input of node.inputs) {
    const constraint = textOf(cx, input.constraint);
    const source = operand(cx, input.value);
    const output: Operand | undefined = /^\d+$/.test(constraint) ? outputs[Number(constraint)] : undefined;
    if (output) {
      const place = requireModifiable(output, "an output of `asm`", "6.5.16p2");
      const value = toValue(cx, source);
      const floating = (value.type.kind === "floating") !== (place.type.kind === "floating");
      if (floating || !isScalar(value.type) || !isScalar(place.type))
        throw new Unsupported("inline assembly", node.location);
      out.push(evaluate(assign(place, convert(cx, value, place.type))));
      untied.delete(output);
    } else if (isPlace(source) && /[moX]/.test(constraint)) designate(source);
    else out.push(evaluate(toValue(cx, source)));
  }
  untied.forEach(designate);
}
