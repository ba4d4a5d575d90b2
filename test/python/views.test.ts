import { expect, it } from "vitest";
import { memcheck, pythonSuite } from "./suite.ts";

const project = pythonSuite("views", ["mesh.f90", "--strict"]);

it("touches no freed memory, and loses none", async () => {
  expect(await memcheck(project)).toEqual([]);
});
