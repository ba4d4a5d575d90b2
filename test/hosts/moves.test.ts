import { beforeAll, describe } from "vitest";
import { type Project, PYTHON } from "../support/project.ts";
import { fixture, LUA, testCases, VALGRIND } from "./cases.ts";
import { testOddArguments } from "./odd.ts";

// Memory that moves or goes while a script holds on to it.

let project: Project;

beforeAll(async () => {
  project = fixture("moves");
  const flags = ["--to", "lua,node,ctypes", "--fflags=-O0", "-o", "out"];
  await project.forbind("build", "moves.f90", ...flags);
});

describe.each([
  ["Lua, under a leak checker", [...VALGRIND, "lua5.4", "check.lua"]],
  ["Node", ["node", "--expose-gc", "check.mjs"]],
  ["ctypes", [PYTHON, "check.py"]],
])("in %s", (_, command) => {
  let output: string;
  beforeAll(async () => {
    output = await project.run(command, { ...LUA, PYTHONPATH: "out" });
  });
  testCases(`moves/${command.at(-1)}`, () => output);
});

testOddArguments(() => project, "moves", ["ring", "grow", "grow_held", "overrun"]);
