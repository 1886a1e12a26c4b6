/** The part that serves the playground. */
import { join } from "node:path";
import { join as commandLine } from "shlex";
import { decodeSource, UsageError } from "../../interpreter/index.js";
import type { Invocation } from "../commands/command.js";
import type { Host } from "../host/host.js";
import { FILE, isFileName, nameIn, type Program, STANDARDS, TARGETS } from "./page/program.js";
import { serve, siteIn } from "./server.js";

function checkOffered(flag: string, value: string | undefined, offered: readonly string[]): void {
  if (value !== undefined && !offered.includes(value))
    throw new UsageError(`the playground's ${flag} is one of ${offered.join(", ")}, not \`${value}\``);
}

/** The page has no folders, and its first file is a source. */
function filesNamed(paths: readonly string[], host: Host): Partial<Program> {
  const files = paths.map((path) => ({
    name: path === "-" ? FILE : nameIn(path),
    content: decodeSource(host.readFile(path), path),
  }));
  for (const [index, { name }] of files.entries()) {
    if (files.findIndex((other) => other.name === name) < index)
      throw new UsageError(`two files are called \`${name}\`, and the playground has no folders`);
    if (files.length > 1 && !isFileName(name))
      throw new UsageError(`the playground cannot have a file called \`${paths[index]}\``);
  }
  const first = files.find(({ name }) => name.endsWith(".c")) ?? files[0];
  return first ? { name: first.name, source: first.content, files: files.filter((file) => file !== first) } : {};
}

/** Serves until the process is ended. */
export async function servePlayground(
  { operands, settings, programArguments }: Invocation,
  host: Host,
): Promise<number> {
  const { std: standard, target, model, port = 0 } = settings;
  checkOffered("-std", standard, STANDARDS);
  checkOffered("--target", target, TARGETS);
  const stdin = settings.stdin === undefined ? undefined : decodeSource(host.readFile(settings.stdin));
  const words = programArguments.length > 0 ? commandLine(programArguments) : undefined;
  const given = JSON.stringify({ ...filesNamed(operands, host), standard, target, model, stdin, arguments: words });
  const isGiven = given !== "{}";
  const site = siteIn(join(__dirname, "web"));
  if (isGiven) site.set("/given.json", given);
  const { server, address } = await serve(site, port);
  host.write(1, `${address}${isGiven ? "?given" : ""}\n`);
  host.write(2, "The playground is at that address. Ctrl-C stops it.\n");
  return new Promise((resolve) => server.once("close", () => resolve(0)));
}
