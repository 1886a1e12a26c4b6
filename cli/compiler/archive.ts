/** The static archives that `ar` writes, in its GNU, BSD and thin forms. */
import { dirname, resolve } from "node:path";
import { UsageError } from "../../interpreter/index.js";
import type { Files } from "../options/meaning.js";
import { startsWith } from "./marks.js";

const MARK = "!<arch>\n";
const THIN_MARK = "!<thin>\n";
/** A member's header: its name in 16 characters, and its size in the 10 from the 48th. */
const HEADER_SIZE = 60;
const SYMBOL_INDEX = /^(\/|\/SYM64\/|__\.SYMDEF.*)$/;

export interface Member {
  readonly name: string;
  readonly content: Uint8Array;
}

export function isArchive(content: Uint8Array): boolean {
  return startsWith(content, MARK) || startsWith(content, THIN_MARK);
}

export function membersOf(archive: Uint8Array, path: string, files: Files): Member[] {
  const bytes = Buffer.from(archive);
  const isThin = startsWith(archive, THIN_MARK);
  const members: Member[] = [];
  let longNames = bytes.subarray(0, 0);
  for (let at = MARK.length; at < bytes.length; at += at % 2) {
    const header = bytes.toString("latin1", at, at + HEADER_SIZE);
    let name = bytes.toString("utf8", at, at + 16).trimEnd();
    const isElsewhere = isThin && name !== "//" && !SYMBOL_INDEX.test(name);
    const size = isElsewhere ? 0 : Number(/^\d+ *$/.exec(header.slice(48, 58))?.[0]);
    at += HEADER_SIZE;
    if (!header.endsWith("`\n") || !(at + size <= bytes.length))
      throw new UsageError(`the archive \`${path}\` is damaged`);
    let content = bytes.subarray(at, at + size);
    at += size;
    if (name === "//") {
      longNames = content;
      continue;
    }
    if (name.startsWith("#1/")) {
      const length = Number(name.slice(3));
      name = content.toString("utf8", 0, length).replace(/\0+$/, "");
      content = content.subarray(length);
    }
    if (SYMBOL_INDEX.test(name)) continue;
    if (/^\/\d/.test(name)) name = longNames.toString("utf8", Number.parseInt(name.slice(1), 10)).split("\n")[0];
    name = name.replace(/\/$/, "");
    members.push({ name, content: isElsewhere ? files.readFile(resolve(dirname(path), name)) : content });
  }
  return members;
}
