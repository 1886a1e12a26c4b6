/** A worker translates a unit that is linked into many tests only once, and keeps its image. */
import { type Source, shelfIn } from "../../interpreter/index.js";

/** By the name of a unit. It is plain data, so that a thread can be given it and hand it back. */
export type Images = Map<string, Uint8Array[]>;

/** The sources of a test, with a shelf for each but the test itself. */
export function withShelves(sources: readonly Source[], test: string, images: Images): Source[] {
  return sources.map((source) => {
    if (source.name === test) return source;
    const kept = images.get(source.name) ?? [];
    images.set(source.name, kept);
    // A unit of an object file comes with an image of its own.
    const all = (): Uint8Array[] => [...kept, ...(source.shelf?.images() ?? [])];
    return { ...source, shelf: { ...shelfIn(kept), images: all } };
  });
}
