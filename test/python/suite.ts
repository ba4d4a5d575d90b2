import { readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { beforeAll, expect, it } from "vitest";
import { Project, PYTHON, ROOT } from "../support/project.ts";

const HERE = join(ROOT, "test", "python");

/** Builds a folder's library once, and makes a test of each function in its `cases.py`. */
export function pythonSuite(folder: string, inputs: readonly string[]): Project {
  const project = Project.from(join("test", "python", folder));
  const source = readFileSync(join(HERE, folder, "cases.py"), "utf8");
  let failures: Record<string, string> = {};
  beforeAll(async () => {
    await project.forbind("build", ...inputs, "--to", "python", "-o", "out");
    const env = {
      PYTHONPATH: project.path("out"),
      PYTHONMALLOC: "debug",
      OMP_WAIT_POLICY: "passive",
    };
    const command = [PYTHON, "-B", "-X", "faulthandler", join(HERE, "harness.py"), "cases.py"];
    failures = JSON.parse(await project.run(command, env));
  });
  for (const [, name = ""] of source.matchAll(/^def (test_\w+)/gm)) {
    it(name.slice("test_".length).replaceAll("_", " "), () => expect(failures[name]).toBe(""));
  }
  return project;
}

export async function stubtest(project: Project, module: string): Promise<string> {
  const out = project.path("out");
  const command = [PYTHON, "-m", "mypy.stubtest", module];
  return (await project.attempt(command, { PYTHONPATH: out, MYPYPATH: out })).all;
}

/** Calls all but the `skipped`, which crash by themselves on some arguments that fit. */
export async function fuzz(project: Project, module: string, skipped: string[] = []) {
  const seed = process.env.FORBIND_SEED ?? "1";
  const script = [join(HERE, "fuzz.py"), module, seed, "200", ...skipped];
  const env = { PYTHONPATH: project.path("out"), PYTHONMALLOC: "debug" };
  const output = await project.run([PYTHON, "-B", "-X", "faulthandler", ...script], env);
  const { drift, reached } = JSON.parse(output);
  expect(drift).toBe(0);
  // Few calls should have failed every time, or little past the first check was tried.
  expect(reached).toBeGreaterThan(0.8);
}

/** Runs each case under valgrind, and gives the reports that name the module's own code. */
export async function memcheck(project: Project): Promise<string[]> {
  const script = "import cases\n[f() for name, f in [*vars(cases).items()] if name[:5] == 'test_']";
  const options = ["--leak-check=full", "--show-leak-kinds=definite", "--num-callers=8"];
  const { exitCode, stderr } = await project.attempt(
    ["valgrind", "-q", "--undef-value-errors=no", ...options, PYTHON, "-B", "-c", script],
    { PYTHONPATH: [project.path("out"), HERE].join(delimiter), PYTHONMALLOC: "malloc" },
  );
  expect(exitCode, stderr).toBe(0);
  return stderr.split(/^==\d+== \n/m).filter((report) => report.includes(project.path("out")));
}
