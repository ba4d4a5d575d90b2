import { beforeAll, expect, test } from "vitest";
import { codeIn } from "../support/manual.ts";
import { Project, PYTHON } from "../support/project.ts";

const blocks = (language: string): string => codeIn("docs/fortran.md", language).join("\n");
let project: Project;

beforeAll(async () => {
  project = new Project({
    "geo.f90": blocks("fortran"),
    "session.txt": blocks("pycon"),
    "forbind.toml": blocks("toml"),
  });
  await project.forbind("build", "geo.f90", "--to", "c,python", "-o", "out", "--fflags=-O0");
});

test("the Python examples of docs/fortran.md give what it shows", async () => {
  const command = [PYTHON, "-m", "doctest", "-v", "session.txt"];
  expect(await project.run(command, { PYTHONPATH: "out" })).toContain("Test passed.");
});

test("its C declarations are those of the header", () => {
  const squeeze = (text: string): string => text.replace(/\s+/g, " ").trim();
  const header = squeeze(project.read("out/geo.h"));
  for (const declaration of blocks("c").split(";")) expect(header).toContain(squeeze(declaration));
});
