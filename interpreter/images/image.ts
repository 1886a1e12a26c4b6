/** A translated unit as bytes, with all that its translation depended on. */
import { BINARY128, basicTypes } from "../../memory-model/basic-types.js";
import { NOWHERE } from "../../memory-model/block.js";
import type { Location } from "../../memory-model/location.js";
import { NULL, Pointer } from "../../memory-model/pointer.js";
import type { Target } from "../../memory-model/target.js";
import type { EnumDefinition, RecordDefinition } from "../../memory-model/types.js";
import { Bytes, Complex, WideFloat } from "../../memory-model/values.js";
import { UndefinedBehaviour } from "../../semantics/catalogue/index.js";
import type { Said } from "../../semantics/diagnostics.js";
import type { Mutable } from "../../semantics/static/entities.js";
import { Unsupported } from "../../semantics/static/failures.js";
import type { Unit } from "../../semantics/static/translation-unit.js";
import type { ParsedUnit } from "../../semantics/translate.js";
import type { Vocabulary } from "./encoding.js";
import type { Answers } from "./questions.js";
import { GraphReader } from "./reader.js";
import type { Searches } from "./searches.js";
import { writeGraph } from "./writer.js";

export interface Contents {
  /** The settings that bear on the translation, other than where files are looked for. */
  readonly settings: string;
  readonly searches: Searches;
  readonly parsed: Omit<ParsedUnit, "elaborate"> & { readonly said: Said };
  readonly elaborated: { readonly answers: Answers; readonly said: Said; readonly unit: Unit };
  /** The texts of all that was said. */
  readonly prose: string;
}

function vocabularyOf(target: Target): Vocabulary {
  return {
    constants: [NULL, NOWHERE, BINARY128, ...Object.values(basicTypes(target))],
    prototypes: [Bytes, Complex, WideFloat, Pointer, Unsupported, UndefinedBehaviour].map(({ prototype }) => prototype),
  };
}

/** The unit must not have been linked yet. Null if it holds something that cannot be written. */
export function imageOf(contents: Contents, target: Target): Uint8Array | null {
  const bodies = contents.elaborated.unit.entities.flatMap((entity) => {
    const definition = entity.kind === "function" ? entity.symbol.definition : null;
    return definition ? [definition.body, definition.variables] : [];
  });
  return writeGraph(contents, vocabularyOf(target), new Set([contents.parsed, contents.elaborated, ...bodies]));
}

const isLocation = (object: object): object is Mutable<Location> => "endColumn" in object;
const isDefinition = (object: object): object is Mutable<RecordDefinition | EnumDefinition> => "tag" in object;

/** The library's own declarations come from units with negative numbers. There are fewer of them than this. */
const LIBRARY_UNITS = 1 << 14;

/** Each opening of an image gives a unit of its own, so that linking one leaves no trace in the next. */
export class OpenImage {
  /** Its parts, and the body of each function, are read when they are first asked for. */
  readonly contents: Contents;
  /** What the files are called now. It must be set before `parsed` is read. */
  names: ReadonlyMap<string, string> = new Map();
  /** The index that the unit has now. It must be set before `elaborated` is read. */
  unit = 0;

  constructor(image: Uint8Array, target: Target) {
    this.contents = new GraphReader(image, vocabularyOf(target), (object) => this.relocate(object)).root as Contents;
  }

  private relocate(object: object): void {
    if (isLocation(object)) object.file = this.names.get(object.file) ?? object.file;
    else if (isDefinition(object) && object.unit !== undefined)
      object.unit = object.unit < 0 ? object.unit - LIBRARY_UNITS * (this.unit + 1) : this.unit;
  }
}
