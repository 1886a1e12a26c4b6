/** The commands that show a value, a type or some bytes. */
import { SteppingError, type Units } from "../../interpreter/index.js";
import { printable, printableLines } from "../text/escape.js";
import { counted } from "../text/prose.js";
import { type DebuggerCommand, wholeNumber } from "./command.js";
import type { Debugger } from "./debugger.js";
import { checkFormat, FORMAT_LETTERS, formatted, splitFormat } from "./formats.js";

const SIZES: Readonly<Record<string, number>> = { b: 1, h: 2, w: 4, g: 8 };
const KINDS: Readonly<Record<string, Units["kind"]>> = { s: "string", f: "floating", a: "address" };
const MOST_UNITS = 65_536;

function print(session: Debugger, argument: string): void {
  const [format, expression] = splitFormat(argument);
  checkFormat(format);
  const { stepper } = session;
  const value = stepper.print(expression || "$", session.focus);
  const type = value.target || value.text === "NULL" ? `(${value.type}) ` : "";
  session.say(printable(`$${stepper.valuesKept} = ${format ? formatted(value, format) : type + value.text}`));
}

function showType(session: Debugger, argument: string, isOpened: boolean): void {
  const [flags, text] = splitFormat(argument);
  if (flags !== undefined && !(isOpened && flags === "o"))
    throw new SteppingError("the only flag is that of `ptype/o`, which shows offsets and sizes");
  const form = flags ? "layout" : isOpened ? "definition" : "name";
  session.say(printableLines(`type = ${session.stepper.typeOf(text || "$", session.focus, form)}`));
}

/** As in gdb, the format and the size stay until others are given, and with no address it goes on where it stopped. */
function examine(session: Debugger, argument: string): void {
  const [letters = "", given] = splitFormat(argument);
  const last = session.examined;
  const [, digits, rest] = /^(\d*)(.*)$/.exec(letters) as RegExpExecArray;
  if (rest.includes("i")) throw new SteppingError("there are no machine instructions; `rule` shows the next rule");
  if ([...rest].some((letter) => !SIZES[letter] && !FORMAT_LETTERS.includes(letter)))
    throw new SteppingError(
      `\`x/\` takes a count, a format (${FORMAT_LETTERS.join(", ")}) and a size (b, h, w, g), as in \`x/4xb &n\``,
    );
  const format = [...rest].findLast((letter) => !SIZES[letter]) ?? last?.format ?? "x";
  const usual = "cs".includes(format) ? 1 : format === "f" && last?.size !== 4 ? 8 : (last?.size ?? 4);
  const size = SIZES[[...rest].findLast((letter) => SIZES[letter]) ?? ""] ?? usual;
  if (format === "s" && size !== 1) throw new SteppingError("`x/s` shows only strings of bytes");
  const expression = given || last?.expression;
  if (expression === undefined) throw new SteppingError("an address is needed, as in `x/4xb &n`");
  const count = wholeNumber(digits, argument === "" ? last?.count : 1);
  if (count > MOST_UNITS) throw new SteppingError(`\`x\` shows at most ${MOST_UNITS} units at a time`);
  const units = { kind: KINDS[format] ?? "integer", size, count, skip: given ? 0 : (last?.skip ?? 0) };
  const { object, items, skip, size: extent } = session.stepper.examine(expression, units, session.focus);
  session.examined = { expression, skip, format, size, count };
  const inRow = format === "s" ? 1 : size === 8 || format === "a" ? 2 : size === 4 ? 4 : 8;
  for (let first = 0; first < items.length; first += inRow) {
    const cells = items.slice(first, first + inRow).map(({ value }) => printable(formatted(value, format, true)));
    const { offset } = items[first];
    session.say([`<${printable(object)}${offset === 0 ? "" : `+${offset}`}>:`, ...cells].join("\t"));
  }
  if (items.length < count)
    session.say(`(${printable(object)} has ${counted(extent, "byte")}, and nothing lies beyond an object)`);
}

function display(session: Debugger, argument: string): void {
  const { displays } = session;
  if (argument === "") {
    for (const number of displays.keys()) session.display(number);
    return;
  }
  const [format, expression] = splitFormat(argument);
  checkFormat(format);
  session.stepper.typeOf(expression, session.focus, "expression");
  const number = Math.max(0, ...displays.keys()) + 1;
  displays.set(number, { expression, format });
  session.display(number);
}

export function printingCommands(): DebuggerCommand[] {
  return [
    {
      name: "print",
      aliases: ["p", "inspect"],
      argument: "[/FORMAT] EXPR",
      summary: "the value of a C expression, which may use `*p@N` and `$N`; side effects are undone",
      run: print,
    },
    {
      name: "x",
      argument: "[/NFU] ADDRESS",
      summary: "N units of memory, in format F and of size U: `x/4xb &n`",
      repeats: "bare",
      run: examine,
    },
    {
      name: "whatis",
      argument: "EXPR|TYPE",
      summary: "its type",
      run: (session, argument) => showType(session, argument, false),
    },
    {
      name: "ptype",
      argument: "[/o] EXPR|TYPE",
      summary: "the same without typedefs, and with the members; /o adds their offsets",
      run: (session, argument) => showType(session, argument, true),
    },
    { name: "display", argument: "[/FORMAT] EXPR", summary: "print it at every stop", run: display },
    {
      name: "undisplay",
      argument: "[N]",
      summary: "stop printing that one, or all",
      run({ displays }, argument) {
        if (argument === "") displays.clear();
        else if (!displays.delete(wholeNumber(argument))) throw new SteppingError(`there is no display ${argument}`);
      },
    },
  ];
}
