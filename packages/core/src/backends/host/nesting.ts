import type { Types } from "../../model/lookup.ts";
import type { TypeName } from "../../model/value.ts";

/** Conversions recurse through the structs in a struct, and loading through every line of bases. */
export const MOST_STRUCT_LEVELS = 100;
export const MOST_ANCESTORS = 500;

/** Measures types, each only once, and only as far as the limits. */
export class Nesting {
  readonly #types: Types;
  readonly #known = new Map<TypeName, number>();

  constructor(types: Types) {
    this.#types = types;
  }

  /** How many levels of structs a struct has, itself included. */
  levels(name: TypeName, depth = 1): number {
    if (depth > MOST_STRUCT_LEVELS) return Infinity;
    return this.#remember(name, () => {
      let deepest = 0;
      for (const { value, native } of this.#types.struct(name)?.fields ?? []) {
        const element = value.kind === "array" ? value.element : value;
        if (element.kind !== "struct" || native.indirection.length > 0) continue;
        deepest = Math.max(deepest, this.levels(element.type, depth + 1));
        if (deepest === Infinity) break;
      }
      return deepest + 1;
    });
  }

  /** How many ancestors a class has, where each counts once for every way to it. */
  ancestors(name: TypeName, depth = 0): number {
    if (depth > MOST_ANCESTORS) return Infinity;
    return this.#remember(name, () => {
      let count = 0;
      for (const base of this.#types.class(name)?.bases ?? []) {
        count += 1 + this.ancestors(base, depth + 1);
        if (count === Infinity) break;
      }
      return count;
    });
  }

  #remember(name: TypeName, measure: () => number): number {
    const size = this.#known.get(name) ?? measure();
    // An infinite size tells only of the way that led here.
    if (size !== Infinity) this.#known.set(name, size);
    return size;
  }
}
