/** 7.21.6.1p2, 7.21.6.2p2: a format against the arguments that follow it. Translation and execution both check that. */
import type { Pointer } from "../../../memory-model/pointer.js";
import type { Type } from "../../../memory-model/types.js";
import { tolerate, type UndefinedBehaviour, undefinedBehaviour } from "../../catalogue/index.js";
import type { FormatFault } from "../../catalogue/library/formats.js";
import { typeName } from "../../static/type-names.js";
import { asAscii, type Text } from "../characters.js";
import type { Argument, Call } from "../interface.js";
import type { Family, Format, Specification } from "./format.js";
import { remedyFor } from "./format-remedies.js";
import { amountMismatch, printMismatch, scanMismatch, type TypeRule, type Typing } from "./format-types.js";
import type { Amount, Conversion as PrintConversion } from "./print-format.js";
import type { Conversion as ScanConversion } from "./scan-format.js";
import { checkMultibyte, readText, unitSize } from "./text.js";

/** As much of a call as is known before it is made. */
export type WrittenCall = Typing & Pick<Call, "name" | "dialect" | "meet" | "writtenArgument">;

export class FormatArguments<Given extends { readonly type: Type }, Host extends WrittenCall = WrittenCall> {
  /** `skipped` is the number of arguments before `values`, or null when they come from a `va_list`. */
  constructor(
    readonly call: Host,
    readonly family: Family,
    readonly wide: boolean,
    private readonly values: readonly Given[],
    private readonly skipped: number | null,
  ) {}

  /** The clause of this family's paragraph: the wide functions repeat the narrow ones paragraph for paragraph. */
  clause(paragraph: number): string {
    return `${this.wide ? "7.29.2" : "7.21.6"}.${this.family === "print" ? 1 : 2}p${paragraph}`;
  }

  private invalid(fault: FormatFault, paragraph: number): UndefinedBehaviour {
    const facts = { function: this.call.name, fault };
    return undefinedBehaviour("invalid-format", facts, { clause: this.clause(paragraph) });
  }

  /** The directives of a format, if it is valid. */
  valid<Directive>({ directives, fault, beyondC17, beyondC23 }: Format<Directive>): readonly Directive[] {
    const { dialect } = this.call;
    if (fault) throw this.invalid(fault.cause, fault.paragraph);
    const extension = dialect.year >= 2023 ? beyondC23 : beyondC17;
    if (extension !== null && dialect.pedantic) {
      throw this.invalid({ kind: "extension", source: extension }, this.family === "print" ? 9 : 13);
    }
    return directives;
  }

  /** The argument of a conversion, or with `star` that of its width or precision. */
  argument(index: number, { source }: Specification, star = false): Given {
    const argument = this.values[index];
    if (argument) return argument;
    throw this.invalid({ kind: "missing-argument", source, star, given: this.values.length }, 2);
  }

  /** 7.21.6.1p5, 7.21.6.1p9. */
  checkPrinted(conversion: PrintConversion): void {
    this.checkAmount(conversion, conversion.width);
    this.checkAmount(conversion, conversion.precision);
    if (conversion.argument >= 0) this.check(conversion.argument, conversion, printMismatch, false);
  }

  private checkAmount(conversion: PrintConversion, amount: Amount): void {
    if (amount !== null && typeof amount !== "number") this.check(amount.argument, conversion, amountMismatch, true);
  }

  /** 7.21.6.2p10. */
  checkScanned(conversion: ScanConversion): void {
    if (conversion.argument !== null) this.check(conversion.argument, conversion, scanMismatch, false);
  }

  /** Returns despite a mismatch only if hardware would use the argument as it is, and the user lets it. */
  private check<Conversion extends Specification>(
    index: number,
    conversion: Conversion,
    rule: TypeRule<Conversion>,
    star: boolean,
  ): void {
    const { call, family, skipped } = this;
    const { type } = this.argument(index, conversion, star);
    const mismatch = rule(call, conversion, type);
    if (mismatch === null) return;
    const { wanted, risk } = mismatch;
    const place = { position: (skipped ?? 0) + index + 1, inList: skipped === null };
    const written = skipped === null ? null : call.writtenArgument(skipped + index);
    const remedy = star ? null : remedyFor(call, family, conversion, rule, type, written);
    const { source } = conversion;
    const fault: FormatFault = { kind: "mismatch", source, star, wanted, given: typeName(type), remedy, ...place };
    const paragraph = family === "print" ? 9 : 10;
    if (risk === null) throw this.invalid(fault, paragraph);
    tolerate(call, "invalid-format", { function: call.name, fault }, { clause: this.clause(paragraph), risk });
  }
}

/** Some bytes of an object, that a call reads or writes. */
export interface Extent {
  readonly start: Pointer;
  readonly size: number;
}

/** One call of a formatted function: its format and the arguments that follow it. */
export class Formatted extends FormatArguments<Argument, Call> {
  readonly text: Text;
  readonly extent: Extent;

  constructor(
    call: Call,
    family: Family,
    wide: boolean,
    format: Pointer,
    values: readonly Argument[],
    skipped: number | null,
  ) {
    super(call, family, wide, values, skipped);
    this.text = readText(call, format, wide);
    this.extent = { start: format, size: (this.text.length + 1) * unitSize(call, wide) };
  }

  /** The directives of a valid format. */
  directives<Directive>(parse: (text: string) => Format<Directive>): readonly Directive[] {
    const { call, text } = this;
    const format = parse(asAscii(text));
    if (!format.ascii && typeof text === "string") checkMultibyte(call, text, this.clause(3));
    return this.valid(format);
  }

  /** 7.21.6.1p14, 7.21.6.2p16: whether the `int` result can hold a count. If not, the call is to fail. */
  canReturn(count: number): boolean {
    const { call } = this;
    if (count < 2 ** (call.types.int.width - 1)) return true;
    const clause = this.clause(this.family === "print" ? 14 : 16);
    tolerate(call, "format-count-overflow", { function: call.name, count, family: this.family }, { clause });
    return false;
  }
}
