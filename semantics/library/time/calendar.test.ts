import fc from "fast-check";
import { expect, it } from "vitest";
import { breakDown, isoWeek, secondsSinceEpoch } from "./calendar.js";

it("breaks a time down as the host's Date does", () => {
  const agrees = (seconds) => {
    const date = new Date(1000 * seconds);
    expect(breakDown(BigInt(seconds))).toMatchObject({
      tm_sec: date.getUTCSeconds(),
      tm_min: date.getUTCMinutes(),
      tm_hour: date.getUTCHours(),
      tm_mday: date.getUTCDate(),
      tm_mon: date.getUTCMonth(),
      tm_year: date.getUTCFullYear() - 1900,
      tm_wday: date.getUTCDay(),
    });
  };
  fc.assert(fc.property(fc.integer({ min: -8e12, max: 8e12 }), agrees), { seed: 1, numRuns: 500 });
});

it("puts a broken-down time together again", () => {
  const returns = (seconds) => secondsSinceEpoch(breakDown(seconds)) === seconds;
  fc.assert(fc.property(fc.bigInt({ min: -(2n ** 55n), max: 2n ** 55n }), returns), { seed: 1, numRuns: 500 });
});

it("gives the days around New Year to the year of their Thursday", () => {
  expect(isoWeek(2021, 0, 5)).toEqual({ year: 2020, week: 53 });
  expect(isoWeek(2024, 364, 1)).toEqual({ year: 2025, week: 1 });
  expect(isoWeek(2026, 0, 4)).toEqual({ year: 2026, week: 1 });
});
