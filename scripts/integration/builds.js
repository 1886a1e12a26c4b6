// One project under CMake, Meson and Autoconf. It probes, has a fallback, precompiles a header and overrides a function.
import { expect, test } from "vitest";
import { isInstalled, sandbox } from "../sandbox.js";

const box = sandbox({
  "pch/common.h": "#include <string.h>\n#define BASE 30\n",
  "lib.c": `__attribute__((visibility("default"))) int hook(void) { return 1; }
int helper(void) { return 10; }
__attribute__((visibility("default"))) int total(void) { return helper() + hook(); }
`,
  "main.c": `#include "config.h"
#if !defined HAVE_STRDUP || defined HAVE_SOCKET || defined HAVE_CONNECT
#error a probe got the wrong answer
#endif
int total(void);
int hook(void) { return 2; }
int helper(void) { return 0; }
int main(void) { return BASE + total() + helper(); }
`,
  "CMakeLists.txt": `cmake_minimum_required(VERSION 3.16)
project(all C)
include(CheckFunctionExists)
include(CheckCSourceCompiles)
find_package(Threads REQUIRED)
check_function_exists(strdup HAVE_STRDUP)
check_function_exists(socket HAVE_SOCKET)
check_c_source_compiles("#include <sys/socket.h>\\nint main(void) { return connect(0, 0, 0); }" HAVE_CONNECT)
configure_file(config.h.cmake config.h)
add_library(lib SHARED lib.c)
set_target_properties(lib PROPERTIES C_VISIBILITY_PRESET hidden)
add_executable(prog main.c)
target_include_directories(prog PRIVATE \${CMAKE_BINARY_DIR})
target_precompile_headers(prog PRIVATE pch/common.h)
target_link_libraries(prog lib Threads::Threads)
install(TARGETS lib prog)
`,
  "config.h.cmake": "#cmakedefine HAVE_STRDUP\n#cmakedefine HAVE_SOCKET\n#cmakedefine HAVE_CONNECT\n",
  "meson.build": `project('all', 'c')
cc = meson.get_compiler('c')
config = configuration_data()
config.set('HAVE_STRDUP', cc.has_function('strdup', prefix: '#include <string.h>'))
config.set('HAVE_SOCKET', cc.has_function('socket'))
config.set('HAVE_CONNECT', cc.has_function('connect', prefix: '#include <sys/socket.h>'))
configure_file(output: 'config.h', configuration: config)
lib = shared_library('lib', 'lib.c', gnu_symbol_visibility: 'hidden')
executable('prog', 'main.c', link_with: lib, c_pch: 'pch/common.h', dependencies: [dependency('threads'), cc.find_library('m')])
`,
  "configure.ac": `AC_INIT([all], [1])
AC_PROG_CC
AC_CHECK_FUNCS([strdup socket])
AC_LINK_IFELSE([AC_LANG_PROGRAM([#include <sys/socket.h>], [return connect(0, 0, 0);])], [AC_DEFINE([HAVE_CONNECT], [1], [connect])])
AC_CONFIG_HEADERS([config.h])
AC_OUTPUT
`,
});

test.for([
  ["cmake", "cmake -B by-cmake && cmake --build by-cmake && by-cmake/prog"],
  ["ninja", "cmake -G Ninja -B by-ninja && ninja -C by-ninja && by-ninja/prog"],
  ["meson", "meson setup by-meson && ninja -C by-meson && by-meson/prog"],
  [
    "autoconf",
    `autoheader && autoconf && mkdir by-autoconf && cd by-autoconf && ../configure &&
    $CC -shared -fvisibility=hidden ../lib.c -o lib.so && $CC -I. -include ../pch/common.h ../main.c lib.so && ./a.out`,
  ],
])("%s builds it", ([tool, line], { skip }) => {
  skip(!isInstalled(tool), `it needs ${tool}`);
  const { status, stdout } = box.sh(`exec 2>&1; export CC=cexplore-cc; ${line}`);
  expect(status, stdout).toBe(42);
  expect(stdout).not.toContain("No include directory found");
});
