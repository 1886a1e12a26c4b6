// Bundles the command line into main.js, beside a small launcher and a code cache, so that it starts quickly.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import buildPlayground from "./scripts/build-playground.js";
import { compileGrammar } from "./scripts/compile-grammar.js";
import { NOTICES, noticesOf, packagesIn } from "./scripts/notices.js";

const root = fileURLToPath(new URL(".", import.meta.url));
const outdir = resolve(process.argv[2] ?? join(root, "dist"));

/** A command that runs during a build sees the old file or the new one, never a part. */
function publish(name, content, mode = 0o644) {
  const draft = join(outdir, `.${basename(name)}.${process.pid}`);
  writeFileSync(draft, content, { mode });
  renameSync(draft, join(outdir, name));
}

/** The examples of `cexplore explain`: the catalogue's test programs, by id. */
function catalogueExamples() {
  const folder = join(root, "torture-tests/catalogue");
  const names = existsSync(folder) ? readdirSync(folder).filter((name) => /^[^.]+\.c$/.test(name)) : [];
  return Object.fromEntries(names.sort().map((name) => [name.slice(0, -2), readFileSync(join(folder, name), "utf8")]));
}

const leanYargs = {
  name: "lean-yargs",
  setup(bundler) {
    bundler.onResolve({ filter: /platform-shims\/esm\.mjs$/ }, () => ({
      path: join(root, "cli/host/yargs-platform.ts"),
    }));
    // Of its helpers only the parser is used, and the others would bring the whole platform along.
    bundler.onLoad({ filter: /yargs[\\/]helpers[\\/]helpers\.mjs$/ }, ({ path }) => ({
      contents: 'export { default as Parser } from "yargs-parser";',
      resolveDir: dirname(path),
    }));
  },
};

/** The bundles that are loaded only when a command needs them: see cli/host/parts.ts. */
const PARTS = {
  suite: "cli/suite/index.ts",
  compiler: "cli/compiler/index.ts",
  debugger: "cli/debug/index.ts",
  graph: "cli/graph/file.ts",
  playground: "cli/web/index.ts",
  manual: "cli/manual.ts",
  completion: "cli/options/completion.ts",
};

/** What a part takes from main.js, as cli/main.ts lists it. */
const SHARED = [
  "cli/delivery.js",
  "interpreter/index.js",
  "cli/host/host.js",
  "cli/host/worker.js",
  "cli/options/settings.js",
  "cli/program.js",
];

const sharedWithMain = {
  name: "shared-with-main",
  setup(bundler) {
    bundler.onResolve({ filter: /^\..*\.js$/ }, ({ path, resolveDir }) => {
      const shared = SHARED.find((name) => join(root, name) === join(resolveDir, path));
      return shared && { path: shared, namespace: "shared" };
    });
    bundler.onLoad({ filter: /./, namespace: "shared" }, ({ path }) => ({
      contents: `module.exports = sharedWithMain[${JSON.stringify(path)}];`,
    }));
  },
};

/** The folders of the packages whose code has been bundled so far. */
const bundled = [];

async function bundle(entry, plugins = [], define = {}) {
  const { outputFiles, metafile } = await build({
    absWorkingDir: root,
    entryPoints: [entry],
    bundle: true,
    write: false,
    metafile: true,
    platform: "node",
    format: "cjs",
    target: "node20",
    minifyWhitespace: true,
    minifySyntax: true,
    logLevel: "warning",
    plugins: [leanYargs, ...plugins],
    define: {
      ...define,
      // For the packages that hand it to `createRequire`.
      "import.meta.url": "__filename",
      PACKAGE_VERSION: JSON.stringify(JSON.parse(readFileSync(join(root, "package.json"), "utf8")).version),
      CATALOGUE_EXAMPLES_JSON: JSON.stringify(JSON.stringify(catalogueExamples())),
    },
  }).catch(() => process.exit(1)); // esbuild has printed the errors.
  bundled.push(...packagesIn(metafile, root));
  return outputFiles[0].text;
}

/** The cache only saves time, so the build stands without it. */
async function makeCodeCache() {
  const draft = join(outdir, `.main.cache.${process.pid}`);
  const warmUp = spawnSync(process.execPath, ["-", outdir, draft, join(root, "cli/warm-up.c")], {
    input: await bundle("cli/warm-up.ts"),
    cwd: outdir,
    stdio: ["pipe", "ignore", "ignore"],
    timeout: 30_000,
    killSignal: "SIGKILL",
  });
  if (warmUp.status === 0 && existsSync(draft)) return renameSync(draft, join(outdir, "main.cache"));
  rmSync(draft, { force: true });
  console.warn("The warm-up run failed, so there is no code cache and cexplore will start more slowly.");
}

const inGrammar = await compileGrammar();

const DIGEST_LENGTH = 32;

/** One function, in ASCII, so that it can be compiled as it is read: see cli/host/bundle.ts. */
function asScript(code) {
  // esbuild has escaped the strings already; what is left is in regular expressions and comments.
  const ascii = code.replace(/[\u0080-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
  const digest = createHash("sha256").update(ascii).digest("hex").slice(0, DIGEST_LENGTH);
  return `(function (module, require, __dirname) {${ascii}}) // ${digest}`;
}

const main = asScript(await bundle("cli/main.ts"));
mkdirSync(outdir, { recursive: true });
// CommonJS starts sooner than an ES module, and only a script can be given a code cache.
publish("package.json", '{ "type": "commonjs" }\n');
publish("main.js", main);
publish("worker.js", await bundle("cli/worker-launcher.ts"));
for (const [name, entry] of Object.entries(PARTS)) {
  const code = await bundle(entry, [sharedWithMain], { BUILD_DIGEST: JSON.stringify(main.slice(-DIGEST_LENGTH)) });
  publish(`${name}.js`, `exports.link = (sharedWithMain, module) => {${code}};\n`);
}
publish("library.js", await bundle("cli/library.ts"));
publish("test-worker.js", await bundle("cli/test-launcher.ts"));
publish("cexplore-cc.js", `#!/usr/bin/env node\n${await bundle("cli/cc-launcher.ts")}`, 0o755);
publish("cexplore.js", `#!/usr/bin/env node\n${await bundle("cli/launcher.ts")}`, 0o755);
mkdirSync(join(outdir, "web"), { recursive: true });
const playground = await buildPlayground();
for (const [name, content] of playground.files) publish(`web/${name}`, content);
// The playground's folder may be copied to a host by itself, so it has notices of its own.
const inPlayground = [...inGrammar, ...playground.packages];
publish(`web/${NOTICES}`, noticesOf(inPlayground, "The playground"));
publish(NOTICES, noticesOf([...bundled, ...inPlayground], "This build of cexplore"));
await makeCodeCache();
