/** `cexplore explain`: the catalogue of undefined behaviour. */

import { FINER_ALLOWANCES, kinds, UsageError } from "../../interpreter/index.js";
import { loadPart } from "../host/parts.js";
import { GENERAL } from "../options/table.js";
import { kindNamed } from "../program.js";
import { printableJson } from "../text/escape.js";
import { exampleFrom, renderKind, renderKinds } from "../text/explanation.js";
import type { Command } from "./command.js";

const MAX_COLUMNS = 100;

export const EXPLAIN: Command = {
  name: "explain",
  summary: "explain one kind of undefined behaviour, or list them all",
  usage: "cexplore explain [ID]",
  description: "Gives the clause, what compilers may do, an example and the fix. Without an id, lists every kind.",
  groups: [GENERAL],
  examples: [
    ["cexplore explain", "list every id"],
    ["cexplore explain signed-overflow", "explain one"],
  ],
  epilogue: "A report names the id of each undefined behaviour that it lists.",

  async execute({ operands, settings }, host) {
    if (operands.length > 1) throw new UsageError("`cexplore explain` takes one id");
    const isJson = settings.format === "json";
    if (operands.length === 0) {
      const all = kinds();
      host.write(1, isJson ? `${printableJson(all)}\n` : renderKinds(all, host.palette(1)));
      return 0;
    }
    const kind = kindNamed(
      Object.entries(FINER_ALLOWANCES).find(([name]) => name === operands[0])?.[1].of ?? operands[0],
    );
    const test = loadPart("manual").testOfKind(kind.id);
    const example = test === undefined ? undefined : exampleFrom(test);
    const columns = Math.min(host.columns(1), MAX_COLUMNS);
    host.write(
      1,
      isJson ? `${printableJson({ ...kind, example })}\n` : renderKind(kind, example, columns, host.palette(1)),
    );
    return 0;
  },
};
