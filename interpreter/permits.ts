/** How allowances are spelled: `NAME@GLOB:FUNCTION` in the options, and `// cexplore: allow NAME` in a program. */

import { FINER_ALLOWANCES } from "../semantics/catalogue/allowances.js";
import { CATALOGUE } from "../semantics/catalogue/index.js";
import type { Diagnostics } from "../semantics/diagnostics.js";
import { allowanceNames, type Permit, type Policy } from "../semantics/policy.js";
import { decodeSource } from "../semantics/syntax/decode.js";
import { type GivenAllowance, type TranslationOptions, UsageError } from "./options.js";
import { filesMatching } from "./places.js";

/** Why a name cannot be allowed; null if it can. */
function objectionTo(name: string): string | null {
  if (allowanceNames().includes(name)) return null;
  if (!Object.hasOwn(CATALOGUE, name))
    return `\`${name}\` is no kind of undefined behaviour; \`cexplore explain\` lists them`;
  const [finer] = Object.entries(FINER_ALLOWANCES).find(([, { of }]) => of === name) ?? [];
  const advice = finer ? `; its harmless form is \`${finer}\`` : "";
  return `\`${name}\` has no usual meaning on hardware, so it cannot be allowed${advice}`;
}

export function textOfAllowance(given: GivenAllowance): string {
  return typeof given === "string" ? given : given.text;
}

export function readAllowance(text: string): Pick<Permit, "name" | "function"> & { readonly glob?: string } {
  const [, name, place] = /^([^@]*)(?:@(.*))?$/s.exec(text) as RegExpExecArray;
  const objection = objectionTo(name);
  if (objection) throw new UsageError(objection);
  if (place === undefined) return { name };
  const [, glob, within] = /^(.*?)(?::([\p{ID_Start}_$][\p{ID_Continue}$]*))?$/su.exec(place) as RegExpExecArray;
  if ((glob === "" && !within) || glob.endsWith(":") || /:\d+$/.test(glob))
    throw new UsageError(
      `\`${text}\` names no place; write NAME@GLOB, NAME@:FUNCTION or both, or end a line with \`// cexplore: allow NAME\``,
    );
  return { name, ...(glob !== "" && { glob }), ...(within && { function: within }) };
}

export function permitFrom(given: GivenAllowance, options: TranslationOptions): Permit {
  const { glob, ...permit } = readAllowance(textOfAllowance(given));
  return glob ? { ...permit, files: filesMatching(glob, typeof given === "string" ? {} : given, options) } : permit;
}

/** Strings and character constants are matched only so that they are passed over. */
const LITERAL_OR_COMMENT =
  /"(?:[^"\\\n]|\\.)*"|(?<!\b\d\w*)'(?:[^'\\\n]|\\.)*'|\/\/(?:[^\\\n]|\\.)*|\/\*.*?(?:\*\/|$)/gs;
const ALLOWING = /^\/[/*][ \t]*cexplore:[ \t]*allow\b[ \t]*([\w-]*(?:[ \t]*,[ \t]*[\w-]+)*)/;

/** Adds the allowances that the comments of a file give to their lines, in one unit. */
export function readPermits(
  unit: number,
  file: string,
  content: string | Uint8Array,
  policy: Policy,
  diagnostics: Diagnostics,
): void {
  const decoded = decodeSource(content);
  if (!decoded.includes("cexplore:")) return;
  const text = decoded.replace(/\r\n?/g, "\n");
  for (const { 0: token, index } of text.matchAll(LITERAL_OR_COMMENT)) {
    const [whole, names = ""] = ALLOWING.exec(token) ?? [];
    if (whole === undefined) continue;
    const before = text.slice(0, index).split("\n");
    const [line, column] = [before.length, before[before.length - 1].length + 1];
    for (const name of names.split(/[ \t]*,[ \t]*/)) {
      const objection = name === "" ? "it names nothing" : objectionTo(name);
      const location = { file, line, column, endLine: line, endColumn: column + whole.length };
      if (objection) diagnostics.warn(`this comment allows nothing: ${objection}`, location);
      else policy.add({ name, line: { unit, file, number: line } });
    }
  }
}
