import { existsSync, realpathSync } from "node:fs";
import { basename, extname, join, resolve } from "node:path";
import { Report } from "@forbind/core/diagnostics/report";
import { identifier } from "@forbind/core/emit/names";
import { readConfig } from "@forbind/core/job/config";
import { inputKind, SUFFIXES } from "@forbind/core/job/input-kind";
import type { Job } from "@forbind/core/job/job";
import { loadFrontEnd } from "@forbind/core/job/registry";
import { makeJob, type Request } from "@forbind/core/job/request";
import type { Session } from "@forbind/core/job/session";
import { digest } from "@forbind/core/text/hash";
import type { ModuleIndex } from "./modules.ts";
import type { Options } from "./options.ts";

export interface Project {
  readonly root: string;
  readonly options: Options;
  readonly modules: ModuleIndex;
}

export function configFile({ root }: Project): string {
  return join(root, "forbind.toml");
}

/** Vite knows a module by the path that has no links in it. */
export function realPath(path: string): string {
  return existsSync(path) ? realpathSync(path) : path;
}

/** What to build for an imported file: its job in `forbind.toml`, or else one of its own. */
export async function requestFor(
  file: string,
  project: Project,
  session: Session,
): Promise<Request> {
  const { root, options } = project;
  const config = existsSync(configFile(project))
    ? readConfig(configFile(project), session)
    : undefined;
  const cache = resolve(root, options.cacheDirectory ?? join("node_modules", ".forbind"));
  const complete = (request: Request, key: string): Request => {
    const both = (own: readonly string[] = [], more: readonly string[] = []): string[] => [
      ...own,
      ...more,
    ];
    return {
      ...request,
      directory: root,
      targets: ["node"],
      outputDirectory: join(cache, `${identifier("c", basename(key))}-${digest(key).slice(0, 8)}`),
      sources: both(request.sources, options.sources),
      includeDirectories: both(request.includeDirectories, options.includeDirectories),
      defines: both(request.defines, options.defines),
      fortranFlags: both(request.fortranFlags, options.fortranFlags),
      cFlags: both(request.cFlags, options.cFlags),
      libraries: both(request.libraries, options.libraries),
      libraryDirectories: both(request.libraryDirectories, options.libraryDirectories),
      strict: options.strict ?? request.strict,
    };
  };
  for (const job of config?.jobs ?? []) {
    const { inputs } = await makeJob({ ...job, allowMissingInputs: true }, session);
    if (inputs.map(realPath).includes(realPath(file)))
      return complete({ ...job, inputs }, job.name ?? file);
  }
  const own = complete(
    { inputs: [file], sources: companions(file), procedures: config?.procedures },
    file,
  );
  const used = await usedFiles(await makeJob(own, session), project.modules, session);
  return { ...own, sources: [...(own.sources ?? []), ...used] };
}

/** The code that a description describes is taken to be in files of the same name. */
function companions(file: string): string[] {
  const kind = inputKind(file);
  if (kind === "fortran") return [];
  const fortran = SUFFIXES.fortran.flatMap((suffix) => [suffix, suffix.toUpperCase()]);
  const stem = file.slice(0, -extname(file).length);
  const suffixes = kind === "mac" ? fortran : ["c", "cpp", "cc", "cxx"];
  return suffixes.map((suffix) => `${stem}.${suffix}`).filter((path) => existsSync(path));
}

/** The files of the modules that a job's Fortran uses, directly or not, and of their submodules. */
async function usedFiles(job: Job, index: ModuleIndex, session: Session): Promise<string[]> {
  const own = [...job.inputs, ...job.sources].filter((path) => inputKind(path) === "fortran");
  if (own.length === 0) return [];
  await index.refresh();
  const frontEnd = await loadFrontEnd("fortran");
  const [files, provided] = [new Set(own), new Set<string>()];
  for (let fresh = own; fresh.length > 0; ) {
    const report = new Report();
    const scans = await frontEnd.scan(fresh, { job, session, report });
    report.checkpoint();
    for (const name of scans.flatMap((scan) => scan.provides ?? [])) provided.add(name);
    const found = scans.flatMap(({ path, uses = [], provides = [] }) =>
      [...uses, ...provides.flatMap((name) => index.submodules(name))]
        .filter((name) => !provided.has(name))
        .flatMap((name) => index.find(name, path) ?? []),
    );
    fresh = [...new Set(found)].filter((path) => !files.has(path));
    for (const path of fresh) files.add(path);
  }
  return [...files].slice(own.length);
}
