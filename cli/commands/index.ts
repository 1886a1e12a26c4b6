import { CC } from "./cc.js";
import { CHECK } from "./check.js";
import type { Command } from "./command.js";
import { completionOf } from "./completion.js";
import { DEBUG } from "./debug.js";
import { EXPLAIN } from "./explain.js";
import { EXPLORE } from "./explore.js";
import { MERGE } from "./merge.js";
import { RUN } from "./run.js";
import { UI } from "./ui.js";

export const COMMANDS: readonly Command[] = [
  EXPLORE,
  RUN,
  CHECK,
  MERGE,
  DEBUG,
  UI,
  EXPLAIN,
  CC,
  completionOf(() => COMMANDS),
];

export const DEFAULT_COMMAND: Command = EXPLORE;
