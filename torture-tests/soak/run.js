// npm run soak: tries generated programs from fresh seeds until the time is up. See docs/soak.md.
import { randomInt } from "node:crypto";
import { availableParallelism } from "node:os";
import { parseArgs } from "node:util";
import { isMainThread, parentPort, Worker, workerData } from "node:worker_threads";
import { bundled, stop } from "../tools/product.js";

const USAGE =
  "usage: npm run soak -- [--minutes N] [--seed S] [--cases N] [--jobs N] [--bail] [--no-shrink] [FAMILY...]";
/** Every case has a budget of steps, so one that takes this long is stuck in the host. */
const STUCK_MILLISECONDS = 180_000;
const SHRINKING_MILLISECONDS = 30_000;
const MOST_FAILURES = 20;

async function work() {
  const { trial, shrunk, failureText } = await import(workerData);
  parentPort.on("message", async ({ family, seed, known, shrinks }) => {
    const started = performance.now();
    const { failure, ...result } = await trial(family, seed, known);
    const milliseconds = performance.now() - started;
    const deadline = Date.now() + SHRINKING_MILLISECONDS;
    const text = failure && failureText(await shrunk(failure, () => shrinks && Date.now() < deadline));
    parentPort.postMessage({ result, milliseconds, text });
  });
}

/** Has a worker try one case. One that dies or is stuck has failed, and is `lost`. */
function ask(worker, request) {
  return new Promise((resolve) => {
    const answer = (reply) => {
      clearTimeout(timer);
      worker.removeAllListeners("message").removeAllListeners("error");
      resolve(reply);
    };
    const lose = (reason) =>
      answer({
        result: { result: "failed", oracles: [], reached: [] },
        milliseconds: 1,
        text: `${reason}\n`,
        lost: true,
      });
    const timer = setTimeout(lose, STUCK_MILLISECONDS, "it does not come to an end");
    worker.on("message", answer).on("error", lose).postMessage(request);
  });
}

function settings() {
  const numeric = ["minutes", "seed", "cases", "jobs"];
  const options = {
    ...Object.fromEntries(numeric.map((name) => [name, { type: "string" }])),
    bail: { type: "boolean" },
    "no-shrink": { type: "boolean" },
  };
  try {
    const { values, positionals } = parseArgs({ options, allowPositionals: true });
    for (const name of numeric.filter((given) => given in values)) {
      const value = Number(values[name]);
      const least = name === "seed" ? 0 : 1;
      if (name === "minutes" ? !(value > 0) : !Number.isSafeInteger(value) || value < least)
        throw new Error(`--${name} cannot be \`${values[name]}\``);
      values[name] = value;
    }
    return {
      minutes: 1,
      seed: randomInt(2 ** 40),
      cases: Infinity,
      jobs: availableParallelism(),
      ...values,
      positionals,
    };
  } catch ({ message }) {
    stop(`${message}\n${USAGE}`);
  }
}

async function soak() {
  const { minutes, seed: first, cases, jobs, bail, "no-shrink": isWhole, positionals } = settings();
  const code = await bundled(...["trial", "tally", "families"].map((name) => `torture-tests/soak/${name}.ts`));
  const { FAMILIES, Tally } = await import(code);
  const known = Object.keys(FAMILIES);
  for (const name of positionals) if (!known.includes(name)) stop(`\`${name}\` is no family; use ${known.join(", ")}`);
  const tally = new Tally(positionals.length > 0 ? [...new Set(positionals)] : known);
  console.log(`soaking from seed ${first}`);
  let deadline = Date.now() + 60_000 * minutes;
  process.once("SIGINT", () => {
    deadline = 0;
  });
  let [started, failures] = [0, 0];
  const job = async () => {
    let worker;
    while (Date.now() < deadline && started < cases && failures < (bail ? 1 : MOST_FAILURES)) {
      worker ??= new Worker(new URL(import.meta.url), {
        workerData: code,
        resourceLimits: { maxYoungGenerationSizeMb: 96 },
      });
      const [family, seed] = [tally.nextFamily, first + started++];
      const { result, milliseconds, text, lost } = await ask(worker, {
        family,
        seed,
        known: tally.reached,
        shrinks: !isWhole,
      });
      tally.add(family, result, milliseconds);
      if (text) console.log(`\nFAILED: npm run soak -- --seed ${seed} --cases 1 ${family}\n${text}`);
      if (text) failures++;
      if (lost) await worker.terminate();
      if (lost) worker = undefined;
    }
    await worker?.terminate();
  };
  await Promise.all(Array.from({ length: jobs }, job));
  console.log(tally.summary);
  process.exitCode = failures > 0 ? 1 : 0;
}

await (isMainThread ? soak() : work());
