import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { FORBIND, Project, ROOT } from "../support/project.ts";

const SCRIPT = join(ROOT, "bin", "forbind-shroud.js");

// The script is bundled in a way of its own, and gives V8 other flags for a large input.
it("forbind-shroud writes what `forbind shroud` does, with one code cache for any size", async () => {
  const project = Project.from("test/wrappers/handles");
  project.write({ "large.yaml": project.read("farm.yaml") + "# padding\n".repeat(2000) });
  const env = { XDG_CACHE_HOME: project.path("cache") };
  const generate = async (tool: string[], input: string, folder: string) => {
    const { exitCode, stderr } = await project.attempt([...tool, input, "--outdir", folder], env);
    expect({ exitCode, stderr }).toEqual({ exitCode: 0, stderr: "" });
    return readdirSync(project.path(folder)).map((name) => project.read(`${folder}/${name}`));
  };
  const cacheInode = () => {
    const folder = project.path("cache/forbind/code");
    return statSync(join(folder, readdirSync(folder)[0])).ino;
  };

  const expected = await generate([FORBIND, "shroud"], "farm.yaml", "expected");
  expect(expected.join()).toContain("extends(");
  expect(await generate([SCRIPT], "farm.yaml", "small")).toEqual(expected);
  const first = cacheInode();
  expect(await generate([SCRIPT], "large.yaml", "large")).toEqual(expected);
  const grown = cacheInode();
  expect(grown).not.toBe(first);
  project.remove("small");
  expect(await generate([SCRIPT], "farm.yaml", "small")).toEqual(expected);
  expect(cacheInode()).toBe(grown);
});
