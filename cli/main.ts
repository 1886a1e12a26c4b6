import { UsageError } from "../interpreter/index.js";
import { FAULT_STATUS, USAGE_STATUS } from "./exit-status.js";
import { Host, interruptsOfProcess } from "./host/host.js";
import { parseCommandLine } from "./options/parse.js";

export async function main(words: readonly string[]): Promise<number> {
  const host = new Host(interruptsOfProcess());
  try {
    const invocation = parseCommandLine(words);
    return await invocation.command.execute(invocation, host);
  } catch (error) {
    host.write(2, `cexplore: ${error instanceof UsageError ? error.message : (error as Error).stack}\n`);
    return error instanceof UsageError ? USAGE_STATUS : FAULT_STATUS;
  }
}
