import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { FC, FORBIND, Project } from "../support/project.ts";
import { FORBIND_DIR } from "./drivers.ts";

test("headers are read with the flags that will compile them", async () => {
  const project = new Project({
    "sizes.h": "#ifndef N\n#define N 4\n#endif\nenum { WIDTH = N };\n",
    "main.f90": "use sizes_mod\nprint '(i0)', width\nend\n",
  });
  const flags = "-DN=8 -MMD -MF stray.d";
  const generate = [FORBIND, "generate", "sizes.h", "--to", "fortran", "-o", "out"];
  await project.run(generate, { CFLAGS: flags, CXXFLAGS: flags });
  expect(existsSync(project.path("stray.d"))).toBe(false);
  await project.run([FORBIND, "build", ...generate.slice(2)], {
    CFLAGS: "-DN=8",
    CXXFLAGS: "-DN=8",
  });
  await project.run([FC, "-Iout", "main.f90", "-o", "main"]);
  expect(await project.run(["./main"])).toBe("8");
});

test("folders in flags start from the user's folder, and -J moves the modules", async () => {
  const project = new Project({
    "inc/k.inc": "integer, parameter :: k = 3\n",
    "mods/other.mod": "of other code",
    "a.F90": 'module a\n#include "k.inc"\nend module\n',
    "b.f90": "module b\nuse a\ncontains\ninteger function f()\nf = k\nend function\nend module\n",
  });
  const answer = async () => {
    const flags = ["--fflags", "-O0 -J mods -isystem inc", "--to", "python,fortran", "-o", "out"];
    await project.forbind("build", "a.F90", "b.f90", ...flags);
    return project.python("import a; print(a.b.f())");
  };
  expect(await answer()).toBe("3");
  project.edit("inc/k.inc", "3", "4");
  expect(await answer()).toBe("4");
  expect(existsSync(project.path("mods/b.mod"))).toBe(true);
  expect(project.read("mods/other.mod")).toBe("of other code");
  await project.forbind("clean", "-o", "out");
  expect(existsSync(project.path("out"))).toBe(false);
});

test("CMake finds what a header includes through CMAKE_C_FLAGS", async () => {
  const project = new Project({
    "far away/width.h": "#define WIDTH 5\n",
    "sizes.h": "#include <width.h>\nenum { SPAN = 2 * WIDTH };\n",
    "main.f90": "use sizes_mod\nprint '(i0)', span\nend\n",
    "CMakeLists.txt": `cmake_minimum_required(VERSION 3.25)
      project(sample LANGUAGES C CXX Fortran)
      find_package(Forbind REQUIRED)
      set(CMAKE_C_FLAGS "-I\\"\${CMAKE_SOURCE_DIR}/far away\\"")
      set(CMAKE_CXX_FLAGS "\${CMAKE_C_FLAGS}")
      forbind_add_bindings(sizes INPUTS sizes.h TO fortran)
      add_executable(main main.f90)
      target_link_libraries(main sizes_fortran)`,
  });
  await project.run(["cmake", "-Bb", "-GNinja", FORBIND_DIR]);
  await project.run(["cmake", "--build", "b"]);
  expect(await project.run(["b/main"])).toBe("10");
});
