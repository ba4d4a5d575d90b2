import { readdirSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { FORBIND, type Project, PYTHON, STRICT_FLAGS } from "../support/project.ts";
import { fixture, LUA, testCases, typeCheck, VALGRIND } from "./cases.ts";
import { testOddArguments } from "./odd.ts";

const JOB = ["numbers.f90", "things.f90", "--name", "lab", "--to", "lua,node,ctypes"];

let project: Project;
let warnings: string;

beforeAll(async () => {
  project = fixture("lab");
  const command = [FORBIND, "build", ...JOB, "--fflags=-O0", "-o", "out"];
  const { exitCode, stderr } = await project.attempt(command, STRICT_FLAGS);
  expect(exitCode, stderr).toBe(0);
  warnings = stderr;
});

test("only ctypes leaves anything out, and says so", () => {
  expect(warnings).toContain("'square' is not bound: for ctypes, it is a type");
  expect(warnings).toContain("'sum_over' is not bound: for ctypes, it takes a callback");
  expect(warnings).not.toMatch(/for (Lua|Node)/);
});

describe("Fortran in Lua, under a leak checker", () => {
  let output: string;
  beforeAll(async () => {
    output = await project.run([...VALGRIND, "lua5.4", "check.lua"], LUA);
  });
  testCases("lab/check.lua", () => output);
});

describe("Fortran in Node", () => {
  let output: string;
  beforeAll(async () => {
    output = await project.run(["node", "--expose-gc", "check.mjs"]);
  });
  testCases("lab/check.mjs", () => output);

  test("has types that accept right calls and refuse wrong ones", async () => {
    expect(await typeCheck(project, ["types.mts"])).toBe("");
  });
});

describe("Fortran through ctypes", () => {
  let output: string;
  beforeAll(async () => {
    output = await project.run([PYTHON, "check.py"], { PYTHONPATH: "out" });
  });
  testCases("lab/check.py", () => output);
});

test("a signature edit changes one C file for each host, of those that an outline plans", async () => {
  const edited = fixture("lab");
  const sources = async () => {
    await edited.forbind("generate", ...JOB, "-o", "out");
    const names = readdirSync(edited.path("out")).filter((name) =>
      /_(lua|node).*\.[ch]$/.test(name),
    );
    return new Map(names.map((name) => [name, edited.read(`out/${name}`)]));
  };
  const before = await sources();
  edited.edit("numbers.f90", "integer, intent(in) :: expo", "integer(int64), intent(in) :: expo");
  const changed = [...(await sources())].filter(([name, text]) => before.get(name) !== text);
  expect(changed.map(([name]) => name)).toEqual([
    "lab_lua_unit_numbers.c",
    "lab_node_unit_numbers.c",
  ]);
  const outline = await edited.forbind("plan", ...JOB, "--outline");
  expect(new Set(outline.match(/lab_(lua|node)\w*\.[ch]\b/g))).toEqual(new Set(before.keys()));
});

testOddArguments(() => project, "lab", [
  ...["operator_add", "operator_negate", "operator_multiply", "__add", "__unm", "__mul"],
  "column_sum",
]);
