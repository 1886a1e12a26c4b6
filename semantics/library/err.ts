/** BSD's <err.h>: a message on `stderr` after the program's name. The `x` forms leave out what `errno` says. */

import type { Pointer } from "../../memory-model/pointer.js";
import type { Value } from "../../memory-model/values.js";
import { variableArguments } from "./arguments.js";
import { errorMessage, getErrno } from "./errno.js";
import { exitProgram } from "./exit.js";
import { WHEN_INCLUDED } from "./features.js";
import { type ByteString, type Call, define, type Header, type LibraryFunction, type Transfer } from "./interface.js";
import { complain } from "./stdio/errors.js";
import { Formatted } from "./stdio/format-arguments.js";
import { Printer } from "./stdio/print.js";

function reporter(name: string): LibraryFunction {
  const [takesList, exits] = [name.startsWith("v"), name.includes("err")];
  const fixed = exits ? 2 : 1;
  const meaning = (call: Call, ...values: Value[]): Transfer | undefined => {
    const format = values[fixed - 1] as Pointer;
    const rest = takesList ? call.takeArguments(values[fixed] as Pointer) : variableArguments(call, values, fixed);
    const parts = name.endsWith("x") ? [] : [errorMessage(getErrno(call))];
    if (!format.isNull)
      parts.unshift(
        new Printer(new Formatted(call, "print", false, format, rest, takesList ? null : fixed)).text() as ByteString,
      );
    complain(call, `${call.surroundings.arguments[0].replace(/.*\//s, "")}: ${parts.join(": ")}`);
    return exits ? exitProgram(call, values[0] as number) : undefined;
  };
  return define(
    `void ${name}(${exits ? "int, " : ""}const char *, ${takesList ? "__builtin_va_list" : "..."})`,
    meaning,
    { ...WHEN_INCLUDED, format: { family: "print", wide: false, fixed } },
  );
}

export const ERR_H: Header = {
  name: "err.h",
  text: "#include <stddef.h>",
  functions: ["err", "errx", "verr", "verrx", "warn", "warnx", "vwarn", "vwarnx"].map(reporter),
};
