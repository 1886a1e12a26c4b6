/** The rule for `make` that the -M options write. Bundled headers never change, so -M and -MM give the same. */
import type { Job } from "./arguments.js";

function forMake(path: string): string {
  return path.replace(/[ \t#]/g, "\\$&").replaceAll("$", "$$$$");
}

export function dependencyRule(
  { values, switches }: Job,
  object: string,
  source: string,
  headers: readonly string[],
): string {
  const named = [...(values.get("-MT") ?? []), ...(values.get("-MQ") ?? []).map(forMake)];
  const targets = named.length > 0 ? named : [forMake(object)];
  const phony = switches.has("-MP") ? headers.map((header) => `${forMake(header)}:\n`) : [];
  return `${targets.join(" ")}: ${[source, ...headers].map(forMake).join(" \\\n ")}\n${phony.join("")}`;
}
