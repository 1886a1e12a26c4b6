/** The part that serves the playground. */
import { join } from "node:path";
import { decodeSource, UsageError } from "../../interpreter/index.js";
import type { Invocation } from "../commands/command.js";
import type { Host } from "../host/host.js";
import { STANDARDS, TARGETS } from "./page/program.js";
import { serve, siteIn } from "./server.js";

function checkOffered(flag: string, value: string | undefined, offered: readonly string[]): void {
  if (value !== undefined && !offered.includes(value))
    throw new UsageError(`the playground's ${flag} is one of ${offered.join(", ")}, not \`${value}\``);
}

/** Serves until the process is ended. */
export async function servePlayground(
  { operands, settings, programArguments }: Invocation,
  host: Host,
): Promise<number> {
  const { std: standard, target, model, port = 0 } = settings;
  if (operands.length > 1 || programArguments.length > 0)
    throw new UsageError("the playground takes one file, and no arguments");
  checkOffered("-std", standard, STANDARDS);
  checkOffered("--target", target, TARGETS);
  const [source] = operands.map((path) => decodeSource(host.readFile(path), path));
  const given = JSON.stringify({ source, standard, target, model });
  const isGiven = given !== "{}";
  const site = siteIn(join(__dirname, "web"));
  if (isGiven) site.set("/given.json", given);
  const { server, address } = await serve(site, port);
  host.write(1, `${address}${isGiven ? "?given" : ""}\n`);
  host.write(2, "The playground is at that address. Ctrl-C stops it.\n");
  return new Promise((resolve) => server.once("close", () => resolve(0)));
}
