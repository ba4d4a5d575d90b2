import type { CxxClass, CxxLibrary } from "./cxx.ts";
import type { Declaration } from "./declaration.ts";
import type { Routine, Slot } from "./routine.ts";
import type { Scalar } from "./scalar.ts";
import type { Release, TypeName } from "./value.ts";

/** Finds a variable's memory without reading it. Only Lua, Node and ctypes modules get these. */
export interface Locator {
  /** `void *f([self,] int64_t *layout)` gives the first element's address, or null if it has none. */
  readonly routine: Routine;
  /**
   * What `layout` receives. First come the extents. For a polymorphic `allocation` its type code
   * follows, and for a pointer its `steps`: the bytes between elements along each axis.
   */
  readonly gives: "allocation" | "steps";
  /** How many numbers that is. */
  readonly words: number;
}

/**
 * A variable with no functions of its own, which only Python binds. `void locator(int position,
 * place *)` gives its address, and for an array of unknown extents its present shape and strides.
 */
export interface TableAccess {
  readonly kind: "table";
  readonly locator: string;
  readonly position: number;
  /** The size of a string, or of a logical that is wider than C's. */
  readonly bytes: number | undefined;
  /** Whether it may be left with no memory. */
  readonly takesNone: boolean;
}

export type Access =
  | TableAccess
  /** A qualified global, constant or macro, or the member of that name. */
  | { readonly kind: "direct"; readonly symbol: string }
  /** `get` has one output and `set` one input. Those of a property have a `self`. */
  | {
      readonly kind: "functions";
      readonly get: Routine;
      /** Whether `get` runs code of the user's, which may stop. */
      readonly getMayStop?: boolean;
      readonly set?: Routine;
      /** Whether the variable is a Fortran pointer, whose target is no part of it. */
      readonly isPointer?: boolean;
      readonly locator?: Locator;
    };

/** A variable, a constant, or a property of a class. */
export interface Variable extends Declaration, Slot {
  readonly access: Access;
  readonly mutability: "constant" | "readonly" | "writable";
  readonly static?: boolean;
  /** The decimal value of an integer constant of C or C++, where the input gives it. */
  readonly integer?: string;
}

export interface EnumMember extends Declaration {
  /** The qualified C++ name, where the library's header declares it. */
  readonly symbol?: string;
  /** In a `fortran` library: the name that the C header gives it. */
  readonly cName?: string;
  readonly value: number;
}

export interface Enum extends Declaration {
  readonly nativeName: TypeName;
  readonly members: readonly EnumMember[];
  /** Whether its members live under its name (`enum class`) and not beside it. */
  readonly scoped: boolean;
  readonly scalar: Scalar;
}

export interface Field extends Declaration, Slot {}

export interface Struct extends Declaration {
  readonly nativeName: TypeName;
  readonly fields: readonly Field[];
  /** Functions that take it as their `self`. */
  readonly methods?: readonly Routine[];
  /** `void symbol(T *)`, which gives a new struct its default values in place of zeros. */
  readonly initializer?: Routine;
  readonly cxx?: CxxClass;
}

export interface Typedef extends Declaration, Slot {
  readonly nativeName: TypeName;
}

/** What namespaces and classes both hold. */
export interface Members {
  /** In a class: its methods. */
  readonly functions: readonly Routine[];
  readonly variables: readonly Variable[];
  readonly classes: readonly Class[];
  readonly structs: readonly Struct[];
  readonly enums: readonly Enum[];
  readonly typedefs: readonly Typedef[];
}

export interface Class extends Declaration, Members {
  /**
   * The qualified C++ type, or the incomplete C struct that stands for a Fortran type. A Fortran
   * handle serves as a handle of each of its base types with no change of address.
   */
  readonly nativeName: TypeName;
  readonly bases: readonly TypeName[];
  /** Each has `new` as its callee, or returns an owned object. Without any, it is abstract. */
  readonly constructors: readonly Routine[];
  /** Whether keywords that no constructor takes set the properties of those names. */
  readonly builtWithKeywords?: boolean;
  /** How an owned instance ends. */
  readonly release: Release;
  /** The destructor as a method that users call, where the input declares one. */
  readonly destructor?: Routine;
  /** Identifies the class among those that share a base: see `ObjectValue.dynamicType`. */
  readonly typeCode?: number;
  readonly cxx?: CxxClass;
}

/** Another name for a declaration, such as one that a Fortran module passes on from another. */
export interface Alias extends Declaration {
  /** The names that lead from the library to the declaration. */
  readonly path: readonly string[];
}

/** A C++ namespace or a Fortran module. */
export interface Namespace extends Declaration, Members {
  readonly namespaces: readonly Namespace[];
  readonly aliases: readonly Alias[];
  /** Headers that declare its contents. `<angled>` ones keep their brackets. */
  readonly headers: readonly string[];
}

/**
 * Turns Fortran's `stop` into an error. `declarations` is C text that defines:
 *
 *     FORBIND_GUARD guard;
 *     if (FORBIND_GUARD_ENTER(guard)) { call(); FORBIND_GUARD_LEAVE(guard); }
 *     else { raise(FORBIND_GUARD_MESSAGE(guard)); }
 *
 * and `FORBIND_GUARD_ABANDON()`, by which a failed callback jumps to the innermost `else`.
 */
export interface StopGuard {
  readonly declarations: string;
  /**
   * When `ctypes` is a target, each function has a twin with this suffix and a last parameter
   * `const char **error`, which receives a null pointer or the message.
   */
  readonly guardedSuffix?: string;
  /** `const char *entry(void (*body)(void *), void *context)` runs `body` under a guard. */
  readonly entry?: string;
  /** `void release(void *)` ends the handles that a `forbind_keeper` is given. */
  readonly release?: string;
}

/** The one model between front ends and back ends. It has been checked, and never changes. */
export interface Library extends Namespace {
  /**
   * A `fortran` library is reached through the C functions of its shim. It has no header to
   * include: a generated file declares what it calls, so that it changes only with those.
   */
  readonly language: "c" | "c++" | "fortran";
  /** Whether Python and Lua spell its names in lower case. */
  readonly nameCase: "lower" | "declared";
  /**
   * The parts that its bindings are split into. A back end that splits writes one source for each
   * unit, even an empty one, and an edit within one unit leaves the others' text as it was.
   */
  readonly units: readonly string[];
  readonly stopGuard?: StopGuard;
  /** Source that runs in the new module's namespace when it loads, by target. */
  readonly startup?: { readonly python?: string; readonly pythonStub?: string };
  readonly cxx?: CxxLibrary;
}

export const NO_MEMBERS: Members = {
  functions: [],
  variables: [],
  classes: [],
  structs: [],
  enums: [],
  typedefs: [],
};
