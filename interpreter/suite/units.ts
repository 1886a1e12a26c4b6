/** Translation without execution, in the two steps that a compiler and a linker take (5.1.1.1). */
import type { Location } from "../../memory-model/location.js";
import type { Target } from "../../memory-model/target.js";
import { Bytes } from "../../memory-model/values.js";
import type { StaticObject } from "../../semantics/core/program.js";
import { fullExpressions, visitTerms } from "../../semantics/core/traverse.js";
import { type Diagnostic, Diagnostics, Incomplete, InvalidProgram } from "../../semantics/diagnostics.js";
import { type Entity, isInlineDefinition, type Reference } from "../../semantics/static/entities.js";
import { searchPath } from "../../semantics/syntax/preprocessor/index.js";
import { type TranslationSettings, translate, translateUnits } from "../../semantics/translate.js";
import type { TranslationOptions } from "../options.js";
import { translationSettings, unitsOf } from "../settings.js";

export { targetOf, translationSettings } from "../settings.js";

/** Something that real systems have, and that stops an execution which reaches it. */
export interface Lack {
  readonly construct: string;
  readonly location: Location;
  /** It is a function declared as `char NAME()`, which build tools write where only the name matters. */
  readonly isPlaceholder?: boolean;
}

export interface CompiledUnit {
  readonly diagnostics: readonly Diagnostic[];
  /** The names with external linkage that it defines, and those that it uses and leaves to others. */
  readonly defines: readonly string[];
  readonly needs: readonly string[];
  /** Those of `defines` that are not functions. */
  readonly variables: readonly string[];
  /** Of the names that the source gives a GNU visibility. */
  readonly visibilities: ReadonlyMap<string, string>;
  /** What it has that cannot be run, outside its inline functions. */
  readonly unsupported: readonly Lack[];
  /** The runs of printable characters in its static objects, as `strings` would find them in an object file. */
  readonly strings: readonly string[];
}

/** Undefined text is only a warning here, as it is to a compiler; it stops the program when that is run. */
function diagnosticsOf(options: TranslationOptions, step: (settings: TranslationSettings, to: Diagnostics) => void) {
  const settings = translationSettings(options);
  const diagnostics = new Diagnostics(settings.dialect);
  try {
    step(settings, diagnostics);
  } catch (thrown) {
    if (thrown instanceof InvalidProgram) diagnostics.messages.push(thrown.diagnostic);
    else if (thrown instanceof Incomplete) diagnostics.limit(thrown);
    else throw thrown;
  }
  for (const { behaviour, location } of diagnostics.undefinedTexts)
    diagnostics.warn(`undefined behaviour: ${behaviour.message}`, location, behaviour.clause, behaviour.notes);
  return diagnostics.messages;
}

function stringsIn({ initializer }: StaticObject, { endian }: Target): string[] {
  let text = "";
  for (const { offset, value } of initializer?.entries ?? []) {
    if (value.kind !== "constant") continue;
    if (offset !== text.length) text += "\0";
    if (value.value instanceof Bytes) text += new TextDecoder("latin1").decode(value.value.data);
    else if (value.type.kind === "integer" && typeof value.value === "number") {
      const bits = BigInt(value.value);
      const bytes = Array.from({ length: value.type.size }, (_, index) => Number((bits >> BigInt(8 * index)) & 0xffn));
      text += String.fromCharCode(...(endian === "little" ? bytes : bytes.reverse()));
    }
  }
  return text.match(/[ -~]{4,}/g) ?? [];
}

function unsupportedIn(entity: Entity): Lack[] {
  if (entity.state !== "defined" || (entity.kind === "function" && entity.inline)) return [];
  const found: Lack[] = entity.unsupported ? [entity.unsupported] : [];
  const body = entity.kind === "function" && entity.symbol.definition?.body;
  if (body) visitTerms(fullExpressions([body]), (term) => term.kind === "unsupported" && found.push(term));
  return found;
}

/** Translates the sources without linking them. */
export function compile(options: TranslationOptions): CompiledUnit {
  let declared: Entity[] = [];
  let used: Entity[] = [];
  const { target } = translationSettings(options);
  const diagnostics = diagnosticsOf(options, (settings, to) => {
    const { units } = translateUnits(unitsOf(options), settings, to);
    declared = units.flatMap(({ entities }) => entities);
    used = units.flatMap(({ references }) => references.filter(({ dead }) => !dead).map(({ entity }) => entity));
  });
  const isDefinition = (entity: Entity): boolean =>
    entity.state === "defined" ? !isInlineDefinition(entity) : entity.alias !== undefined;
  const namesOf = (entities: readonly Entity[]): string[] => [
    ...new Set(entities.filter(({ linkage }) => linkage === "external").map(({ linkName }) => linkName)),
  ];
  const objects = [...new Set([...declared, ...used])].flatMap((each) => (each.kind === "object" ? each.object : []));
  return {
    diagnostics,
    defines: namesOf(declared.filter(isDefinition)),
    needs: namesOf(used.filter((entity) => !isDefinition(entity) && !entity.weak)),
    variables: namesOf(declared.filter((entity) => isDefinition(entity) && entity.kind === "object")),
    visibilities: new Map(
      declared.flatMap(({ linkage, linkName, visibility }) =>
        linkage === "external" && visibility ? [[linkName, visibility]] : [],
      ),
    ),
    unsupported: declared.flatMap(unsupportedIn),
    strings: objects.flatMap((object) => stringsIn(object, target)),
  };
}

/** The places in which `#include` looks, in order. */
export function headerSearch(options: TranslationOptions): ReturnType<typeof searchPath> {
  return searchPath(translationSettings(options));
}

/** Translates and links the sources, and runs nothing. `lacking` has the functions that they need and we cannot run. */
export function link(options: TranslationOptions): { diagnostics: readonly Diagnostic[]; lacking: Lack[] } {
  const lacking: Lack[] = [];
  const onLacking = ({ entity: { linkName: name, type }, term: { location } }: Reference): void => {
    const returnsChar = type.kind === "function" && type.returns.kind === "integer" && type.returns.plain === true;
    lacking.push({ construct: `\`${name}\``, location, isPlaceholder: returnsChar && !type.parameters?.length });
  };
  const diagnostics = diagnosticsOf(options, (settings, to) =>
    translate(unitsOf(options), { ...settings, onLacking }, to),
  );
  return { diagnostics, lacking };
}
