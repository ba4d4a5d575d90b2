import { readFileSync } from "node:fs";
import {
  allBindings,
  allComponents,
  link,
  loadProgram,
  parseExpression,
  parseSource,
  scanFortran,
  type TypeSymbol,
} from "@forbind/core/fortran/index";
import { describe, expect, test } from "vitest";
import { FC, Project } from "../support/project.ts";
import { argumentsOf, contextOf, load } from "./support.ts";

const CONSTANTS = [
  "kind(1.0), kind(1d0), kind(1), kind(.true.), kind('a'), kind((1, 2d0)), kind(2*1.5_wp)",
  "wp, other, c_long, c_bool, int8, real_kinds(2), size(real_kinds), kind(old), kind(wide)",
  "selected_real_kind(precision(1d0)), selected_real_kind(r=300), selected_real_kind(6, 30)",
  "selected_real_kind(p=99), selected_int_kind(10), selected_char_kind('ascii'), kind(twice)",
  "range(1_int64), digits(1.0), storage_size(wide), bit_size(0), huge(0_int16), c_sizeof(1_c_int)",
  "-2**2, 2**3**2, 7/2*2, -7/2, mod(-7, 3), modulo(-7, 3), int(2.9), nint(-2.5), int(z'ff')",
  "int(kind=8, a=3.5)",
  "merge(4, 8, wp > 4 .and. .not. .false.), max(1, 5, 3), ishft(1, 4), ior(1, 6), table(0)",
  "len(word), len_trim(word), len('é' // word(2:3)), iachar('A'), sum(table), ubound(table, 1)",
  "size(grid), size(grid, dim=2), truncated, second",
  "kind(real(wide)), kind(abs(wide)), int(third*3)",
].flatMap((line) => line.split(/, (?![^(]*\))(?!2d0)/));

const DECLARATIONS = `module base
  integer, parameter :: hidden = kind(1d0), shown = hidden
  private hidden
end module
module m
  use iso_fortran_env
  use iso_c_binding
  use base, other => shown
  integer, parameter :: wp = selected_real_kind(12), table(-1:1) = [3, 4, 5], truncated = 3.9
  real, parameter :: third = 1.0/3
  character(8), parameter :: word = 'abc'
  real*4 old
  complex*16 wide
  double precision twice
  real grid(0:wp, 3)
  enum, bind(c)
    enumerator :: first = 7, second
  end enum
end module
`;

test.each([[[]], [["-fdefault-real-8", "-fdefault-integer-8"]]])(
  "constants have the values that the compiler gives them, with flags %j",
  async (fortranFlags: string[]) => {
    const prints = CONSTANTS.map((constant) => `print '(i0)', ${constant}`).join("\n");
    const project = new Project({ "main.f90": `${DECLARATIONS}use m\n${prints}\nend\n` });
    await project.run([FC, ...fortranFlags, "main.f90", "-o", "main"]);
    const printed = (await project.run(["./main"])).split("\n");
    const scope = (await load({ "m.f90": DECLARATIONS }, { fortranFlags })).module("m");
    expect(CONSTANTS.map((text) => `${text} = ${scope?.integer(parseExpression(text))}`)).toEqual(
      CONSTANTS.map((text, at) => `${text} = ${printed[at]}`),
    );
  },
);

describe("kinds", () => {
  const text = "subroutine a(x, l)\nuse kinds\nreal(wp) x\nlogical l\nend\n";

  test("map to C's types, under flags that promote them", async () => {
    const program = await load(
      { "a.f90": text },
      {
        compilers: { fortran: ["gfortran"], c: [], cxx: [] },
        fortranFlags: ["-freal-4-real-8", "-std=f95"],
      },
    );
    expect(program.intrinsicType("real", 4)).toMatchObject({ typeKind: 8, scalar: "double" });
    expect(program.intrinsicType("complex", 8)).toMatchObject({
      bytes: 16,
      scalar: "double _Complex",
    });
    expect(program.intrinsicType("logical")).toMatchObject({ bytes: 4, scalar: undefined });
    expect(program.intrinsicType("real", 3).reason).toContain("no real of kind 3");
  });

  test("come from a compiled module, which the scan then depends on", async () => {
    const files = { "a.f90": text, "lib/k.f90": "module kinds\ninteger, parameter :: wp = 8\nend" };
    const project = new Project(files);
    const missing = contextOf(project, files);
    const [unknown] = (await loadProgram(missing)).external("a")?.signature?.args ?? [];
    expect(unknown.type).toMatchObject({ reason: expect.stringContaining("module 'kinds'") });
    expect(missing.report.diagnostics).toMatchObject([{ severity: "warning", place: { line: 2 } }]);

    await project.run([FC, "-c", "lib/k.f90", "-Jlib"]);
    const includeDirectories = [project.path("lib")];
    const context = contextOf(project, files, { includeDirectories });
    expect(argumentsOf(await loadProgram(context), "a")).toEqual(["x:real8", "l:logical4"]);
    const [scan] = await scanFortran(context.job.inputs, context);
    expect(scan).toMatchObject({ uses: ["kinds"], dependencies: [project.path("lib/kinds.mod")] });

    const own = contextOf(project, files, {
      includeDirectories,
      sources: [project.path("lib/k.f90")],
    });
    expect((await scanFortran(own.job.inputs, own))[0].dependencies).toEqual([]);
    const program = await loadProgram(own);
    expect([program.modules, argumentsOf(program, "a")[0]]).toEqual([[], "x:real8"]);
  });

  test("that are defined by themselves are unknown", async () => {
    const circular = "subroutine a(x)\ninteger, parameter :: p = q, q = p\nreal(p) x(size(x))\nend";
    const [x] = (await load({ "a.f90": circular })).external("a")?.signature?.args ?? [];
    expect(x.type).toMatchObject({ reason: expect.stringContaining("defined by itself") });
  });
});

test("types have their components, bindings and ancestors", async () => {
  const program = await load({ "m.f90": readFileSync(new URL("modern.f90", import.meta.url)) });
  const shapes = program.module("SHAPES");
  const exported = [...(shapes?.exports().keys() ?? [])].sort();
  expect(exported).toEqual(["circle", "operator(.dot.)", "operator(==)", "shape", "tour", "wp"]);
  const circle = shapes?.lookup("circle") as TypeSymbol;
  expect(allComponents(circle)).toMatchObject([
    { name: "name", doc: "Its name.", type: { length: { kind: "deferred" } } },
    { name: "r", type: { scalar: "double" }, initializer: { value: "1." } },
    { name: "centre", shape: { kind: "explicit" } },
    { name: "other", kind: "procedure", interfaceName: "measure" },
  ]);
  expect(allBindings(circle)).toMatchObject([
    { name: "area", deferred: false, pass: 0, procedure: { name: "circle_area" } },
    { name: "same", access: "private" },
    { name: "operator(==)", specifics: ["same"] },
  ]);
  expect(circle.finals.map(({ name }) => name)).toEqual(["release"]);
  expect(circle.parent).toMatchObject({ abstract: true, doc: "A shape." });
});

describe("names", () => {
  const program = link([
    parseSource(`module a
  integer :: x, y
  interface put
    module procedure put
  end interface
  interface
    module subroutine later(n)
      integer(2) n
    end subroutine
  end interface
contains
  subroutine put(i)
  end subroutine
end module
module b
  use a, z => x
  use outside, only: far => away
  implicit complex(8) (q)
  private y
  interface put
    subroutine put_more(q)
    end subroutine
  end interface
contains
  subroutine inner(q, f, g, s)
    character(3) s
    external g
    call f(q, 1_2)
    call other(1, g)
    s(1:2) = 'a'
  end subroutine
end module
submodule (a) parts
contains
  module procedure later
  end procedure
end submodule
`),
  ]);
  const b = program.module("b");
  const signature = (name: string) => {
    const symbol = b?.lookup(name);
    return symbol?.kind === "procedure" ? symbol.signature : undefined;
  };

  test("follow renames and access", () => {
    expect([b?.lookup("x"), b?.lookup("Z")?.name]).toEqual([undefined, "x"]);
    expect(["y", "z"].map((name) => b?.exports().has(name))).toEqual([false, true]);
    expect(b?.lookup("far")).toEqual({ kind: "deferred", name: "away", module: "outside" });
  });

  test("of generics gather the specifics that they extend", () => {
    expect(b?.lookup("put")).toMatchObject({ specifics: [{ name: "put_more" }, { name: "put" }] });
  });

  test("get implicit types from the host, but not in an interface body", () => {
    expect(signature("inner")?.args[0].type).toMatchObject({ category: "complex", typeKind: 8 });
    expect(signature("put_more")?.args[0].type).toMatchObject({ category: "real" });
  });

  test("in a separate module procedure come from its interface", () => {
    const parts = program.module("a@parts");
    const [later] = parts?.unit.contains.filter((node) => node.kind === "procedure") ?? [];
    expect(program.scopeOf(later).lookup("n")).toMatchObject({ type: { typeKind: 2 } });
  });

  test("of dummy procedures show how they are used", () => {
    const { args = [], scope } = signature("inner") ?? {};
    expect(args.map(({ kind }) => kind)).toEqual([
      "variable",
      "procedure",
      "procedure",
      "variable",
    ]);
    expect(scope?.usesOf("f")).toMatchObject([
      { kind: "call", args: [{ name: "q" }, { value: "1" }] },
    ]);
    expect(scope?.usesOf("g")).toEqual([
      {
        kind: "passed",
        callee: "other",
        position: 1,
        names: [undefined, "g"],
        unit: expect.anything(),
      },
    ]);
  });
});

test("an internal procedure's own names are not taken for its host's arguments", async () => {
  const program = await load({
    "a.f90": `subroutine a(x, f)
  call inner([x])
contains
  subroutine inner(x)
    real(8) x(1), y
    y = x(1)
    call f(y)
  end subroutine
end`,
  });
  expect(argumentsOf(program, "a")).toEqual(["x:real4", "f:procedure"]);
  const [use] = program.external("a")?.signature?.scope.usesOf("f") ?? [];
  expect(use).toMatchObject({ kind: "call", unit: { name: "inner" } });
});
