import { readdirSync } from "node:fs";
import { expect, it } from "vitest";
import { codeIn } from "../support/manual.ts";
import { PYTHON } from "../support/project.ts";
import { fuzz, pythonSuite, stubtest } from "./suite.ts";

const INPUTS = ["values.f90", "things.f90", "--name", "lab", "--fflags=-fopenmp"];
const project = pythonSuite("fortran", [...INPUTS, "--strict"]);

it("survives odd arguments", () => fuzz(project, "lab"));

it("has a stub that stubtest accepts", async () => {
  expect(await stubtest(project, "lab")).toContain("no issues found in 3 modules");
});

it("has stubs by which a submodule's names are checked, however they are imported", async () => {
  project.write({
    "use.py": `from lab import things
from lab.things import body, counter, make, successor
from lab.values import tags
def take(one: body, words: tuple[str, ...]) -> None: ...
take(things.disc(radius=successor(counter)), tags)
take(make(True), counter)
`,
  });
  const env = { PYTHONPATH: project.path("out") };
  const { stdout } = await project.attempt([PYTHON, "-m", "mypy", "use.py"], env);
  expect(stdout.match(/^use.py:\d+: error.*/gm)).toEqual([
    expect.stringMatching(/:6: error: Argument 2 .* incompatible type "int"/),
  ]);
});

it("runs the manual's callback", async () => {
  const example = codeIn("docs/python.md", "python").find((code) => code.includes("evaluate"));
  const script = `from lab import values as solver\n${example}print(y, flag)`;
  expect(await project.python(script)).toBe("[2. 4.] 1");
});

it("rewrites one C file when a signature changes", async () => {
  const texts = () =>
    new Map(
      readdirSync(project.path("out"))
        .filter((name) => /^lab_python.*\.[ch]$/.test(name))
        .map((name) => [name, project.read(`out/${name}`)]),
    );
  const before = texts();
  project.edit("values.f90", "integer, intent(in) :: lambda", "integer(8), intent(in) :: lambda");
  await project.forbind("generate", ...INPUTS, "--to", "python", "-o", "out");
  expect([...texts()].filter(([name, text]) => before.get(name) !== text)).toHaveLength(1);
});
