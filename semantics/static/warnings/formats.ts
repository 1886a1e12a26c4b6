/** A format that is a string literal, held against its arguments by the rules that execution uses. */
import { countOf } from "../../catalogue/descriptions.js";
import { type Fault, refuse, UndefinedBehaviour } from "../../catalogue/index.js";
import type { Expression } from "../../core/terms.js";
import { asAscii } from "../../library/characters.js";
import { libraryFunction } from "../../library/index.js";
import type { Format } from "../../library/stdio/format.js";
import { FormatArguments } from "../../library/stdio/format-arguments.js";
import { type Conversion as PrintConversion, parsePrintFormat } from "../../library/stdio/print-format.js";
import { parseScanFormat, type Conversion as ScanConversion } from "../../library/stdio/scan-format.js";
import type * as Syntax from "../../syntax/tree.js";
import type { Context } from "../context.js";
import { withoutParentheses } from "../expressions/index.js";
import { decodedString } from "../expressions/literals.js";
import { forecast, isAllowed } from "./forecasts.js";
import { slip } from "./slips.js";

/** `call` is what `node` has been translated to. */
export function checkFormat(cx: Context, node: Syntax.Call, call: Expression): void {
  if (call.kind !== "call" || call.callee.kind !== "address" || call.callee.place.kind !== "function") return;
  const { name } = call.callee.place.symbol;
  const binding = cx.scopes.ordinary.lookUp(name);
  if (binding?.kind !== "entity" || !binding.entity.fromHeader || cx.environment.definedNames.has(name)) return;
  const traits = libraryFunction(name)?.traits.format;
  if (!traits || node.arguments.length < traits.fixed) return;
  const { family, wide, fixed } = traits;
  const literal = withoutParentheses(node.arguments[fixed - 1]);
  if (literal.kind !== "string") return;
  const { element, units } = decodedString(cx, literal);
  if (element.size !== (wide ? cx.types.wchar_t.size : 1)) return;
  const text = asAscii(units.includes(0) ? units.slice(0, units.indexOf(0)) : units);

  const { types, target, dialect } = cx;
  const meet = (fault: Fault): void => void (isAllowed(cx, fault, node) || refuse(fault));
  const writtenArgument = (index: number): Expression => call.arguments[index];
  const values = call.arguments.slice(fixed);
  const format = new FormatArguments(
    { name, types, target, dialect, meet, writtenArgument },
    family,
    wide,
    values,
    fixed,
  );

  let faults = 0;
  const attempt = <Result>(check: () => Result): Result | undefined => {
    try {
      return check();
    } catch (thrown) {
      if (!(thrown instanceof UndefinedBehaviour)) throw thrown;
      // An execution stops at the first.
      const { message, clause, id } = thrown;
      forecast(cx, { message, clause, location: node.location, ids: faults++ === 0 ? [id] : [] });
      return undefined;
    }
  };
  const checkAll = <Conversion extends Taker>(
    parsed: Format<Conversion | { specifier: null }>,
    check: (conversion: Conversion) => void,
  ): void => {
    const directives = attempt(() => format.valid(parsed));
    // A `va_list` does not show its arguments.
    if (!directives || !call.signature.variadic) return;
    for (const conversion of directives.filter((each): each is Conversion => each.specifier !== null)) {
      attempt(() => check(conversion));
      if ((conversion.argument ?? -1) >= values.length) return;
    }
    if (parsed.taken < values.length)
      slip(cx, `the format takes ${countOf(parsed.taken, "argument")}, so this one is ignored`, values[parsed.taken]);
  };
  if (family === "print") checkAll<PrintConversion>(parsePrintFormat(text), (each) => format.checkPrinted(each));
  else checkAll<ScanConversion>(parseScanFormat(text), (each) => format.checkScanned(each));
}

type Taker = PrintConversion | ScanConversion;
