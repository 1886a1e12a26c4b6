/** C23 H.11-12: the functions for `_FloatN` and `_FloatNx`. They have headers of their own, which few programs read. */
import { BINARY128 } from "../../../memory-model/basic-types.js";
import type { FloatingType } from "../../../memory-model/types.js";
import { lazy } from "../../arithmetic/functions/precise.js";
import type { Call, Header, LibraryFunction } from "../interface.js";
import { GENERIC_FORMS } from "./family.js";

/** Each suffix, and the standard type that is the same here. */
const TYPES = { 32: "float", 64: "double", "32x": "double", "64x": "long double", 128: null } as const;

export const WIDTHS = Object.keys(TYPES) as `${keyof typeof TYPES}`[];

export const INTERCHANGE = {
  declaredIf: "(defined _GNU_SOURCE || defined __STDC_WANT_IEC_60559_TYPES_EXT__)",
};

function typeOf({ types }: Call, width: (typeof WIDTHS)[number]): FloatingType {
  const standard = TYPES[width];
  return standard ? types[standard] : BINARY128;
}

const WITHOUT_FORMS = ["nexttoward", "isnan", "isinf", "finite"];

function formsOf(standard: LibraryFunction): LibraryFunction[] {
  const generic = GENERIC_FORMS.get(standard);
  if (!generic || WITHOUT_FORMS.includes(standard.name)) return [];
  const traits = { ...standard.traits, ...INTERCHANGE };
  return WIDTHS.map((width) => {
    const name = `${standard.name}f${width}`;
    return {
      name,
      prototype: generic.shape.replace("@", name).replaceAll("$", `_Float${width}`),
      meaning: (call: Call, a: never, b: never, c: never) => generic.meaning(call, typeOf(call, width), a, b, c),
      traits,
    };
  });
}

/** The lines with which the header `name` takes in its further forms. */
export const includingForms = (name: string): string =>
  `#if ${INTERCHANGE.declaredIf}\n#include <bits/interchange_${name}>\n#endif`;

export function interchangeHeader(standard: Header, text: () => string = () => ""): Header {
  const functions = lazy(() => standard.functions.flatMap(formsOf));
  return {
    name: `bits/interchange_${standard.name}`,
    get text(): string {
      return text();
    },
    get functions(): readonly LibraryFunction[] {
      return functions();
    },
  };
}
