import { expect, test } from "vitest";
import { explore } from "../../interpreter/index.js";
import { countingTranslations } from "../../torture-tests/translations.js";
import { type Images, withShelves } from "./shared-units.js";

test("a worker translates a shared unit once for each set of flags, also when a thread takes over its images", async () => {
  const library = { name: "lib.c", content: "static int only_here = N;\nint f(void) { return only_here; }\n" };
  const statuses = async (): Promise<unknown[]> => {
    let images: Images = new Map();
    const found: unknown[] = [];
    for (const [index, n] of [1, 2, 1, 2, 1].entries()) {
      const test = { name: `t${index}.c`, content: `int f(void);\nint main(void) { return ${index}0 + f(); }\n` };
      const sources = withShelves([test, library], test.name, images);
      found.push((await explore({ sources, macros: [{ define: `N=${n}` }] })).outcomes[0].status);
      images = structuredClone(images);
    }
    expect([...images.keys()]).toEqual(["lib.c"]);
    return found;
  };
  expect(await countingTranslations("only_here", statuses)).toEqual([[1, 12, 21, 32, 41], 2]);
});
