import type { Target } from "../model/target.ts";

/** What `forbind.toml` says about the Fortran procedures whose names match `pattern`. */
export interface ProcedureSettings {
  /** A glob over `procedure` or `module.procedure`, matched without regard to case. */
  readonly pattern: string;
  /** By argument name. */
  readonly intents: Readonly<Record<string, "in" | "out" | "inout">>;
  /** By argument name: extents as Fortran spells them, such as `lda, n`. */
  readonly dimensions: Readonly<Record<string, string>>;
  readonly releaseGil?: boolean | undefined;
}

/** The tools that will build the code. Each is a command: a program and its first arguments. */
export interface Compilers {
  readonly fortran: readonly string[];
  readonly c: readonly string[];
  readonly cxx: readonly string[];
}

/** One run of the generator. Every path is absolute. All of it is recorded in the stamp. */
export interface Job {
  readonly name: string;
  /** Whether the user chose `name`, which then overrides the one that an input declares. */
  readonly nameGiven: boolean;
  readonly inputs: readonly string[];
  /** Files that are compiled and linked with the bindings, and not bound themselves. */
  readonly sources: readonly string[];
  /** Empty means what the inputs ask for, or the front end's default. */
  readonly targets: readonly Target[];
  readonly outputDirectory: string;
  readonly includeDirectories: readonly string[];
  /** `NAME` or `NAME=VALUE`. */
  readonly defines: readonly string[];
  readonly fortranFlags: readonly string[];
  /** Flags for preprocessing C and C++ headers. */
  readonly cFlags: readonly string[];
  /** Those of one language alone, `CFLAGS` and `CXXFLAGS`, where headers may be read. */
  readonly languageFlags?: Readonly<Record<"c" | "c++", readonly string[]>> | undefined;
  readonly only: readonly string[];
  readonly skip: readonly string[];
  readonly strict: boolean;
  readonly compilers: Compilers;
  readonly procedures: readonly ProcedureSettings[];
  /** `--option KEY=VALUE`: settings of one input language, which its front end checks. */
  readonly options: Readonly<Record<string, string>>;
}
