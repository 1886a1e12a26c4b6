/** A program and a point of one of its executions, as a URL fragment: its version, `.`, and deflated JSON in Base64url. */
import { FILE, type Program, programFrom } from "./program.js";

export interface Link {
  readonly program: Program;
  readonly witness?: string;
  readonly position?: number;
}

/** A page that knows only the first version would open a part of a program that has more, so that gets the second. */
function versionFor({ name, files, arguments: words }: Program): string {
  return name === FILE && files.length === 0 && words === "" ? "1." : "2.";
}

/** A short link can inflate to any size. */
const MOST_BYTES = 4 * 2 ** 20;

async function through(
  input: string | Uint8Array<ArrayBuffer>,
  stream: CompressionStream | DecompressionStream,
): Promise<Uint8Array> {
  const reader = new Blob([input]).stream().pipeThrough(stream).getReader();
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  let length = 0;
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    length += next.value.length;
    if (length > MOST_BYTES) throw new Error("the program is too large for a link");
    chunks.push(next.value);
  }
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}

export async function encodeLink({ program, ...point }: Link): Promise<string> {
  const bytes = await through(JSON.stringify({ ...program, ...point }), new CompressionStream("deflate-raw"));
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return versionFor(program) + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** Null when the fragment is damaged, or of another version. */
export async function decodeLink(fragment: string): Promise<Link | null> {
  if (!/^[12]\./.test(fragment)) return null;
  try {
    const binary = atob(fragment.slice(2).replaceAll("-", "+").replaceAll("_", "/"));
    const bytes = Uint8Array.from(binary, (character) => character.charCodeAt(0));
    const given = JSON.parse(new TextDecoder().decode(await through(bytes, new DecompressionStream("deflate-raw"))));
    if (typeof given.source !== "string") return null;
    return {
      program: programFrom(given),
      witness: typeof given.witness === "string" ? given.witness : undefined,
      position: Number.isSafeInteger(given.position) ? given.position : undefined,
    };
  } catch {
    return null;
  }
}
