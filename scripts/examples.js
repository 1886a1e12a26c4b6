// Runs the examples of the README and docs/, as docs/examples.md describes.
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { root, sandbox } from "./sandbox.js";

const FENCE = /^```(\w*) ?(.*)\n([\s\S]*?)^```$/gm;
const COMMAND = /^\$ (.*(?:\n> .*)*)\n((?:(?!\$ ).*\n)*)/gm;
const WITNESS = /(?<=--witness |witness: |"witness": ")\d[\w.-]+/g;

/** The pages that have a `console` block, each with those blocks and the ones that name a file. */
export function pages() {
  const names = ["README.md", ...readdirSync(join(root, "docs")).map((name) => `docs/${name}`)];
  return names
    .filter((name) => name.endsWith(".md") && existsSync(join(root, name)))
    .map((name) => ({ name, blocks: blocksOf(readFileSync(join(root, name), "utf8")) }))
    .filter(({ blocks }) => blocks.some(({ file }) => file === undefined));
}

export function blocksOf(markdown) {
  return [...markdown.matchAll(FENCE)].flatMap(([, language, rest, text]) => {
    if (language === "console") return { text, needs: /^needs=(.*)/.exec(rest)?.[1].split(",") ?? [] };
    return rest === "" ? [] : { text, needs: [], file: rest };
  });
}

/** Without what changes from one run, or one version of the search, to the next. */
function steady(text) {
  return text
    .replace(WITNESS, "WITNESS")
    .replace(/\b\d[\d.]* m?s\b/g, "TIME")
    .replace(/\b\d[\d,]* states?\b/g, "N states")
    .replace(/[ \t]+$/gm, "")
    .trimEnd();
}

export function matches(shown, actual) {
  const literal = (text) => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  const line = (text) => (text.trim() === "..." ? "(?:.*\n)*?" : `${text.split("...").map(literal).join(".*")}\n`);
  return new RegExp(`^${steady(shown).split("\n").map(line).join("")}$`).test(`${steady(actual)}\n`);
}

/** A block that needs a tool is run only if `has` says that it may be. */
export function testPage({ name, blocks }, has) {
  describe(name, () => {
    const box = sandbox();
    mkdirSync(join(box.folder, "node_modules"));
    symlinkSync(root, join(box.folder, "node_modules/cexplore"));
    const witnesses = new Map();
    const run = (line, shown) => {
      const command = line.replaceAll("\n> ", "\n").replace(WITNESS, (it) => witnesses.get(it) ?? it);
      const { stdout } = box.sh(`exec 2>&1\n${command}`);
      if (!matches(shown, stdout)) expect(steady(stdout), `$ ${line}`).toBe(steady(shown));
      const actual = stdout.match(WITNESS) ?? [];
      for (const [index, it] of (shown.match(WITNESS) ?? []).entries()) witnesses.set(it, actual[index]);
    };
    let files = {};
    for (const { file, text, needs } of blocks) {
      if (file !== undefined) {
        files[file] = text;
        continue;
      }
      const [commands, before] = [[...text.matchAll(COMMAND)], files];
      files = {};
      test(commands[0]?.[1] ?? "a console block", { timeout: 900_000 }, ({ skip }) => {
        expect(text).toMatch(/^\$ /);
        box.write(before);
        skip(!needs.every(has), `it needs ${needs.join(" and ")}`);
        for (const [, line, shown] of commands) run(line, shown);
      });
    }
  });
}
