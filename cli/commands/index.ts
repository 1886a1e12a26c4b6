import type { Command } from "./command.js";
import { EXPLAIN } from "./explain.js";
import { EXPLORE } from "./explore.js";
import { RUN } from "./run.js";

export const COMMANDS: readonly Command[] = [EXPLORE, RUN, EXPLAIN];

export const DEFAULT_COMMAND: Command = EXPLORE;
