import { expect, it } from "vitest";
import { fuzz, pythonSuite, stubtest } from "./suite.ts";

const project = pythonSuite("c", ["plain.yaml", "--source", "plain.c", "-I", "."]);

it("survives odd arguments", () => fuzz(project, "plain", ["mean", "repeat"]));

it("needs no NumPy in list mode", async () => {
  expect(project.read("out/pyplainmodule.c")).not.toContain("arrayobject.h");
  const script = "import plain, sys; plain.total([1, 2]); print('numpy' in sys.modules)";
  expect(await project.python(script)).toBe("False");
});

it("has its variables when it is imported afresh", async () => {
  const script = `import plain as first, sys
del sys.modules["plain"]
import plain as second
first.verbosity = 7
print(second.verbosity, second.Series is first.Series)`;
  expect(await project.python(script)).toBe("7 True");
});

it("names what it cannot bind, and why", async () => {
  project.write({
    "odd.yaml": `library: odd
cxx_header: café.hpp
declarations:
  - decl: class Part
  - decl: void take(std::unique_ptr<Part> part)
  - decl: void each(void (*visit)(int *values +rank(1)))
  - decl: int fine()
`,
  });
  const command = ["forbind", "generate", "odd.yaml", "--to", "python", "-o", "odd"];
  const { stderr, exitCode } = await project.attempt(command);
  expect(exitCode).toBe(0);
  expect(stderr).toMatch(/odd.yaml:5:\d+: warning: 'take' is not bound: .*'part' .*unique_ptr/);
  expect(stderr).toMatch(/'each' is not bound: .*'values' is an array of unknown size/);
  expect(project.read("odd/odd.pyi").match(/def \w+/g)).toEqual(["def fine"]);
  expect(project.read("odd/pyoddmodule.hpp")).toContain('#include "café.hpp"');
});

it("has a stub that stubtest accepts", async () => {
  expect(await stubtest(project, "plain")).toContain("Success");
});
