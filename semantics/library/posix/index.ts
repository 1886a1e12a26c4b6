/**
 * The headers that POSIX adds to ISO C's, but for those of threads. A prototype in a header's text has no meaning: to
 * call that function is unsupported. Constants have the values of Linux on x86, whatever the target.
 */
import type { Header } from "../interface.js";
import { CONFIGURATION_HEADERS } from "./configuration.js";
import { DEVICE_HEADERS } from "./devices.js";
import { DIRENT_H } from "./dirent.js";
import { FCNTL_H, SYS_FILE_H } from "./fcntl.js";
import { SYS_MMAN_H } from "./mman.js";
import { NETWORK_HEADERS } from "./network.js";
import { PROCESS_HEADERS } from "./processes.js";
import { STAT_HEADERS } from "./stat.js";
import { TYPE_HEADERS } from "./types.js";
import { SYS_UIO_H, UNISTD_H } from "./unistd.js";
import { UTILITY_HEADERS } from "./utilities.js";

export const POSIX_HEADERS: readonly Header[] = [
  ...TYPE_HEADERS,
  UNISTD_H,
  ...STAT_HEADERS,
  FCNTL_H,
  SYS_FILE_H,
  SYS_UIO_H,
  DIRENT_H,
  SYS_MMAN_H,
  ...CONFIGURATION_HEADERS,
  ...NETWORK_HEADERS,
  ...DEVICE_HEADERS,
  ...PROCESS_HEADERS,
  ...UTILITY_HEADERS,
];
