import { expect, test } from "vitest";
import { explore } from "../../interpreter/index.js";
import { Host } from "./host.js";
import { Watch } from "./watch.js";
import { NeedsRoom } from "./worker.js";

test("a program that is large through its headers goes to the worker before it has read them all", async () => {
  const read: string[] = [];
  const readFile = (path: string): string => {
    read.push(path);
    return `/*${" ".repeat(100_000)}*/\n`;
  };
  const content = '#include "a.h"\n#include "b.h"\n#include "c.h"\nint main(void) {}\n';
  const program = { sources: [{ name: "main.c", content }], readFile };
  const conducted = (isRoomy: boolean) =>
    new Watch(new Host(() => {}, isRoomy)).conduct(program, (supervisor) => explore({ ...program, supervisor }));
  await expect(conducted(false)).rejects.toBeInstanceOf(NeedsRoom);
  expect(read).not.toContain("c.h");
  expect((await conducted(true)).verdict).toBe("defined");
});
