import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import type { CompileStep, LinkStep, Recipe } from "@forbind/core/build/step";
import { banner } from "@forbind/core/emit/banner";
import type { Plan } from "@forbind/core/job/plan";
import { digest } from "@forbind/core/text/hash";
import { continued, makeWord, near, recipeWords, remakeRule } from "./spelling.ts";

export interface FragmentSetting {
  /** The fragment's own path, as the user's Makefile spells it. */
  readonly path: string;
  /** The text that `forbind.mk` compares, to notice a change of flags or lists. */
  readonly record: string;
  /** Files and folders, beyond the plan's own, whose change calls for a new fragment. */
  readonly dependencies: readonly string[];
}

export interface Fragment {
  readonly text: string;
  /** Files that hold one command each. A rule depends on its own, so a new flag rebuilds it. */
  readonly commands: ReadonlyMap<string, string>;
}

/** Spells a recipe as the rules that `forbind.mk` includes. */
export function fragment(plan: Plan, recipe: Recipe, setting: FragmentSetting): Fragment {
  const commands = new Map<string, string>();
  const commandFile = (key: string, words: readonly string[]): string => {
    const path = join(recipe.workDirectory, `${key}.command`);
    commands.set(path, `${words.join("\n")}\n`);
    return path;
  };
  const sections = [
    [banner("#"), `define forbind_${plan.name}_recorded`, setting.record, "endef"],
    variables(plan, recipe),
    ...recipe.compiles.map((step) =>
      compileRule(step, recipe, commandFile(commandKey(step), step.command)),
    ),
    ...recipe.links.map((step) =>
      linkRule(
        step,
        commandFile(step.target, [...step.command, ...step.objects, ...step.libraries]),
      ),
    ),
    remakeRule(setting.path, [...prerequisites(plan, setting), ...commands.keys()]),
  ];
  return { text: `${sections.map((lines) => lines.join("\n")).join("\n\n")}\n`, commands };
}

/** Files of one part, language and suffix share a command. */
function commandKey(step: CompileStep): string {
  const suffix = step.source.slice(step.source.lastIndexOf("."));
  return `${step.part}-${digest(suffix).slice(0, 6)}`;
}

function variables(plan: Plan, recipe: Recipe): string[] {
  const product = (target: string): string[] =>
    recipe.links.filter((step) => step.target === target).map((step) => step.output);
  const set = (name: string, paths: readonly string[]): string =>
    continued(`${plan.name}_${name} :=`, paths.map(makeWord));
  const shared = ["fortran", "ctypes"];
  return [
    set("DIRECTORY", [plan.outputDirectory]),
    set("MODULE_DIRECTORY", [recipe.moduleDirectory]),
    ...plan.bindings.map(({ target }) =>
      set(target.toUpperCase(), product(shared.includes(target) ? "c" : target)),
    ),
    set(
      "ALL",
      recipe.links.map((step) => step.output),
    ),
  ];
}

function prerequisites(plan: Plan, setting: FragmentSetting): string[] {
  const outputs = plan.outputs.map((file) => join(plan.outputDirectory, file.path));
  const sources = plan.sources.filter((source) => source.language !== "object");
  const read = [...plan.inputs, ...sources.map((source) => source.path), ...plan.dependencies];
  return [...read, ...setting.dependencies, plan.stamp, ...outputs];
}

function compileRule(step: CompileStep, recipe: Recipe, commandFile: string): string[] {
  const object = makeWord(step.output);
  const reads = [step.source, ...step.includes, commandFile].map(makeWord);
  if (step.depfile) {
    const command = [...step.command, near(step.source), "-o", near(step.output)];
    return [
      continued(`${object}:`, reads),
      `\t${recipeWords(command)}`,
      `-include ${makeWord(step.depfile)}`,
    ];
  }
  const inModules = (name: string): string => join(recipe.moduleDirectory, name);
  const compile = [
    recipeWords(["cd", near(recipe.moduleDirectory)]),
    recipeWords([...step.command, step.source, "-o", step.output]),
  ].join(" && ");
  const lost = step.provides
    .filter((name) => !name.includes("@"))
    .map((name) => `$(if $(wildcard ${makeWord(inModules(`${name}.mod`))}),,forbind-force)`);
  const provided = new Set(step.after.flatMap((earlier) => earlier.provides));
  const isOwn = (file: string): boolean =>
    provided.has(file.replace(/\.s?mod$/, "").replace("-", "@"));
  const foreign = step.moduleFiles
    .filter((file) => !isOwn(file))
    .flatMap((file) => step.modulePath.map((folder) => join(folder, file)))
    .filter((path) => existsSync(path))
    .map((path) => `$(wildcard ${makeWord(path)})`);
  const providers = step.after.map((earlier) => makeWord(earlier.output));
  const head = continued(`${object}:`, [...reads, ...lost, ...foreign, ...providers]);
  if (providers.length === 0) return [head, `\t${compile}`];

  // A compiler leaves a module file alone when its interface is the same. So when only the objects
  // that provide modules are newer, the module files decide, and a body edit compiles one file.
  const modules = step.moduleFiles.filter(isOwn).map((name) => near(inModules(name)));
  const newer = `find ${recipeWords([...modules, "-newer", near(step.output)])} 2>/dev/null`;
  return [
    head,
    `\t@if test -n "$(if $(filter-out %.o,$?),yes)$$(${newer})"; then \\`,
    `\t  $(forbind_echo) ${recipeWords([compile.replaceAll("$$", "$")])}; ${compile}; \\`,
    `\telse touch ${recipeWords([near(step.output)])}; fi`,
  ];
}

function linkRule(step: LinkStep, commandFile: string): string[] {
  const files = ["-o", near(step.output), ...step.objects.map(near)];
  return [
    continued(
      `${makeWord(step.output)}:`,
      [...step.objects, ...step.reads, commandFile].map(makeWord),
    ),
    `\t@mkdir -p ${recipeWords([near(dirname(step.output))])}`,
    `\t${recipeWords([...step.command, ...files, ...step.libraries])}`,
  ];
}
