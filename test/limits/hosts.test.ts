import { expect, test } from "vitest";
import { runCapped } from "../support/capped.ts";
import { Project } from "../support/project.ts";

const lines = (count: number, line: (at: number) => string) =>
  Array.from({ length: count }, (_, at) => `${line(at + 1)}\n`).join("");

const structs = (count: number, fields: string) =>
  "typedef struct { int a; } s0;\n".concat(
    lines(count, (at) => `typedef struct { s${at - 1} ${fields}; } s${at};`),
  );

const diamond = (at: number) =>
  `struct l${at} : virtual c${at - 1} {}; struct r${at} : virtual c${at - 1} {};
   struct c${at} : l${at}, r${at} {};`;

async function generate(name: string, text: string) {
  const project = new Project({ [name]: text });
  const { exitCode, stderr } = await runCapped(project, "generate", name, "--to", "lua,node");
  expect(exitCode, stderr).toBe(0);
  return stderr;
}

test.each([
  ["deep.h", `${structs(3000, "a")}extern s3000 last;\n`, /:101:\d+: .*'s100'.*limit of 100/],
  ["rank.h", `extern int grid${"[1]".repeat(20)};\n`, /:1:\d+: .*'grid'.*limit of 15/],
  ["bases.hpp", `struct c0 { virtual ~c0(); };\n${lines(40, diamond)}`, /:\d+:\d+: .*limit of 500/],
])("what is past a limit in %s is skipped", async (name, text, warning) => {
  expect(await generate(name, text)).toMatch(warning);
});

test("a struct may have very many fields", async () => {
  const fields = lines(15_000, (at) => `int a_field_with_a_long_name_${at};`);
  expect(await generate("many.h", `typedef struct {\n${fields}} many;\n`)).toBe("");
});

test("structs that double at each level are looked at once each", async () => {
  expect(await generate("wide.h", `${structs(28, "a, b")}extern s28 last;\n`)).toBe("");
});
