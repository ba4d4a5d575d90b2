import { dirname, join, resolve } from "node:path";
import { removeStaleModules } from "@forbind/core/build/compile";
import { makeRecipe } from "@forbind/core/build/recipe";
import { pathType } from "@forbind/core/job/inputs";
import type { Job } from "@forbind/core/job/job";
import type { Plan } from "@forbind/core/job/plan";
import type { Request } from "@forbind/core/job/request";
import { makeFolder, replaceFiles, writeIfChanged } from "@forbind/core/stamp/atomic";
import { removeOvertakenObjects } from "./restored.ts";
import { fragment } from "./rules.ts";
import { near } from "./spelling.ts";

export interface RuleOptions {
  readonly record: string;
  /** Files that shaped the job itself, such as `forbind.toml`. */
  readonly settings: readonly string[];
  /** `<name>_LIBS`: words for the end of each link command. */
  readonly linkWords: readonly string[];
}

/** Writes the fragment for a generated plan. It is the rule's target, so it is always written. */
export async function writeRules(
  job: Job,
  plan: Plan,
  request: Request,
  options: RuleOptions,
): Promise<void> {
  const made = await makeRecipe(job, plan, { ...request, tool: "make", spell: near });
  const archives = options.linkWords.filter((word) => /^[^-].*\.[ao]$/.test(word));
  const links = made.links.map((step) => ({
    ...step,
    libraries: [...options.linkWords, ...step.libraries],
    reads: [...step.reads, ...archives.map((path) => resolve(path))],
  }));
  const recipe = { ...made, links };
  const path = join(plan.outputDirectory, `${plan.name}.mk`);
  const { text, commands } = fragment(plan, recipe, {
    path,
    record: options.record,
    dependencies: [...options.settings, ...searchedFolders(job, request)],
  });
  for (const folder of [recipe.workDirectory, recipe.moduleDirectory]) makeFolder(folder);
  removeStaleModules(recipe);
  if (process.env.FORBIND_CHECK_TIMES !== "OFF") removeOvertakenObjects(recipe.compiles);
  for (const [file, command] of commands) writeIfChanged(file, command);
  replaceFiles([{ path, content: text }]);
}

/** A folder's time changes when a file appears in it, which matters where it is an input. */
function searchedFolders(job: Job, request: Request): string[] {
  const named = [...request.inputs, ...(request.sources ?? [])].map((path) => resolve(path));
  const roots = named.filter((path) => pathType(path) === "folder");
  const parents = [...job.inputs, ...job.sources].map(dirname);
  const inside = parents.filter((folder) => roots.some((root) => folder.startsWith(root)));
  return [...new Set([...roots, ...inside])];
}
