import { mkdirSync, readdirSync } from "node:fs";
import { shroudYaml } from "../inputs.ts";
import type { Row, Suite } from "../row.ts";
import { agree, FORBIND_SHROUD, Workspace } from "../workspace.ts";

/** Generating C, Fortran and Python wrappers from YAML into an empty folder: the whole process. */
export const yaml: Suite = async () => {
  const rows: Row[] = [];
  for (const [count, target, runs] of [
    [40, 0.5, 40],
    [2000, 0.2, 9],
  ] as const) {
    const space = new Workspace("yaml", { "shapes.yaml": shroudYaml(count) });
    const time = async (tool: readonly string[], folder: string) => {
      const cost = await space.time([...tool, "shapes.yaml", "--outdir", folder], 1, () => {
        space.remove(folder);
        mkdirSync(space.path(folder));
      });
      return cost.seconds;
    };
    // The code cache is this job's own, so that the figure does not depend on what ran earlier.
    const cached = ["env", `XDG_CACHE_HOME=${space.path("cache")}`, ...FORBIND_SHROUD];
    // The tools take turns, so that both meet the same load.
    const both = async (repeats: number) => {
      let [ours, theirs] = [Number.POSITIVE_INFINITY, Number.POSITIVE_INFINITY];
      for (let run = 0; run < repeats; run++) {
        ours = Math.min(ours, await time(cached, "ours"));
        theirs = Math.min(theirs, await time(["env", "shroud"], "theirs"));
      }
      return { ours, theirs };
    };

    const methods = (folder: string) =>
      readdirSync(space.path(folder))
        .filter((name) => /^wrapShape.*\.h$/.test(name))
        .flatMap((name) => space.read(`${folder}/${name}`).match(/SHA_\w+_scaled\w*(?=\()/g) ?? [])
        .sort();
    await both(1);
    agree("C names", { Forbind: methods("ours"), Shroud: methods("theirs") });
    const measure = `Generate from YAML, ${count.toLocaleString("en")} declarations`;
    rows.push({ measure, unit: "s", against: "Shroud", target, ...(await both(runs)) });
  }
  return rows;
};
