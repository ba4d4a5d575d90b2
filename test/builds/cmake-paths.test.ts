import { SUFFIXES } from "@forbind/core/job/input-kind";
import { expect, test } from "vitest";
import { Project } from "../support/project.ts";
import { FORBIND_DIR } from "./drivers.ts";

/** Ninja preprocesses it, though its suffix is in lower case. */
const SOURCE = `module maths
contains
  real function doubled(x)
#ifdef NEVER
    integer, intent(in) :: x
#endif
    doubled = 2 * x
  end function
end module
`;

const head = (languages: string) => `cmake_minimum_required(VERSION 3.25)
  project(sample LANGUAGES ${languages})
  find_package(Forbind REQUIRED)\n`;

test("builds with commas and accents, and the last flags of the library's folder", async () => {
  const project = new Project({
    "CMakeLists.txt": `${head("C Fortran")}
      add_subdirectory(lib)
      forbind_add_bindings(num LIBRARY numlib TO ctypes)`,
    "lib/CMakeLists.txt": `add_library(numlib STATIC "a,é.f90")
      string(APPEND CMAKE_Fortran_FLAGS_DEBUG " -fdefault-real-8")`,
    "lib/a,é.f90": SOURCE,
  });
  await project.run(["cmake", "-Bb,é", "-GNinja", FORBIND_DIR, "-DCMAKE_BUILD_TYPE=Debug"]);
  await project.run(["cmake", "--build", "b,é"]);
  const ask = "import num_ctypes; print(num_ctypes.maths.doubled(0.1))";
  expect(await project.python(ask, "b,é")).toBe("0.2");
  expect(await project.run(["cmake", "--build", "b,é"])).not.toMatch(/Building|Checking/);
});

test.each(["$", "#", ";"])("refuses a path with %s by name", async (character) => {
  const [input, folder] = [`a${character}b.f90`, `b${character}d`];
  for (const [call, binary, named] of [
    [`forbind_add_bindings(num INPUTS "${input}")`, "b", input],
    ["forbind_add_bindings(num INPUTS a.f90)", folder, folder],
    [`forbind_transform_target(TARGET t CONFIG c MODE m SOURCES "${input}")`, "b", input],
    ["forbind_transform_target(TARGET t CONFIG c MODE m)", folder, folder],
  ]) {
    const project = new Project({
      "CMakeLists.txt": `${head("NONE")}add_custom_target(t)\n${call}`,
    });
    const { exitCode, stderr } = await project.attempt(["cmake", "-B", binary, FORBIND_DIR]);
    expect(exitCode).toBe(1);
    expect(stderr.replace(/\s+/g, " ")).toContain(`${named}', which holds '${character}'`);
  }
});

test("warns by name of an included file that CMake cannot follow", async () => {
  const project = new Project({
    "CMakeLists.txt": `${head("C Fortran")}forbind_add_bindings(num INPUTS a.f90 TO c)`,
    "a.f90": "module a\n  include 'a$b/k.inc'\nend module\n",
    "a$b/k.inc": "integer, parameter :: k = 1\n",
  });
  await project.run(["cmake", "-Bb", "-GNinja", FORBIND_DIR]);
  expect(await project.run(["cmake", "--build", "b", "-t", "num_generate"])).toMatch(
    /a\$b\/k\.inc: warning: CMake cannot follow edits to this file, as its path holds '\$'/,
  );
});

test("takes from a library the files that Forbind reads as Fortran", async () => {
  const fortran = SUFFIXES.fortran.flatMap((suffix) => [suffix, suffix.toUpperCase()]);
  const names = [...fortran, "c", "fig", "inc"].map((suffix, index) => `a${index}.${suffix}`);
  const project = new Project({
    ...Object.fromEntries(names.map((name) => [name, ""])),
    "CMakeLists.txt": `${head("NONE")}add_custom_target(t SOURCES ${names.join(" ")})
      _forbind_fortran_sources(found t)
      file(WRITE found "\${found}")`,
  });
  await project.run(["cmake", "-Bb", FORBIND_DIR]);
  const found = project.read("found").split(";");
  expect(found.map((path) => path.split(".").at(-1))).toEqual(fortran);
});
