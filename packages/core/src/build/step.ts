import type { SourceLanguage } from "../job/input-kind.ts";
import type { Part } from "../job/plan.ts";
import type { Target } from "../model/target.ts";

/** `[...command, source, "-o", output]` compiles one file. */
export interface CompileStep {
  readonly language: SourceLanguage;
  readonly part: Part | "user";
  readonly command: readonly string[];
  readonly source: string;
  readonly output: string;
  /** Fortran's included files. Those of C and C++ come from the compiler, in `depfile`. */
  readonly includes: readonly string[];
  readonly depfile?: string | undefined;
  /** The modules that it defines. */
  readonly provides: readonly string[];
  /** The names of the module files that it may read. */
  readonly moduleFiles: readonly string[];
  /** Where the compiler looks for modules that this build does not make. */
  readonly modulePath: readonly string[];
  /** The steps that write the modules that it uses. */
  readonly after: readonly CompileStep[];
}

/** `[...command, "-o", output, ...objects, ...libraries]` links one library or module. */
export interface LinkStep {
  /** `c` stands for the one library that the C, Fortran and ctypes bindings share. */
  readonly target: Target;
  readonly command: readonly string[];
  readonly objects: readonly string[];
  readonly libraries: readonly string[];
  /** Other files that the linker reads. */
  readonly reads: readonly string[];
  readonly output: string;
}

/** How to compile a plan. `forbind build` runs it, and the make adapter spells it as rules. */
export interface Recipe {
  /** Objects and records live here. */
  readonly workDirectory: string;
  /** Fortran compiles run here, which tells every compiler where modules go. `-J` moves it. */
  readonly moduleDirectory: string;
  /** In an order that compiles. */
  readonly compiles: readonly CompileStep[];
  readonly links: readonly LinkStep[];
}
