// Writes dist/library.d.ts: the declarations that the library's entry exports, and only those that they mention.
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const outdir = resolve(process.argv[2] ?? join(root, "dist"));
const emitted = mkdtempSync(join(tmpdir(), "cexplore-types-"));
process.on("exit", () => rmSync(emitted, { recursive: true, force: true }));

const manifest = createRequire(import.meta.url).resolve("typescript/package.json");
const tsc = join(dirname(manifest), JSON.parse(readFileSync(manifest, "utf8")).bin.tsc);
const flags = ["--declaration", "--emitDeclarationOnly", "--noCheck", "--rootDir", root, "--outDir", emitted];
// A module whose types cannot be written is left out, which matters only if the library's types lead to it.
const { stdout: complaints } = spawnSync(process.execPath, [tsc, "--project", root, ...flags], { encoding: "utf8" });

/** tsc starts each statement, and the comment on it, in the first column. */
const STATEMENT = /^(\/\*\*(?:(?!\*\/)[\s\S])*\*\/\n)?([a-z].*(?:\n[ }\])].*)*)/gm;
const DECLARATION = /^(?:export )?((?:declare )?(?:interface|type|function|class|const) (\w+)[\s\S]*)/;
const LINK = /^(import|export) (?:type )?(?:\{(.*)\}|\*) from "(\..*)\.js";$/;

/** Where each name of a module comes from: a declaration of its own, or another module. */
function readModule(path) {
  if (!existsSync(path)) throw new Error(`tsc wrote no ${path}\n${complaints}`);
  const module = { declared: new Map(), linked: new Map(), stars: [], exported: [] };
  for (const [, comment = "", code] of readFileSync(path, "utf8").matchAll(STATEMENT)) {
    const [, text, name] = DECLARATION.exec(code) ?? [];
    const [, verb, list, from] = LINK.exec(code) ?? [];
    const names = name ? [name] : (list?.match(/\w+(?=\s*(,|$))/g) ?? []);
    if (code.startsWith("export ")) module.exported.push(...names);
    if (name) module.declared.set(name, { comment, text, path });
    if (!verb) continue;
    const other = join(dirname(path), `${from}.d.ts`);
    if (list === undefined) module.stars.push(other);
    for (const each of names) module.linked.set(each, other);
  }
  return module;
}

const modules = new Map();
const moduleAt = (path) => modules.get(path) ?? modules.set(path, readModule(path)).get(path);

function find(name, path) {
  const { declared, linked, stars } = moduleAt(path);
  if (declared.has(name)) return declared.get(name);
  if (linked.has(name)) return find(name, linked.get(name));
  return stars.map((star) => (offers(star, name) ? find(name, star) : undefined)).find(Boolean);
}

const offers = (path, name) =>
  existsSync(path) && (moduleAt(path).exported.includes(name) || moduleAt(path).stars.some((it) => offers(it, name)));

const entry = join(emitted, "cli", "library.d.ts");
const { exported } = moduleAt(entry);
const needed = new Map(exported.map((name) => [name, find(name, entry)]));
for (const { text, path } of needed.values()) {
  const code = text.replace(/\/\*[\s\S]*?\*\/|"[^"]*"/g, "");
  for (const [, mention] of code.matchAll(/\b([A-Z]\w*)\b(?!\??:)/g)) {
    const declaration = find(mention, path);
    if (!declaration) continue;
    if ((needed.get(mention) ?? declaration) !== declaration) throw new Error(`two types are called ${mention}`);
    needed.set(mention, declaration);
  }
}
const statements = [...needed].map(
  ([name, { comment, text }]) => `${comment}${exported.includes(name) ? "export " : ""}${text}\n`,
);
writeFileSync(join(outdir, "library.d.ts"), `${statements.join("\n")}\nexport {};\n`);
