import { existsSync, readdirSync, rmSync } from "node:fs";
import { join, resolve, sep } from "node:path";
import type { BuildOptions } from "@forbind/core/build/build";
import { reportUndefinedSymbols } from "@forbind/core/build/link";
import { fail } from "@forbind/core/diagnostics/report";
import { packagePath } from "@forbind/core/installation";
import type { Job } from "@forbind/core/job/job";
import type { Plan } from "@forbind/core/job/plan";
import { runTool } from "@forbind/core/job/process";
import {
  makeFolder,
  readIfPresent,
  replaceFiles,
  writeIfChanged,
} from "@forbind/core/stamp/atomic";
import { parseDepfile } from "@forbind/core/stamp/depfile";
import { withLock } from "@forbind/core/stamp/lock";
import { listsOf, settingsOf } from "./node-project.ts";

/** The part of cmake-js that is used here. It has no types of its own. */
interface CMakeJs {
  CMake: new (
    options: Readonly<Record<string, unknown>>,
  ) => { getConfigureCommand(): Promise<string[]>; getBuildCommand(): Promise<string[]> };
}

export interface Addon {
  readonly path: string;
  /** Whether its bytes are new. */
  readonly changed: boolean;
  /** The names of the sources that were compiled this time. */
  readonly compiled: readonly string[];
  /** The sources and headers that the C and C++ compilers read. */
  readonly read: readonly string[];
}

const CMAKE_HINT = "Node addons are built with CMake 3.25 or later";

/** Builds the Node addon of a generated plan with cmake-js, and puts it in the output folder. */
export async function buildNodeAddon(
  job: Job,
  plan: Plan,
  options: BuildOptions = {},
): Promise<Addon> {
  const project = join(job.outputDirectory, `.${job.name}.cmake-js`);
  const name = plan.bindings.find(({ target }) => target === "node")?.moduleName ?? job.name;
  const path = join(job.outputDirectory, `${name}.node`);
  return withLock(join(project, "lock"), async () => {
    const binary = join(project, "build");
    const { configure, build } = await commandsFor(job, project, binary);
    // Later builds configure again by themselves when something has changed. But CMake cannot
    // change a folder's compilers, its place, or the generator, which cmake-js picks from the path.
    const configured = join(binary, "configured.json");
    const setup = JSON.stringify([job.compilers, configure]);
    const isConfigured = readIfPresent(configured)?.toString() === setup;
    if (!isConfigured) rmSync(binary, { recursive: true, force: true });
    writeIfChanged(join(project, "forbind.toml"), await settingsOf(job));
    writeIfChanged(join(project, "CMakeLists.txt"), listsOf(job, plan, options));
    makeFolder(binary);
    const run = async (command: readonly string[], what: string): Promise<string> => {
      options.onStep?.(path, command === configure ? 0 : 1, 2);
      const tool = { cwd: binary, env: { LC_ALL: "C" }, signal: options.signal, hint: CMAKE_HINT };
      const { ok, stdout, stderr } = await runTool(command, tool);
      if (!ok) fail({ file: path }, `${what} failed\n${essence(stdout + stderr)}`);
      return stdout + stderr;
    };
    if (!isConfigured) {
      await run(configure, "configuring the addon's build");
      writeIfChanged(configured, setup);
    }
    const said = await run(build, "building the addon");
    if (/^Warning: |: warning: .*\[-W/m.test(said)) options.onOutput?.(`${essence(said)}\n`);
    const made = join(binary, "bindings", `${job.name}.node`);
    try {
      reportUndefinedSymbols(said, "node", path);
    } catch (error) {
      // Only a link tells of them, so the next build must link again.
      rmSync(made, { force: true });
      throw error;
    }
    const content = readIfPresent(made);
    if (!content) fail({ file: path }, "CMake did not make the addon");
    // A process that has the old one loaded keeps it whole.
    const changed = !readIfPresent(path)?.equals(content);
    if (changed) replaceFiles([{ path, content }]);
    const objects = said.matchAll(/Building (?:C|CXX|Fortran) object .*\/([^/]+)\.o$/gm);
    const compiled = [...objects].flatMap((match) => match[1] ?? []);
    const read = (await filesCompiledIn(binary)).filter((file) => !file.startsWith(project + sep));
    return { path, changed, compiled, read };
  });
}

/** Ninja moves the compilers' depfiles into its own log. Makefiles leave them by the objects. */
async function filesCompiledIn(binary: string): Promise<string[]> {
  let paths: string[];
  if (existsSync(join(binary, "build.ninja"))) {
    const { stdout } = await runTool(["cmake", "--build", binary, "--", "-t", "deps"]);
    paths = stdout.match(/(?<=^ {4}).+/gm) ?? [];
  } else {
    paths = readdirSync(binary, { recursive: true, encoding: "utf8" })
      .filter((name) => name.endsWith(".o.d"))
      .flatMap((name) => parseDepfile(readIfPresent(join(binary, name))?.toString() ?? ""));
  }
  return [...new Set(paths.map((path) => resolve(binary, path)))];
}

/**
 * Asks cmake-js for its commands. Its `CMake` class never downloads anything, and for Node-API it
 * takes the headers from the node-api-headers package. The commands are run here, since cmake-js
 * would change the working folder of the whole process to do so.
 */
async function commandsFor(
  { compilers }: Job,
  directory: string,
  out: string,
): Promise<{ configure: string[]; build: string[] }> {
  const { createRequire } = await import("node:module");
  const { availableParallelism } = await import("node:os");
  const { CMake }: CMakeJs = createRequire(packagePath("package.json"))("cmake-js");
  const cmake = new CMake({
    directory,
    out,
    isNodeApi: true,
    noLog: true,
    // Without both, it insists on g++ or clang++ even where nothing is C++.
    cCompilerPath: compilers.c[0],
    cppCompilerPath: compilers.cxx[0],
    parallel: String(availableParallelism()),
    cMakeOptions: { Forbind_DIR: packagePath("cmake"), FORBIND_NODE: process.execPath },
  });
  try {
    return { configure: await cmake.getConfigureCommand(), build: await cmake.getBuildCommand() };
  } catch (error) {
    return fail(undefined, `cmake-js: ${error instanceof Error ? error.message : String(error)}`);
  }
}

/** A build tool's output, without its progress lines and the commands that it ran. */
function essence(output: string): string {
  const progress = /^(\[[\d/ %]+\] |-- |FAILED: |ninja: |g?make(\[\d+\])?: |: && |cd .* && )/;
  const noise = / -MD -MT | -o CMakeFiles\/|in function [`']|undefined references? to/;
  return output
    .split("\n")
    .filter((line) => line !== "" && !progress.test(line) && !noise.test(line))
    .join("\n");
}
