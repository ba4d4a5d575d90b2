/** The CMake project in which cmake-js builds a job's addon. */
import { dirname, resolve } from "node:path";
import type { BuildOptions } from "@forbind/core/build/build";
import { listingUndefinedSymbols } from "@forbind/core/build/link-steps";
import { banner } from "@forbind/core/emit/banner";
import { flagValues } from "@forbind/core/fortran/reader/options";
import type { Job } from "@forbind/core/job/job";
import type { Plan } from "@forbind/core/job/plan";
import { flagsFrom, withAbsoluteFolders } from "@forbind/core/job/request";
import { cmakeArgument } from "./plan.ts";

/** cmake-js asks for a release build, whose own flags would override the user's. */
const NO_RELEASE_FLAGS = ["Fortran", "C", "CXX"].map(
  (language) => `set(CMAKE_${language}_FLAGS_RELEASE "")`,
);

/** The part of `forbind.toml` that the project's own run of the generator needs. */
export async function settingsOf(job: Job): Promise<string> {
  const { stringify } = await import("smol-toml");
  const procedures: Record<string, { intent: object; dimension: object; release_gil?: boolean }> =
    {};
  for (const { pattern, intents, dimensions, releaseGil } of job.procedures) {
    const earlier = Object.hasOwn(procedures, pattern) ? procedures[pattern] : undefined;
    procedures[pattern] = {
      ...earlier,
      intent: { ...earlier?.intent, ...intents },
      dimension: { ...earlier?.dimension, ...dimensions },
      ...(releaseGil === undefined ? {} : { release_gil: releaseGil }),
    };
  }
  return `${banner("#")}\n${stringify({ procedures })}\n`;
}

/** A project with the user's code as a library, and its bindings for Node. */
export function listsOf(job: Job, plan: Plan, options: BuildOptions): string {
  // The user's flags start from this folder, and CMake runs the tools in its own.
  const flagsOf = (variable: string): string[] =>
    withAbsoluteFolders(flagsFrom(options.environment ?? process.env, variable), resolve("."));
  // CMake gives the compiler a `-J` itself, and there may be only one.
  const modules = flagValues({ flags: job.fortranFlags }, "-J").slice(-1);
  const command = (name: string, ...groups: readonly (string | readonly string[])[]): string => {
    const spelled = groups.map((group) =>
      typeof group === "string" ? group : group.map(cmakeArgument).join(" "),
    );
    return `${name}(${spelled.filter(Boolean).join(" ")})`;
  };
  const some = (keyword: string, values: readonly string[]): string =>
    values.length > 0 ? `${keyword} ${values.map(cmakeArgument).join(" ")}` : "";
  const used = new Set<string>([plan.language, ...plan.sources.map((source) => source.language)]);
  const languages = [
    {
      name: "C",
      tool: job.compilers.c,
      flags: [...job.cFlags, ...flagsOf("CFLAGS")],
      needed: true,
    },
    {
      name: "CXX",
      tool: job.compilers.cxx,
      flags: [...job.cFlags, ...flagsOf("CXXFLAGS")],
      needed: used.has("c++"),
    },
    {
      name: "Fortran",
      tool: job.compilers.fortran,
      flags: job.fortranFlags.filter(
        (flag, at, all) => !flag.startsWith("-J") && all[at - 1] !== "-J",
      ),
      needed: used.has("fortran"),
    },
  ].filter((language) => language.needed);
  const paths = (test: (language: string) => boolean): string[] =>
    plan.sources.filter((source) => test(source.language)).map((source) => source.path);
  const folders = (options.libraryDirectories ?? []).map((folder) =>
    resolve(options.directory ?? ".", folder),
  );
  const includes = [...job.includeDirectories, ...new Set(job.inputs.map(dirname))];
  const libraries = [
    ...paths((language) => language === "object"),
    ...(options.libraries ?? []).map((name) => `-l${name}`),
    ...flagsOf("LDLIBS").map((word) => (/^[^-].*\.(a|so|o)$/.test(word) ? resolve(word) : word)),
  ];
  const plain = paths((language) => language === "fortran").filter((path) =>
    /\.f(?!pp$)\w*$/.test(path),
  );
  const library = `${job.name}_library`;
  const quoted = (words: readonly string[]): string => words.map(shellWord).join(" ");
  return [
    banner("#"),
    "cmake_minimum_required(VERSION 3.25)",
    // cmake-js has no options for Fortran, nor for a compiler with arguments.
    ...languages.flatMap(({ name, tool: [program = "", ...rest], flags }) => [
      command("set", `CMAKE_${name}_COMPILER`, [program]),
      command("set", `CMAKE_${name}_COMPILER_ARG1`, [quoted(rest)]),
      command("set", `CMAKE_${name}_FLAGS`, [quoted(["-O2", ...flags])]),
    ]),
    command("set", "CMAKE_MODULE_LINKER_FLAGS", [quoted(flagsOf("LDFLAGS"))]),
    command("project", job.name, "LANGUAGES", ...languages.map(({ name }) => name)),
    ...NO_RELEASE_FLAGS,
    "find_package(Forbind REQUIRED)",
    'file(CONFIGURE OUTPUT nothing.c CONTENT "typedef int nothing;\\n")',
    command(
      "add_library",
      library,
      'STATIC "${CMAKE_BINARY_DIR}/nothing.c"',
      paths((language) => language !== "object"),
    ),
    // With Ninja, CMake would preprocess all Fortran, and take a `/*` in a comment for C's.
    ...(job.fortranFlags.includes("-cpp") ? [] : plain).map((path) =>
      command("set_property", "SOURCE", [path], "PROPERTY Fortran_PREPROCESS OFF"),
    ),
    // Before CMake 3.27, Ninja does not follow the includes of a file that it does not preprocess.
    ...plan.sources
      .filter((source) => source.includes.length > 0)
      .map(({ path, includes: files }) =>
        command("set_property", "SOURCE", [path], "PROPERTY OBJECT_DEPENDS", files),
      ),
    // `forbind build` notices a file that is restored with an older time, for every target.
    "set(FORBIND_CHECK_TIMES ON)",
    ...modules.map((folder) =>
      command("set_property", `TARGET ${library} PROPERTY Fortran_MODULE_DIRECTORY`, [folder]),
    ),
    command("target_include_directories", library, "PUBLIC", includes),
    command("target_compile_definitions", library, "PUBLIC", job.defines),
    command("target_link_directories", library, "PUBLIC", folders),
    command("target_link_libraries", library, "PUBLIC", libraries),
    command(
      "forbind_add_bindings",
      `${job.name} LIBRARY ${library} TO node OUTPUT_DIRECTORY bindings CONFIG forbind.toml`,
      some("INPUTS", job.inputs),
      some("ONLY", job.only),
      some("SKIP", job.skip),
      some(
        "OPTIONS",
        Object.entries(job.options).map(([key, value]) => `${key}=${value}`),
      ),
    ),
    // Unlike the flags above, these must not reach CMake's trials of the compilers.
    command("set_property", `TARGET ${job.name}_node PROPERTY LINK_FLAGS`, [
      quoted(listingUndefinedSymbols(job)),
    ]),
    "",
  ].join("\n");
}

/** CMake hands its flag variables to the build tool's shell as they are. */
function shellWord(word: string): string {
  return /^[\w+,./:=@%-]+$/.test(word)
    ? word
    : `'${word.replaceAll("'", "'\\''").replaceAll("$", "$$$$")}'`;
}
