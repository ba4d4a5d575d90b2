import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { FORBIND, Project } from "../support/project.ts";

const FILES = {
  "api/lib.h": `#pragma once
#include "../plain.h"
/** Größe. */
static inline real half(real x) { return x / 2; }
#define SIZE (BASE + 1)
`,
  "plain.h": "#include <inner.h>\n",
  "more/inner.h": "typedef float real;\n#define BASE 4\n",
  "lib.yaml": 'library: lib\nlanguage: c\ncxx_header: api/lib.h\ndeclarations:\n- decl: "*"\n',
};

const little = (text: string) => Buffer.from(text.replaceAll("\n", "\r\n"), "utf16le");

test.each(["api/lib.h", "lib.yaml"])("UTF-16 headers give the same bindings: %s", async (input) => {
  const generate = async (project: Project) => {
    await project.forbind("generate", input, "-I", "more", "--to", "fortran", "-o", "out");
    const names = readdirSync(project.path("out")).filter((name) => /\.(f|f90|c|h)$/.test(name));
    return names.map((name) => project.read(`out/${name}`)).join();
  };
  const clean = await generate(new Project(FILES));
  expect(clean).toMatch(/size = 5/i);
  const project = new Project({
    ...FILES,
    "api/lib.h": little(`\ufeff${FILES["api/lib.h"]}`),
    "more/inner.h": little(FILES["more/inner.h"]).swap16(),
  });
  expect(await generate(project)).toBe(clean);
  project.write({ "more/inner.h": little("typedef float real;\n#define BASE 6\n") });
  expect(await generate(project)).toMatch(/size = 7/i);
});

test.each(["api/lib.h", "lib.yaml"])(
  "a header that GCC cannot compile is named: %s",
  async (input) => {
    const project = new Project({ ...FILES, "more/inner.h": little(FILES["more/inner.h"]) });
    const generate = (...flags: string[]) =>
      project.attempt([FORBIND, "generate", input, "-I", "more", "-o", "out", ...flags]);
    const named = (severity: string) => new RegExp(`^more/inner.h: ${severity}: .* is UTF-16`);
    expect((await generate()).stderr).toMatch(named("warning"));
    expect((await generate("--strict")).stderr).toMatch(named("error"));
  },
);
