import { describe, expect, test } from "vitest";
import { COMMANDS } from "../commands/index.js";
import { replayLine } from "../presentation.js";
import { helpText } from "./help.js";
import { parseCommandLine } from "./parse.js";
import { parseBytes, parseCount, parseSeconds, parseSeed } from "./quantities.js";
import { optionsOf } from "./table.js";
import { asksForJson, spelling } from "./words.js";

const parse = (line) => parseCommandLine(line.split(" "));

describe("the command line", () => {
  test("GCC's options are read joined or apart", () => {
    const { settings, operands } = parse("-Ia -I b x.c -include p.h -includeq.h -std=c99 -pedantic-errors -E y.c");
    expect(operands).toEqual(["x.c", "y.c"]);
    expect(settings).toMatchObject({
      I: ["a", "b"],
      include: ["p.h", "q.h"],
      std: "c99",
      "pedantic-errors": true,
      E: true,
    });
  });

  test("-D and -U keep their order", () => {
    const { options } = parse("-DA=1=2 -U A -D A x.c");
    expect(options.map(({ name, value }) => name + value)).toEqual(["DA=1=2", "UA", "DA"]);
  });

  test("options that cannot change the program's meaning are ignored", () => {
    const flags = "-O2 -Os -g -g3 -Wextra -Wl,-z -lm -l m -w -pedantic -fPIC -fno-builtin -fsanitize=address";
    expect(parse(`${flags} x.c`)).toMatchObject({ operands: ["x.c"], options: [] });
  });

  test("aliases add to --allow", () => {
    const { allow } = parse("-fwrapv --allow a -fno-strict-aliasing x.c").settings;
    expect(allow).toEqual(["signed-overflow", "a", "strict-aliasing"]);
  });

  test("the command may follow options, whose values are not commands", () => {
    expect(parse("--format json run x.c").command.name).toBe("run");
    expect(parse("-I run x.c")).toMatchObject({ command: { name: "explore" }, operands: ["x.c"] });
    expect(parse("explore run").operands).toEqual(["run"]);
  });

  test("words after -- and values stay as they were typed", () => {
    expect(parse("- -- -O2 --help 007 --")).toMatchObject({
      operands: ["-"],
      programArguments: ["-O2", "--help", "007", "--"],
    });
    expect(parse("run --witness 007 --stdin - --file='a' --env A=1e3 1").settings).toMatchObject({
      witness: "007",
      stdin: "-",
      file: ["'a'"],
      env: ["A=1e3"],
    });
    expect(parseCommandLine(["run", "--witness", "", "x.c"]).settings.witness).toBe("");
  });

  test("the last of a single option counts", () => {
    expect(parse("-std=c99 -std=c11 --timeout 1 --timeout=2m x.c").settings).toMatchObject({
      std: "c11",
      timeout: 120,
    });
  });

  test.each([
    ["--fromat json", "did you mean `--format`?"],
    ["-format=json", "did you mean `--format`?"],
    ["--maxsteps 3", "did you mean `--max-steps`?"],
    ["-fwarpv", "did you mean `-fwrapv`?"],
    ["--constructor", "unknown option `--constructor`"],
    ["-fshort-wchar", "may change what the program means"],
    ["-Wl,-z,now,--wrap=malloc", "may change what the program means"],
    ["-fnever-heard-of", "may change what the program means"],
    ["-o prog", "writes no compiled file"],
    ["-I", "-I needs a value"],
    ["--allow --format json", "--allow needs a value"],
    ["--strict-unions=no", "takes no value"],
    ["--format jsn", "did you mean `json`?"],
    ["--max-steps -1", "--max-steps takes a positive count"],
    ["--order left", "--order is an option of `cexplore run`"],
    ["--model tos", "did you mean `tso`?"],
    ["run --seed 0 --order left", "cannot be used together"],
  ])("%s is refused", (line, message) => {
    expect(() => parse(line)).toThrow(message);
  });

  test("a wish for JSON is seen without parsing", () => {
    const asks = (line) => asksForJson(line.split(" "));
    expect(["--bad --format json", "--format=json"].map(asks)).toEqual([true, true]);
    expect(["-- --format json", "--format json --format text"].map(asks)).toEqual([false, false]);
  });

  test("the replay line has what shapes an execution, quoted for a shell", () => {
    const words = ["--format", "json", "it's.c", "-DS=a b", "-O2", "-fwrapv", "--timeout=5", "--", "$x", ""];
    expect(replayLine(parseCommandLine(words), "1a")).toBe(
      `cexplore debug 'it'\\''s.c' '-DS=a b' -fwrapv --witness 1a -- '$x' ''`,
    );
  });

  test.each(COMMANDS)("the help of $name has its options and examples", async (command) => {
    const help = await helpText(command, [], 110);
    for (const name of Object.keys(optionsOf(command.groups))) expect(help).toContain(`\n  ${spelling(name)}`);
    for (const [line] of command.examples) expect(help).toContain(line);
  });
});

test("quantities", () => {
  expect(["10M", "1.5k", "1e6", "1_000", "7"].map(parseCount)).toEqual([1e7, 1500, 1e6, 1000, 7]);
  expect(["512MB", "512m", "1GiB", "100B", "100"].map(parseBytes)).toEqual([2 ** 29, 2 ** 29, 2 ** 30, 100, 100]);
  expect(["30s", "30", "500ms", "2m", "1h"].map(parseSeconds)).toEqual([30, 30, 0.5, 120, 3600]);
  for (const bad of ["", "0", "-1", "ten", "1x", "1e999", "1constructor"]) {
    expect([parseCount(bad), parseBytes(bad), parseSeconds(bad)]).toEqual([null, null, null]);
  }
  expect(["0", "4294967296", "1.5"].map(parseSeed)).toEqual([0, null, null]);
});
