import { describe, expect, it } from "vitest";
import { codeIn } from "../support/manual.ts";
import { Project, PYTHON, ROOT } from "../support/project.ts";

const EXPECTED = "mean 348.0 K\ninputs: nx length kappa";
const UNOPTIMIZED = { CFLAGS: "-O0", FFLAGS: "-O0" };

describe("examples/descriptor", () => {
  it("builds with CMake, where a changed group recompiles only what uses it", async () => {
    const project = Project.from("examples/descriptor");
    const paths = [`-DForbind_DIR=${ROOT}cmake`, `-DPython_EXECUTABLE=${PYTHON}`];
    await project.run(["cmake", "-G", "Ninja", "-B", "build", ...paths], UNOPTIMIZED);
    const build = (): Promise<string> => project.run(["cmake", "--build", "build"]);
    await build();
    expect(await project.run([PYTHON, "run.py"], { PYTHONPATH: "build" })).toBe(EXPECTED);

    const [script] = codeIn("docs/descriptor-files.md", "python");
    expect(await project.python(`${script}print(round(heat.mean()))`, "build")).toBe("348");

    project.edit("heat.v", "kappa ", "density real /8./\nkappa ");
    const compiled = (await build()).match(/(?<=Building \w+ object \S*\/)\w+(?=\.(f90|c)\.o)/g);
    expect(compiled?.sort().join(" ")).toBe(
      "heat_group_material heat_locate_material heat_tables_python solver",
    );
    expect(await project.python("import heat; print(heat.density)", "build")).toBe("8.0");
    expect(await build()).toContain("no work to do");
  });

  it("builds for Node, which changes dynamic arrays through their views", async () => {
    const project = Project.from("examples/descriptor");
    const sources = ["--source", "solver.f90", "--source", "mean.f90"];
    await project.run(
      ["forbind", "build", "heat.v", ...sources, "--to", "node", "-o", "out"],
      UNOPTIMIZED,
    );
    const script = `const heat = require("./out/heat.node");
      heat.nx = 4; heat.gallot("Fields", 0); heat.temp[0] = 400; heat.step(100, 50);
      heat.mean().toFixed(1)`;
    expect(await project.run([process.execPath, "-p", script])).toBe("348.0");
  });

  it("builds with make, also after a group is added", async () => {
    const project = Project.from("examples/descriptor");
    await project.run(["make"], UNOPTIMIZED);
    expect(await project.run([PYTHON, "run.py"], { PYTHONPATH: "build/heat" })).toBe(EXPECTED);

    project.edit("heat.v", "***** Solver:", "***** Extra:\nmore(nx) _integer /2/\n***** Solver:");
    expect(await project.run(["make"], UNOPTIMIZED)).not.toMatch(/-c \S*(mean|solver)/);
    const script = "import heat; heat.gallot(); print(heat.more.sum())";
    expect(await project.python(script, "build/heat")).toBe("16");
  });
});
