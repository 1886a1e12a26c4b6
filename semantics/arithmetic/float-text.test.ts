import fc from "fast-check";
import { expect, test } from "vitest";
import { decodeFloat, encodeFloat, FORMATS } from "../../memory-model/float-encoding.js";
import { FE_UPWARD } from "./context.js";
import { formatFloating, parseFloating } from "./float-text.js";

function print(specification, value, format = "binary64", context = undefined) {
  const [, flag, precision, conversion] = /%(#?)(?:\.(\d+))?(.)/.exec(specification);
  const { negative, text } = formatFloating(
    value,
    format,
    conversion,
    precision ? Number(precision) : null,
    flag === "#",
    context,
  );
  return negative ? `-${text}` : text;
}

test.each([
  ["%.0f", 2.5, "2"],
  ["%#.0f", 3.5, "4."],
  ["%.1f", -0.04, "-0.0"],
  ["%.20f", 0.1, "0.10000000000000000555"],
  ["%.0f", 1e23, "99999999999999991611392"],
  ["%.2e", 9.999, "1.00e+01"],
  ["%E", 5e-324, "4.940656E-324"],
  ["%g", 100000, "100000"],
  ["%g", 999999.5, "1e+06"],
  ["%g", 0.0001, "0.0001"],
  ["%g", 0.00001, "1e-05"],
  ["%#g", 0, "0.00000"],
  ["%a", 0.1, "0x1.999999999999ap-4"],
  ["%.0a", 1.5, "0x2p+0"],
  ["%A", 5e-324, "0X0.0000000000001P-1022"],
  ["%F", -Infinity, "-INF"],
])("%s of %d", (specification, value, expected) => {
  expect(print(specification, value)).toBe(expected);
});

test("x87 values print with four leading bits, and a direction is honoured", () => {
  expect(print("%a", parseFloating("0.1", "x87").value, "x87")).toBe("0xc.ccccccccccccccdp-7");
  expect(print("%.0a", parseFloating("15.5", "x87").value, "x87")).toBe("0x1p+4");
  expect(print("%.1f", 0.11, "binary64", { floating: { rounding: () => FE_UPWARD } })).toBe("0.2");
});

test.each([
  [" \t-1.5e2x", -150, 8],
  ["1e+", 1, 1],
  ["0x", 0, 1],
  ["0x.8p1", 1, 6],
  ["-.", 0, 0],
  ["infinit", Infinity, 3],
  ["nan(x y)", NaN, 3],
  ["0e99999999999999999999", 0, 22],
  [`9007199254740993.${"0".repeat(20000)}1`, 9007199254740994, 20018],
  [`0.${"0".repeat(20000)}1e20001`, 1, 20009],
])("reads case %#", (text, value, length) => {
  expect(parseFloating(text, "binary64")).toEqual({ value, length, overflow: false, underflow: false });
});

test("absurd exponents overflow and underflow", () => {
  expect(parseFloating(`1e${"9".repeat(400)}`, "binary64")).toMatchObject({ value: Infinity, overflow: true });
  expect(parseFloating("-0x1p-99999999999", "binary32")).toMatchObject({ value: -0, underflow: true });
});

test("a float is rounded once, not by way of a double", () => {
  expect(parseFloating("1.00000005960464477539062501", "binary32").value).toBe(1 + 2 ** -23);
});

test.each(Object.keys(FORMATS))("%s values survive printing and reading", (format) => {
  const property = fc.property(fc.bigInt(0n, 2n ** BigInt(FORMATS[format].width) - 1n), (bits) => {
    const value = decodeFloat(format, format === "x87" && (bits >> 64n) % 32768n !== 0n ? bits | (1n << 63n) : bits);
    fc.pre(!print("%a", value, format).includes("nan"));
    for (const specification of ["%a", "%.36g"]) {
      const read = parseFloating(print(specification, value, format), format).value;
      expect(print("%a", read, format)).toBe(print("%a", value, format));
      if (format !== "x87") expect(encodeFloat(format, read)).toBe(bits);
    }
  });
  fc.assert(property, { seed: 4, numRuns: 150 });
});
