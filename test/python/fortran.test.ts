import { readdirSync } from "node:fs";
import { expect, it } from "vitest";
import { fuzz, pythonSuite, stubtest } from "./suite.ts";

const project = pythonSuite("fortran", ["values.f90", "things.f90", "--name", "lab", "--strict"]);

it("survives odd arguments", () => fuzz(project, "lab"));

it("has a stub that stubtest accepts", async () => {
  expect(await stubtest(project, "lab")).toContain("Success");
});

// stubtest does not look inside the classes that stand for submodules.
it("has a stub whose submodules match the module's", async () => {
  const script = `
import ast, inspect, lab
checked = 0
for node in ast.parse(open("out/lab.pyi").read()).body:
    if not isinstance(node, ast.ClassDef): continue
    module = getattr(lab, node.name.removeprefix("_module_"))
    named = [one for one in node.body if not isinstance(one, ast.Expr)]
    names = {one.target.id if isinstance(one, ast.AnnAssign) else one.name for one in named}
    assert names == {name for name in dir(module) if name[0] != "_"}, names
    for one in named:
        if [ast.unparse(mark) for mark in getattr(one, "decorator_list", [])] != ["staticmethod"]: continue
        parameters = inspect.signature(getattr(module, one.name)).parameters
        assert [argument.arg for argument in one.args.args] == list(parameters), one.name
        checked += 1
print(checked)`;
  expect(Number(await project.python(script))).toBeGreaterThan(15);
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
  await project.forbind(
    "generate",
    "values.f90",
    "things.f90",
    "--name",
    "lab",
    "--to",
    "python",
    "-o",
    "out",
  );
  expect([...texts()].filter(([name, text]) => before.get(name) !== text)).toHaveLength(1);
});
