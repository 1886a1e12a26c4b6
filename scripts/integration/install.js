// The package as users get it: installed outside the checkout, with nothing of the checkout in reach.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { root, sandbox } from "../sandbox.js";

const PROJECT = {
  "package.json": '{ "name": "user", "private": true, "type": "module" }',
  "tsconfig.json": JSON.stringify({
    compilerOptions: {
      strict: true,
      exactOptionalPropertyTypes: true,
      module: "NodeNext",
      target: "ES2022",
      types: [],
    },
  }),
  "use.ts": `import { check, explore, type Report, run, type SuiteReport } from "cexplore";
const sources = [{ name: "a.c", content: "int main(void) { return 7; }" }];
const report: Report = await explore({ sources, signal: new AbortController().signal });
const [outcome] = (await run({ sources })).outcomes;
const suite: SuiteReport = await check({ tests: sources, onProgress: ({ result }) => console.log(result.name) });
console.log(report.verdict, outcome.kind === "exit" && outcome.status, suite.status);
// @ts-expect-error: the types are real ones.
export const wrong = () => explore({ sources, model: "arm" });
`,
  "use.cjs": 'console.log(typeof require("cexplore").explore);\n',
  "tests/seven.c": "int main(void) { return 7; }\n",
};

const ORIGINS = {
  "npm pack": (box) => {
    const made = execFileSync("npm", ["pack", "--silent", "--pack-destination", box.folder], { cwd: root });
    return `./${String(made).trim().split("\n").at(-1)}`;
  },
  // A repository of the files as they are now, so that this tests changes that are not yet committed.
  "a git URL": (box) => {
    const repository = join(box.folder, "..", "cexplore.git");
    const git = (...words) =>
      execFileSync("git", ["--git-dir", repository, "--work-tree", root, ...words], { cwd: root });
    execFileSync("git", ["init", "--quiet", "--bare", repository]);
    git("add", "--all");
    // .gitignore passes over the folder, but not over a link to one, which npm would then install through.
    git("rm", "--cached", "--quiet", "--ignore-unmatch", "node_modules");
    git("-c", "user.name=test", "-c", "user.email=test@example.invalid", "commit", "--quiet", "-m", "Test");
    return `git+file://${repository}`;
  },
};

describe.each(Object.keys(ORIGINS))("installed from %s", (origin) => {
  const box = sandbox(PROJECT);
  const bin = "node_modules/.bin";

  test("it installs", () => {
    const install = spawnSync("npm", ["install", "--no-audit", "--no-fund", "--prefer-offline", ORIGINS[origin](box)], {
      cwd: box.folder,
      encoding: "utf8",
    });
    expect(install.status, install.stderr).toBe(0);
    expect(existsSync(join(box.folder, "node_modules/cexplore/semantics"))).toBe(false);
    expect(box.read("node_modules/cexplore/dist/THIRD-PARTY-NOTICES.txt")).toContain("ohm-js");
  });

  test("the commands work", () => {
    expect(box.sh(`${bin}/cexplore tests/seven.c`).stdout).toContain("exit 7");
    expect(box.sh(`${bin}/cexplore check tests --format junit`).stdout).toContain('tests="1" failures="0" errors="0"');
    expect(box.sh(`${bin}/cexplore-cc tests/seven.c && ./a.out`).status).toBe(7);
    expect(box.sh(`${bin}/cexplore completion bash`).stdout).toContain("complete ");
  });

  test("the import compiles in a strict project, and works", () => {
    expect(box.sh(`'${join(root, "node_modules/.bin/tsc")}' -p .`)).toMatchObject({ status: 0, stdout: "" });
    expect(box.sh("node use.js && node use.cjs").stdout).toBe("a.c\ndefined 7 passed\nfunction\n");
  });
});
