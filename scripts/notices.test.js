import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { NOTICES, noticesOf, packagesIn } from "./notices.js";
import { dist, root, sandbox } from "./sandbox.js";

const box = sandbox({
  "node_modules/outer/package.json": '{ "name": "outer", "version": "1.0.0", "license": "MIT" }',
  "node_modules/outer/LICENSE.md": "The outer terms.\n",
  "node_modules/outer/NOTICE": "A notice.\n",
  "node_modules/outer/all.js.map": '{ "sources": ["own.ts", "../node_modules/@scope/inner/a.ts"] }',
  "node_modules/@scope/inner/package.json": '{ "name": "@scope/inner", "version": "2.0.0", "license": "ISC" }',
  "node_modules/@scope/inner/licence": "The inner terms.\n",
  "node_modules/bare/package.json": '{ "name": "bare", "version": "0.3.0" }',
});

const namesIn = (text) => [...text.matchAll(/^={80}\n(\S+)/gm)].map(([, name]) => name);

function noticesFor(sizes) {
  const inputs = Object.fromEntries(Object.entries(sizes).map(([path, bytesInOutput]) => [path, { bytesInOutput }]));
  return noticesOf(packagesIn({ outputs: { "out.js": { inputs } } }, box.folder), "It");
}

test("a package is listed if it left code, and so is what it had bundled itself", () => {
  const text = noticesFor({ "own.ts": 9, "node_modules/outer/all.js": 9, "node_modules/bare/index.js": 0 });
  expect(namesIn(text)).toEqual(["@scope/inner", "outer"]);
  expect(text).toContain("outer 1.0.0 (MIT)\n\nThe outer terms.\n\nA notice.\n");
  expect(() => noticesFor({ "node_modules/bare/index.js": 1 })).toThrow("no licence file");
});

test("the package and the playground each carry the notices of what they hold", () => {
  const [whole, web] = [dist, join(dist, "web")].map((folder) => readFileSync(join(folder, NOTICES), "utf8"));
  const { dependencies } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  expect(namesIn(whole)).toEqual(expect.arrayContaining([...Object.keys(dependencies), ...namesIn(web)]));
  expect(namesIn(web)).toEqual(expect.arrayContaining(["@codemirror/view", "@dagrejs/graphlib", "ohm-js"]));
  expect([namesIn(web).includes("yargs"), namesIn(whole).includes("vitest")]).toEqual([false, false]);
  expect(web).toContain(readFileSync(join(root, "node_modules/immutable/LICENSE"), "utf8").trimEnd());
});
