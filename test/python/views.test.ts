import { expect, it } from "vitest";
import { codeIn } from "../support/manual.ts";
import { fuzz, memcheck, pythonSuite } from "./suite.ts";

const project = pythonSuite("views", ["mesh.f90", "--strict"]);

it("survives odd arguments", () => fuzz(project, "mesh", ["next_label", "refine"]));

it("touches no freed memory, and loses none", async () => {
  expect(await memcheck(project)).toEqual([]);
});

it("runs the manual's way to keep an array across a reallocation", async () => {
  const example = codeIn("docs/python.md", "python").find((code) => code.includes("refine"));
  const script = `from mesh import mesh\nmesh.nodes = [1]\n${example}print(before, after)`;
  expect(await project.python(script)).toBe("[1.] [1. 1.]");
});
