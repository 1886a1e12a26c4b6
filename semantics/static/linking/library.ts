/** 7.1.4: the library as the linker sees it. */

import { Diagnostics } from "../../diagnostics.js";
import type { Dialect } from "../../dialect.js";
import { headerDeclaring } from "../../library/index.js";
import { Policy } from "../../policy.js";
import { parse } from "../../syntax/parser/index.js";
import { type PreprocessorSettings, preprocessUnit } from "../../syntax/preprocessor/index.js";
import { pruneHeaders } from "../../syntax/prune-headers.js";
import { Context, type Environment } from "../context.js";
import type { Entity } from "../entities.js";
import { elaborate } from "../translation-unit.js";

/** Finds how the library declares a name, by translating a unit that includes its header and mentions it. */
export function libraryDeclarations({ target }: PreprocessorSettings): Environment["libraryDeclaration"] {
  const known = new Map<string, Entity | undefined>();
  let units = 0;
  const declaredIn = (year: Dialect["year"], header: string, name: string): Entity | undefined => {
    const dialect = { year, gnu: true, pedantic: false };
    const diagnostics = new Diagnostics(dialect);
    const content = `#include <${header}>\n#undef ${name}\nenum { __mention = sizeof &${name} };\n`;
    const settings = {
      dialect,
      target,
      readFile: () => null,
      includePaths: [],
      macros: [{ define: "_GNU_SOURCE" }],
      includes: [],
    };
    const tokens = pruneHeaders(preprocessUnit({ name: "<library>", content }, settings, diagnostics).tokens);
    const environment = {
      target,
      dialect,
      diagnostics,
      policy: new Policy(),
      definedNames: new Set<string>(),
      libraryDeclaration: () => undefined,
    };
    const cx = new Context(environment, --units, "<library>");
    elaborate(cx, parse(tokens, dialect, diagnostics));
    return cx.linked.get(name);
  };
  return (name) => {
    if (!known.has(name)) {
      const header = headerDeclaring(name);
      // Some names are declared only from C23 on, and `gets` only until C99.
      known.set(
        name,
        header === undefined ? undefined : (declaredIn(2023, header, name) ?? declaredIn(1999, header, name)),
      );
    }
    return known.get(name);
  };
}
