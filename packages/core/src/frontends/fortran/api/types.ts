/**
 * What a Fortran library exports, with every name and kind resolved and every hint applied.
 * Whatever is described here can be bound, so writing the shim never fails.
 */
import type { Location } from "../../../diagnostics/report.ts";
import type { Declaration } from "../../../model/declaration.ts";
import type { Expression } from "../../../model/expression.ts";
import type { Alias, Enum } from "../../../model/library.ts";
import type { Intent } from "../../../model/routine.ts";
import type { Scalar } from "../../../model/scalar.ts";

export interface Named {
  readonly name: string;
  readonly location: Location;
  readonly doc?: string | undefined;
  readonly unit: string;
}

/** Something that a `use` statement reaches. */
export interface Importable {
  readonly module: string;
  readonly name: string;
}

/** A part of a new object that Fortran leaves undefined, and the statement that defines it. */
export type Blank =
  | { readonly name: string; readonly definition: string }
  | { readonly name: string; readonly rank: number; readonly parts: readonly Blank[] };

export interface BoundType extends Importable {
  readonly cName: string;
  /** The nearest ancestor that is bound. */
  readonly base: BoundType | undefined;
  readonly code: number;
  readonly abstract: boolean;
  /** A `sequence` type, which `select type` cannot name. */
  readonly sequence: boolean;
  /** Its defined assignment: bound to the type, or a generic interface of its module. */
  readonly assignment: "bound" | "generic" | undefined;
  /** Whether assigning to one would run a `final` procedure, its own or a component's. */
  readonly finalizable: boolean;
  readonly blanks: readonly Blank[];
}

export type DataType =
  | { readonly kind: "number"; readonly scalar: Scalar }
  /** A logical whose kind is not `c_bool`. One that is counts as a number. */
  | { readonly kind: "logical"; readonly fortranKind: number }
  | { readonly kind: "string"; readonly length: Expression | "assumed" | "deferred" }
  | { readonly kind: "object"; readonly type: BoundType; readonly polymorphic: boolean }
  | { readonly kind: "struct"; readonly type: BoundType }
  | { readonly kind: "address"; readonly of: "data" | "function" }
  /** `type(*)`. */
  | { readonly kind: "untyped" };

export type Extents = readonly (Expression | undefined)[];

export type Form =
  | { readonly kind: "scalar" }
  /** Explicit shape or assumed size: no shape is passed. `extents` include those from hints. */
  | { readonly kind: "explicit"; readonly extents: Extents; readonly declared: Extents }
  /** Assumed or deferred shape. */
  | { readonly kind: "shaped"; readonly extents: Extents }
  | { readonly kind: "anyRank" };

export interface Data {
  readonly type: DataType;
  readonly form: Form;
  readonly storage: "plain" | "allocatable" | "pointer";
}

export interface DataArgument extends Data {
  readonly kind: "data";
  readonly name: string;
  readonly doc?: string | undefined;
  /** How it is treated, which a hint or a default may decide. */
  readonly intent: Intent;
  readonly optional: boolean;
  /** As declared, for repeating its interface: `intent(in)`, `value`, `target` and the like. */
  readonly attributes: readonly string[];
  /** If only a hint gives its size: the error for a call that writes past that. */
  readonly overrunError?: string | undefined;
}

export interface CallbackArgument {
  readonly kind: "callback";
  readonly name: string;
  readonly doc?: string | undefined;
  readonly optional: boolean;
  readonly signature: Interface<DataArgument>;
  /** Whether it is declared by `external` alone. */
  readonly implicit: boolean;
  /** Whether the library may store it, and call it after the call has returned. */
  readonly kept: boolean;
}

export type Argument = DataArgument | CallbackArgument;

export interface Interface<A extends Argument = Argument> {
  readonly arguments: readonly A[];
  /** Where the first optional argument stood that is never passed. The rest need keywords. */
  readonly firstOmitted?: number | undefined;
  readonly result: Data | undefined;
  readonly pure: boolean;
  readonly elemental: boolean;
  /** For `bind(C)`: the label, which is empty where there is none. */
  readonly label: string | undefined;
}

/** How the shim reaches a procedure. */
export type Route =
  | ({ readonly kind: "module"; readonly generic: boolean } & Importable)
  | { readonly kind: "external"; readonly name: string }
  /** `self%name(the other arguments)`. */
  | {
      readonly kind: "binding";
      readonly name: string;
      readonly self: string;
      readonly generic: boolean;
    }
  /** An operator or `=`. Without a module it is bound to an operand's type. */
  | { readonly kind: "operator"; readonly spelling: string; readonly module?: string }
  /** It is `bind(C)`, and C can call it as it stands. */
  | { readonly kind: "direct" };

export interface Procedure extends Named, Interface {
  readonly symbol: string;
  readonly route: Route;
  readonly releasesLock: boolean;
  /** Its label, if C can call that but scripts cannot, because its callbacks take no context. */
  readonly labelForC: string | undefined;
}

/** A name under which callers find a procedure. Those of one name are overloads. */
export interface Member {
  readonly name: string;
  readonly procedure: Procedure;
  readonly doc?: string | undefined;
  readonly self?: string | undefined;
  readonly operator?: string | undefined;
}

export interface CommonBlock {
  /** Empty for the blank common block. */
  readonly name: string;
  readonly label: string | undefined;
  readonly members: readonly (Data & { readonly name: string })[];
}

export type Home =
  | { readonly kind: "module"; readonly module: string }
  /** A component of a module's variable, whose type cannot be named. */
  | { readonly kind: "part"; readonly of: Importable }
  | { readonly kind: "component"; readonly type: BoundType }
  | { readonly kind: "common"; readonly block: CommonBlock };

/** What the maker of generated Fortran wants of a variable's accessors. */
export interface Actions {
  /** External subroutines that are called first: `get(self or 0)`, `set(self or 0, value)`. */
  readonly get?: string;
  readonly set?: string;
  /** For a pointer array: its setter only fills the target that it has. */
  readonly keepsShape?: true;
}

export interface Datum extends Named, Data {
  /** Its accessors are this with `__get` and `__set`. */
  readonly symbol: string;
  readonly home: Home;
  readonly mutability: "constant" | "readonly" | "writable";
  readonly actions?: Actions | undefined;
}

export interface DerivedType extends Named {
  readonly type: BoundType;
  readonly struct: boolean;
  /** Whether it has a member called `copy`, its own or inherited. */
  readonly hasOwnCopy: boolean;
  readonly components: readonly Datum[];
  readonly methods: readonly Member[];
  readonly constructors: readonly Member[];
}

/** An extent that only Fortran can work out, from a module variable or from an object. */
export interface Measure extends Named {
  readonly symbol: string;
  readonly root: Importable | { readonly object: BoundType };
  /** The Fortran expression, given a name for the root. */
  readonly spell: (root: string) => string;
}

/** A module, a common block, or the procedures outside modules. */
export interface Group extends Named {
  readonly members: readonly Member[];
  readonly data: readonly Datum[];
  readonly types: readonly DerivedType[];
  readonly enums: readonly Enum[];
  readonly aliases: readonly Alias[];
  /** Its variables of private types, each a group of its components. */
  readonly groups: readonly Group[];
}

export interface Api {
  readonly externals: readonly Member[];
  readonly groups: readonly Group[];
  /** Every procedure, once, in the order in which shims hold them. */
  readonly procedures: readonly Procedure[];
  readonly measures: ReadonlyMap<string, Measure>;
  /** Labels that the library has itself, and that its shared library goes on exporting. */
  readonly labels: readonly string[];
  /** The names of the library's modules, bound or not, and of its common blocks. */
  readonly modules: readonly string[];
  /** Fortran conditions that hold for the compiler and flags that gave the kinds. */
  readonly kindChecks: readonly string[];
}

export function rankOf(form: Form): number {
  return form.kind === "explicit" || form.kind === "shaped" ? form.extents.length : 0;
}

export const integer = (value: number): Expression => ({ kind: "integer", value });

/** The value of an expression that is a plain number. */
export function constantOf(expression: Expression | string | undefined): number | undefined {
  return typeof expression === "object" && expression.kind === "integer"
    ? expression.value
    : undefined;
}

/** Whether it is `character(len=1)` and no array, which C sees as a `char`. */
export function isCharacter({ type, form, storage }: Data): boolean {
  const one = type.kind === "string" && constantOf(type.length) === 1;
  return one && form.kind === "scalar" && storage === "plain";
}

/** Whether a C function returns it, with no output parameter. */
export function isPlain(data: Data): boolean {
  const { kind } = data.type;
  const simple = kind === "number" || kind === "logical" || kind === "address";
  return (simple && data.form.kind === "scalar" && data.storage !== "pointer") || isCharacter(data);
}

/** What the model keeps of anything that has a name. */
export function declaration({ name, location, doc, unit }: Named): Declaration {
  return { name, location, unit, ...(doc !== undefined && { doc }) };
}
