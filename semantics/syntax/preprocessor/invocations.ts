/**
 * Where the text that macros produce comes from. The way from an invocation down to a token's spelling is the same at each
 * use of a macro, so it is built once, and the locations of all those uses share it.
 */
import { type Expansion, type Location, span } from "../../../memory-model/location.js";
import type { Origin } from "../token-list.js";
import type { PpToken } from "./pp-token.js";

/** How many macros deep a location tells where its text came from. */
const TRACED_DEPTH = 8;

/** An invocation as it is spelled in a replacement list. */
interface Site {
  readonly at: Location;
  /** For the way on from the macro that is invoked here, the way from the one that it stands in. */
  readonly ways: Map<Expansion, Expansion>;
}

function expandedAt({ file, line, column, endLine, endColumn }: Location, expansion: Expansion): Location {
  return { file, line, column, endLine, endColumn, expansion };
}

/** One replacement of a macro. */
export class Invocation implements Origin {
  constructor(
    /** For each place in a replacement list, the last step of the way to it. */
    private readonly lastSteps: Map<Location, Expansion>,
    readonly macro: string,
    readonly outermost: Location,
    /** The replacement that it is spelled in, and where. Both are null for the outermost. */
    readonly parent: Invocation | null,
    readonly site: Site | null,
    readonly depth: number,
  ) {}

  placeOf(spelled: Location): Location {
    let way = this.lastSteps.get(spelled);
    if (way === undefined) {
      way = { macro: this.macro, location: spelled };
      this.lastSteps.set(spelled, way);
    }
    for (let { parent, site }: Invocation = this; parent !== null && site !== null; { parent, site } = parent) {
      let longer: Expansion | undefined = site.ways.get(way);
      if (longer === undefined) {
        longer = { macro: parent.macro, location: expandedAt(site.at, way) };
        site.ways.set(way, longer);
      }
      way = longer;
    }
    return expandedAt(this.outermost, way);
  }

  roughPlaceOf(spelled: Location): Location {
    let [location, outer]: [Location, Invocation] = [spelled, this];
    for (; outer.parent !== null && outer.site !== null; outer = outer.parent) location = outer.site.at;
    return expandedAt(this.outermost, { macro: outer.macro, location });
  }
}

/** Those of one translation unit. */
export class Invocations {
  private readonly lastSteps = new Map<Location, Expansion>();
  /** By the place of the macro's name. */
  private readonly sites = new Map<Location, Site>();

  /** The one that is spelled from `name` to `last`. */
  of(name: PpToken, last: PpToken): Invocation {
    const { lastSteps } = this;
    const { text, origin, location } = name;
    const at = last !== name && last.origin === origin ? span(location, last.location) : location;
    if (origin === null) return new Invocation(lastSteps, text, at, null, null, 1);
    const { outermost, parent, depth } = origin;
    if (depth === TRACED_DEPTH) return new Invocation(lastSteps, text, outermost, parent, origin.site, depth);
    let site = this.sites.get(location);
    if (site?.at.endLine !== at.endLine || site.at.endColumn !== at.endColumn) {
      site = { at, ways: new Map() };
      this.sites.set(location, site);
    }
    return new Invocation(lastSteps, text, outermost, origin, site, depth + 1);
  }
}
