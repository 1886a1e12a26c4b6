/** The shards of a sample on the command line. Each report carries what is needed to show it, so `merge` needs no sources. */
import { mergeSamples, type Report, UsageError } from "../../interpreter/index.js";
import type { Invocation } from "../commands/command.js";
import { deliverReport } from "../delivery.js";
import { VERDICT_STATUS } from "../exit-status.js";
import { misfitOf, parseJson, type Shape } from "../host/documents.js";
import type { Host } from "../host/host.js";
import { checkWritable } from "../host/output-file.js";
import { printable } from "../text/escape.js";
import type { Presentation } from "../text/report.js";
import { SAMPLE_REPORT } from "./shapes.js";
import { GAP } from "./worker.js";

interface Setting {
  readonly files: readonly string[];
  /** The text of each file that the report points into. */
  readonly sources: readonly { readonly name: string; readonly text: string }[];
  /** The command that replays a witness, as the text before it and the text after it. */
  readonly replay: readonly string[];
  readonly expectSuccess?: boolean;
}

type ShardReport = Report & { readonly setting: Setting };

const WHAT = "a report of `cexplore --sample N --shard I/N --format json`";
const SETTING: Shape = {
  files: (value: unknown) => misfitOf(value, ["string"]) === null && (value as string[]).length > 0,
  sources: [{ name: "string", text: "string" }],
  replay: ["string"],
};

function addFilesIn(value: unknown, files: Set<string>): Set<string> {
  if (typeof value !== "object" || value === null) return files;
  if ("file" in value && typeof value.file === "string") files.add(value.file);
  for (const part of Object.values(value)) addFilesIn(part, files);
  return files;
}

export function asShard(
  report: Report,
  { files, sourceOf, replay }: Presentation,
  expectSuccess?: boolean,
): ShardReport {
  const sources = [...addFilesIn(report, new Set())].flatMap((name) => {
    const text = sourceOf(name);
    return text === undefined ? [] : { name, text };
  });
  return { ...report, setting: { files, sources, replay: replay?.(GAP).split(GAP) ?? [], expectSuccess } };
}

/** Whether the file says that it is the report of a sample. */
export function isSample(path: string, host: Host): boolean {
  const document = parseJson(host.readFile(path), path, "a report of `cexplore check` or of --sample");
  return typeof document === "object" && document !== null && "sample" in document;
}

function readShard(path: string, host: Host): ShardReport {
  const document = parseJson(host.readFile(path), path, WHAT);
  if (misfitOf(document, { sample: {}, setting: {} }) !== null) throw new UsageError(`\`${path}\` is not ${WHAT}`);
  const misfit = misfitOf(document, { ...SAMPLE_REPORT, setting: SETTING });
  if (misfit !== null) throw new UsageError(`\`${path}\` is damaged, at ${misfit}`);
  return document as ShardReport;
}

export async function mergeShardsOfSample({ operands, settings, options }: Invocation, host: Host): Promise<number> {
  const { format, output } = settings;
  if (options.some(({ name, origin }) => !origin && (name === "baseline" || name === "update-baseline")))
    throw new UsageError("a baseline goes with the reports of `cexplore check`, not with those of a sample");
  if (output !== undefined) checkWritable(output);
  const shards = operands.map((path) => readShard(path, host));
  const report = mergeSamples(shards.map(({ setting: _, ...shard }) => shard));
  const { files, replay, expectSuccess } = shards[0].setting;
  const sources = shards.flatMap(({ setting }) => setting.sources);
  const presentation: Presentation = {
    files,
    sourceOf: (file) => sources.find(({ name }) => name === file)?.text,
    replay: (witness) => replay.map(printable).join(witness),
    palette: host.palette(1),
    figures: true,
  };
  await deliverReport(report, { format, output, presentation, expectSuccess, isOverdue: async () => false }, host);
  return VERDICT_STATUS[report.verdict];
}
