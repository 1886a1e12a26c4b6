/** A type with its typedefs looked through, and with the body of the struct, union or enum that it is built on. */
import { constantSize, type Member, type RecordType, type Type } from "../../memory-model/types.js";
import { declare, typeName } from "../../semantics/static/type-names.js";

const INDENT = "    ";

/** With `start`, the record's offset in the outermost one, each member gets a comment that says where it lies. */
function bodyOf({ definition: { keyword, tag, layout } }: RecordType, start: number | null): string {
  const line = ({ name, type, offset, bitField }: Member): string => {
    const at = start === null ? null : start + offset;
    const isAnonymous = type.kind === "record" && type.alias === undefined && type.definition.tag === null;
    const shown = isAnonymous ? { ...type, alias: bodyOf(type, at) } : type;
    const declared = bitField && type.kind === "integer" ? { ...type, width: 8 * type.size } : shown;
    const extent = bitField ? `bit ${bitField.start}` : `size ${constantSize(type) ?? "not fixed"}`;
    const comment = at === null ? "" : `  /* offset ${at}, ${extent} */`;
    return `${declare(declared, name ?? "")}${bitField ? ` : ${bitField.width}` : ""};${comment}`;
  };
  const total = start === 0 && layout && !layout.lengths ? [`/* ${layout.size} bytes in all */`] : [];
  const lines = [...(layout?.members.map(line) ?? ["<incomplete type>"]), ...total].flatMap((text) => text.split("\n"));
  return [`${keyword} ${tag === null ? "" : `${tag} `}{`, ...lines.map((text) => INDENT + text), "}"].join("\n");
}

/** The body takes the place of a typedef's name, so that the declarator is written around it. */
function opened(type: Type, withOffsets: boolean): Type {
  const bare = { ...type, alias: undefined };
  if (bare.kind === "pointer") return { ...bare, referenced: opened(bare.referenced, withOffsets) };
  if (bare.kind === "array") return { ...bare, element: opened(bare.element, withOffsets) };
  if (bare.kind === "function") return { ...bare, returns: opened(bare.returns, withOffsets) };
  if (bare.kind === "record") return { ...bare, alias: bodyOf(bare, withOffsets ? 0 : null) };
  if (bare.kind !== "integer" || !bare.enumeration?.constants) return bare;
  const { tag, constants } = bare.enumeration;
  const enumerators = [...constants].map(([name, value], index, all) =>
    BigInt(value) === BigInt(all[index - 1]?.[1] ?? -1) + 1n ? name : `${name} = ${value}`,
  );
  return { ...bare, alias: `enum ${tag === null ? "" : `${tag} `}{${enumerators.join(", ")}}` };
}

export function definitionOf(type: Type, withOffsets: boolean): string {
  return typeName(opened(type, withOffsets));
}
