import { describe, expect, it } from "vitest";
import { CC, CXX, FORBIND, Project } from "../support/project.ts";

const FIELDS = "int x; int y; double z[2]; int tag;";
const describing = (language: string, fields = FIELDS) => `library: geo
language: ${language}
cxx_header: geo.h
declarations:
- decl: struct point { ${fields} };
- decl: int first(const point *p)
`;
const header = (fields: string) =>
  `struct point { ${fields} };\nint first(const struct point *p);\n`;
const STRICT = ["-Wall", "-Wextra", "-Wpedantic", "-Werror", "-fsyntax-only"];

describe.each([
  ["c++", [CXX, "-std=c++11", "out/wrapgeo.cpp"]],
  ["c", [CC, "-std=c99", "out/wrapgeo.c"]],
])("a struct of a %s library", (language, compiler) => {
  const project = new Project({ "geo.yaml": describing(language) });
  async function compile(fields: string, ...flags: string[]) {
    project.write({ "geo.h": header(fields) });
    await project.forbind("generate", "geo.yaml", "-o", "out");
    return project.attempt([...compiler, ...STRICT, "-I.", ...flags]);
  }

  it.each([FIELDS, "int across; unsigned up; double z[2]; int label;"])(
    "compiles against %s",
    async (fields) => {
      expect(await compile(fields)).toMatchObject({ exitCode: 0, all: "" });
    },
  );

  it.each([
    ["int y; int x; double z[2]; int tag;", "point::x"],
    ["int x; float y; double z[2]; int tag;", "point::y"],
    ["int x; float up; double z[2]; int tag;", "point::y"],
    ["int x; int y; double z[2]; short tag;", "point::tag"],
    ["int x; int y; double z[2]; short label;", "point::tag"],
    [`${FIELDS} double more;`, "the size of point"],
  ])("is refused against %s", async (fields, subject) => {
    const { all } = await compile(fields);
    expect(all.replaceAll('"', "")).toContain(`failed: ${subject} differs between the YAML`);
  });

  it("is left unchecked on request", async () => {
    const wider = FIELDS.replace("int tag", "long tag");
    expect((await compile(wider, "-DFORBIND_NO_LAYOUT_CHECK")).exitCode).toBe(0);
  });
});

it("checks every kind of field of a C struct, once its header is there", async () => {
  const fields = "count n; color c; pair ends[2]; int (*f)(int); const char *s; char tag[2][3];";
  const types = "- decl: typedef long count\n- decl: enum color { RED }\n";
  const yaml = `${describing("c", fields)}${types}- decl: struct pair { float a; float b; }\n`;
  const project = new Project({ "geo.yaml": yaml });
  const generate = () => project.attempt([FORBIND, "generate", "geo.yaml", "-o", "out"]);
  expect((await generate()).stderr).toContain("the layout of 'point' is not checked: geo.h: No");

  const real = "long n; int c; pair ends[2]; int (*f)(int); char *s; char name[6];";
  project.write({ "geo.h": `typedef struct { float re, im; } pair;\n${header(real)}` });
  expect(await generate()).toMatchObject({ exitCode: 0, stderr: "" });
  const compile = (...flags: string[]) =>
    project.attempt([CC, ...STRICT, ...flags, "out/wrapgeo.c"]);
  expect(await compile("-I.")).toMatchObject({ exitCode: 0, all: "" });
  expect(await compile()).toMatchObject({ exitCode: 0, all: expect.stringMatching(/not checked/) });
  project.edit("geo.h", "float re, im", "int re, im");
  expect((await compile("-I.")).all).toContain("pair::a differs");
});
