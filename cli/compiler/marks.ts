/** How the files that cexplore-cc writes begin. The number that follows is the version of their format. */

export const OBJECT_MARK = "cexplore-object ";
export const EXECUTABLE_MARK = "#!/bin/sh\n# cexplore-program ";

export function startsWith(content: string | Uint8Array, mark: string): boolean {
  if (typeof content === "string") return content.startsWith(mark);
  return Array.from(mark).every((character, index) => content[index] === character.charCodeAt(0));
}

export function isCompiled(content: string | Uint8Array): boolean {
  return startsWith(content, OBJECT_MARK) || startsWith(content, EXECUTABLE_MARK);
}
