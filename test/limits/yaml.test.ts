import { expect, test } from "vitest";
import { refusal, runCapped } from "../support/capped.ts";
import { Project } from "../support/project.ts";

const times = (count: number, text: (n: number) => string) =>
  Array.from({ length: count }, (_, n) => text(n)).join("");
const declaring = (text: string) => `library: x\ndeclarations:\n${text}`;

test.each([
  ["x.yaml", "100 levels", `a: ${"[".repeat(1_000_000)}`],
  ["x.yaml", "100 levels", `a:\n${"- ".repeat(1_000_000)}x\n`],
  ["x.yaml", "64 pointers", declaring(`- decl: void f(int ${"*".repeat(500_000)}a)`)],
  ["x.yaml", "64 array bounds", declaring(`- decl: int a${"[1]".repeat(200_000)}`)],
  ["x.yaml", "64 qualifiers", declaring(`- decl: ${"a::".repeat(200_000)}b f()`)],
  [
    "x.yaml",
    "64 classes",
    declaring(`- decl: class C0\n${times(3000, (n) => `- decl: class C${n + 1}:C${n}\n`)}`),
  ],
  [
    "x.yaml",
    "64 typedefs",
    declaring(`- decl: using T0 = int\n${times(5000, (n) => `- decl: using T${n + 1} = T${n}\n`)}`),
  ],
  ["x.hpp", "64 levels", `namespace ${"a::".repeat(50_000)}b { int f(); }`],
  ["x.hpp", "nested depth", '#include "x.hpp"\n#include "x.hpp"\n'],
])("%s past the limit of %s is refused", async (name, limit, text) => {
  const [first] = (await refusal(new Project({ [name]: text }), "generate", name)).split("\n");
  expect(first).toMatch(/^x\.\w+:\d+:\d+: error: /);
  expect(first).toContain(limit);
});

test("a function with too many defaults is skipped", async () => {
  const list = times(1000, (n) => `, int a${n} = 0`).slice(1);
  const project = new Project({ "x.yaml": declaring(`- decl: void f(${list})`) });
  expect(await refusal(project, "generate", "x.yaml", "--strict")).toContain("limit of 100");
});

const members = (value: (n: number) => string) => times(8000, (n) => `${value(n)}, `);

test.each([
  ["comments", `library: x\n${"#\n".repeat(2_000_000)}`, "module x_mod"],
  [
    "enum members",
    declaring(
      `- decl: enum E {${members((n) => `A${n}`)}}\n- decl: enum F {${members((n) => `B${n} = A${n} + M`)}}`,
    ),
    "b7999 = 7999 + M",
  ],
  [
    "templates that repeat each other",
    `format: {e: ""}
options:
  C_name_template: "c${"{F_name_impl}".repeat(3000)}"
  F_name_impl_template: "${"{F_name_function}".repeat(3000)}"
  F_name_function_template: "${"{e}".repeat(3000)}"
${declaring("- decl: void f()")}`,
    'name="c"',
  ],
])("many %s take little time", async (_, text, expected) => {
  const project = new Project({ "x.yaml": text });
  expect((await runCapped(project, "generate", "x.yaml")).exitCode).toBe(0);
  expect(project.read("wrapfx.f").includes(expected)).toBe(true);
});
