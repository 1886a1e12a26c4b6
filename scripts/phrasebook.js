// Ohm takes a fifth of a millisecond for each new shape of phrase, and several to start. So the build parses some of our
// own programs, and writes down what Ohm answered.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const root = fileURLToPath(new URL("..", import.meta.url));
const FOLDERS = ["examples", "torture-tests/bench", "torture-tests/library"];

const LEARNER = `
  import { TARGETS } from "./memory-model/targets.js";
  import { Diagnostics, InvalidProgram } from "./semantics/diagnostics.js";
  import { dialectNamed } from "./semantics/dialect.js";
  import { RULE_NAMES } from "./semantics/syntax/parser/grammar.generated.js";
  import { parse } from "./semantics/syntax/parser/index.js";
  import { knownShapes } from "./semantics/syntax/parser/matcher.js";
  import { pageOf } from "./semantics/syntax/parser/phrasebook.js";
  import { preprocessUnit } from "./semantics/syntax/preprocessor/index.js";
  import { pruneHeaders } from "./semantics/syntax/prune-headers.js";

  export function learn(sources) {
    const dialect = dialectNamed("gnu17", false);
    const settings = { dialect, target: TARGETS.x86_64, readFile: () => null, includePaths: [], macros: [], includes: [] };
    for (const source of sources) {
      const diagnostics = new Diagnostics(dialect);
      try {
        parse(pruneHeaders(preprocessUnit(source, settings, diagnostics).tokens), dialect, diagnostics);
      } catch (thrown) {
        // It needs flags of its own.
        if (!(thrown instanceof InvalidProgram)) throw thrown;
      }
    }
    return Object.fromEntries(RULE_NAMES.map((rule) => [rule, pageOf(knownShapes(rule))]).filter(([, page]) => page));
  }`;

function programsIn(folder) {
  const names = existsSync(folder) ? readdirSync(folder).filter((name) => name.endsWith(".c")) : [];
  return names.sort().map((name) => ({ name, content: readFileSync(join(folder, name)) }));
}

/** `grammar` is the text of grammar.generated.js, with an empty phrasebook. */
export async function phrasebookOf(grammar) {
  const withGrammar = {
    name: "with-grammar",
    setup(bundler) {
      bundler.onResolve({ filter: /grammar\.generated\.js$/ }, () => ({ path: "grammar", namespace: "grammar" }));
      bundler.onLoad({ filter: /./, namespace: "grammar" }, () => ({ contents: grammar }));
    },
  };
  const { outputFiles } = await build({
    stdin: { contents: LEARNER, resolveDir: root },
    bundle: true,
    globalName: "learner",
    write: false,
    plugins: [withGrammar],
    logLevel: "warning",
  });
  const { learn } = new Function(`${outputFiles[0].text}return learner;`)();
  return learn(FOLDERS.flatMap((folder) => programsIn(join(root, folder))));
}
