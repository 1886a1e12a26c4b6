import { get } from "node:http";
import { describe, expect, test } from "vitest";
import { explore, Stepper } from "../../interpreter/index.js";
import { outcomeTitle } from "../graph/picture.js";
import { GALLERY } from "./page/gallery.js";
import { decodeLink, encodeLink } from "./page/link.js";
import { programFrom } from "./page/program.js";
import { serve } from "./server.js";

const EXPECTED = {
  "Which call runs first?": ["exit 1", "use-after-free"],
  "The order of arguments": Array(6).fill("exit 0"),
  "Unsequenced side effects": ["unsequenced-access"],
  "Use after free": ["use-after-free"],
  "A pointer that outlives its variable": ["use-after-scope"],
  "One past the end": ["out-of-bounds"],
  "An indeterminate value": ["uninitialized-read"],
  "Strict aliasing": ["strict-aliasing"],
  "When malloc fails": ["exit 0", "null-dereference"],
  "Overflow depends on the target": ["signed-overflow"],
  "Try every input": ["exit 0", "exit 3", "exit 12", "division-by-zero"],
  "A data race": ["data-race"],
  "A mutex orders threads": ["exit 5", "exit 8"],
  "A deadlock": ["exit 0", "deadlock"],
  "Weak memory": Array(4).fill("exit 0"),
};

test.each(Object.values(GALLERY).flat())(
  "the example $title shows its idea, and each outcome can be stepped to",
  async (example) => {
    const { source, ...settings } = programFrom(example);
    const options = { sources: [{ name: "prog.c", content: source }], ...settings };
    const { outcomes, diagnostics } = await explore(options);
    expect([...new Set(outcomes.map(outcomeTitle))]).toEqual([...new Set(EXPECTED[example.title])]);
    expect(outcomes.length).toBeGreaterThanOrEqual(EXPECTED[example.title].length);
    expect(diagnostics).toEqual([]);
    for (const outcome of outcomes) {
      const stepper = await Stepper.open({ ...options, witness: outcome.witness });
      await stepper.move({ by: "end" });
      const reached = stepper.snapshot().ending.outcome;
      expect([outcomeTitle(reached), reached.stdout]).toEqual([outcomeTitle(outcome), outcome.stdout]);
    }
  },
  30_000,
);

describe("links", () => {
  const program = programFrom({ source: "int é; // 🙂\n", target: "avr", stdin: "1 2" });

  test("a link holds all that it was given, in characters that a URL keeps", async () => {
    const fragment = await encodeLink({ program, witness: "1labcde-1", position: 7 });
    expect(fragment).toMatch(/^1\.[\w-]+$/);
    expect(await decodeLink(fragment)).toEqual({ program, witness: "1labcde-1", position: 7 });
  });

  test("a damaged or enormous link is refused, and unknown settings are dropped", async () => {
    const fragment = await encodeLink({ program });
    const enormous = await encodeLink({ program: { ...program, source: " ".repeat(5 * 2 ** 20) } });
    for (const bad of ["", "1.", "1.!", `2${fragment.slice(1)}`, fragment.slice(0, -9), enormous])
      expect(await decodeLink(bad)).toBeNull();
    const odd = await decodeLink(await encodeLink({ program: { ...program, target: "vax" }, position: "x" }));
    expect([odd.program.target, odd.position]).toEqual(["x86_64", undefined]);
  });
});

test("the server listens on loopback, and answers only for its own files and its own name", async () => {
  const { server } = await serve(new Map([["/index.html", "page"]]), 0);
  const { address, port } = server.address();
  const status = (path, options = {}) =>
    new Promise((resolve, reject) => {
      get({ host: address, port, path, agent: false, ...options }, (response) =>
        resolve(response.resume().statusCode),
      ).on("error", reject);
    });
  try {
    expect(address).toBe("127.0.0.1");
    const paths = ["/", "/?given", "/index.html", "/../package.json", "/%2e%2e/main.js", "/given.json"];
    expect(await Promise.all(paths.map((path) => status(path)))).toEqual([200, 200, 200, 404, 404, 404]);
    expect(await status("/", { headers: { host: "other.invalid" } })).toBe(403);
    expect(await status("/", { method: "POST" })).toBe(405);
    await expect(serve(new Map(), port)).rejects.toThrow("it is in use");
  } finally {
    server.close();
  }
});
