import type { Location } from "../../../diagnostics/report.ts";
import type { Dimension, Expression } from "../syntax/expression.ts";
import type { Category, Language } from "../syntax/tree.ts";

/** A checked package. Macros are replaced, and each variable has what its group gave it. */
export interface Package {
  readonly name: string;
  readonly location: Location;
  readonly definitions: readonly (Macro | Verbatim)[];
  readonly groups: readonly Group[];
  /** Each comes after those that it needs. Types in one list point to each other. */
  readonly types: readonly (readonly Group[])[];
  /** The variables that bounds mention, of this package or another, by lower-case name. */
  readonly sizes: ReadonlyMap<string, Size>;
  /** Names that only mppl can resolve, and where each is first needed. */
  readonly foreign: ReadonlyMap<string, Location>;
  /** The package option `includes=yes`. */
  readonly wantsIncludes: boolean;
}

export interface Macro {
  readonly kind: "macro";
  readonly name: string;
  /** Evaluated as far as the macros before it allow. */
  readonly value: Expression;
  /** Evaluated with later macros and bracketed text too. */
  readonly final: Expression;
}

export interface Verbatim {
  readonly kind: "verbatim";
  readonly text: string;
}

export interface Size {
  readonly package: string;
  readonly group: Group;
  readonly variable: Variable;
}

export type Type =
  /** Only integers and logicals can lack `bytes`: they then have the compiler's default size. */
  | { readonly kind: Category; readonly bytes?: number | undefined }
  /** Without `length`, as long as the caller's string. */
  | { readonly kind: "character"; readonly length?: Expression | undefined }
  | { readonly kind: "address" }
  | { readonly kind: "external" }
  | { readonly kind: "derived"; readonly name: string }
  | { readonly kind: "opaque"; readonly name: string; readonly character: boolean };

export interface Described {
  readonly name: string;
  readonly location: Location;
  readonly doc: string;
  readonly units: string;
  readonly attributes: readonly string[];
  /** Whether it is kept out of the run-time database and the doc file. */
  readonly hidden: boolean;
}

/** A group, or the description of a derived type. */
export interface Group extends Described {
  readonly local: boolean;
  readonly language: Language;
  readonly common: string | undefined;
  readonly includeFile: string;
  readonly variables: readonly Variable[];
  readonly routines: readonly Routine[];
  readonly commands: readonly Command[];
}

/** `count` copies of a value. Both are constants, unless they mention a foreign name. */
export interface Run {
  readonly count: Expression;
  readonly value: Expression;
}

export interface Variable extends Described {
  readonly type: Type;
  readonly storage: "static" | "dynamic" | "constant";
  /** The dimensions that it is compiled or allocated with. Empty for a scalar. */
  readonly dimensions: readonly Dimension[];
  /** Its declared dimensions, where `compileas` gave it others. */
  readonly seenAs: readonly Dimension[] | undefined;
  readonly limited: readonly Dimension[] | undefined;
  /** One value for all elements, or a value for each in turn. */
  readonly initial:
    | { readonly kind: "fill"; readonly value: Expression }
    | { readonly kind: "runs"; readonly runs: readonly Run[] }
    | undefined;
  /** The variable or element whose storage it shares. */
  readonly overlays: { readonly name: string; readonly designator: string } | undefined;
  readonly actions: { readonly get: boolean; readonly set: boolean };
}

export interface Argument {
  readonly name: string;
  readonly type: Type;
  /** Empty where none are given: the argument may then be a scalar or an array. */
  readonly dimensions: readonly Dimension[];
  readonly byReference: boolean;
}

export interface Routine extends Described {
  /** What implements it. A `class` routine is a `cfunction` or `csubroutine`. */
  readonly language: Language | "class";
  readonly arguments: readonly Argument[];
  readonly result: Type | undefined;
  /** The name of the C or C++ function. */
  readonly symbol: string;
  /** The argument list as it was written. */
  readonly signature: string;
}

/** What only the Basis interpreter calls: a builtin, or a command that stands for `target`. */
export interface Command extends Described {
  readonly kind: "builtin" | "command";
  readonly signature: string;
  readonly target: string;
}

/** A comment with its units after it. */
export const docWithUnits = (doc: string, units: string): string =>
  units ? `${doc}${doc && " "}[${units}]` : doc;

export const isArray = (variable: Variable): boolean => variable.dimensions.length > 0;

export const isDynamicArray = (variable: Variable): boolean =>
  variable.storage === "dynamic" && isArray(variable);

export const isCharacter = (type: Type): boolean =>
  type.kind === "character" || (type.kind === "opaque" && type.character);

/** Whether a dimension is left open, so that only an assignment can give the array a shape. */
export const isDeferred = (variable: Variable): boolean =>
  variable.dimensions.some((dimension) => !dimension.upper);

/** The groups and derived types of a package. */
export const scopesOf = (pack: Package): Group[] => [...pack.types.flat(), ...pack.groups];
