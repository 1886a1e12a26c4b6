/**
 * A program may hold something that cexplore cannot run, and stops only if it reaches it. But a build tool compiles a
 * program to learn whether that thing can be used, and on a yes the project leaves out its own fallback.
 */
import { resolve } from "node:path";
import type { Diagnostic, Lack } from "../../interpreter/index.js";

/** Where Autoconf, CMake and Meson keep their probes. */
const PROBE_PATH = /[/\\](conftest(\.\w+)?|cmTC_[0-9a-f]+(\.exe|\.dir[/\\].*)?|meson-private[/\\]tmp.*)$/;

/** CMake never runs the program by which it identifies a compiler, and only reads it. */
const IDENTIFYING_PATH = /[/\\]CMakeFiles[/\\][^/\\]+[/\\]CompilerIdC[/\\][^/\\]+$/;

/** What goes before the executable at `path`. CMake lets Ninja build an installable shared library only if it finds ELF's mark there. */
export function probePrefix(path: string): string {
  return IDENTIFYING_PATH.test(resolve(path)) ? "\x7fELF\n" : "";
}

/** The error that makes a probe fail, given the paths that the command reads or writes. Other programs get none. */
export function probeErrors(lacks: readonly Lack[], paths: readonly string[]): Diagnostic[] {
  const isProbe = paths.some((path) => PROBE_PATH.test(resolve(path)));
  const lack = lacks.find(({ isPlaceholder }) => isPlaceholder || isProbe);
  if (lack === undefined) return [];
  return [
    { severity: "error", message: `unsupported: ${lack.construct}, so this probe fails`, location: lack.location },
  ];
}
