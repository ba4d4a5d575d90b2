import { basename } from "node:path";
import type { Context, Scan } from "../job/front-end.ts";
import { sourceLanguage } from "../job/input-kind.ts";
import type { Job } from "../job/job.ts";
import { fingerprints } from "./fingerprint.ts";
import type { SourceFile } from "./ir/node.ts";
import { findCompiledModule } from "./kinds/compiled-modules.ts";
import { comesWithCompiler } from "./kinds/intrinsic-modules.ts";
import { readFiles } from "./read.ts";
import { type ReadOptions, searchPath } from "./reader/options.ts";
import { usesIn } from "./semantics/module-chains.ts";
import { moduleKey, parentKey } from "./semantics/program.ts";

/** How a job's files are read for bindings: as its compiler will read them, less the bodies. */
export function bindingOptions(job: Job): ReadOptions {
  return {
    bodies: false,
    preprocess: "auto",
    followIncludes: true,
    compiler: job.compilers.fortran,
    flags: job.fortranFlags,
    defines: job.defines,
    includeDirectories: job.includeDirectories,
  };
}

/** The Fortran files that a job compiles but does not bind. */
export function fortranSources(job: Job): string[] {
  return job.sources.filter((path) => sourceLanguage(path) === "fortran");
}

const modulesOf = (file: SourceFile) => file.body.filter((node) => node.kind === "module");

/** Finds what each file means to a build. Syntax errors go to the context's report. */
export async function scanFortran(paths: readonly string[], context: Context): Promise<Scan[]> {
  const { job, report, session } = context;
  const options = bindingOptions(job);
  const files = await readFiles(paths, options, session);
  const scans = files.map((file) => {
    for (const diagnostic of file.diagnostics) report.add(diagnostic);
    const modules = modulesOf(file);
    const provides = modules.map(moduleKey);
    const used = usesIn(file).filter(({ nature }) => nature !== "intrinsic");
    const uses = new Set([
      ...modules.flatMap((module) => parentKey(module) ?? []),
      ...used.map(({ module }) => module.toLowerCase()),
    ]);
    const { path, dependencies, absent } = file;
    const others = [...uses].filter((module) => !provides.includes(module));
    return { path, dependencies, absent, declarations: fingerprints(file), provides, uses: others };
  });
  if (searchPath(options).length === 0) return scans;

  const compiled = new Set(
    scans.flatMap(({ uses }) => uses).filter((name) => !comesWithCompiler(name)),
  );
  for (const name of scans.flatMap(({ provides }) => provides)) compiled.delete(name);
  await dropProvided(compiled, paths, context);
  // The kinds of a module that is not among the sources come from its `.mod` file.
  return scans.map((scan) => {
    const [dependencies, absent] = [[...scan.dependencies], [...scan.absent]];
    for (const module of scan.uses.filter((name) => compiled.has(name) && !name.includes("@"))) {
      const found = findCompiledModule(module, options);
      absent.push(...found.absent);
      if (!found.path) continue;
      dependencies.push(found.path);
      scan.declarations[`${module}.mod`] = session.read(found.path).hash;
    }
    return { ...scan, dependencies, absent };
  });
}

/** Removes the modules that the job's other files define. Files named after one are tried first. */
async function dropProvided(
  modules: Set<string>,
  scanned: readonly string[],
  context: Context,
): Promise<void> {
  const { job, report, session } = context;
  const done = new Set(scanned);
  const rest = [...job.inputs, ...fortranSources(job)].filter((path) => !done.has(path));
  const namesake = (path: string): boolean =>
    modules.has(
      basename(path)
        .replace(/\.\w+$/, "")
        .toLowerCase(),
    );
  for (const path of new Set([...rest.filter(namesake), ...rest])) {
    if (modules.size === 0) return;
    const text = report.attempt(() => session.readText(path)) ?? "";
    const written = [...text.matchAll(/^[^!\n]*?\bmodule[\s&]*([\w$]+)/gim)];
    if (!written.some(([, name = ""]) => modules.has(name.toLowerCase()))) continue;
    const files = await readFiles([path], bindingOptions(job), session);
    for (const module of files.flatMap(modulesOf)) modules.delete(moduleKey(module));
  }
}
