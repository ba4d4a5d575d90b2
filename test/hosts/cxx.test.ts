import { beforeAll, describe, expect, test } from "vitest";
import { CC, type Project, PYTHON } from "../support/project.ts";
import { fixture, LUA, testCases, typeCheck, VALGRIND } from "./cases.ts";
import { testOddArguments } from "./odd.ts";

let project: Project;

beforeAll(async () => {
  project = fixture("zoo");
  const flags = ["--source", "zoo.cpp", "--to", "lua,node", "--strict", "-o", "out"];
  await project.forbind("build", "zoo.yaml", ...flags);
});

describe("a C++ library in Lua, under a leak checker", () => {
  let output: string;
  beforeAll(async () => {
    output = await project.run([...VALGRIND, "lua5.4", "check.lua"], LUA);
  });
  testCases("zoo/check.lua", () => output);

  test("leaks nothing wherever Lua runs out of memory", async () => {
    const lua = await project.run(["pkg-config", "--cflags", "--libs", "lua5.4"]);
    await project.run([CC, "starve.c", "-o", "starve", ...lua.trim().split(/\s+/)]);
    expect(Number(await project.run([...VALGRIND, "./starve"], LUA))).toBeGreaterThan(15);
  });

  test("leaves its errors to a Lua that was compiled as C++", async () => {
    const lua = await project.run(["pkg-config", "--cflags", "--libs", "lua5.4-c++"]);
    await project.run([CC, "run.c", "-o", "run", ...lua.trim().split(/\s+/)]);
    expect(await project.run(["./run"], LUA)).toBe(output);
  });
});

describe("a C++ library in Node", () => {
  let output: string;
  beforeAll(async () => {
    output = await project.run(["node", "--expose-gc", "check.mjs"]);
  });
  testCases("zoo/check.mjs", () => output);

  test("has types that accept right calls and refuse wrong ones", async () => {
    expect(await typeCheck(project, ["types.mts"])).toBe("");
  });
});

describe("a C++ library through ctypes", () => {
  let output: string;
  beforeAll(async () => {
    await project.forbind("build", "zoo.yaml", "--source", "zoo.cpp", "--to", "ctypes", "-o", "py");
    output = await project.run([PYTHON, "check.py"], { PYTHONPATH: "py" });
  });
  testCases("zoo/check.py", () => output);
});

testOddArguments(() => project, "zoo", ["recall", "squares"]);
