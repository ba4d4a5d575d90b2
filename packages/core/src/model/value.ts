import type { Expression } from "./expression.ts";
import type { Signature } from "./routine.ts";
import type { Scalar } from "./scalar.ts";

/** Names a class, struct, enum or typedef: it is that declaration's `nativeName`. */
export type TypeName = string;

export interface ScalarValue {
  readonly kind: "scalar";
  readonly scalar: Scalar;
  /** The typedef that the declaration used, if any. */
  readonly typedef?: TypeName;
}

export interface EnumValue {
  readonly kind: "enum";
  readonly type: TypeName;
}

export interface StringValue {
  readonly kind: "string";
  /**
   * - `terminated`: `char *`, ended by a NUL.
   * - `padded`: `char *` with no terminator, filled with blanks up to its length, as in Fortran.
   * - `counted`: `char *` with no terminator, where trailing blanks are part of the value.
   * - `std`: `std::string`.
   */
  readonly storage: "terminated" | "padded" | "counted" | "std";
  /** The size of the buffer in bytes. Without it, the caller's string decides. */
  readonly length?: Expression;
}

/** An instance of a class, passed by its address. */
export interface ObjectValue {
  readonly kind: "object";
  readonly type: TypeName;
  readonly smartPointer?: "std::shared_ptr" | "std::unique_ptr" | "std::weak_ptr";
  /** For a polymorphic output: the hidden parameter that receives its class's `typeCode`. */
  readonly dynamicType?: string;
}

/** Plain data with the same layout in every language. */
export interface StructValue {
  readonly kind: "struct";
  readonly type: TypeName;
}

/** `void *`, `type(c_ptr)`, or a pointer that the user wants left as an address. */
export interface AddressValue {
  readonly kind: "address";
}

/** A type that only a user's typemap describes, or `MPI_Comm`. */
export interface MappedValue {
  readonly kind: "mapped";
  readonly type: TypeName;
}

export type Element =
  ScalarValue | EnumValue | StringValue | ObjectValue | StructValue | AddressValue | MappedValue;

export type Shape =
  /** A known rank. An extent is `undefined` where any will do. */
  | { readonly kind: "ranked"; readonly extents: readonly (Expression | undefined)[] }
  /** Any rank, scalars included. */
  | { readonly kind: "any" }
  /** The shape of another array parameter, as in an elemental procedure. */
  | {
      readonly kind: "like";
      readonly parameter: string;
      /** With these, it is the shape of whichever has the highest rank, `parameter` included. */
      readonly others?: readonly string[];
    };

export interface ArrayValue {
  readonly kind: "array";
  /** Padded strings lie end to end. Terminated strings and Fortran objects are pointers. */
  readonly element: Element;
  /** Either way the elements are contiguous. */
  readonly storage: "pointer" | "vector";
  readonly shape: Shape;
  /** `fortran`: the first index varies fastest. */
  readonly order: "fortran" | "c";
  /**
   * As for Fortran's explicit-shape and assumed-size dummies: the last extent is a minimum, since
   * the callee uses only the start of a longer array.
   */
  readonly mayBeLonger?: boolean;
}

/** A function pointer. Its signature's parameters are seen from the library, which calls it. */
export interface CallbackValue {
  readonly kind: "callback";
  readonly signature: Signature;
  readonly typedef?: TypeName;
}

/** What crosses between languages, whatever pointers and references carry it. */
export type Value = Element | ArrayValue | CallbackValue;

/** How memory that the library handed over is given back. */
export type Release =
  | { readonly kind: "free" | "delete" | "delete[]" }
  /** Calls `void symbol(void *)` on the memory, or on the hidden `void **` output `token`. */
  | { readonly kind: "function"; readonly symbol: string; readonly token?: string }
  /** The user's own statements, which see the memory as `void *ptr`. */
  | { readonly kind: "code"; readonly name: string; readonly code: string };

/**
 * Keeps memory that the library may free alive for a view. The binding calls `void *take(const
 * void *data)`, and if that gives a token, `void drop(void *token)` when the view ends.
 */
export interface Pin {
  readonly take: string;
  readonly drop: string;
}

/** Describes memory that the callee provides. A null pointer there means "no value". */
export interface Ownership {
  /** Without it the library keeps the memory, and the caller gets a view. */
  readonly release?: Release;
  /** Whether a null token means a view after all. Else it is a copy of what the library keeps. */
  readonly viewWithoutToken?: boolean;
  /** For a view. It stays shared and writable. */
  readonly pin?: Pin;
  /** For Fortran objects: whether only the handle is handed over, and the object is the library's. */
  readonly libraryObject?: boolean;
  /** Whether `release` ends only the handle, while its object stays the library's. */
  readonly handleOnly?: boolean;
  /** The parameters whose objects hold the memory, and so must outlive it. */
  readonly keepsAlive?: readonly string[];
  /** Whether the object whose method or property this is holds the memory. */
  readonly keepsSelfAlive?: boolean;
}
