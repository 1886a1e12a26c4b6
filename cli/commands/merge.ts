/** `cexplore merge`: one report from those of the shards of a suite or of a sample. */
import { loadPart } from "../host/parts.js";
import { BASELINE, PROJECT, REPORTING } from "../options/table.js";
import type { Command } from "./command.js";

export const MERGE: Command = {
  name: "merge",
  summary: "join the reports of `check --shard`, or of `--sample --shard`",
  usage: "cexplore merge REPORT.json... [OPTION...]",
  description:
    "Joins the JSON reports of all the shards of a suite, or of a sample, into the report that one run would have given. " +
    "It refuses a shard that is missing, repeated or of another whole.",
  groups: [BASELINE, PROJECT, REPORTING],
  examples: [
    ["cexplore merge shard-*.json", "the summary of the whole suite"],
    ["cexplore merge shard-*.json --format junit > c.xml", "the same for a CI system"],
  ],
  epilogue: "Exit status: as for `cexplore check`.",

  execute: async (invocation, host) => loadPart("suite").mergeReports(invocation, host),
};
