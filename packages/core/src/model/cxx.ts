/** What only C and C++ inputs say: Shroud's attributes, and users' own code for the wrappers. */

import type { Location } from "../diagnostics/report.ts";
import type { Parameter, Slot } from "./routine.ts";
import type { Fields, Settings } from "./settings.ts";
import type { ObjectValue, TypeName } from "./value.ts";

/** Lines of a user's code, without their line ends. */
export type Code = readonly string[];

/** As written, with older spellings brought up to date. A flag that is off is absent. */
export type Attributes = Readonly<Record<string, string | true>>;

/** Fortran `use` statements: the names wanted from each module. */
export type ModuleUses = Readonly<Record<string, readonly string[]>>;

export type SplicerLanguage = "c" | "f" | "py" | "lua";

/** `c_buf` and `c_cfi` are the bodies of the C function that the Fortran wrapper calls. */
export type InlineSplicers = Readonly<Partial<Record<SplicerLanguage | "c_buf" | "c_cfi", Code>>>;

export interface Doxygen {
  readonly brief?: string | undefined;
  readonly description?: string | undefined;
  readonly return?: string | undefined;
}

/** How Fortran receives memory that the library provides. */
export type Deref = "allocatable" | "pointer" | "raw" | "scalar" | "copy";

export interface CxxSlot {
  /** Those of a result are its function's. */
  readonly attributes: Attributes;
  /** From `+deref`, `+len` or the `F_deref_*` options. Absent where there is nothing to choose. */
  readonly deref?: Deref;
  /** Whether the C argument is itself the value, and not the value's address. */
  readonly byValue?: boolean;
  /** The typedef that the declaration used, whatever its value's kind. */
  readonly typedef?: TypeName;
  /** For a `std::vector`: its element as C++ spells it, such as `const double *`. */
  readonly elementType?: string;
  /** Attributes for one language only, from the function's `bind` key. */
  readonly bind?: Readonly<Partial<Record<SplicerLanguage, Attributes>>>;
}

/** One language's part of `fstatements`, under the field names of Shroud 0.14. */
export interface Statements {
  readonly location: Location;
  /** Templates, such as `c_pre_call`. A single value, such as `c_return_type`, is a line. */
  readonly fields: Readonly<Record<string, Code>>;
  /** `f_module` and `i_module`. */
  readonly modules: Readonly<Record<string, ModuleUses>>;
}

/** An entry of `fortran_generic`. */
export interface GenericVariant {
  /** All of the function's parameters. Those that the entry leaves alone are the same objects. */
  readonly parameters: readonly Parameter[];
  readonly result?: Slot;
  /** The entry's `function_suffix`, else `_0`, `_1`, ... It follows the function's own suffix. */
  readonly suffix: string;
  /** The function's settings, with the entry's options and format fields. */
  readonly settings: Settings;
}

export interface CxxFunction {
  /** The declaration as the user wrote it, for comments. */
  readonly text: string;
  readonly attributes: Attributes;
  /** For an instantiation of a function template. */
  readonly template?: {
    readonly arguments: readonly string[];
    /** Its place in `cxx_template`, from 0. Instantiations of one template are neighbours. */
    readonly index: number;
    /** Whether the result's type is a template parameter, which no generic can tell apart. */
    readonly onResult: boolean;
  };
  /** From the fewest arguments to all of them. It may be shorter than that. */
  readonly defaultArgSuffixes?: readonly string[];
  readonly generics?: readonly GenericVariant[];
  /** The function returns its own object, and C and Fortran drop that result. */
  readonly returnsThis?: boolean;
  /** From `C_error_pattern` (`c`, and `buf` for its `_buf` twin) and `PY_error_pattern`. */
  readonly errorPatterns?: Readonly<Partial<Record<"c" | "buf" | "py", Code>>>;
  readonly statements?: Readonly<Partial<Record<SplicerLanguage, Statements>>>;
}

export interface SmartPointer {
  readonly type: NonNullable<ObjectValue["smartPointer"]>;
  /** Those of a class named as the smart pointer is, such as `Object_shared`. */
  readonly settings: Settings;
}

export interface CxxClass {
  /** Its own `cxx_header`. Without any, those of the scopes around it declare it. */
  readonly headers: readonly string[];
  readonly keyword?: "class" | "struct";
  /** For an instantiation of a class template, whose `name` is then like `vector_int`. */
  readonly template?: { readonly name: string; readonly arguments: readonly string[] };
  readonly smartPointers?: readonly SmartPointer[];
  /** `python: {type: [...]}`: the type's slots that splicers fill, such as `repr`. */
  readonly pythonSlots?: readonly string[];
}

/** An entry of `typemap`, or the `fields` of a declaration. */
export interface Typemap {
  /** Whether this library declares the type. If not, its values are objects, structs or mapped. */
  readonly declared: boolean;
  /** `base`, `c_type`, `f_kind`, `c_to_cxx`, ..., under the names of Shroud 0.14. */
  readonly fields: Fields;
  /** `c_header`, `cxx_header`, `impl_header` and `wrap_header`. */
  readonly headers: Readonly<Record<string, readonly string[]>>;
  /** `f_module` and `i_module`. */
  readonly modules: Readonly<Record<string, ModuleUses>>;
}

/** What `file_code` adds to one generated file. */
export interface FileCode {
  readonly cHeaders: readonly string[];
  readonly cxxHeaders: readonly string[];
  readonly modules: ModuleUses;
}

/** A struct as a C header defines it. */
export interface HeaderStruct {
  /** With `struct`, if it has no typedef. */
  readonly spelling: string;
  /** `rank` counts array bounds. It is absent where the declaration could not be read. */
  readonly fields: readonly { readonly name: string; readonly rank: number | undefined }[];
}

export interface CxxLibrary {
  /** The targets that the input turns on by its own `wrap_*` options, whatever the job asks for. */
  readonly ownTargets?: readonly string[];
  readonly copyright: readonly string[];
  /** The top-level `namespace` key. Symbols are qualified with it; generated names are not. */
  readonly namespace?: readonly string[];
  readonly fortranHeaders?: readonly string[];
  /** From files and `splicer_code`, by dotted name: `namespace.a::b.class.C.method.f`. */
  readonly splicers?: Readonly<Record<SplicerLanguage, ReadonlyMap<string, Code>>>;
  /** By the name of a generated file. */
  readonly fileCode?: ReadonlyMap<string, FileCode>;
  readonly typemaps?: ReadonlyMap<TypeName, Typemap>;
  /** For a C library: the header's side of each struct that the YAML writes out, by name. */
  readonly headerStructs?: ReadonlyMap<string, HeaderStruct>;
  /** The `setup` key, for `setup.py`: `author`, `description`, `url`, ... */
  readonly setup?: Fields;
}
