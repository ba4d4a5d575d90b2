/** The Python module as users will see it: everything that can be bound, under its Python name. */

import type { Call } from "../../../model/call.ts";
import type {
  Alias,
  Class,
  Enum,
  EnumMember,
  Library,
  Namespace,
  Struct,
  Variable,
} from "../../../model/library.ts";
import type { Types } from "../../../model/lookup.ts";
import type { Routine } from "../../../model/routine.ts";
import type { TypeName } from "../../../model/value.ts";

/** One way to call a function. */
export interface Form {
  readonly routine: Routine;
  readonly call: Call;
  /** The Python name of each of the call's arguments. */
  readonly keywords: readonly string[];
}

export interface PyFunction {
  readonly name: string;
  readonly forms: readonly Form[];
  readonly role: "function" | "method" | "static" | "operator";
}

export interface Property {
  readonly name: string;
  readonly variable: Variable;
  readonly writable: boolean;
  /** For a variable that is reached through functions. */
  readonly get?: Form | undefined;
  readonly set?: Form | undefined;
}

export interface PyEnum {
  /** Absent where the members live beside it. */
  readonly name: string | undefined;
  readonly declaration: Enum;
  readonly members: readonly { readonly name: string; readonly member: EnumMember }[];
}

/** How a class or struct looks from Python. */
export type TypeStyle = "class" | "struct-class" | "struct-dtype" | "struct-list";

export interface PyType {
  readonly declaration: Class | Struct;
  readonly style: TypeStyle;
  readonly name: string;
  /** The names of the submodules around it, and the class that it is nested in. */
  readonly modules: readonly string[];
  readonly outer: PyType | undefined;
  /** Its `fbpy_type` in C. */
  readonly symbol: string;
}

export interface Contents {
  readonly functions: readonly PyFunction[];
  readonly properties: readonly Property[];
  readonly enums: readonly PyEnum[];
  readonly classes: readonly PyClass[];
}

export interface PyClass extends Contents {
  readonly type: PyType;
  readonly bases: readonly PyType[];
  readonly constructors: readonly Form[];
}

export interface PyAlias {
  readonly name: string;
  readonly path: readonly string[];
  readonly declaration: Alias;
}

export interface Scope extends Contents {
  readonly path: readonly string[];
  readonly namespace: Namespace;
  readonly aliases: readonly PyAlias[];
  readonly scopes: readonly Scope[];
}

/** What every part of the back end needs to know about the library. */
export interface Context {
  readonly library: Library;
  /** The name that Python imports. */
  readonly name: string;
  readonly types: Types;
  readonly bound: ReadonlyMap<TypeName, PyType>;
  /** Whether any call may run a callback that the library kept, with no guard to leave it by. */
  readonly keepsCallbacks: boolean;
  /** Whether Python can delete an object by name, while views of it remain. */
  readonly hasDestructors: boolean;
}

export function allScopes(scope: Scope): Scope[] {
  return [scope, ...scope.scopes.flatMap(allScopes)];
}

/** Each class before those nested in it. */
export function allClasses(contents: Contents): PyClass[] {
  return contents.classes.flatMap((one) => [one, ...allClasses(one)]);
}

export type Member = PyFunction | Property | PyType | PyEnum["members"][number];

/** All that has a name in a scope or class, but for scoped enums themselves. */
export function membersOf({ functions, properties, classes, enums }: Contents): Member[] {
  const types = classes.map((one) => one.type);
  return [...functions, ...properties, ...types, ...enums.flatMap((one) => one.members)];
}

/** The names that lead from the module to a type. */
export function typePath(type: PyType): string[] {
  return [...(type.outer ? typePath(type.outer) : type.modules), type.name];
}

export function boundType(context: Context, name: TypeName): PyType {
  const type = context.bound.get(name);
  if (!type) throw new Error(`the type '${name}' was used without being bound`);
  return type;
}
