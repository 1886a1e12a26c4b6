/** `-E`, under any command that takes it. */
import { preprocessOnly, type TranslationOptions, UsageError } from "../../interpreter/index.js";
import { VERDICT_STATUS } from "../exit-status.js";
import type { Host } from "../host/host.js";
import { writeWhole } from "../host/output-file.js";
import { requireStack } from "../host/worker.js";
import { formOfText } from "../options/meaning.js";
import { presentationOf } from "../presentation.js";
import { printableLines } from "../text/escape.js";
import { renderDiagnostics } from "../text/report.js";
import type { Invocation } from "./command.js";

export function printPreprocessed(invocation: Invocation, program: TranslationOptions, host: Host): number {
  const { format = "text", output } = invocation.settings;
  if (format !== "text") throw new UsageError(`-E prints C, so it cannot go with --format ${format}`);
  const { text, diagnostics } = preprocessOnly(program, formOfText(invocation));
  requireStack(
    diagnostics.some(({ kind }) => kind === "host-stack"),
    host,
  );
  if (output !== undefined) writeWhole(output, text);
  else host.write(1, host.isTerminal(1) ? printableLines(text) : text);
  host.write(2, renderDiagnostics(diagnostics, presentationOf(invocation, program, host, 2)));
  return diagnostics.some(({ severity }) => severity === "error") ? VERDICT_STATUS.invalid : 0;
}
