// Compares the layout of generated structures and unions with Clang's, on every built-in target.
// Usage: node torture-tests/tools/check-layout.js [COUNT] [SEED]. It needs `clang` (Debian: apt-get install clang).
import { spawnSync } from "node:child_process";
import { load, TRIPLES } from "./product.js";

const INTEGERS = { char: "char", short: "short", int: "int", long: "long", "long long": "longLong" };
const [count = 1000, seed = 1] = process.argv.slice(2).map(Number);

let state = seed;
function below(limit) {
  state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
  return Math.floor((state / 2 ** 32) * limit);
}
const pick = (choices) => choices[below(choices.length)];

/** Where GCC and Clang disagree with each other, as on `aligned` under a packing, nothing is generated. */
function generate(index, target, earlier) {
  const microsoft = target.bitFields === "microsoft";
  // On AVR, Clang 14 aligns `short` to 2 bytes where GCC aligns nothing.
  const agreed = (type) => target.name !== "avr" || (type !== "short" && type !== "half");
  const keyword = below(5) === 0 ? "union" : "struct";
  const pack = below(5) === 0 ? pick([1, 2, 4, 8]) : 0;
  const packed = below(6) === 0 ? " __attribute__((packed))" : "";
  const mayAlign = !(microsoft && (pack || packed));
  const aligned = (choices = [2, 4, 8, 16]) =>
    mayAlign && below(10) === 0 ? ` __attribute__((aligned(${pick(choices)})))` : "";
  const members = Array.from({ length: 1 + below(7) }, (_, i) => {
    const integer = pick(Object.keys(INTEGERS).filter(agreed));
    const width = below(8 * (target[INTEGERS[integer]]?.size ?? 1) + 1);
    const own = below(12) === 0 && !microsoft ? " __attribute__((packed))" : "";
    if (i > 0 && below(6) === 0) return `${integer} : ${pick([0, width])} BITS;`;
    if (below(2) === 0)
      return `${integer} m${i} : ${width || 1} BITS${own}${pack || microsoft ? "" : aligned([8, 16])};`;
    const nested = earlier.length > 0 && mayAlign && !(microsoft && own) ? [pick(earlier)] : [];
    const type = pick([integer, integer, "float", "void *", "_Bool", "half", ...nested].filter(agreed));
    return `${type} m${i}${below(5) === 0 ? `[${1 + below(3)}]` : ""}${own}${aligned()};`;
  });
  const name = `${keyword} t${index}`;
  const text = `${name} { ${members.join(" ")} }${packed}${aligned()};`;
  if (index < 30) earlier.push(name);
  const declared = pack ? `#pragma pack(push, ${pack})\n${text}\n#pragma pack(pop)` : text;
  return `${declared}\n${name} v${index}; char s${index}[sizeof v${index}];`;
}

/** By tag: the size, the alignment and each member's offset, all in bits. */
function clangLayouts(source, triple) {
  const options = [`--target=${triple}`, "-w", "-fsyntax-only", "-Xclang", "-fdump-record-layouts-simple", "-xc", "-"];
  const { stdout, stderr, status } = spawnSync("clang", options, {
    input: source,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  if (status !== 0) throw new Error(`clang did not run: ${stderr ?? "is it installed?"}`);
  const layout = /Type: \w+ (t\d+)\s+Layout:.*?\bSize:(\d+).*?Alignment:(\d+).*?FieldOffsets: \[(.*?)\]/gs;
  return new Map([...stdout.matchAll(layout)].map(([, tag, ...rest]) => [tag, rest.join(" ")]));
}

const {
  translate,
  Diagnostics,
  DEFAULT_DIALECT: dialect,
  TARGETS,
  Policy,
} = await load(
  "semantics/translate.js",
  "semantics/diagnostics.js",
  "semantics/dialect.js",
  "memory-model/targets.js",
  "semantics/policy.js",
);
for (const [name, triple] of Object.entries(TRIPLES)) {
  const target = TARGETS[name];
  const earlier = [];
  const texts = Array.from({ length: count }, (_, index) => generate(index, target, earlier));
  const content = `typedef int half __attribute__((mode(HI)));\n${texts.join("\n")}\nint main(void) { return 0; }\n`;
  // Clang 14 lacks the rule of GCC for AVR, which is to place every bit-field as a packed one.
  const bits = target.bitFields === "packed" ? "__attribute__((packed))" : "";
  const expected = clangLayouts(`#define BITS ${bits}\n${content}`, triple);
  const diagnostics = new Diagnostics(dialect);
  const settings = {
    dialect,
    target,
    readFile: () => null,
    includePaths: [],
    macros: [{ define: "BITS=" }],
    includes: [],
    policy: new Policy(),
  };
  const program = translate([{ name: "layout.c", content }], settings, diagnostics);
  if (!program) throw new Error(diagnostics.messages[0].message);
  const records = program.objects.filter(({ type }) => type.kind === "record").map(({ type }) => type.definition);
  let differences = count - records.length;
  for (const { tag, layout } of records) {
    const offsets = layout.members.map(({ offset, bitField }) => 8 * offset + (bitField?.start ?? 0));
    const ours = `${8 * layout.size} ${8 * layout.alignment} ${offsets.join(", ")}`;
    if (ours === expected.get(tag) || ++differences > 3) continue;
    console.log(`${texts[Number(tag.slice(1))]}\n  cexplore: ${ours}\n  clang:    ${expected.get(tag)}`);
  }
  console.log(`${name}: ${count - differences} of ${count} layouts agree`);
  if (differences > 0) process.exitCode = 1;
}
