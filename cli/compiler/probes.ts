/**
 * A program may hold something that cexplore cannot run, and stops only if it reaches it. But a build tool compiles a
 * program to learn whether that thing can be used, and on a yes the project leaves out its own fallback.
 */
import { resolve } from "node:path";
import type { Diagnostic, Lack } from "../../interpreter/index.js";

/** Where Autoconf, CMake and Meson keep their probes. */
const PROBE_PATH = /[/\\](conftest(\.\w+)?|cmTC_[0-9a-f]+(\.exe|\.dir[/\\].*)?|meson-private[/\\]tmp.*)$/;

/** The error that makes a probe fail, given the paths that the command reads or writes. Other programs get none. */
export function probeErrors(lacks: readonly Lack[], paths: readonly string[]): Diagnostic[] {
  const isProbe = paths.some((path) => PROBE_PATH.test(resolve(path)));
  const lack = lacks.find(({ isPlaceholder }) => isPlaceholder || isProbe);
  if (lack === undefined) return [];
  return [
    { severity: "error", message: `unsupported: ${lack.construct}, so this probe fails`, location: lack.location },
  ];
}
