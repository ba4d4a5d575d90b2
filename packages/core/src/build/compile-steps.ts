import { basename, dirname, extname, join, relative } from "node:path";
import { flagValues } from "../fortran/reader/options.ts";
import type { SourceLanguage } from "../job/input-kind.ts";
import type { Job } from "../job/job.ts";
import { isCompiled, type ModuleUse, type Plan } from "../job/plan.ts";
import { type Environment, flagsFrom } from "../job/request.ts";
import { digest } from "../text/hash.ts";
import { moduleFiles, orderByModules } from "./module-order.ts";
import type { CompileStep } from "./step.ts";
import type { Hosts } from "./toolchain.ts";

export interface CompileSetting {
  readonly job: Job;
  readonly plan: Plan;
  readonly hosts: Hosts;
  readonly environment: Environment;
  readonly workDirectory: string;
  /** Spells a folder for the C and C++ compilers. */
  readonly spell: (path: string) => string;
}

interface Unit extends ModuleUse {
  readonly path: string;
  readonly language: SourceLanguage;
  readonly part: CompileStep["part"];
  readonly includes: readonly string[];
}

/** Flags that describe the user's source text, and would misread generated Fortran. */
export const SOURCE_FORM_FLAGS =
  "-(ffixed-form|ffixed-line-length|ffree-line-length|std=f(95|2003|2008))";
const SOURCE_FORM = new RegExp(`^${SOURCE_FORM_FLAGS}`);

export function compileSteps(setting: CompileSetting): CompileStep[] {
  const { plan, workDirectory } = setting;
  const units: Unit[] = [
    ...plan.sources.flatMap((source): Unit[] =>
      source.language === "object" ? [] : [{ ...source, language: source.language, part: "user" }],
    ),
    ...plan.outputs.filter(isCompiled).map((file) => ({
      ...file,
      path: join(plan.outputDirectory, file.path),
      language: file.kind,
      includes: [],
    })),
  ];
  const steps = new Map<Unit, CompileStep>();
  for (const [unit, providers] of orderByModules(units)) {
    // The hash keeps apart files of one name, and the rest is for people to read.
    const hash = digest(relative(plan.outputDirectory, unit.path)).slice(0, 8);
    const stem = join(workDirectory, `${basename(unit.path).replace(/[^\w.-]/g, "_")}.${hash}`);
    const isFortran = unit.language === "fortran";
    const provides = unit.provides ?? [];
    const isSubmodule = provides.some((name) => name.includes("@"));
    const command = isFortran ? fortranCommand(unit, setting) : cCommand(unit, setting);
    steps.set(unit, {
      language: unit.language,
      part: unit.part,
      command: [...command, "-c"],
      source: unit.path,
      output: `${stem}.o`,
      includes: unit.includes,
      depfile: isFortran ? undefined : `${stem}.d`,
      provides,
      moduleFiles: (unit.uses ?? [])
        .filter((name) => !provides.includes(name))
        .flatMap((name) => moduleFiles(name, isSubmodule)),
      modulePath: isFortran ? [dirname(unit.path), ...flagValues({ flags: command }, "-I")] : [],
      after: providers.flatMap((provider) => steps.get(provider) ?? []),
    });
  }
  return [...steps.values()];
}

function fortranCommand(unit: Unit, { job }: CompileSetting): string[] {
  const start = [...job.compilers.fortran, "-O2", "-fPIC"];
  const search = [
    ...job.includeDirectories.map((folder) => `-I${folder}`),
    ...job.defines.map((define) => `-D${define}`),
  ];
  if (unit.part === "user")
    return [...start, ...search, ...job.fortranFlags, ...language(unit.path)];
  const flags = job.fortranFlags.filter((flag) => !SOURCE_FORM.test(flag));
  // Shroud's default suffix is .f, though the text is free form and may hold directives.
  const form = unit.part === "glue" ? [] : ["-cpp", "-ffree-form"];
  const isGnu = job.compilers.fortran.some((word) => basename(word).includes("gfortran"));
  return [...start, ...search, ...flags, ...form, ...(isGnu ? ["-ffree-line-length-none"] : [])];
}

/** Names the language of a file whose suffix compilers do not know. */
function language(path: string): string[] {
  const suffix = extname(path);
  if (/^\.(f|for|ftn|fpp|f9[05]|f0[38]|F|FOR|FTN|FPP|F9[05]|F0[38])$/.test(suffix)) return [];
  const form = /18$/.test(suffix) ? "-ffree-form" : "-ffixed-form";
  return [form, "-x", suffix.startsWith(".F") ? "f95-cpp-input" : "f95"];
}

function cCommand(unit: Unit, setting: CompileSetting): string[] {
  const { job, plan, hosts, environment, spell } = setting;
  const isC = unit.language === "c";
  const requires = plan.bindings.find(({ target }) => target === unit.part)?.requires ?? [];
  // Headers that an input names are looked for beside it.
  const besideInputs = plan.language === "fortran" ? [] : job.inputs.map(dirname);
  const folders = new Set([plan.outputDirectory, ...job.includeDirectories, ...besideInputs]);
  return [
    ...(isC ? job.compilers.c : job.compilers.cxx),
    "-O2",
    "-fPIC",
    ...(requires.includes("python") ? ["-DNDEBUG"] : []),
    ...[...folders].map((folder) => `-I${spell(folder)}`),
    ...requires
      .flatMap((requirement) => hosts.includeDirectories[requirement] ?? [])
      .flatMap((folder) => ["-isystem", folder]),
    ...job.defines.map((define) => `-D${define}`),
    ...job.cFlags.filter((flag) => !flag.startsWith("-std=") || flag.includes("++") !== isC),
    ...flagsFrom(environment, isC ? "CFLAGS" : "CXXFLAGS"),
    "-MD",
    "-MP",
  ];
}
