import type { Location, Report } from "../../../../diagnostics/report.ts";
import { Names } from "../../../../emit/names.ts";
import { type CompilerFacts, typeOfKind } from "../../../../fortran/kinds/facts.ts";
import { digest } from "../../../../text/hash.ts";
import type { BoundType, DataType } from "../../../fortran/api/types.ts";
import { refuse, Unbindable } from "../../../fortran/api/unbindable.ts";
import { typeModule } from "../../fortran/spelling.ts";
import type { Type } from "../../package/package.ts";
import type { Category } from "../../syntax/tree.ts";

/** Gives declarations their C names, and their types as the compiler has them. */
export class Binder {
  readonly facts: CompilerFacts;
  readonly #prefix: string;
  readonly #report: Report;
  readonly #homes: ReadonlyMap<string, string>;
  readonly #symbols: Names;
  readonly #types = new Map<string, BoundType>();
  readonly #codes = new Set<number>();
  readonly #numbers = new Map<string, DataType>();

  /**
   * `globals` are Fortran's global names, which no C name may equal. `homes` gives the module that
   * defines a derived type, where that is not its own.
   */
  constructor(
    prefix: string,
    facts: CompilerFacts,
    globals: readonly string[],
    homes: ReadonlyMap<string, string>,
    report: Report,
  ) {
    this.facts = facts;
    this.#prefix = prefix;
    this.#report = report;
    this.#homes = homes;
    this.#symbols = new Names(
      "c",
      globals.map((name) => name.toLowerCase()),
    );
  }

  symbol(...path: readonly string[]): string {
    return this.#symbols.claim([this.#prefix, ...path].join("_").toLowerCase());
  }

  /** Runs one step. If it refuses, the declaration is reported as skipped. */
  attempt<T>(name: string, location: Location, step: () => T): T | undefined {
    try {
      return step();
    } catch (error) {
      if (!(error instanceof Unbindable)) throw error;
      this.#report.skip(location, name, error.message, error.hint);
      return undefined;
    }
  }

  dataType(type: Type): DataType {
    switch (type.kind) {
      case "character": {
        const { length } = type;
        if (length?.kind !== "integer") return { kind: "string", length: "assumed" };
        return { kind: "string", length: { kind: "integer", value: Number(length.value) } };
      }
      case "derived":
        return { kind: "object", type: this.boundType(type.name), polymorphic: false };
      case "address":
        return this.#number("integer", 8);
      case "external":
      case "opaque":
        return refuse("has a type that only mppl or the Basis interpreter knows");
      default:
        return this.#number(type.kind, type.bytes);
    }
  }

  boundType(name: string): BoundType {
    const known = this.#types.get(name);
    if (known) return known;
    const module = (this.#homes.get(name) ?? typeModule(name)).toLowerCase();
    const cName = this.symbol(module, name);
    // The code is a hash, so that it does not change when other types come and go.
    let code = Number.parseInt(digest(cName).slice(0, 7), 16) + 1;
    while (this.#codes.has(code)) code++;
    this.#codes.add(code);
    const type: BoundType = {
      module,
      name,
      cName,
      base: undefined,
      code,
      abstract: false,
      sequence: false,
      assignment: undefined,
      finalizable: false,
      // Every component has an initial value.
      blanks: [],
    };
    this.#types.set(name, type);
    return type;
  }

  #number(category: Category, bytes: number | undefined): DataType {
    const key = category + bytes;
    const known = this.#numbers.get(key);
    if (known) return known;
    const { typeKind, scalar, reason } = typeOfKind(this.facts, category, bytes);
    if (typeKind === undefined) refuse(`has an unknown kind: ${reason}`);
    if (!scalar && category !== "logical") {
      refuse(`is ${category}(${typeKind}), which no C type matches`);
    }
    const type: DataType = scalar
      ? { kind: "number", scalar }
      : { kind: "logical", fortranKind: typeKind };
    this.#numbers.set(key, type);
    return type;
  }
}
