import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { didYouMean } from "@forbind/core/diagnostics/nearest";
import { fail } from "@forbind/core/diagnostics/report";
import { identityFile } from "@forbind/core/installation";
import type { Config } from "@forbind/core/job/config";
import type { Request } from "@forbind/core/job/request";
import type { Session } from "@forbind/core/job/session";
import { quoteWord, splitWords } from "@forbind/core/text/words";
import { UsageError } from "./exit.ts";
import type { JobFlags } from "./job-flags.ts";

const CONFIG = "forbind.toml";

/** The config file that applies, whether or not it exists. An adapter's command names its own. */
export function configPath(flags: JobFlags): string | undefined {
  return flags.config === undefined && flags.tool ? undefined : resolve(flags.config ?? CONFIG);
}

/** The files that shape every job of a command: its config, and Forbind itself. */
export function settingsFiles(flags: JobFlags): string[] {
  return [configPath(flags) ?? "", identityFile()].filter((path) => existsSync(path));
}

/** The jobs that a command line asks for: its inputs, or else those of `forbind.toml`. */
export async function requestsOf(
  inputs: readonly string[],
  flags: JobFlags,
  session: Session,
): Promise<Request[]> {
  const file = configPath(flags);
  const config =
    file && (flags.config !== undefined || existsSync(file))
      ? (await import("@forbind/core/job/config")).readConfig(file, session)
      : undefined;
  if (inputs.length > 0) {
    if (flags.job) throw new UsageError(`--job chooses from ${CONFIG}, so it takes no inputs`);
    return [withFlags({ inputs, procedures: config?.procedures }, flags)];
  }
  if (!file || !config) {
    throw new UsageError(`name some inputs, or write a ${CONFIG} with 'forbind init'`);
  }
  const jobs = chooseJobs(config, flags.job, file);
  if (jobs.length > 1 && flags.name) throw new UsageError("--name needs a single job; add --job");
  return jobs.map((job) => withFlags(job, flags));
}

function chooseJobs(config: Config, names: readonly string[] | undefined, file: string): Request[] {
  if (config.jobs.length === 0) fail({ file }, "there are no jobs", "add a [jobs.NAME] table");
  const known = config.jobs.flatMap((job) => job.name ?? []);
  for (const name of names ?? []) {
    if (!known.includes(name)) fail({ file }, `there is no job '${name}'`, didYouMean(name, known));
  }
  return config.jobs.filter((job) => names?.includes(job.name ?? "") ?? true);
}

/** Lists on the command line add to a job's own. Single values replace them. */
function withFlags(job: Request, flags: JobFlags): Request {
  const both = (own: readonly string[] = [], more: readonly string[] = []) => [...own, ...more];
  const paths = (list: readonly string[] = []) =>
    job.directory ? list.map((path) => resolve(path)) : list;
  const words = (option: string, texts: readonly string[] = [], single: readonly string[] = []) => [
    ...texts.flatMap((text) => splitWords(text, option)),
    // CMake marks an option that is really several in this way.
    ...single.flatMap((flag) =>
      flag.startsWith("SHELL:") ? splitWords(flag.slice("SHELL:".length), option) : flag,
    ),
  ];
  const tools = Object.entries(flags.tool ?? {}).map(([name, value]) => [
    name,
    name.endsWith("FLAGS") ? value : quoteWord(value),
  ]);
  return {
    ...job,
    name: flags.name ?? job.name,
    targets: flags.to ?? job.targets,
    outputDirectory: flags.output === undefined ? job.outputDirectory : resolve(flags.output),
    sources: both(job.sources, paths(flags.source)),
    includeDirectories: both(job.includeDirectories, paths(flags.include)),
    defines: both(job.defines, flags.define),
    fortranFlags: both(job.fortranFlags, words("--fflags", flags.fflags, flags.fflag)),
    cFlags: both(job.cFlags, words("--cflags", flags.cflags, flags.cflag)),
    only: both(job.only, flags.only),
    skip: both(job.skip, flags.skip),
    strict: flags.strict ?? job.strict,
    options: { ...job.options, ...flags.option },
    libraries: both(job.libraries, flags.library),
    libraryDirectories: both(job.libraryDirectories, paths(flags.libraryDirectory)),
    environment: flags.tool ? Object.fromEntries(tools) : undefined,
  };
}
