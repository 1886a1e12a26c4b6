import type { Command } from "./command.js";
import { EXPLORE } from "./explore.js";

export const COMMANDS: readonly Command[] = [EXPLORE];

export const DEFAULT_COMMAND: Command = EXPLORE;
