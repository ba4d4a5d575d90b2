import { expect, test } from "vitest";
import { refusal, runCapped } from "../support/capped.ts";
import { Project } from "../support/project.ts";

const times = (count: number, make: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => make(index)).join("");

const TRANSFORM = "transform --config c.toml --mode p0 --source a.f90 --build out".split(" ");

test.each([
  ["doubles", 60, (next: string) => `"${next}", "${next}"`],
  ["nests", 5000, (next: string) => `"${next}"`],
])("a pipeline that %s past 1,000 steps is refused", async (_, depth, list) => {
  const table = (at: number) =>
    `[pipelines.p${at}]\ntransformations = [${at < depth ? list(`p${at + 1}`) : ""}]\n`;
  const project = new Project({ "a.f90": "end\n", "c.toml": times(depth + 1, table) });
  expect(await refusal(project, ...TRANSFORM)).toMatch(/^c.toml:\d+:\d+: error: .* 1000 steps/);
});

test("a chain of 5,000 calls in one file is transformed", async () => {
  const routine = (at: number) => `subroutine s${at}\ncall s${at + 1}\ncall tick\nend subroutine\n`;
  const project = new Project({
    "a.f90": `module m\ncontains\n${times(5000, routine)}end module\n`,
    "c.toml": `[default]\nexpand = true\nstrict = false\n[routines.s0]
      [transformations.p0]\nclassname = "RemoveCode"\noptions = { call_names = ["tick"] }`,
  });
  expect((await runCapped(project, ...TRANSFORM)).exitCode).toBe(0);
  expect(project.read("out/a.p0.f90")).toContain("call s5000\nend");
  expect(project.read("out/a.p0.f90")).not.toContain("tick");
});

test("a picture of over 5,000 edges is refused", async () => {
  const routine = (at: number) => `subroutine s${at}\n${times(at, (to) => `call s${to}\n`)}end\n`;
  const project = new Project({ "a.f90": times(110, routine) });
  expect(await refusal(project, "graph", "a.f90", "-o", "a.svg")).toContain("5995 edges");
});
