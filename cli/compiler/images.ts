/**
 * The images of translated units that objects and executables carry, so that a link or a run need not translate them again.
 * They only save time: one that is missing, damaged or from another build of cexplore is passed over.
 */
import { constants, gunzipSync, gzipSync } from "node:zlib";
import type { Shelf } from "../../interpreter/index.js";

/** Defined by the build: it changes with the code that translates. */
declare const BUILD_DIGEST: string;

/** A unit has its image under this key, which a copy keeps and JSON leaves out. */
export const IMAGE = Symbol("image");

export interface Imaged {
  /** Compressed, which gives it a checksum too, and in base64. */
  [IMAGE]?: string;
}

const heading = (): string => `\n# images ${BUILD_DIGEST} `;

/** One line, with a word for each unit. */
export function imageLine(units: readonly Imaged[]): string {
  return heading() + units.map((unit) => unit[IMAGE] ?? "").join(" ");
}

/** Gives each unit its image from the line that starts at `at`, if there is one. */
export function attachImages(units: readonly Imaged[], text: string, at: number): void {
  if (!text.startsWith(heading(), at)) return;
  const words = text.slice(at + heading().length, text.indexOf("\n", at + 1)).split(" ");
  for (const [index, unit] of units.entries()) unit[IMAGE] = words[index];
}

/** With `isRenewed`, a unit that has to be translated gets a new image. */
export function shelfOf(unit: Imaged, isRenewed: boolean): Shelf {
  const images = (): Uint8Array[] => {
    try {
      const image = gunzipSync(Buffer.from(unit[IMAGE] ?? "", "base64"), { chunkSize: 1 << 22 });
      return image.length > 0 ? [image] : [];
    } catch {
      return [];
    }
  };
  const keep = (image: Uint8Array): void => {
    unit[IMAGE] = gzipSync(image, { level: constants.Z_BEST_SPEED }).toString("base64");
  };
  return isRenewed ? { images, keep } : { images };
}
