import { cpSync, existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { Project, PYTHON, ROOT } from "../support/project.ts";
import { FORBIND_DIR } from "./drivers.ts";

const head = (languages: string) => `cmake_minimum_required(VERSION 3.25)
  project(sample LANGUAGES ${languages})
  find_package(Forbind REQUIRED)\n`;

const DOUBLER = `module maths
  implicit none
contains
  real function doubled(x)
    real, intent(in) :: x
    doubled = 2 * x
  end function
  integer(4) function seven() bind(C, name="own_seven")
    seven = 7
  end function
#ifdef CHECKED
  integer function checks()
    checks = 1
  end function
#endif
end module
`;

const MAIN = `#include <stdio.h>
#include "num.h"
int main(void) { printf("%g %d %d\\n", num_maths_doubled(1.5), (int)sizeof num_maths_doubled(1), own_seven()); }
`;

async function build(project: Project, options: string[] = [], folder = "build") {
  await project.run(["cmake", "-B", folder, "-G", "Ninja", FORBIND_DIR, ...options]);
  await project.run(["cmake", "--build", folder]);
}

describe.each(["Ninja", "Unix Makefiles"])("the tour, with %s", (generator) => {
  test("runs from C, Python and Fortran, and takes a new class with a plain build", async () => {
    const project = Project.from("examples/tour", "tour with spaces ");
    await build(project, ["-G", generator]);
    expect(await project.run(["build/from_c"])).toContain("= 1000000.0");
    expect(await project.run(["build/from_fortran"])).toContain("the animal says meow");
    const printed = await project.run([PYTHON, "from_python.py"], { PYTHONPATH: "build" });
    expect(printed).toMatch(/= 1000000\.0\n.*\[10\.0, 20\.0, 30\.0\]\n.*the animal says woof/);

    const [header, yaml] = [project.read("zoo.hpp"), project.read("zoo.yaml")];
    project.write({
      "zoo.hpp": `${header}struct Keeper { int keys() { return 12; } };\n`,
      "zoo.yaml": `${yaml}  - decl: class Keeper
    declarations:
      - decl: Keeper()
      - decl: int keys()\n`,
    });
    await project.run(["cmake", "--build", "build"]);
    expect(existsSync(project.path("build/wrapKeeper.cpp"))).toBe(true);
    expect(await project.python("import zoo; print(zoo.Keeper().keys())", "build")).toBe("12");
    expect(await project.run(["cmake", "--build", "build"])).not.toMatch(/Building|Checking/);
  });
});

test("takes kinds from the target's flags, and installs and exports its targets", async () => {
  const project = new Project({
    "CMakeLists.txt": `${head("Fortran")}
      add_subdirectory(lib)
      forbind_add_bindings(num LIBRARY numlib TO c OUTPUT_DIRECTORY generated)
      install(TARGETS num_c numlib EXPORT num)
      install(EXPORT num DESTINATION lib/cmake/num FILE numConfig.cmake NAMESPACE num::)`,
    "lib/CMakeLists.txt": `add_library(numlib STATIC maths.F90)
      target_compile_options(numlib PRIVATE -fdefault-real-8)`,
    "lib/maths.F90": DOUBLER,
    "user/CMakeLists.txt": `cmake_minimum_required(VERSION 3.25)
      project(user LANGUAGES C Fortran)
      find_package(num REQUIRED)
      add_executable(main main.c)
      target_link_libraries(main num::num_c)`,
    "user/main.c": MAIN,
  });
  for (const shared of ["OFF", "ON"]) {
    await build(project, [`-DBUILD_SHARED_LIBS=${shared}`]);
    const prefix = project.path(`installed-${shared}`);
    await project.run(["cmake", "--install", "build", "--prefix", prefix]);
    await build(project, ["-S", "user", `-Dnum_DIR=${prefix}/lib/cmake/num`], "user-build");
    expect(await project.run(["user-build/main"])).toBe("3 8 7");
  }
  const symbols = await project.run(["nm", "-D", "--defined-only", "build/libnum_c.so"]);
  expect(symbols).toContain("own_seven");
  expect(symbols).not.toContain("_MOD_");
});

test("Ninja Multi-Config keeps the bindings of each configuration apart", async () => {
  const project = new Project({
    "CMakeLists.txt": `${head("C Fortran")}
      add_library(numlib maths.F90)
      target_compile_definitions(numlib PRIVATE $<$<CONFIG:Debug>:CHECKED>)
      forbind_add_bindings(num LIBRARY numlib TO python)`,
    "maths.F90": DOUBLER,
  });
  await project.run(["cmake", "-B", "build", "-G", "Ninja Multi-Config", FORBIND_DIR]);
  const ask = "import num; print(num.maths.doubled(2), hasattr(num.maths, 'checks'))";
  for (const [configuration, checks] of [
    ["Debug", "True"],
    ["Release", "False"],
    ["Debug", "True"],
  ]) {
    await project.run(["cmake", "--build", "build", "--config", configuration]);
    expect(await project.python(ask, `build/${configuration}`)).toBe(`4.0 ${checks}`);
  }
});

test("takes a kind from a linked library, and an input that the build generates", async () => {
  const project = new Project({
    "CMakeLists.txt": `${head("C Fortran")}
      add_library(base kinds.f90)
      set_target_properties(base PROPERTIES Fortran_MODULE_DIRECTORY mods)
      target_include_directories(base INTERFACE \${CMAKE_BINARY_DIR}/mods)
      add_custom_command(OUTPUT made.f90 COMMAND \${CMAKE_COMMAND} -E copy \${CMAKE_SOURCE_DIR}/made.in made.f90)
      add_library(toplib made.f90)
      forbind_add_bindings(top LIBRARY toplib TO python lua ctypes SKIP hidden STRICT)
      target_link_libraries(toplib PRIVATE base)`,
    "kinds.f90": "module kinds\n  integer, parameter :: wp = kind(1d0)\nend module\n",
    "made.in": `module made
      use kinds, only: wp
      private :: wp
      contains
      real(wp) function third(x)
        real(wp), intent(in) :: x
        third = x / 3
      end function
      subroutine hidden()
      end subroutine
    end module\n`,
  });
  await build(project);
  const ask = `import top, top_ctypes
print(top.made.third(1) == top_ctypes.made.third(1) == 1 / 3, hasattr(top.made, "hidden"))`;
  expect(await project.python(ask, "build")).toBe("True False");
  const lua = ["lua5.4", "-e", "print(require('top').made.third(6))"];
  expect(await project.run(lua, { LUA_CPATH: "build/lua/?.so" })).toBe("2.0");
});

test("cross-compiles a Windows DLL that exports the C API", async () => {
  const project = new Project({
    "CMakeLists.txt": `${head("C Fortran")}
      add_library(numlib STATIC maths.F90)
      forbind_add_bindings(num LIBRARY numlib TO c)`,
    "maths.F90": DOUBLER,
  });
  await build(project, [
    "-DBUILD_SHARED_LIBS=ON",
    "-DCMAKE_SYSTEM_NAME=Windows",
    "-DCMAKE_C_COMPILER=x86_64-w64-mingw32-gcc",
    "-DCMAKE_Fortran_COMPILER=x86_64-w64-mingw32-gfortran",
  ]);
  const table = await project.run(["x86_64-w64-mingw32-objdump", "-p", "build/libnum_c.dll"]);
  expect(table).toMatch(/\] num_maths_doubled\n/);
  expect(table).toMatch(/\] own_seven\n/);
  expect(table).not.toContain("_MOD_");
  expect(existsSync(project.path("build/libnum_c.dll.a"))).toBe(true);
});

test("a second checkout gets ccache hits for all of the generated C", async () => {
  const project = new Project();
  const cache = { CCACHE_DIR: project.path("cache"), CCACHE_BASEDIR: project.directory };
  const counts = [];
  for (const checkout of ["one", "other"]) {
    cpSync(join(ROOT, "examples/wheel"), project.path(checkout), { recursive: true });
    const options = ["-G", "Ninja", "-DCMAKE_C_COMPILER_LAUNCHER=ccache"];
    await project.run(["cmake", "-S", checkout, "-B", `${checkout}/build`, ...options], cache);
    await project.run(["ccache", "--zero-stats"], cache);
    await project.run(["cmake", "--build", `${checkout}/build`], cache);
    const stats = await project.run(["ccache", "--print-stats"], cache);
    const count = (name: string) => Number(new RegExp(`^${name}\\t(\\d+)`, "m").exec(stats)?.[1]);
    counts.push({
      hits: count("direct_cache_hit") + count("preprocessed_cache_hit"),
      misses: count("cache_miss"),
    });
  }
  expect(counts[0].misses).toBeGreaterThan(1);
  expect(counts[1]).toEqual({ hits: counts[0].misses, misses: 0 });
});

test("the wheel example builds with scikit-build-core, installs and runs", async () => {
  const project = Project.from("examples/wheel");
  await project.run([
    PYTHON,
    "-m",
    "pip",
    "wheel",
    "--no-build-isolation",
    "--no-deps",
    "-w",
    "w",
    ".",
  ]);
  const [wheel] = readdirSync(project.path("w"));
  await project.run([
    PYTHON,
    "-m",
    "pip",
    "install",
    "--no-deps",
    "--target",
    "site",
    `w/${wheel}`,
  ]);
  const ask = "from moments import statistics; print(statistics.describe([1, 3]))";
  expect(await project.python(ask, "site")).toBe("(2.0, 1.0)");
});

test("mistakes in a call are errors that name them", async () => {
  const project = new Project({ "maths.F90": DOUBLER });
  const own = "set_source_files_properties(maths.F90 PROPERTIES COMPILE_DEFINITIONS CHECKED)";
  for (const [call, message] of [
    ["(num LIBRARY numlib TO c OUTPUT_DIR x)", "unknown keyword 'OUTPUT_DIR'"],
    ["(num LIBARY numlib TO c)", "unknown keyword 'LIBARY'"],
    ["(num LIBRARY nothing TO c)", "'nothing' is not a target"],
    ["(num LIBRARY numlib TO pyhton)", "did you mean 'python'?"],
    [`(num LIBRARY numlib TO c)\n${own}`, "has its own COMPILE_DEFINITIONS"],
    ["(num LIBRARY numlib TO c)\nfind_package(Forbind 99 REQUIRED)", 'requested version "99"'],
  ]) {
    const lists = `${head("C Fortran")}add_library(numlib maths.F90)\nforbind_add_bindings${call}`;
    project.write({ "CMakeLists.txt": lists });
    const result = await project.attempt(["cmake", "-B", "build", FORBIND_DIR]);
    expect(result.exitCode).toBe(1);
    expect(result.stderr.replace(/\s+/g, " ")).toContain(message);
  }
});

test.each([
  [[], "-O2"],
  [["-DCMAKE_BUILD_TYPE=Debug"], undefined],
  [["-DCMAKE_Fortran_FLAGS=-O1"], "-O1"],
])("with %j the shim is compiled with %s", async (options, level) => {
  const project = new Project({
    "CMakeLists.txt": `${head("C Fortran")}add_library(numlib maths.F90)
      forbind_add_bindings(num LIBRARY numlib TO c)`,
    "maths.F90": DOUBLER,
  });
  await project.run(["cmake", "-Bb", "-GNinja", FORBIND_DIR, ...options]);
  const commands = await project.run(["ninja", "-Cb", "-t", "commands", "num_glue"]);
  const [shim = ""] = commands.match(/^.* -c .*num_maths_shim.*$/m) ?? [];
  expect(shim).not.toBe("");
  expect(shim.match(/(?<= )-O\w/g)?.join()).toBe(level);
});
