import type { Location } from "../../../diagnostics/report.ts";
import { Names } from "../../../emit/names.ts";
import type { Program, Scope } from "../../../fortran/semantics/scope.ts";
import type {
  DeferredSymbol,
  FortranSymbol,
  TypeSymbol,
} from "../../../fortran/semantics/symbol.ts";
import type { Context } from "../../../job/front-end.ts";
import { matchNames, type NameTest, selection } from "../../../job/selection.ts";
import { tidy } from "../hints/doxygen.ts";
import { HintReader } from "../hints/hints.ts";
import type { BoundType, Importable, Measure, Named, Procedure } from "./types.ts";
import { Unbindable } from "./unbindable.ts";

export type DeclaredSymbol = Exclude<FortranSymbol, DeferredSymbol>;

export interface SurveyOptions {
  /** What every C name starts with. */
  readonly prefix: string;
  /** The unit of each input. */
  readonly units: ReadonlyMap<string, string>;
}

/** A module, and the name that something has in it. */
export interface Address {
  readonly scope: Scope;
  readonly name: string;
}

/** The state of one pass over a program: what has been bound so far, and under which C names. */
export class Survey {
  readonly program: Program;
  readonly context: Context;
  readonly options: SurveyOptions;
  readonly hints: HintReader;
  readonly selected: NameTest;
  readonly skipped: NameTest;
  /** Whether `--only` names it. */
  readonly demanded: NameTest;
  readonly types = new Map<TypeSymbol, BoundType>();
  readonly typeCodes = new Set<number>();
  readonly procedures: Procedure[] = [];
  readonly measures = new Map<string, Measure>();
  readonly labels = new Set<string>();
  /** Where each public thing is bound: in its own module, unless `--only` names just another. */
  readonly homes = new Map<FortranSymbol, Address>();
  readonly #symbols = new Names("c");
  readonly #claimed = new Map<string, string>();

  constructor(program: Program, context: Context, options: SurveyOptions) {
    this.program = program;
    this.context = context;
    this.options = options;
    this.hints = new HintReader(context.job, context.report);
    this.selected = selection(context.job, true);
    this.demanded = matchNames(context.job.only, true);
    this.skipped = matchNames(context.job.skip, true);
    // A label may equal no other global name of the program.
    const reserve = (name: string | undefined): void =>
      this.#symbols.reserve(name?.toLowerCase() ?? "");
    for (const external of program.externals) reserve(external.signature?.label || external.name);
    for (const scope of program.modules) {
      reserve(scope.unit.name);
      for (const symbol of scope.symbols.values()) {
        if (symbol.kind === "procedure") reserve(symbol.signature?.label);
        if (symbol.kind === "variable") reserve(symbol.label);
      }
    }
  }

  /** The C name for a path of names, such as a module and a procedure. */
  symbol(...path: readonly string[]): string {
    const key = path.join(" ").toLowerCase();
    const wanted = [this.options.prefix, ...path].join("_").toLowerCase();
    const name = this.#claimed.get(key) ?? this.#symbols.claim(wanted);
    this.#claimed.set(key, name);
    return name;
  }

  named(
    name: string,
    scope: Scope,
    of: { readonly location: Location | undefined; readonly doc: string | undefined },
  ): Named {
    const { path } = scope.file;
    const location = of.location ?? { file: path, line: 1, column: 1 };
    return { name, location, doc: tidy(of.doc), unit: this.options.units.get(path) ?? "" };
  }

  /** Runs one step. If it refuses, the declaration is reported as skipped. */
  attempt<T>(name: string, location: Location, step: () => T): T | undefined {
    try {
      return step();
    } catch (error) {
      if (!(error instanceof Unbindable)) throw error;
      this.context.report.skip(location, name, error.message, error.hint);
      return undefined;
    }
  }
}

export function moduleName(scope: Scope): string {
  return scope.unit.name ?? "";
}

/** How a `use` statement reaches a symbol in the module that declares it, if it does. */
export function importable(symbol: DeclaredSymbol): Importable | undefined {
  const { scope, name } = symbol;
  if (scope.unit.kind !== "module" || scope.host) return undefined;
  const reached = symbol.access === "public" && scope.symbols.get(name.toLowerCase()) === symbol;
  return reached ? { module: moduleName(scope).toLowerCase(), name } : undefined;
}
