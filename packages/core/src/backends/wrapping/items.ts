import type { Typemap } from "../../model/cxx.ts";
import { declare, type NativeType } from "../../model/native-type.ts";
import type { Signature, Slot } from "../../model/routine.ts";
import type { ScalarCategory } from "../../model/scalar.ts";
import type { ClassEntry } from "./catalog.ts";
import { type FortranName, type FortranType, kindType } from "./fortran-scope.ts";

interface Spelled {
  /** In the C interface, and in the library's own language. */
  readonly c: string;
  readonly cxx: string;
  /** Headers that the C spelling needs. */
  readonly headers: readonly string[];
  /** Headers that the library's spelling needs. */
  readonly includes?: readonly string[] | undefined;
}

/** A value that both languages hold as it is: a number, enum, `bool`, `char` or struct. */
export interface PlainItem extends Spelled {
  readonly kind: "number" | "bool" | "char" | "struct";
  /** Absent where the type is turned off for Fortran. */
  readonly f: FortranType | undefined;
  /** What Fortran callers pass, where a typemap makes that another type than `f`. */
  readonly callerType?: string | undefined;
  readonly typeCode: string;
  /** Where the two spellings are different types. */
  readonly conversion?:
    | { readonly toCxx: (value: string) => string; readonly toC: (value: string) => string }
    | undefined;
  /** An enum as Fortran passes it, where that differs from how C does. */
  readonly forFortran?: PlainItem | undefined;
}

export interface ObjectItem extends Spelled {
  readonly kind: "object";
  readonly f: FortranType | undefined;
  readonly capsule: FortranName;
  /** The component of the Fortran type that C sees. */
  readonly member: string;
  /** The class whose address a handle holds, if that is known. */
  readonly root: string | undefined;
  /** Absent for a class of another library. */
  readonly entry: ClassEntry | undefined;
}

export interface VectorItem extends Spelled {
  readonly kind: "vector";
  readonly element: Item;
  /** Whether it holds pointers to its elements. */
  readonly indirect: boolean;
}

export interface FunctionItem extends Spelled {
  readonly kind: "function";
  readonly signature: Signature;
  /** The abstract interface of its typedef. Without a typedef, `c` and `cxx` are empty. */
  readonly abstract: FortranName | undefined;
}

export interface OtherItem extends Spelled {
  readonly kind: "void" | "string";
}

/** What is left of a type without its pointers and references. */
export type Item = PlainItem | ObjectItem | VectorItem | FunctionItem | OtherItem;

/** A slot's type. */
export interface Shape {
  readonly item: Item;
  readonly native: NativeType;
  /** How many pointers, references and array bounds lead to the item. */
  readonly depth: number;
  readonly isReference: boolean;
}

export function isPlain(item: Item): item is PlainItem {
  const { kind } = item;
  return kind === "number" || kind === "bool" || kind === "char" || kind === "struct";
}

/** Declares `name` as C sees it: references become pointers. */
export function declareInC({ native, item }: Shape, name = "", base = item.c): string {
  const indirection = native.indirection.map((level) => (level === "&" ? "*" : level));
  return declare({ ...native, base, indirection }, name);
}

/** The type of a pointer to the item, in the library's language. */
export function pointerTo({ native, item }: Shape): string {
  return `${native.constant ? "const " : ""}${item.cxx} *`;
}

export function attributeOf(slot: Slot, name: string): string | undefined {
  const value = slot.cxx?.attributes[name];
  return value === true ? "" : value;
}

/** The Fortran type that a typemap's fields describe, if they describe one. */
export function mappedType(
  { fields, modules }: Typemap,
  fallback: ScalarCategory,
): FortranType | undefined {
  const spec = fields.i_type ?? fields.f_type;
  const word = /^(integer|real|complex|logical|character)\b/i.exec(spec ?? fields.base ?? "");
  const category = (word?.[0].toLowerCase() as ScalarCategory | undefined) ?? fallback;
  const kind = fields.f_kind ?? /\((?:kind=)?(\w+)\)$/i.exec(spec ?? "")?.[1];
  const listed = Object.values(modules).flatMap((uses) =>
    Object.entries(uses).flatMap(([module, names]) =>
      names.map((name) => ({ name, module: module === "--import--" ? undefined : module })),
    ),
  );
  if (!kind) return spec ? { spec, category, needs: listed, identity: spec } : undefined;
  const module = /^c_/i.test(kind) ? undefined : fields.f_module_name;
  const type = kindType(category, { name: kind, module });
  return { ...type, spec: spec ?? type.spec, needs: [...type.needs, ...listed] };
}
