import { expect, it } from "vitest";
import { fuzz, memcheck, pythonSuite } from "./suite.ts";

const project = pythonSuite("views", ["mesh.f90", "--strict"]);

it("survives odd arguments", () => fuzz(project, "mesh", ["next_label"]));

it("touches no freed memory, and loses none", async () => {
  expect(await memcheck(project)).toEqual([]);
});
