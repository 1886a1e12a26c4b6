/** The report of one program goes out in the format asked for. */
import { isUnsuccessful, type Report } from "../interpreter/index.js";
import { writeJson } from "./formats/json.js";
import type { Host } from "./host/host.js";
import { writeWhole } from "./host/output-file.js";
import { loadPart } from "./host/parts.js";
import type { Settings } from "./options/table.js";
import { PLAIN } from "./text/palette.js";
import { type Presentation, renderReport } from "./text/report.js";

const NO_SUCCESS = "it fails --expect-success: not every execution exits with status 0\n";

export interface Manner extends Pick<Settings, "format" | "output"> {
  readonly presentation: Presentation;
  readonly expectSuccess?: boolean;
  readonly isOverdue: () => Promise<boolean>;
}

export async function deliverReport(report: Report, manner: Manner, host: Host): Promise<void> {
  const { format = "text", output, presentation, expectSuccess } = manner;
  const parts: Uint8Array[] = [];
  const write = (text: string): boolean =>
    output === undefined ? host.write(1, text) : parts.push(Buffer.from(text)) > 0;
  if (format === "json") await writeJson(report, write, manner.isOverdue);
  else if (format !== "text") write(loadPart("suite").renderAsSuite(report, format, presentation, expectSuccess));
  else {
    write(renderReport(report, output === undefined ? presentation : { ...presentation, palette: PLAIN }));
    if (expectSuccess && report.outcomes.some(isUnsuccessful)) write(NO_SUCCESS);
  }
  if (output !== undefined) writeWhole(output, Buffer.concat(parts));
}
