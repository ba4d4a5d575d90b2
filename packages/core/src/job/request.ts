import { basename, resolve } from "node:path";
import { fail } from "../diagnostics/report.ts";
import { identifier } from "../emit/names.ts";
import { TARGETS, type Target } from "../model/target.ts";
import { splitWords } from "../text/words.ts";
import { findInputs, findSources, kindOfInputs, pathType } from "./inputs.ts";
import type { Compilers, Job, ProcedureSettings } from "./job.ts";
import { loadFrontEnd } from "./registry.ts";
import { Session } from "./session.ts";

export type Environment = Readonly<Record<string, string | undefined>>;

/** A job as a user states it, on the command line or in `forbind.toml`. */
export interface Request {
  /** Files, folders and globs. */
  readonly inputs: readonly string[];
  /** The folder that relative paths start from. The current one by default. */
  readonly directory?: string | undefined;
  readonly name?: string | undefined;
  readonly targets?: readonly Target[] | undefined;
  readonly outputDirectory?: string | undefined;
  readonly sources?: readonly string[] | undefined;
  readonly includeDirectories?: readonly string[] | undefined;
  readonly defines?: readonly string[] | undefined;
  readonly fortranFlags?: readonly string[] | undefined;
  readonly cFlags?: readonly string[] | undefined;
  readonly only?: readonly string[] | undefined;
  readonly skip?: readonly string[] | undefined;
  readonly strict?: boolean | undefined;
  readonly procedures?: readonly ProcedureSettings[] | undefined;
  readonly options?: Readonly<Record<string, string>> | undefined;
  /** Libraries to link, as for `-l`, and folders to find them in. Only builds use them. */
  readonly libraries?: readonly string[] | undefined;
  readonly libraryDirectories?: readonly string[] | undefined;
  /** Where `FC`, `FFLAGS` and their like are looked up. The process's own by default. */
  readonly environment?: Environment | undefined;
  readonly allowMissingInputs?: boolean | undefined;
}

/** The words of a variable such as `FFLAGS`. */
export function flagsFrom(environment: Environment, variable: string): string[] {
  return splitWords(environment[variable] ?? "", variable);
}

/** The command in a variable such as `FC`: a path, blanks and all, or a program with arguments. */
export function commandFrom(environment: Environment, variable: string, usual: string): string[] {
  const text = environment[variable]?.trim() || usual;
  const [program = usual, ...rest] =
    text.includes("/") && pathType(text) === "file" ? [text] : splitWords(text, variable);
  return [program.includes("/") ? resolve(program) : program, ...rest];
}

export function compilersFrom(environment: Environment): Compilers {
  return {
    fortran: commandFrom(environment, "FC", "gfortran"),
    c: commandFrom(environment, "CC", "cc"),
    cxx: commandFrom(environment, "CXX", "c++"),
  };
}

/** What `CFLAGS` and `CXXFLAGS` say of how headers read. Flags that write files are left out. */
export function languageFlagsFrom(environment: Environment): Job["languageFlags"] {
  const writes = /^-(M|save-temps|Wp,-M)/;
  const reading = (variable: string): string[] =>
    flagsFrom(environment, variable).filter(
      (flag, index, all) => !writes.test(flag) && !/^-M[FTQ]$/.test(all[index - 1] ?? ""),
    );
  return { c: reading("CFLAGS"), "c++": reading("CXXFLAGS") };
}

/** Finds a request's files and fills in its defaults. */
export async function makeJob(request: Request, session = new Session()): Promise<Job> {
  const directory = resolve(request.directory ?? ".");
  const environment = request.environment ?? process.env;
  const outputDirectory = resolve(directory, request.outputDirectory ?? ".");
  const search = { directory, outputDirectory, allowMissing: request.allowMissingInputs };
  const inputs = await findInputs(request.inputs, search);
  const bound = new Set(inputs);
  const sources = await findSources(request.sources ?? [], search);
  const kind = kindOfInputs(inputs);
  const flags = (variables: readonly string[], given: readonly string[] = []): string[] =>
    withAbsoluteFolders(
      [...variables.flatMap((variable) => flagsFrom(environment, variable)), ...given],
      directory,
    );
  if (request.name !== undefined && !/^[A-Za-z]\w*$/.test(request.name)) {
    fail(
      undefined,
      `'${request.name}' cannot be the name of a library`,
      "a name starts with a letter, and holds letters, digits and underscores",
    );
  }
  const declared =
    request.name ??
    (kind === "fortran" ? undefined : (await loadFrontEnd(kind)).libraryName?.(inputs, session));
  const first = resolve(directory, request.inputs[0] ?? ".");
  const stem = basename(pathType(first) ? first : (inputs[0] ?? first)).replace(/\.[^.]*$/, "");
  return {
    name: identifier("fortran", declared ?? stem),
    nameGiven: request.name !== undefined,
    inputs,
    sources: sources.filter((path) => !bound.has(path)),
    targets: TARGETS.filter((target) => request.targets?.includes(target)),
    outputDirectory,
    includeDirectories: (request.includeDirectories ?? []).map((path) => resolve(directory, path)),
    defines: request.defines ?? [],
    fortranFlags: flags(["FFLAGS"], request.fortranFlags),
    cFlags: flags(["CPPFLAGS"], request.cFlags),
    languageFlags:
      kind === "header" || kind === "shroud" ? languageFlagsFrom(environment) : undefined,
    only: request.only ?? [],
    skip: request.skip ?? [],
    strict: request.strict ?? false,
    compilers: compilersFrom(environment),
    procedures: request.procedures ?? [],
    options: request.options ?? {},
  };
}

const FOLDER_FLAG = /^(-[IJL]|-isystem|-iquote|-idirafter|-fintrinsic-modules-path=?)(.*)$/s;

/** Compilers run in other folders than the user's, so flags must not depend on the folder. */
export function withAbsoluteFolders(flags: readonly string[], directory: string): string[] {
  return flags.map((flag, index) => {
    if (FOLDER_FLAG.exec(flags[index - 1] ?? "")?.[2] === "") return resolve(directory, flag);
    const [, name, folder] = FOLDER_FLAG.exec(flag) ?? [];
    return folder ? `${name}${resolve(directory, folder)}` : flag;
  });
}
