/** JSON files that a command reads, checked against the shape that it needs before anything relies on them. */
import { decodeSource, UsageError } from "../../interpreter/index.js";
import type { Files } from "../options/meaning.js";

/**
 * A `typeof` name, a test, an array of one shape, or the shapes of an object's fields. A field whose name ends in `?`
 * may be absent.
 */
export type Shape = string | ((value: unknown) => boolean) | readonly [Shape] | { readonly [field: string]: Shape };

/** The path to the first part of `value` that is out of shape, or null. */
export function misfitOf(value: unknown, shape: Shape, path: string = ""): string | null {
  if (typeof shape === "string") return typeof value === shape ? null : path;
  if (typeof shape === "function") return shape(value) ? null : path;
  if (typeof value !== "object" || value === null || Array.isArray(value) !== Array.isArray(shape)) return path;
  const fields = Array.isArray(value)
    ? value.map((_, index): [string, Shape] => [`${index}`, shape[0]])
    : Object.entries(shape);
  for (const [key, inner] of fields) {
    const name = key.replace(/\?$/, "");
    const field = (value as Record<string, unknown>)[name];
    const misfit = field === undefined && name !== key ? null : misfitOf(field, inner, `${path}/${name}`);
    if (misfit !== null) return misfit;
  }
  return null;
}

export function parseJson(content: Uint8Array, path: string, what: string): unknown {
  try {
    return JSON.parse(decodeSource(content));
  } catch {
    throw new UsageError(`\`${path}\` is not ${what}: it is not JSON, or is cut short`);
  }
}

export interface DocumentKind {
  /** With its article. */
  readonly what: string;
  readonly format: string;
  readonly schema: number;
  readonly shape: Shape;
}

/** Reads one of cexplore's own documents, which say what they are and in which version. */
export function readDocument<Document>(
  path: string,
  { what, format, schema, shape }: DocumentKind,
  files: Files,
): Document {
  const document = parseJson(files.readFile(path), path, what) as { format?: unknown; schema?: unknown } | null;
  if (document?.format !== format) throw new UsageError(`\`${path}\` is not ${what}`);
  if (document.schema !== schema)
    throw new UsageError(
      `\`${path}\` has format version ${JSON.stringify(document.schema)}, but this cexplore reads version ${schema}`,
    );
  const misfit = misfitOf(document, shape);
  if (misfit !== null) throw new UsageError(`\`${path}\` is damaged, at ${misfit}`);
  return document as Document;
}
