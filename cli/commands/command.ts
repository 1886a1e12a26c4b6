/** What a command is. To add one, write its file and list it in index.ts. */
import type { Host } from "../host/host.js";
import type { OptionGroup, Settings } from "../options/table.js";
import type { GivenOption } from "../options/words.js";

export interface Command {
  readonly name: string;
  /** Its line in the list of commands. */
  readonly summary: string;
  readonly usage: string;
  readonly description: string;
  readonly groups: readonly OptionGroup[];
  readonly examples: readonly (readonly [commandLine: string, meaning: string])[];
  readonly epilogue: string;
  /** Whether its programs run in other processes, which find their own room. */
  readonly hasWorkers?: boolean;
  /** Gives the exit status. */
  execute(invocation: Invocation, host: Host): Promise<number>;
}

export interface Invocation {
  readonly command: Command;
  /** The words that are not options, after the name of the command. */
  readonly operands: readonly string[];
  readonly settings: Settings;
  /** The same options, in order and as they were typed. */
  readonly options: readonly GivenOption[];
  readonly programArguments: readonly string[];
}
