import { beforeAll, describe, expect, it } from "vitest";
import { FORBIND, Project, PYTHON, STRICT_FLAGS } from "../support/project.ts";

const ENVIRONMENT = { ...STRICT_FLAGS, FFLAGS: "-O0 -std=f2018 -fcheck=bounds,pointer" };

/** Builds a project, and makes a test of each function in its checks.py. */
function runChecks(project: Project, inputs: string): void {
  beforeAll(async () => {
    const line = `build ${inputs} --source code.f90 --strict -o out`;
    await project.run([FORBIND, ...line.split(" ")], ENVIRONMENT);
  });

  const checks = [...project.read("checks.py").matchAll(/^def (\w+)/gm)].map((match) => match[1]);
  it.each(checks)("has %s", async (name) => {
    const result = await project.attempt([PYTHON, "checks.py", name], { PYTHONPATH: "out" });
    expect(result.all).toBe("");
    expect(result.exitCode).toBe(0);
  });
}

describe("dynamic arrays that Fortran points at other memory", () => {
  runChecks(Project.from("test/mac/pointers"), "own.v aim.v --name both");
});

describe("a descriptor file as a Python package", () => {
  const project = Project.from("test/mac/package");
  runChecks(project, "sim.v --source native.c");

  it("writes nothing after an edit of layout or of a $ comment", async () => {
    const generate = ["generate", "sim.v", "-o", "again"];
    await project.forbind(...generate);
    project.edit("sim.v", "big Index", "$ remark\n\nbig   Index");
    expect(await project.forbind("why", "-o", "again")).toContain("body only");
    project.edit("sim.v", "/41/", "/42/");
    expect(await project.forbind("why", "-o", "again")).toContain("Shared changed");
    await project.forbind(...generate);
    project.edit("sim.v", "$(x) ", "$(x)  ");
    expect(await project.forbind("why", "-o", "again")).toContain("Values changed");
  });
});

describe("several packages in one library", () => {
  it("shares macros, sizes and the database, with Forthon's sizes", async () => {
    const repeated = "*** Both hidden:\nspare integer\nf subroutine\n";
    const project = new Project({
      "com.v": `com\n{ WIDTH = 2 }\n*** Dim:\nnx integer /3/\n${repeated}`,
      "bbb.v": `bbb\n${repeated}*** Data:\nk(0:nx, WIDTH) _integer /5/\n`,
    });
    const inputs = ["bbb.v", "com.v", "--name", "edge", "--option", "sizes=forthon"];
    await project.run([FORBIND, "build", ...inputs, "-o", "out"], ENVIRONMENT);
    const script = [
      "from edge import bbb, com",
      "com.nx = 1; com.gallot(); print(bbb.k)",
      "com.gallot('Data'); print(bbb.k.tolist(), bbb.k.dtype, com.varlist())",
    ];
    expect(await project.python(script.join("\n"))).toBe("None\n[[5, 5], [5, 5]] int64 ['nx']");
  });

  it.each([
    ["a.v --option size=forthon", "no option 'size'\n  hint: did you mean 'sizes'?"],
    ["a.v --option macros=none.v", "cannot find 'none.v'"],
    ["a.v b.v", "b.v:2:5: error: the group 'G' is also in 'a'"],
    ["a.v --strict", "a.v:4:1: error: 'f' is not bound: only the Basis interpreter"],
    ["c.v", "c.v:3:3: error: 'N' is not defined, and a build cannot leave it to mppl"],
  ])("refuses %s", async (line, message) => {
    const project = new Project({
      "a.v": "a\n*** G:\nx real\nf builtin [1]\n",
      "b.v": "b\n*** G:\ny real\n",
      "c.v": "c\n*** G:\nx(N) real\n",
    });
    const result = await project.attempt([FORBIND, "generate", ...line.split(" "), "-o", "out"]);
    expect(result.stderr).toContain(message);
    expect(result.exitCode).toBe(1);
  });
});
