import { join, resolve } from "node:path";
import { flagValues } from "../fortran/reader/options.ts";
import type { Job } from "../job/job.ts";
import type { Plan } from "../job/plan.ts";
import type { Request } from "../job/request.ts";
import { compileSteps } from "./compile-steps.ts";
import { linkSteps } from "./link-steps.ts";
import type { Recipe } from "./step.ts";
import { findHosts } from "./toolchain.ts";

/** The parts of a request that only compiling and linking use. */
export type Linking = Pick<
  Request,
  "directory" | "libraries" | "libraryDirectories" | "environment"
>;

export interface RecipeOptions extends Linking {
  /** Each build tool keeps its own objects, so that two can work in one output folder. */
  readonly tool: "build" | "make";
  readonly spell?: (path: string) => string;
}

/** Works out the commands that turn a plan into libraries and modules. */
export async function makeRecipe(job: Job, plan: Plan, options: RecipeOptions): Promise<Recipe> {
  const environment = options.environment ?? process.env;
  const requirements = plan.bindings.flatMap((binding) => binding.requires);
  const workDirectory = join(plan.outputDirectory, `.${plan.name}.${options.tool}`);
  const setting = {
    job,
    plan,
    environment,
    workDirectory,
    hosts: await findHosts(requirements, environment),
    spell: options.spell ?? ((path: string) => path),
    libraries: options.libraries ?? [],
    libraryDirectories: (options.libraryDirectories ?? []).map((folder) =>
      resolve(options.directory ?? ".", folder),
    ),
  };
  const compiles = plan.bindings.length > 0 ? compileSteps(setting) : [];
  return {
    workDirectory,
    moduleDirectory:
      flagValues({ flags: job.fortranFlags }, "-J").at(-1) ?? join(workDirectory, "modules"),
    compiles,
    links: linkSteps(setting, compiles),
  };
}
