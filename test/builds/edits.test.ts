import { readdirSync, statSync, utimesSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { Project } from "../support/project.ts";
import { DRIVERS, Spy } from "./drivers.ts";

const FILES = {
  "kinds.f90": `module kinds
  implicit none
  integer, parameter :: wp = selected_real_kind(15)
end module kinds
`,
  "shapes.F90": `module shapes
  use kinds, only: wp
  implicit none
  include 'limits.inc'
contains
  function area(base, height)
    real(wp), intent(in) :: base, height
    real(wp) :: area
    area = base * height / 2
  end function area
#ifdef EXTRA
  integer function extra()
    extra = 7
  end function extra
#endif
end module shapes
`,
  "sums.f90": `module sums
  use shapes, only: area, wp
  implicit none
  private
  public :: twice, stepped
  include 'step.inc'
contains
  integer function stepped()
    stepped = step
  end function stepped
  real(wp) function twice(x)
    real(wp), intent(in) :: x
    twice = area(x, 4.0_wp)
  end function twice
end module sums
`,
  "more includes/limits.inc": "integer, parameter :: sides = 3\n",
  "step.inc": "integer, parameter :: step = 1\n",
};

describe.each(DRIVERS)("$name, in a path with spaces", (driver) => {
  let project: Project;
  let spy: Spy;
  const isCommand = driver.name === "forbind build";
  const isNinja = driver.name.includes("Ninja");

  const build = async () => {
    await project.run(driver.command(project, spy));
    return spy.take();
  };
  const value = (expression: string) =>
    project.python(`import geo; print(${expression})`, driver.output);
  const generatedTimes = () =>
    readdirSync(project.path(driver.output))
      .filter((name) => /^geo.*\.(f90|c|h|pyi)$/.test(name))
      .map((name) => [name, statSync(project.path(driver.output, name)).mtimeMs]);

  beforeAll(async () => {
    project = new Project(FILES, "my project é ");
    spy = new Spy(project);
    await driver.setUp(project, spy, "PLAIN");
    spy.take();
  });

  test("the first build generates once, and compiles each file once", async () => {
    const { compiled, generated } = await build();
    expect(generated).toBe(isCommand ? 0 : 1);
    expect(compiled).toContain("geo_shapes_shim.f90");
    expect(compiled).toEqual([...new Set(compiled)]);
    expect(await value("geo.shapes.area(3, 4), geo.shapes.sides")).toBe("6.0 3");
  });

  test("no edit starts neither the generator nor a compiler", async () => {
    expect(await build()).toEqual({ compiled: [], generated: 0 });
    if (isNinja) expect(await project.run(driver.command(project, spy))).toMatch(/no work to do/);
  });

  test("an edit to a body, a comment and layout compiles that file alone", async () => {
    const before = generatedTimes();
    project.edit("shapes.F90", "height / 2", "height / 4  ! a quarter");
    project.edit("shapes.F90", "contains", "\n\n! Plain words.\ncontains");
    expect((await build()).compiled).toEqual(["shapes.F90"]);
    expect(generatedTimes()).toEqual(before);
    expect(await value("geo.shapes.area(3, 4)")).toBe("3.0");
    expect(await build()).toEqual({ compiled: [], generated: 0 });
  });

  test("an edit to one signature compiles what depends on it, and no more", async () => {
    project.edit("sums.f90", "twice(x)", "twice(x, y)");
    project.edit("sums.f90", ":: x", ":: x, y");
    project.edit("sums.f90", "4.0_wp", "y");
    expect((await build()).compiled).toEqual([
      "geo_python_sums.c",
      "geo_sums_shim.f90",
      "sums.f90",
    ]);
    expect(await value("geo.sums.twice(2, y=10)")).toBe("5.0");
    expect(await build()).toEqual({ compiled: [], generated: 0 });
  });

  test("an edit to an included file is noticed", async () => {
    project.write({ "more includes/limits.inc": "integer, parameter :: sides = 4, corners = 8\n" });
    const { compiled } = await build();
    expect(compiled).not.toContain("kinds.f90");
    expect(await value("geo.shapes.sides, geo.shapes.corners")).toBe("4 8");
  });

  test("an edit to a file that is included from beside its source reaches the code", async () => {
    project.edit("step.inc", "1", "2");
    expect((await build()).compiled).toContain("sums.f90");
    expect(await value("geo.sums.stepped()")).toBe("2");
  });

  test.each([
    ["sums.f90", "stepped = step", "stepped = 10 * step", "20"],
    ["step.inc", "2", "3", "30"],
  ])("%s, restored with an older time, is noticed", async (file, from, to, expected) => {
    project.edit(file, from, to);
    utimesSync(project.path(file), 1e9, 1e9);
    if (isNinja && file === "sums.f90") project.edit("kinds.f90", "none", "none ! any edit");
    else if (isNinja) await project.run(["cmake", "-DFORBIND_CHECK_TIMES=ON", driver.output]);
    await build();
    expect(await value("geo.sums.stepped()")).toBe(expected);
    expect(await build()).toEqual({ compiled: [], generated: 0 });
  });

  test("a new module in an old file is bound by a plain build", async () => {
    const added = "module more\n  integer, parameter :: answer = 42\nend module more\n";
    project.write({ "sums.f90": added + project.read("sums.f90") });
    await build();
    expect(await value("geo.more.answer")).toBe("42");
  });

  test("a changed definition is noticed", async () => {
    await driver.setUp(project, spy, "EXTRA");
    await build();
    expect(await value("geo.shapes.extra()")).toBe("7");
    expect(await build()).toEqual({ compiled: [], generated: 0 });
  });

  test("a deleted output comes back", async () => {
    const files = ["geo.h", "geo_python_sums.c"].map((name) => `${driver.output}/${name}`);
    const texts = files.map((file) => project.read(file));
    for (const file of files) project.remove(file);
    await build();
    expect(files.map((file) => project.read(file))).toEqual(texts);
    expect(await build()).toEqual({ compiled: [], generated: 0 });
  });

  test("a syntax error fails the build with its place, and keeps the outputs", async () => {
    const before = generatedTimes();
    project.edit("shapes.F90", "real(wp) :: area", "real(wp :: area");
    const result = await project.attempt(driver.command(project, spy));
    expect(result.exitCode).not.toBe(0);
    expect(result.all).toMatch(/shapes\.F90:\d+:\d+/);
    expect(generatedTimes()).toEqual(before);
    project.edit("shapes.F90", "real(wp :: area", "real(wp) :: area");
    await build();
    expect(await value("geo.shapes.area(3, 4)")).toBe("3.0");
  });
});
