/**
 * What yargs needs of its platform; the build puts this in place of yargs's own module for Node. That one opens
 * `process.stdout`, loads node:assert and reads locale files at every start, none of which cexplore needs.
 */
import { basename, dirname, extname, relative, resolve } from "node:path";
import { Parser } from "yargs/helpers";

function translations() {
  const strings: Record<string, string> = {};
  const format = (text: string, values: unknown[]): string =>
    (strings[text] ?? text).replace(/%[sd]/g, () => String(values.shift()));
  return {
    __: (text: string, ...values: unknown[]): string => format(text, values),
    __n: (one: string, many: string, count: number, ...values: unknown[]): string =>
      format(count === 1 ? one : many, one.includes("%d") ? [count, ...values] : values),
    getLocale: (): string => "en",
    setLocale: (): void => {},
    updateLocale: (changes: Record<string, string>): void => void Object.assign(strings, changes),
  };
}

export default {
  assert: {
    notStrictEqual(actual: unknown, unexpected: unknown): void {
      if (actual === unexpected) throw new Error(`yargs met ${unexpected}`);
    },
    strictEqual(actual: unknown, expected: unknown): void {
      if (actual !== expected) throw new Error(`yargs met ${actual} in place of ${expected}`);
    },
  },
  cliui: (options: unknown): unknown => require("cliui")(options),
  stringWidth: (text: string): number => text.length,
  getEnv: (name: string): string | undefined => process.env[name],
  getProcessArgvBin: (): string => process.argv[1],
  inspect: String,
  Parser,
  path: { basename, dirname, extname, relative, resolve },
  process: {
    argv: (): string[] => process.argv,
    cwd: (): string => ".",
    execPath: (): string => process.execPath,
    nextTick: process.nextTick,
    stdColumns: null,
  },
  y18n: translations(),
};
