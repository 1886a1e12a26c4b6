/** What is said of a name that no unit defines. */
import { portableName } from "../../catalogue/portability.js";
import { headerDeclaring } from "../../library/index.js";
import { nearestName, suggestion } from "../../nearest-name.js";
import type { Context } from "../context.js";
import type { Entity } from "../entities.js";

const OTHER_MAINS = ["WinMain", "wWinMain", "wmain", "_tmain"];

function definitionsLike(kind: Entity["kind"], entities: readonly Entity[]): Entity[] {
  return entities.filter((each) => each.kind === kind && each.state === "defined" && each.linkage !== "none");
}

/** 5.1.2.2.1p1. `declared` is whatever else has the name. */
export function reportMissingMain(cx: Context, declared: Entity | undefined, entities: readonly Entity[]): void {
  const functions = definitionsLike("function", entities);
  const names = functions.map(({ name }) => name);
  const name = ["main", ...OTHER_MAINS].find((each) => names.includes(each)) ?? nearestName("main", names);
  const meant = functions.find((each) => each.name === name);
  const advice = name === "main" ? "; this one must not be `static`" : name ? `; was \`${name}\` meant to be it?` : "";
  cx.diagnostics.error(
    `the program does not define the function \`main\`${advice}`,
    (declared ?? meant)?.location,
    "5.1.2.2.1p1",
  );
}

/** The end of the message. */
export function adviceOnMissing({ kind, linkName: name, linkage }: Entity, entities: readonly Entity[]): string {
  const header = headerDeclaring(name);
  if (header) return `; it needs \`#include <${header}>\``;
  const names = definitionsLike(kind, entities).map((each) => each.name);
  if (linkage === "external" && names.includes(name))
    return "; the one in another file is `static`, and so private to it";
  const otherwise = linkage === "external" ? "; define it, or name the file that does on the command line" : "";
  return portableName(name) ?? (suggestion(name, names) || otherwise);
}
