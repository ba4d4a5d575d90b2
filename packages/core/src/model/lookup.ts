import { groupBy } from "../text/groups.ts";
import type { Declaration } from "./declaration.ts";
import type { Expression } from "./expression.ts";
import type { Class, Enum, Library, Members, Namespace, Struct, Typedef } from "./library.ts";
import type { Routine } from "./routine.ts";
import type { Target } from "./target.ts";
import type { Element, TypeName, Value } from "./value.ts";

/** A declaration with the namespaces and classes around it, outermost first, less the library. */
export interface Placed<T> {
  readonly declaration: T;
  readonly owners: readonly (Namespace | Class)[];
}

/** The library's types by native name, in the order of their declarations. */
export class Types {
  readonly classes = new Map<TypeName, Placed<Class>>();
  readonly structs = new Map<TypeName, Placed<Struct>>();
  readonly enums = new Map<TypeName, Placed<Enum>>();
  readonly typedefs = new Map<TypeName, Placed<Typedef>>();
  #descendants: ReadonlyMap<TypeName, readonly Class[]> | undefined;

  constructor(library: Library) {
    this.#add(library, []);
  }

  class(name: TypeName): Class | undefined {
    return this.classes.get(name)?.declaration;
  }

  struct(name: TypeName): Struct | undefined {
    return this.structs.get(name)?.declaration;
  }

  enum(name: TypeName): Enum | undefined {
    return this.enums.get(name)?.declaration;
  }

  typedef(name: TypeName): Typedef | undefined {
    return this.typedefs.get(name)?.declaration;
  }

  /** The classes that a class derives from, nearest first. */
  ancestors(name: TypeName): Class[] {
    const found = new Set<Class>();
    const add = (type: Class | undefined): void => {
      for (const base of type?.bases ?? []) {
        const ancestor = this.class(base);
        if (ancestor) found.add(ancestor);
      }
    };
    add(this.class(name));
    for (const ancestor of found) add(ancestor);
    return [...found];
  }

  /** The classes that derive from a class, directly or not. */
  descendants(name: TypeName): readonly Class[] {
    this.#descendants ??= this.#findDescendants();
    return this.#descendants.get(name) ?? [];
  }

  #findDescendants(): Map<TypeName, Class[]> {
    const found = new Map<TypeName, Class[]>([...this.classes.keys()].map((name) => [name, []]));
    for (const [name, { declaration }] of this.classes) {
      for (const base of this.ancestors(name)) found.get(base.nativeName)?.push(declaration);
    }
    return found;
  }

  #add(scope: Members | Namespace, owners: readonly (Namespace | Class)[]): void {
    for (const one of scope.enums) this.enums.set(one.nativeName, { declaration: one, owners });
    for (const one of scope.structs) this.structs.set(one.nativeName, { declaration: one, owners });
    for (const one of scope.typedefs) {
      this.typedefs.set(one.nativeName, { declaration: one, owners });
    }
    for (const one of scope.classes) {
      this.classes.set(one.nativeName, { declaration: one, owners });
      this.#add(one, [...owners, one]);
    }
    if (!("namespaces" in scope)) return;
    for (const inner of scope.namespaces) this.#add(inner, [...owners, inner]);
  }
}

/** The declarations that the user has not turned off for a target. */
export function wantedIn<T extends Declaration>(target: Target, declarations: readonly T[]): T[] {
  return declarations.filter((declaration) => !declaration.excludedFrom?.includes(target));
}

/** Groups routines by the name that callers use. Each group keeps its order of preference. */
export function overloads(
  routines: readonly Routine[],
  nameOf: (routine: Routine) => string = (routine) => routine.name,
): Map<string, Routine[]> {
  return groupBy(routines, nameOf);
}

/** A value itself, or what an array of it holds. A callback holds nothing. */
export function elementOf(value: Value): Element | undefined {
  if (value.kind === "callback") return undefined;
  return value.kind === "array" ? value.element : value;
}

/** The extents and lengths that a value's description holds. */
export function expressionsOf(value: Value): Expression[] {
  const element = elementOf(value);
  const extents =
    value.kind === "array" && value.shape.kind === "ranked" ? value.shape.extents : [];
  const length = element?.kind === "string" ? element.length : undefined;
  return [...extents, length].filter((expression) => expression !== undefined);
}
