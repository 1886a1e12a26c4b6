/** What becomes of a suite's results: they are held against the baseline, and go out in the format asked for. */
import { existsSync, statSync } from "node:fs";
import { resolve } from "node:path";
import {
  type Baseline,
  baselineOf,
  decodeSource,
  type SuiteReport,
  suiteOf,
  UsageError,
} from "../../interpreter/index.js";
import { SUITE_STATUS } from "../exit-status.js";
import { renderJunit } from "../formats/junit.js";
import { renderSarif } from "../formats/sarif.js";
import { readDocument } from "../host/documents.js";
import type { Host } from "../host/host.js";
import { checkWritable, writeWhole } from "../host/output-file.js";
import type { Settings } from "../options/table.js";
import { printable, printableJson } from "../text/escape.js";
import { PLAIN } from "../text/palette.js";
import { counted } from "../text/prose.js";
import { renderSuite } from "../text/suite.js";
import { BASELINE_FILE } from "./shapes.js";

export const RENDERERS: Readonly<Record<NonNullable<Settings["format"]>, (suite: SuiteReport) => string>> = {
  text: (suite) => renderSuite(suite, PLAIN),
  json: (suite) => `${printableJson(suite)}\n`,
  junit: renderJunit,
  sarif: renderSarif,
};

export class Delivery {
  readonly baseline: Baseline | undefined;

  /** Refuses now what it could not do at the end. */
  constructor(
    private readonly settings: Settings,
    private readonly host: Host,
  ) {
    const { baseline: path, "update-baseline": updates, output, shard } = settings;
    if (output !== undefined) checkWritable(output);
    if (path === undefined) {
      if (updates) throw new UsageError("--update-baseline needs --baseline FILE");
      return;
    }
    if (output !== undefined && resolve(output) === resolve(path))
      throw new UsageError("--output and --baseline name the same file");
    if (!updates) {
      if (!existsSync(path)) throw new UsageError(`there is no baseline \`${path}\`; --update-baseline writes one`);
      this.baseline = readDocument(path, BASELINE_FILE, host);
      return;
    }
    if (shard !== undefined && shard.count > 1)
      throw new UsageError("one shard would lose the others' findings; give --update-baseline to `cexplore merge`");
    checkWritable(path);
    if (
      existsSync(path) &&
      statSync(path).size > 0 &&
      !decodeSource(host.readFile(path)).includes(BASELINE_FILE.format)
    )
      throw new UsageError(`\`${path}\` is not a baseline, so it is not replaced`);
  }

  /** Gives the exit status. */
  deliver(found: SuiteReport): number {
    const { host } = this;
    const { format = "text", output } = this.settings;
    const suite = this.settings["update-baseline"] ? this.updateBaseline(found) : found;
    if (output !== undefined) writeWhole(output, RENDERERS[format](suite));
    const showsSummary = output !== undefined || format === "text";
    host.write(1, showsSummary ? renderSuite(suite, host.palette(1)) : RENDERERS[format](suite));
    return SUITE_STATUS[suite.status];
  }

  private updateBaseline(suite: SuiteReport): SuiteReport {
    const path = this.settings.baseline as string;
    if (suite.tests.some(({ findings }) => findings.some(({ kind }) => kind === "interrupted"))) {
      this.host.write(2, `${printable(path)} is left as it was, because the check was interrupted\n`);
      return suite;
    }
    const baseline = baselineOf(suite.tests);
    writeWhole(path, `${printableJson(baseline)}\n`);
    this.host.write(2, `${printable(path)} now lists ${counted(baseline.findings.length, "finding")}\n`);
    return suiteOf(suite.tests, baseline, suite);
  }
}
