/** Writes the shims for an API, and describes the C functions that result as a Library. */
import type {
  Access,
  Class,
  Field,
  Members,
  Namespace,
  Struct,
  Variable,
} from "../../model/library.ts";
import { NO_MEMBERS } from "../../model/library.ts";
import type { Routine, Slot } from "../../model/routine.ts";
import { TARGETS, type Target } from "../../model/target.ts";
import {
  type Api,
  constantOf,
  type Datum,
  type DerivedType,
  declaration,
  type Group,
  type Member,
  type Named,
  type Procedure,
} from "./api/types.ts";
import { byPreference } from "./preference.ts";
import { writeProcedure } from "./shim/calls.ts";
import { describeDirect } from "./shim/direct.ts";
import { spreadsOverArrays, writeElemental } from "./shim/elemental.ts";
import type { ShimFile } from "./shim/file.ts";
import { layoutOf, writeLocator } from "./shim/locators.ts";
import { writeConstructor, writeCopier, writeInitializer } from "./shim/objects.ts";
import { arrayOf, elementValue, nativeOf } from "./shim/spelling.ts";
import { writeGetter, writeMeasure, writeSetter } from "./shim/variables.ts";
import type { Interoperable } from "./shim/wrapper.ts";

/** For functions that scripts have no use for, as their bindings call them. */
export const C_ONLY = TARGETS.filter((target) => target !== "c");

export class Assembly {
  /** Every C function, by its name. */
  readonly functions = new Map<string, Routine>();
  readonly structs: Struct[] = [];
  readonly #api: Api;
  readonly #fileOf: (unit: string) => ShimFile;
  readonly #locates: boolean;
  readonly #written = new Map<Procedure, readonly [Routine, ...Routine[]]>();

  constructor(api: Api, fileOf: (unit: string) => ShimFile, targets: readonly Target[]) {
    this.#api = api;
    this.#locates = targets.some((target) => ["lua", "node", "ctypes"].includes(target));
    this.#fileOf = fileOf;
    for (const procedure of api.procedures)
      this.#written.set(procedure, this.#procedure(procedure));
  }

  /** What stands at the top of the library. */
  top(): Pick<Namespace, "functions" | "namespaces"> {
    const namespaces = this.#api.groups.map((group) => this.#namespace(group));
    const measures = [...this.#api.measures.values()].map((measure) => ({
      ...this.#write(measure, measure.symbol, (file) => writeMeasure(file, measure)),
      excludedFrom: C_ONLY,
    }));
    return { functions: [...this.#overloads(this.#api.externals), ...measures], namespaces };
  }

  #write(
    named: Named,
    symbol: string,
    write: (file: ShimFile, symbol: string) => Interoperable,
  ): Routine {
    const signature = write(this.#fileOf(named.unit), symbol);
    // Adding to a spread copy is slow, and this runs for every function.
    const callee = { kind: "function", symbol } as const;
    const routine: Routine = Object.assign(declaration(named), signature, { callee });
    this.functions.set(symbol, routine);
    return routine;
  }

  #procedure(procedure: Procedure): [Routine, ...Routine[]] {
    const { symbol, route } = procedure;
    const lock = procedure.releasesLock && { releasesLock: true };
    const plain = this.#write(procedure, symbol, (file) =>
      route.kind === "direct" ? describeDirect(procedure) : writeProcedure(file, procedure),
    );
    if (procedure.labelForC) {
      const labelled = this.#write(procedure, procedure.labelForC, () => describeDirect(procedure));
      return [
        { ...plain, ...lock },
        { ...labelled, excludedFrom: C_ONLY },
      ];
    }
    if (!spreadsOverArrays(procedure)) return [{ ...plain, ...lock }];
    const spread = this.#write(procedure, `${symbol}__array`, (file, name) =>
      writeElemental(file, procedure, name),
    );
    return [
      { ...plain, ...lock },
      { ...spread, ...lock },
    ];
  }

  /** As in Fortran, an elemental procedure takes arrays only if no other procedure does. */
  #overloads(members: readonly Member[]): Routine[] {
    return byPreference(members).flatMap((group) => {
      const name = group[0]?.name ?? "";
      const versions = group.map(({ procedure, self, operator, doc }) =>
        (this.#written.get(procedure) ?? []).map(
          (routine): Routine => ({
            ...routine,
            name,
            ...(self !== undefined && { self }),
            ...(operator !== undefined && self !== undefined && { operator }),
            ...(routine.doc === undefined && doc !== undefined && { doc }),
          }),
        ),
      );
      return [
        ...versions.flatMap((all) => all.slice(0, 1)),
        ...versions.flatMap((all) => all.slice(1)),
      ];
    });
  }

  #namespace(group: Group): Namespace {
    const members: Members = {
      ...NO_MEMBERS,
      functions: this.#overloads(group.members),
      variables: group.data.map((datum) => this.#variable(datum)),
      classes: group.types.filter((type) => !type.struct).map((type) => this.#class(type)),
      structs: group.types.filter((type) => type.struct).map((type) => this.#struct(type)),
      enums: group.enums,
    };
    return {
      ...declaration(group),
      ...members,
      namespaces: group.groups.map((inner) => this.#namespace(inner)),
      aliases: group.aliases,
      headers: [],
    };
  }

  #variable(datum: Datum): Variable {
    const { mutability } = datum;
    const accessor = (suffix: string, write: typeof writeGetter): Routine => {
      const routine = this.#write(datum, `${datum.symbol}__${suffix}`, (file, symbol) =>
        write(file, symbol, datum),
      );
      return datum.home.kind === "component" ? { self: "self", ...routine } : routine;
    };
    const get = accessor("get", writeGetter);
    const layout = this.#locates && layoutOf(datum);
    const access: Access = {
      kind: "functions",
      get,
      ...(datum.actions?.get !== undefined && { getMayStop: true }),
      ...(mutability === "writable" && { set: accessor("set", writeSetter) }),
      ...(datum.storage === "pointer" && { isPointer: true }),
      ...(layout && { locator: { ...layout, routine: accessor("locate", writeLocator) } }),
    };
    if (!get.result) throw new Error("a getter returns its value");
    return Object.assign(declaration(datum), get.result, { mutability, access });
  }

  #class(derived: DerivedType): Class {
    const { type, methods, components } = derived;
    const made = (name: string, doc: string, write: typeof writeCopier): Routine[] =>
      type.abstract
        ? []
        : [
            this.#write({ ...derived, name, doc }, `${type.cName}__${name}`, (file, symbol) =>
              write(file, symbol, type),
            ),
          ];
    const constructors = made("new", "Makes an object with default values.", writeConstructor);
    // A method of the user's that is called `copy` keeps that name, here and in derived types.
    const copies = made("copy", "Makes a copy, as Fortran's assignment does.", writeCopier).map(
      (one) => ({
        ...one,
        self: "self",
        copiesSelf: true,
        ...(derived.hasOwnCopy && { excludedFrom: C_ONLY }),
      }),
    );
    return {
      ...declaration(derived),
      ...NO_MEMBERS,
      nativeName: type.cName,
      bases: type.base ? [type.base.cName] : [],
      constructors: [...this.#overloads(derived.constructors), ...constructors],
      builtWithKeywords: true,
      release: { kind: "function", symbol: this.#fileOf(derived.unit).context.release },
      typeCode: type.code,
      functions: [...this.#overloads(methods), ...copies],
      variables: components.map((datum) => this.#variable(datum)),
    };
  }

  #struct(derived: DerivedType): Struct {
    const { type } = derived;
    const named = { ...derived, name: "init", doc: "Gives a struct its default values." };
    const struct: Struct = {
      ...declaration(derived),
      nativeName: type.cName,
      fields: derived.components.map(
        (datum): Field => ({ ...declaration(datum), ...fieldSlot(datum) }),
      ),
      methods: this.#overloads(derived.methods),
      initializer: this.#write(named, `${type.cName}__init`, (file, symbol) =>
        writeInitializer(file, symbol, type),
      ),
    };
    this.structs.push(struct);
    return struct;
  }
}

function fieldSlot(datum: Datum): Slot {
  const { type, form } = datum;
  const element = elementValue({ ...datum, form: { kind: "scalar" } });
  if (!("extents" in form)) return { value: element, native: nativeOf(type, 0) };
  const { extents } = form;
  const native = {
    ...nativeOf(type, 0),
    bounds: extents.map((extent) => `${constantOf(extent)}`).reverse(),
  };
  const [length] = extents;
  if (type.kind === "string" && length && extents.length === 1) {
    return { value: { kind: "string", storage: "terminated", length }, native };
  }
  return { value: arrayOf(element, { kind: "ranked", extents }), native };
}
