/** Budgets as people write them: `10M`, `512MB`, `30s`. Each reader gives null for text that is not one. */

type Units = Readonly<Record<string, number>>;

const COUNTS: Units = { "": 1, k: 1e3, m: 1e6, g: 1e9, t: 1e12 };
const SECONDS: Units = { "": 1, ms: 0.001, s: 1, m: 60, min: 60, h: 3600 };
const BYTES: Units = { "": 1, k: 2 ** 10, m: 2 ** 20, g: 2 ** 30, t: 2 ** 40 };

function quantity(text: string, units: Units): number | null {
  const match = /^(\d+(?:\.\d+)?(?:e\d+)?) ?([a-z]*)$/.exec(text.toLowerCase().replace(/(?<=\d)_(?=\d)/g, ""));
  if (match === null || !Object.hasOwn(units, match[2])) return null;
  const value = Number(match[1]) * units[match[2]];
  return value > 0 && Number.isFinite(value) ? value : null;
}

function whole(value: number | null): number | null {
  return value === null || value < 1 ? null : Math.round(value);
}

export function parseCount(text: string): number | null {
  return whole(quantity(text, COUNTS));
}

/** `512M`, `512MB` and `512MiB` are the same: powers of 1024. */
export function parseBytes(text: string): number | null {
  return whole(quantity(text.replace(/((?<=[kmgt])i)?b$/i, ""), BYTES));
}

export function parseSeconds(text: string): number | null {
  return quantity(text, SECONDS);
}

export function parseSeed(text: string): number | null {
  return /^\d+$/.test(text) && Number(text) < 2 ** 32 ? Number(text) : null;
}

export function parseShard(text: string): { index: number; count: number } | null {
  const [index, count] = /^(\d{1,9})\/(\d{1,9})$/.exec(text)?.slice(1).map(Number) ?? [0, 0];
  return index >= 1 && index <= count ? { index, count } : null;
}
