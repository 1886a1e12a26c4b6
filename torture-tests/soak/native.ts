/** What a program does when GCC compiles it. */
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Natively there is one execution, with one way through the choices. */
const HEADER = `static int cexplore_choose(int low, int high) {
  static unsigned state = SEED;
  state = state * 69069 + 1;
  return low + (state >> 16) % (high - low + 1);
}
`;

let isInstalled: boolean | undefined;

/** The default target must be the host's. */
export function hasGcc(): boolean {
  isInstalled ??= /^x86_64.*linux-gnu/.test(spawnSync("gcc", ["-dumpmachine"], { encoding: "utf8" }).stdout ?? "");
  return isInstalled;
}

export interface Exit {
  readonly status: number;
  readonly stdout: string;
}

/** How it exits both at `-O0` and at `-O2`; null if they differ, or if either does not compile or exit. */
export function nativeExit(source: string, stdin: string, seed: number): Exit | null {
  const folder = mkdtempSync(join(tmpdir(), "cexplore-soak-"));
  const exitAt = (level: string): Exit | null => {
    const flags = [level, "-w", "-pipe", "-I.", "-frounding-math", `-DSEED=${seed >>> 0}u`, "-pthread"];
    if (spawnSync("gcc", [...flags, "case.c", "-o", "case", "-lm"], { cwd: folder }).status !== 0) return null;
    const settings = { cwd: folder, input: stdin, env: {}, timeout: 5000, encoding: "utf8" } as const;
    const { status, stdout } = spawnSync(join(folder, "case"), settings);
    return status === null ? null : { status, stdout };
  };
  try {
    writeFileSync(join(folder, "cexplore.h"), HEADER);
    writeFileSync(join(folder, "case.c"), source);
    const plain = exitAt("-O0");
    return plain && JSON.stringify(plain) === JSON.stringify(exitAt("-O2")) ? plain : null;
  } finally {
    rmSync(folder, { recursive: true });
  }
}
