/** 6.10.2p1: what is said of a header that cannot be found. */

import type { Location } from "../../../memory-model/location.js";
import { portableHeader } from "../../catalogue/portability.js";
import { InvalidProgram, unsupported } from "../../diagnostics.js";
import { HEADERS, headerSource, isSystemHeader } from "../../library/index.js";
import { nearestName } from "../../nearest-name.js";
import { directoryOf, isStandardHeader, within } from "./files.js";
import type { PreprocessorSettings } from "./unit.js";

const CPP_HEADER =
  /^(?:bits\/stdc\+\+\.h|(?:io|i|o|f|s)stream(?:\.h)?|iomanip|string(?:_view)?|vector|array|list|deque|queue|stack|(?:unordered_)?(?:map|set)|bitset|algorithm|numeric|iterator|memory|utility|functional|tuple|optional|variant|limits|random|chrono|thread|mutex|atomic|exception|stdexcept|type_traits|new|print|format|c(?:stdio|stdlib|string|math|stdint|stddef|stdarg|assert|ctype|time|limits|float|errno))$/;

const stemOf = (name: string): string => name.replace(/\.h$/, "");

function nearestHeader(name: string, headers: readonly string[]): string | undefined {
  const stem = nearestName(stemOf(name), headers.filter((each) => each.endsWith(".h")).map(stemOf));
  return stem && `${stem}.h`;
}

/** A file of the program's own that was perhaps meant, as `#include` would name it. */
function nearestOwn({ namesIn, includePaths }: PreprocessorSettings, name: string, from: string): string | undefined {
  const folder = directoryOf(name);
  const names = [directoryOf(from), ...includePaths].flatMap((each) => namesIn?.(within(each, folder) || ".") ?? []);
  const base = name.slice(folder.length);
  const meant = [base, `${base}.h`].find((each) => names.includes(each)) ?? nearestHeader(base, names);
  return meant && `"${folder}${meant}"`;
}

function nearestBundled(name: string): string | undefined {
  const names = HEADERS.map((header) => header.name).filter((each) => !each.startsWith("bits/"));
  const meant = nearestHeader(name, [...names.filter(isStandardHeader), ...names]);
  return meant && `<${meant}>`;
}

export function notFound(settings: PreprocessorSettings, name: string, angled: boolean, location?: Location): Error {
  const shown = angled ? `<${name}>` : `"${name}"`;
  if (angled && CPP_HEADER.test(name)) {
    const meant = [`${name}.h`, `${name.slice(1)}.h`].find(isStandardHeader);
    const advice = meant ? `; in C, include <${meant}>` : "";
    return new InvalidProgram(`${shown} is a C++ header, and cexplore reads only C${advice}`, location, "6.10.2p1");
  }
  const respelled = [name.trim().toLowerCase(), `${name}.h`].find(
    (other) => other !== name && headerSource(other) !== null,
  );
  const portable = portableHeader(name);
  if (!respelled && angled && isSystemHeader(name)) return unsupported(`the header ${shown}`, location, portable);
  const near = [nearestOwn(settings, name, location?.file ?? ""), nearestBundled(name)];
  const meant = respelled ? `<${respelled}>` : (angled ? near.reverse() : near).find((each) => each && each !== shown);
  // A project's own header may be in a folder that was not named, however like another it looks.
  const otherwise = angled && meant ? "" : "name its directory with -I";
  const guess = portable ?? (meant && `did you mean ${meant}?`);
  const advice =
    guess && otherwise && !respelled ? `${guess}${portable ? "; or" : " If not,"} ${otherwise}` : (guess ?? otherwise);
  return new InvalidProgram(`cannot find the file ${shown}; ${advice}`, location, "6.10.2p1");
}
