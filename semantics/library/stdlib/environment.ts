/** 7.22.4.6 and 7.22.4.8: the environment list, which holds only what the user handed over, and the absent shell. */

import { NULL, type Pointer } from "../../../memory-model/pointer.js";
import { NARROW } from "../characters.js";
import { setErrno } from "../errno.js";
import { POSIX, READS_ONLY } from "../features.js";
import { ENVIRONMENT } from "../hidden-state.js";
import { type ByteString, type Call, type Cell, define, type LibraryFunction } from "../interface.js";
import { lastingString, type OwnedString } from "../owned.js";

/** Each as `NAME=value`; null while the program has changed nothing. */
const CHANGED: Cell<readonly ByteString[] | null> = { name: "environ", initial: null };
/** As in glibc, a value stays readable after its variable is changed. */
const VALUES: Cell<readonly OwnedString[]> = { name: "getenv", initial: [] };

function environment(call: Call): readonly ByteString[] {
  call.touches(ENVIRONMENT, "reads");
  return call.get(CHANGED) ?? call.surroundings.environment;
}

const isName = (name: ByteString): boolean => name !== "" && !name.includes("=");

export function environmentValue(call: Call, name: ByteString): ByteString | undefined {
  if (!isName(name)) return undefined;
  return environment(call)
    .find((entry) => entry.startsWith(`${name}=`))
    ?.slice(name.length + 1);
}

function getenv(call: Call, name: Pointer): Pointer {
  const value = environmentValue(call, NARROW.read(call, name));
  return value === undefined ? NULL : lastingString(call, VALUES, value);
}

/** Sets a variable, or removes it when `value` is null. */
function change(call: Call, name: ByteString, value: ByteString | null): number {
  if (!isName(name)) {
    setErrno(call, "EINVAL");
    return -1;
  }
  call.touches(ENVIRONMENT, "writes");
  const others = environment(call).filter((entry) => !entry.startsWith(`${name}=`));
  call.set(CHANGED, value === null ? others : [...others, `${name}=${value}`]);
  return 0;
}

const nameAt = (call: Call, name: Pointer): ByteString => (name.isNull ? "" : NARROW.read(call, name));

function setenv(call: Call, name: Pointer, value: Pointer, overwrite: number): number {
  const variable = nameAt(call, name);
  if (overwrite === 0 && environmentValue(call, variable) !== undefined) return 0;
  return change(call, variable, NARROW.read(call, value));
}

/** 7.22.4.8p2: there is no command processor, and a command gets the status that POSIX gives when `sh` cannot run. */
function system(call: Call, command: Pointer): number {
  if (command.isNull) return 0;
  NARROW.read(call, command);
  call.warn("`system` has no shell to run the command in, so it reports failure");
  return 127 << 8;
}

export const ENVIRONMENT_FUNCTIONS: readonly LibraryFunction[] = [
  define("char *getenv(const char *)", getenv),
  define("int system(const char *)", system, READS_ONLY),
  define("int setenv(const char *, const char *, int)", setenv, POSIX),
  define("int unsetenv(const char *)", (call: Call, name: Pointer) => change(call, nameAt(call, name), null), POSIX),
];
