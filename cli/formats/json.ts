/** The JSON report of one program, written an outcome at a time: the whole could be too long for a string, or for the time. */
import { causeOf, type Report } from "../../interpreter/index.js";
import { printableJson } from "../text/escape.js";

const BATCH = 1 << 16;

/** The lines of an object's fields, without its braces. */
const fieldsOf = (fields: object): string => printableJson(fields).slice(2, -2);

/** Once it `isOverdue`, an outcome is written only if it is the first of its cause. `write` gives false when nobody reads on. */
export async function writeJson(
  report: Report,
  write: (text: string) => boolean,
  isOverdue: () => Promise<boolean>,
): Promise<void> {
  const entries = Object.entries(report);
  const at = entries.findIndex(([name]) => name === "outcomes");
  const causes = new Set<string>();
  let text = `{\n${fieldsOf(Object.fromEntries(entries.slice(0, at)))},\n  "outcomes": [`;
  let { omittedOutcomes } = report;
  let isHurried = false;
  for (const outcome of report.outcomes) {
    const separator = causes.size === 0 ? "" : ",";
    const isNew = causes.size < causes.add(causeOf(outcome)).size;
    if (isHurried && !isNew) {
      omittedOutcomes = true;
      continue;
    }
    // Two arrays give it the margin that it has in the whole.
    text += separator + printableJson([[outcome]]).slice("[\n  [".length, -"\n  ]\n]".length);
    if (text.length < BATCH) continue;
    if (!write(text)) return;
    text = "";
    isHurried ||= await isOverdue();
  }
  const rest = { ...Object.fromEntries(entries.slice(at + 1)), omittedOutcomes };
  write(`${text}${causes.size === 0 ? "" : "\n  "}],\n${fieldsOf(rest)}\n}\n`);
}
