/** `cexplore merge`: one report from those of a suite's shards. */
import { loadPart } from "../host/parts.js";
import { BASELINE, PROJECT, REPORTING } from "../options/table.js";
import type { Command } from "./command.js";

export const MERGE: Command = {
  name: "merge",
  summary: "join the reports of `check --shard`",
  usage: "cexplore merge REPORT.json... [OPTION...]",
  description:
    "Joins the JSON reports of all the shards of a suite into the report that one run would have given. " +
    "It refuses a shard that is missing, repeated or of another suite.",
  groups: [BASELINE, PROJECT, REPORTING],
  examples: [
    ["cexplore merge shard-*.json", "the summary of the whole suite"],
    ["cexplore merge shard-*.json --format junit > c.xml", "the same for a CI system"],
  ],
  epilogue: "Exit status: as for `cexplore check`.",

  execute: async (invocation, host) => loadPart("suite").mergeReports(invocation, host),
};
