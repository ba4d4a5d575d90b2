import type { CxxFunction, CxxSlot } from "./cxx.ts";
import type { Declaration } from "./declaration.ts";
import type { Expression } from "./expression.ts";
import type { NativeType } from "./native-type.ts";
import type { Ownership, Value } from "./value.ts";

export type Intent = "in" | "out" | "inout";

/** A parameter, result or variable: what it holds, and how the library spells it. */
export interface Slot {
  readonly value: Value;
  /** For a callback with no typedef, `base` is empty and the signature gives the spelling. */
  readonly native: NativeType;
  /**
   * Present when the callee provides the memory: a returned pointer or reference, or an output
   * such as `double **`. Otherwise the binding provides it, sized by the value's extents.
   */
  readonly ownership?: Ownership;
  readonly doc?: string;
  readonly cxx?: CxxSlot;
}

/** Where a parameter's value comes from. */
export type Supply =
  /** The caller gives an input. An output is returned. */
  | { readonly kind: "caller" }
  /** The caller may leave it out, and the library then gets a null pointer. */
  | { readonly kind: "optional" }
  /** The caller may leave it out, and C++ then uses its default argument, spelled `text`. */
  | { readonly kind: "default"; readonly text: string }
  /** It moves to the end and may be left out; it then equals `expression`: an array's extent. */
  | { readonly kind: "inferred"; readonly expression: Expression }
  /** The caller never sees it. It equals `expression`. */
  | { readonly kind: "implied"; readonly expression: Expression }
  /** The caller never sees it. It starts as zero; other slots may refer to what it receives. */
  | { readonly kind: "hidden" }
  /** The `void *` that the library hands back to the callback parameter named `callback`. */
  | { readonly kind: "context"; readonly callback: string };

/** One argument of the native function. */
export interface Parameter extends Slot {
  readonly name: string;
  readonly intent: Intent;
  readonly supply: Supply;
  /**
   * For an output array or string whose size only the caller knows: the caller passes it, and it
   * is filled in place.
   */
  readonly callerAllocates?: boolean;
  /**
   * For an `inout` array that the callee may only read: a number or a list will do as well. It
   * goes in a temporary, which is dropped after the call. A real array still changes in place.
   */
  readonly acceptsValues?: boolean;
  /** Whether the library keeps pointing at it, so that `self`, or the module, must keep it alive. */
  readonly retained?: boolean;
  /**
   * For an array whose extents only a comment or hint gives. A binding that allocates it puts a
   * fence behind it, and raises this text if the call broke that.
   */
  readonly overrunError?: string;
}

/** How many different functions a `retained` callback parameter keeps for good. */
export const KEPT_CALLBACKS = 32;

export interface Signature {
  /** In native order. */
  readonly parameters: readonly Parameter[];
  /** What the native function returns. */
  readonly result?: Slot;
}

/** What a call expression looks like. */
export type Callee =
  /** `symbol(arguments)`: a C function, or a qualified C++ one with its template arguments. */
  | { readonly kind: "function"; readonly symbol: string }
  /** `object->name(arguments)`. */
  | { readonly kind: "method"; readonly name: string; readonly constant: boolean }
  /** `new Class(arguments)`. */
  | { readonly kind: "new" }
  /** `delete object`. */
  | { readonly kind: "delete" };

/** Routines of one scope that share a name are overloads, listed in order of preference. */
export interface Routine extends Declaration, Signature {
  readonly callee: Callee;
  /** For a method that is a plain function natively: the parameter that takes the object. */
  readonly self?: string;
  /** For a method: whether it needs no object. */
  readonly static?: boolean;
  /** The output parameter that carries the function's result, which is then returned first. */
  readonly resultParameter?: string;
  /** The operator that it implements, spelled as in C, with `**` for a power. */
  readonly operator?: string;
  /** Whether its result is a copy of `self`, whose pointers so lead to the same targets. */
  readonly copiesSelf?: boolean;
  /** Whether other threads of the calling language may run during the call. */
  readonly releasesLock?: boolean;
  readonly cxx?: CxxFunction;
}
