import { expect, test } from "vitest";
import { runTool } from "../../packages/core/src/job/process.ts";
import { refusal, runCapped } from "../support/capped.ts";
import { Project } from "../support/project.ts";

/** A line for each number from 1 to `count`. */
const lines = (count: number, line: (at: number) => string): string =>
  Array.from({ length: count }, (_, at) => `${line(at + 1)}\n`).join("");
const module = (body: string): string => `module m\n${body}\nend module\n`;
const types = (count: number, line: (at: number) => string): string =>
  module(`type t0\nreal a\nend type\n${lines(count, (at) => `${line(at)}\nend type`)}`);
const names = (count: number): string =>
  lines(count, (at) => `x${at}`)
    .trim()
    .replaceAll("\n", ",");

test.each([
  ["brackets", module(`real :: a = ${"(".repeat(1e5)}1${")".repeat(1e5)}`), /limit of 200/],
  ["operators", module(`real :: a = 1${"+1".repeat(1e4)}`), /limit of 1000/],
  ["continuations", module(`real :: a(9) = [&\n${"1.000000,&\n".repeat(2e5)}1.]`), /1,000,000/],
  ["blocks", module("interface\nsubroutine s\n".repeat(1000)), /limit of 200/],
  ["ranks", module(`real a(${"1,".repeat(1000)}1)`), /limit of 31/],
  ["submodules", module("") + lines(999, (at) => `submodule (m:s${at - 1}) s${at}\nend`), /of 500/],
  ["extension", types(999, (at) => `type, extends(t${at - 1}) :: t${at}`), /limit of 100$/m],
  ["doubling types", types(60, (at) => `type t${at}\ntype(t${at - 1}) a, b`), /100,000/],
  ["a cycle of types", types(2, (at) => `type t${at}\ntype(t${3 - at}) a`), /component of itself/],
  ["includes", module('include "1.inc"'), /limit of 2,000,000 lines/],
])("input past the limit is refused: %s", async (_, source, message) => {
  const project = new Project({ "a.f90": source, "21.inc": `save${" ".repeat(1e5)}\n` });
  for (let at = 1; at <= 20; at++)
    project.write({ [`${at}.inc`]: `include "${at + 1}.inc"\n`.repeat(2) });
  const stderr = await refusal(project, "generate", "a.f90", "-o", "out");
  expect(stderr).toMatch(/^\w+\.\w+:\d+:\d+: error/);
  expect(stderr).toMatch(message);
});

test("what would grow without bound is left to the compiler, or skipped", async () => {
  const doubling = lines(60, (at) => `real x${at}(size(x${at - 1}) + size(x${at - 1}) - 2)`);
  const constants = lines(60, (at) => `integer, parameter :: p${at}(*) = [p${at - 1}, p${at - 1}]`);
  const source = `${module(`real x0(2)\n${doubling}integer, parameter :: p0(1) = [1]\n${constants}
real y(size(p60))
integer, parameter :: many(2000000000) = [(i, i = 1, 2000000000)]`)}
subroutine sized(n, x0, ${names(60)})\nreal x0(n)\n${doubling}end
subroutine summed(f)
interface\nsubroutine f(n, x)\nreal x(n${"+n".repeat(60)})\nend\nend interface
end
subroutine shared\ncommon /c/ ${names(1000)}\nend
subroutine wide(${names(20_000)})\nend
`;
  const project = new Project({ "a.f90": source });
  const { exitCode, stderr } = await runCapped(project, "generate", "a.f90", "-o", "out");
  expect(exitCode, stderr).toBe(0);
  expect(stderr.match(/warning: .*/g)).toEqual([
    "warning: 'wide' is not bound: it has more than 1000 arguments",
  ]);
  expect(project.read("out/a_a_shim.f90").length).toBeLessThan(1e6);
});

test("a preprocessor that never ends is stopped, with the programs that it started", async () => {
  // The result comes only when both have let go of the pipe.
  const { late } = await runTool(["sh", "-c", "sleep 600 & wait"], { seconds: 0.1 });
  expect(late).toBe(true);
});
