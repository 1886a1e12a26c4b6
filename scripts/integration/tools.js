// The examples of the manual that need Make, CMake, GNU parallel or C-Vise, and the questions that CMake asks.
import { expect, test } from "vitest";
import { pages, testPage } from "../examples.js";
import { isInstalled, sandbox } from "../sandbox.js";

for (const page of pages().filter(({ blocks }) => blocks.some(({ needs }) => needs.length > 0)))
  testPage(page, isInstalled);

const box = sandbox({
  "CMakeLists.txt": `cmake_minimum_required(VERSION 3.16)
project(probes C)
foreach(module CheckIncludeFile CheckFunctionExists CheckTypeSize CheckCCompilerFlag CheckCSourceRuns TestBigEndian)
  include(\${module})
endforeach()
check_include_file(stdint.h A)
check_include_file(windows.h B)
check_function_exists(strdup C)
check_function_exists(nonesuch D)
check_c_compiler_flag(-fshort-wchar E)
check_c_source_runs("int main(void) { return 0; }" F)
check_type_size("long double" G)
test_big_endian(H)
message("answers:\${A},\${B},\${C},\${D},\${E},\${F},\${G},\${H},\${CMAKE_SIZEOF_VOID_P}")
add_library(seven SHARED seven.c)
set_target_properties(seven PROPERTIES VERSION 1.2 SOVERSION 1)
add_executable(prog main.c)
target_link_libraries(prog seven m)
`,
  "seven.c": "int seven(void) { return 7; }\n",
  "main.c": "int seven(void);\nint main(void) { return seven(); }\n",
});

test.skipIf(!isInstalled("cmake"))("CMake's probes get true answers, and a shared library links", () => {
  expect(box.sh("CC=cexplore-cc cmake -B build").stderr).toBe("answers:1,,1,,,1,16,0,8\n");
  expect(box.sh("cmake --build build && build/prog")).toMatchObject({ status: 7, stderr: "" });
});
