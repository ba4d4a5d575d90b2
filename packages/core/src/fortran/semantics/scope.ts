import type { Expression, IntrinsicCategory, TypeSpec } from "../ir/expression.ts";
import type { SourceFile, Unit } from "../ir/node.ts";
import type { Directive } from "../ir/statement.ts";
import type { CompilerFacts } from "../kinds/facts.ts";
import type { Element } from "../walk/children.ts";
import type {
  CommonBlock,
  Constant,
  Enumeration,
  FortranSymbol,
  IntrinsicType,
  ProcedureSymbol,
  Type,
} from "./symbol.ts";

/** One way in which a procedure calls a dummy procedure, or hands it to another. */
export type DummyUse = {
  /** Where its names are to be looked up: it may be an internal procedure. */
  readonly unit: Unit;
  /** A name in it that may mean something else there, as a construct such as `block` may declare it. */
  readonly unscoped?: string;
} & (
  | {
      readonly kind: "call" | "function";
      readonly args: readonly Expression[];
    }
  /** It is the target of a pointer assignment. */
  | { readonly kind: "pointed" }
  /** It goes where no name leads: to a type-bound procedure, or into text that was not parsed. */
  | { readonly kind: "escaped" }
  | {
      readonly kind: "passed";
      readonly callee: string;
      /** Its position among the callee's arguments, or its keyword. */
      readonly position: number | string;
      /** For each positional argument of that call, its name if it is a bare name. */
      readonly names: readonly (string | undefined)[];
    }
);

/** The names of one module, procedure or main program. Lookups ignore case. */
export interface Scope {
  readonly unit: Unit;
  readonly file: SourceFile;
  readonly program: Program;
  /** The unit around it. For a submodule, its parent. */
  readonly host: Scope | undefined;
  /** What it declares, by lower-case name, in order. A type hides a generic of its name. */
  readonly symbols: ReadonlyMap<string, FortranSymbol>;
  readonly commons: readonly CommonBlock[];
  readonly enums: readonly Enumeration[];
  /** The `!forbind` and `f2py` directives in it, and those just before it. */
  readonly directives: readonly Directive[];

  /** Looks in its own declarations, then in the modules that it uses, then in its host. */
  lookup(name: string): FortranSymbol | undefined;
  /**
   * The scope at a place in its unit, where `block`, `associate` and `select` constructs may add
   * names. `ancestors` are those of a walk. Such a scope has a `unit` with no name.
   */
  within(ancestors: readonly Element[]): Scope;
  /** A module's public names, with those that it passes on, by lower-case local name. */
  exports(): ReadonlyMap<string, { readonly name: string; readonly symbol: FortranSymbol }>;

  resolveType(spec: TypeSpec): Type;
  /** The type of an expression; `unknown` where it cannot be told. */
  typeOf(expression: Expression): Type;
  /** The rank of an expression, where it can be told. */
  rankOf(expression: Expression): number | undefined;
  /** The value of a scalar constant expression, where it can be told. */
  evaluate(expression: Expression): Constant | undefined;
  /** `evaluate`, for an integer that a JavaScript number holds. */
  integer(expression: Expression): number | undefined;
  /** How the body uses a dummy procedure. */
  usesOf(dummy: string): readonly DummyUse[];
}

/** A set of files, with names resolved across them. Scopes are built when first asked for. */
export interface Program {
  readonly files: readonly SourceFile[];
  /** Unset if the compiler was not asked. */
  readonly facts: CompilerFacts | undefined;
  /** Modules without submodules, in the order of the files. */
  readonly modules: readonly Scope[];
  /** Procedures outside modules, and their entries. */
  readonly externals: readonly ProcedureSymbol[];

  /** A module, or with `ancestor@name` a submodule. */
  module(name: string): Scope | undefined;
  external(name: string): ProcedureSymbol | undefined;
  /** The scope of any unit of the files, interface bodies included. */
  scopeOf(unit: Unit): Scope;
  /** The type of a kind number, or of the default kind. */
  intrinsicType(category: IntrinsicCategory, typeKind?: number): IntrinsicType;
}
