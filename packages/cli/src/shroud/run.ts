import { existsSync } from "node:fs";
import { basename, delimiter, join, relative, resolve } from "node:path";
import { fail, Report } from "@forbind/core/diagnostics/report";
import { splicerLanguage } from "@forbind/core/frontends/shroud/splicer-language";
import { identityFile } from "@forbind/core/installation";
import type { Context, FrontEnd } from "@forbind/core/job/front-end";
import type { Job } from "@forbind/core/job/job";
import type { PlannedFile } from "@forbind/core/job/plan";
import { render } from "@forbind/core/job/render";
import { compilersFrom, flagsFrom, languageFlagsFrom } from "@forbind/core/job/request";
import { Session } from "@forbind/core/job/session";
import { writeDepfile } from "@forbind/core/stamp/depfile";
import { filesRead } from "@forbind/core/stamp/stamp";
import type { ProducedFile, Product } from "@forbind/core/stamp/task";
import { update } from "@forbind/core/stamp/update";
import { digest } from "@forbind/core/text/hash";
import { printDiagnostics, UsageError } from "../exit.ts";
import type { CommandLine, Flags } from "./flags.ts";
import { print } from "./print.ts";

/** A run that finds nothing changed has no need of it. */
async function loadFrontEnd(): Promise<FrontEnd> {
  return (await import("@forbind/core/frontends/shroud/index")).frontEnd;
}

/** Brings the outputs of one command line up to date. */
export async function run(line: CommandLine): Promise<void> {
  const { flags } = line;
  const job = jobOf(line);
  const report = new Report({ strict: job.strict });
  for (const flag of ["write-helpers", "write-statements"] as const) {
    if (flags[flag]) report.warning(undefined, `--${flag} is ignored: Forbind has no such table`);
  }
  const context: Context = { job, report, session: new Session() };
  const options = { job, flags, directory: process.cwd() };
  const stampFile = resolve(flags.stamp ?? join(flags.logdir ?? "", stampName(job, options)));
  const { stamp, written } = await update({
    stamp: stampFile,
    options,
    inputs: job.inputs,
    session: context.session,
    scan: async (paths) => (await loadFrontEnd()).scan(paths, context),
    produce: () => produce(context, flags),
  });
  printDiagnostics(report.diagnostics);
  print(written.map((path) => `Wrote ${basename(path)}\n`).join(""));
  if (flags.depfile) {
    const tool = [identityFile()].filter((path) => existsSync(path));
    writeDepfile(resolve(flags.depfile), stampFile, [...filesRead(stamp).keys(), ...tool]);
  }
}

/**
 * Each command line has a stamp of its own. Projects run one file several times, once for each
 * language, and no run may take the outputs of another for obsolete.
 */
function stampName(job: Job, options: unknown): string {
  return `.${job.name}-${digest(JSON.stringify(options)).slice(0, 8)}.pkgd`;
}

function jobOf({ flags, files, options }: CommandLine): Job {
  const paths = [...new Set(files.map((file) => resolve(file)))];
  const inputs = paths.filter((path) => /\.(ya?ml|json)$/i.test(path));
  const splicers = paths.filter((path) => !inputs.includes(path));
  const [first] = inputs;
  if (first === undefined) throw new UsageError("name a YAML file; see --help");
  const unknown = splicers.find((path) => !splicerLanguage(path));
  if (unknown) fail({ file: unknown }, "this is neither YAML nor C, C++, Fortran, Python or Lua");
  const folders = (flags.path ?? ["."]).flatMap((list) => list.split(delimiter));
  return {
    name: basename(first).replace(/\.[^.]*$/, ""),
    nameGiven: false,
    inputs,
    sources: [],
    targets: [],
    outputDirectory: resolve(flags.outdir ?? ""),
    includeDirectories: folders.map((folder) => resolve(folder)),
    defines: [],
    fortranFlags: [],
    cFlags: flagsFrom(process.env, "CPPFLAGS"),
    languageFlags: languageFlagsFrom(process.env),
    only: [],
    skip: [],
    strict: flags.strict ?? false,
    compilers: compilersFrom(process.env),
    procedures: [],
    options: { ...options, ...(splicers.length > 0 && { splicers: splicers.join("\n") }) },
  };
}

/** Where a file goes, spelled as the user spelled its folder. */
function destination({ path, part }: PlannedFile, flags: Flags): string {
  const own = /\.ya?ml$/.test(path)
    ? flags["outdir-yaml"]
    : part === "python" || part === "lua"
      ? flags[`outdir-${part}`]
      : flags["outdir-c-fortran"];
  // Shroud leaves setup.py in the main folder.
  return join((path === "setup.py" ? undefined : own) || flags.outdir || "", path);
}

async function produce(context: Context, flags: Flags): Promise<Product<null>> {
  const translation = await (await loadFrontEnd()).translate(context);
  const { files, layout } = await render(context.job, translation, context.report);
  const placed = layout.outputs.map((planned, index) => {
    const { kind, part } = planned;
    return { kind, part, path: destination(planned, flags), text: files[index]?.text ?? "" };
  });
  const named = (path: string | undefined, text: string): ProducedFile[] =>
    path ? [{ path: resolve(path), text, named: true }] : [];
  const listing = (kinds: readonly string[]): string => {
    const own = placed.filter(({ part }) => part === "c" || part === "fortran");
    return `${own.flatMap(({ kind, path }) => (kinds.includes(kind) ? path : [])).join(" ")}\n`;
  };
  // setup.py names its sources from its own folder, which may not be theirs.
  const byLiteral = new Map(layout.outputs.map((file) => [JSON.stringify(file.path), file]));
  const moved = (text: string): string =>
    text.replace(/"(?:[^"\\\n]|\\.)*"/g, (literal) => {
      const planned = byLiteral.get(literal);
      return planned
        ? JSON.stringify(relative(flags.outdir ?? "", destination(planned, flags)))
        : literal;
    });
  const types = flags["yaml-types"];
  const typesPath = types && resolve(flags["outdir-yaml"] || flags.outdir || "", types);
  const builtIn = types ? (await import("./built-in-types.ts")).builtInTypes() : "";
  return {
    files: [
      ...placed.map(({ path, text }) => {
        return { path: resolve(path), text: basename(path) === "setup.py" ? moved(text) : text };
      }),
      ...named(flags.cfiles, listing(["c", "c++", "header"])),
      ...named(flags.ffiles, listing(["fortran"])),
      ...named(typesPath, builtIn),
    ],
    summary: null,
  };
}
