/** 6.9: external definitions. */
import { undefinedBehaviour } from "../catalogue/index.js";
import type * as Syntax from "../syntax/tree.js";
import type { Context } from "./context.js";
import { declaration, staticAssertion } from "./declarations/declarations.js";
import { functionDefinition } from "./declarations/functions.js";
import { completeTentativeDefinition } from "./declarations/objects.js";
import { pragma } from "./declarations/pragmas.js";
import { type Entity, type FunctionEntity, isInlineDefinition, type Reference } from "./entities.js";
import { recover, Unsupported } from "./failures.js";
import { isEmptyAssembly } from "./statements/assembly.js";

/** A translated unit, ready for linking. */
export interface Unit {
  readonly entities: readonly Entity[];
  readonly references: readonly Reference[];
  /** Assembly outside any function, which might define any symbol. */
  readonly assembly: Unsupported | null;
}

export function elaborate(cx: Context, { declarations }: Syntax.TranslationUnit): Unit {
  let assembly: Unsupported | null = null;
  cx.text = declarations;
  if (declarations.every(({ kind }) => kind === "pragma"))
    cx.extension("a translation unit must declare something", { location: cx.reached }, "6.9p1");
  for (const node of declarations) {
    if (node.kind === "function-definition" && node.declarator.name)
      cx.definitions.set(node.declarator.name.name, node.declarator);
  }
  for (const node of declarations) {
    cx.reached = node.location;
    if (node.kind === "function-definition") functionDefinition(cx, node);
    else if (node.kind === "declaration") declaration(cx, node, []);
    else if (node.kind === "pragma") pragma(cx, node, true);
    else if (node.kind === "static-assertion")
      recover(
        cx,
        () => staticAssertion(cx, node),
        () => undefined,
      );
    else if (!isEmptyAssembly(cx, node)) assembly ??= new Unsupported("a symbol that assembly defines", node.location);
  }
  for (const entity of cx.linked.values()) {
    if (cx.weakNames.has(entity.name)) entity.weak = true;
    if (entity.kind === "function") checkInline(cx, entity);
    else if (entity.state === "tentative" && entity.alias === undefined) completeTentativeDefinition(cx, entity);
  }
  for (const forecast of cx.forecasts) cx.diagnostics.forecast(forecast);
  return { entities: cx.entities, references: cx.references, assembly };
}

/** 6.7.4p3, 6.7.4p7. */
function checkInline(cx: Context, entity: FunctionEntity): void {
  const { name, unfitForInline } = entity;
  if (entity.inline && entity.linkage === "external" && entity.state !== "defined" && !entity.gnuInline) {
    cx.undefinedByTheLetter(undefinedBehaviour("inline-never-defined", { name }), entity);
  } else if (unfitForInline && isInlineDefinition(entity)) {
    cx.tolerate(`the inline definition of \`${name}\` ${unfitForInline.what}`, unfitForInline.at, "6.7.4p3");
  }
}

/** The names to which a unit gives a definition of its own, so that they do not mean the library's. */
export function namesDefinedBy({ declarations }: Syntax.TranslationUnit): { name: string; external: boolean }[] {
  return declarations.flatMap((node) => {
    if (node.kind !== "function-definition" && node.kind !== "declaration") return [];
    const external = !node.specifiers.storageClasses.some(({ name }) => name === "static");
    const aliases = ({ attributes }: Syntax.InitDeclarator): boolean => attributes.some(({ name }) => name === "alias");
    const defining =
      node.kind === "declaration" ? node.declarators.filter((each) => !external || aliases(each)) : [node];
    return defining.flatMap(({ declarator: { name } }) => (name ? [{ name: name.name, external }] : []));
  });
}
