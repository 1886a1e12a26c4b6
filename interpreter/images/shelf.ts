/**
 * The shortcut `unit-images`: a unit that has been translated before is taken from its image.
 *
 * A translation depends only on its settings, on the files that its searches find, and on the answers to what it asks about
 * the other units and the allowances. The image holds all three, and is used only if each is the same again. Otherwise,
 * and for a unit with an error, the unit is translated as usual.
 */
import { Diagnostics, type Said } from "../../semantics/diagnostics.js";
import { Context } from "../../semantics/static/context.js";
import type { Unit } from "../../semantics/static/translation-unit.js";
import type { PreprocessorSettings } from "../../semantics/syntax/preprocessor/index.js";
import { type ParsedUnit, parseUnit, type UnitSource } from "../../semantics/translate.js";
import { imageOf, OpenImage } from "./image.js";
import { overhearing, stillHold } from "./questions.js";
import { Searcher } from "./searches.js";

/** Where the images of one unit are kept. They must have been made by this very build, and be undamaged. */
export interface Shelf {
  images(): readonly Uint8Array[];
  /** Without it, no image is made. */
  keep?(image: Uint8Array): void;
}

/** How many are kept of one unit, for the tests that give it different flags. */
const MOST_IMAGES = 8;

/** A shelf that keeps its latest images in the array. */
export function shelfIn(images: Uint8Array[]): Shelf {
  const keep = (image: Uint8Array): void => {
    if (images.unshift(image) > MOST_IMAGES) images.pop();
  };
  return { images: () => images, keep };
}

/** Stands in for `parseUnit`. */
export function parserUsing(shelf: Shelf): typeof parseUnit {
  return (source, settings, diagnostics) => new Translation(shelf, source, settings, diagnostics).parse();
}

const hasErrors = ({ messages }: Said): boolean => messages.some(({ diagnostic }) => diagnostic.severity === "error");

function proseOf({ messages, undefinedTexts }: Said): string[] {
  const said = [...messages.map(({ diagnostic }) => diagnostic), ...undefinedTexts.map(({ behaviour }) => behaviour)];
  return said.flatMap(({ message, notes = [] }) => [message, ...notes.map((note) => note.message)]);
}

class Translation {
  private readonly searcher: Searcher;
  private readonly key: string;

  constructor(
    private readonly shelf: Shelf,
    private readonly source: UnitSource,
    private readonly settings: PreprocessorSettings,
    private readonly diagnostics: Diagnostics,
  ) {
    this.searcher = new Searcher(source, settings);
    const { dialect, target, macros, pthread = false, warnsOfSlips = false, macroFiles = [], includes } = settings;
    const counts = [macroFiles.length, includes.length];
    this.key = JSON.stringify([dialect, diagnostics.dialect.pedantic, target, macros, pthread, warnsOfSlips, counts]);
  }

  parse(): ParsedUnit | null {
    const images = this.shelf.images().flatMap((bytes) => this.opened(bytes) ?? []);
    if (images.length === 0) return this.parseAfresh(this.diagnostics);
    const { defines, macroNames, said } = images[0].contents.parsed;
    this.diagnostics.repeat(said);
    return { defines, macroNames, elaborate: (cx) => this.elaborate(images, cx) };
  }

  /** Null unless the unit's tokens are still the same. */
  private opened(bytes: Uint8Array): OpenImage | null {
    const image = new OpenImage(bytes, this.settings.target);
    const { settings, searches, prose } = image.contents;
    const names = settings === this.key && this.searcher.repeat(searches);
    if (!names || [...names].some(([then, now]) => then !== now && prose.includes(then))) return null;
    image.names = names;
    return image;
  }

  private elaborate(images: readonly OpenImage[], cx: Context): Unit {
    for (const image of images) {
      image.unit = cx.unit;
      const { answers, said, unit } = image.contents.elaborated;
      if (!stillHold(answers, cx.environment, cx.unit)) continue;
      cx.diagnostics.repeat(said);
      return unit;
    }
    // It parses as it did, and what there is to say of that has been said.
    return (this.parseAfresh(new Diagnostics(this.diagnostics.dialect)) as ParsedUnit).elaborate(cx);
  }

  private parseAfresh(diagnostics: Diagnostics): ParsedUnit | null {
    const { source, shelf, searcher } = this;
    if (!shelf.keep) return parseUnit(source, searcher.settings, diagnostics);
    const { settings, searches } = searcher.follow();
    const [parsed, saidFirst] = apart(diagnostics, (own) => parseUnit(source, settings, own));
    if (!parsed || hasErrors(saidFirst)) return parsed;
    const { defines, macroNames } = parsed;
    const elaborate = (cx: Context): Unit => {
      const { environment, answers } = overhearing(cx.environment);
      const [unit, said] = apart(cx.diagnostics, (own) =>
        standingIn(cx, new Context({ ...environment, diagnostics: own }, cx.unit, source.name), parsed),
      );
      if (cx.failures > 0 || hasErrors(said)) return unit;
      const prose = [saidFirst, said].flatMap(proseOf).join("\n");
      const first = { defines, macroNames, said: saidFirst };
      const contents = { settings: this.key, searches, parsed: first, elaborated: { answers, said, unit }, prose };
      const image = imageOf(contents, settings.target);
      if (image) shelf.keep?.(image);
      return unit;
    };
    return { defines, macroNames, elaborate };
  }
}

/** Gives also what the work said, which includes the warnings that another unit has given already. */
function apart<Result>(diagnostics: Diagnostics, work: (own: Diagnostics) => Result): [Result, Said] {
  const own = new Diagnostics(diagnostics.dialect);
  try {
    return [work(own), own.said];
  } finally {
    diagnostics.repeat(own.said);
  }
}

/** Elaborates the unit in the `inner` context, and leaves in the `outer` one how that ended. */
function standingIn(outer: Context, inner: Context, parsed: ParsedUnit): Unit {
  try {
    return parsed.elaborate(inner);
  } finally {
    outer.failures = inner.failures;
    outer.reached = inner.reached;
  }
}
