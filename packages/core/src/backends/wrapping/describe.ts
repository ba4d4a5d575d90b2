import { Unbindable } from "../../diagnostics/unbindable.ts";
import type { Typemap } from "../../model/cxx.ts";
import type { Typedef } from "../../model/library.ts";
import type { Slot } from "../../model/routine.ts";
import { isScalar, type Scalar, scalarFacts } from "../../model/scalar.ts";
import type { TypeName, Value } from "../../model/value.ts";
import { type Catalog, type ClassEntry, type Entry, type EnumEntry, rootOf } from "./catalog.ts";
import { derivedType, kindType, scalarType } from "./fortran-scope.ts";
import { type Item, mappedType, type PlainItem, type Shape } from "./items.ts";
import { type Runtime, typeCodeOf } from "./runtime.ts";
import { field, isLegacy, settingsOf } from "./settings.ts";

const VOID: Item = { kind: "void", c: "void", cxx: "void", headers: [] };
const STRING: Item = { kind: "string", c: "char", cxx: "std::string", headers: [] };

/** Finds how C and Fortran spell the types of a library. */
export class Describer {
  readonly #catalog: Catalog;
  readonly #runtime: Runtime;
  readonly #isCxx: boolean;
  readonly #shapes = new Map<Slot, Shape>();
  readonly #known = new Map<string, Item>();

  constructor(catalog: Catalog, runtime: Runtime) {
    this.#catalog = catalog;
    this.#runtime = runtime;
    this.#isCxx = catalog.library.language === "c++";
  }

  shape(slot: Slot): Shape {
    const known = this.#shapes.get(slot) ?? this.#shape(slot);
    this.#shapes.set(slot, known);
    return known;
  }

  #shape(slot: Slot): Shape {
    const { native } = slot;
    const item = this.#item(native.base, slot.value, slot.cxx?.elementType);
    const depth = native.indirection.length + (native.bounds ? 1 : 0);
    return { item, native, depth, isReference: native.indirection.at(-1) === "&" };
  }

  handle(entry: ClassEntry): Item {
    const known = this.#known.get(entry.cxx) ?? this.#handle(entry);
    this.#known.set(entry.cxx, known);
    return known;
  }

  #handle(entry: ClassEntry): Item {
    const { c, cxx, f, scope } = entry;
    return {
      kind: "object",
      c,
      cxx,
      entry,
      root: rootOf(entry).cxx,
      headers: [],
      includes: scope.includes,
      f: f ? derivedType({ name: f, module: scope.module.name }) : undefined,
      capsule: { name: this.#runtime.F_capsule_data },
      member: field(scope.settings, "F_derived_member"),
    };
  }

  #item(base: string, value: Value, elementType?: string): Item {
    const known = this.#known.get(base);
    if (known) return known;
    const item = this.#describe(base, value, elementType);
    if (base !== "" && item.kind !== "vector") this.#known.set(base, item);
    return item;
  }

  #describe(base: string, value: Value, elementType: string | undefined): Item {
    const { classes, structs, enums, typedefs, library } = this.#catalog;
    const typemap = library.cxx?.typemaps?.get(base);
    const alias = typedefs.get(base);
    const element = value.kind === "array" ? value.element : value;
    if (value.kind === "array" && value.storage === "vector") {
      const text = elementType ?? /<(.*)>$/.exec(base)?.[1] ?? "";
      const inner = this.#item(text.replace(/\bconst\b|\*/g, "").trim(), element);
      const indirect = text.includes("*");
      const { c, headers, includes } = inner;
      return { kind: "vector", c, cxx: base, headers, includes, element: inner, indirect };
    }
    if (alias && alias.declaration.native.base !== base) return this.#typedef(alias, typemap);
    if (value.kind === "callback") {
      const { signature } = value;
      return { kind: "function", c: "", cxx: base, headers: [], signature, abstract: undefined };
    }
    if (base === "void") return VOID;
    if (base === "std::string") return STRING;
    if (isScalar(base)) return number(base, base);
    const key = base.replace(/^(struct|enum|class) /, "");
    const named = "type" in element ? element.type : key;
    const pointer = element.kind === "object" && element.smartPointer;
    const find = <T>(map: ReadonlyMap<TypeName, T>): T | undefined =>
      map.get(base) ?? map.get(key) ?? map.get(pointer ? `${pointer}<${named}>` : named);
    const entry = find(classes);
    if (entry) return this.handle(entry);
    if (pointer) {
      const hint = `add 'smart_pointer: [{type: ${pointer}}]' to the class`;
      throw new Unbindable(`'${base}' has no handle type`, hint);
    }
    const struct = find(structs);
    if (struct) {
      const { c, f, scope } = struct;
      return {
        kind: "struct",
        c: this.#isCxx ? c : base,
        cxx: base,
        f: f ? derivedType({ name: f, module: scope.module.name }) : undefined,
        typeCode: "SH_TYPE_STRUCT",
        headers: this.#isCxx ? [scope.unit.header] : [],
      };
    }
    const enumeration = find(enums);
    if (enumeration) return this.#enum(enumeration, base);
    if (typemap) return this.#foreign(base, typemap, element);
    if (element.kind === "scalar") return number(element.scalar, base);
    if (element.kind === "address") return { ...VOID, cxx: base };
    throw new Unbindable(`the type '${base}' is not known`, "declare it, or give it a typemap");
  }

  #enum({ declaration, c, scope }: EnumEntry, cxx: string): PlainItem {
    const settings = settingsOf(declaration);
    const chosen = String(settings.options.F_enum_type);
    const scalar = chosen !== "int" && isScalar(chosen) ? chosen : declaration.scalar;
    const as = (spelling: string): PlainItem => ({
      ...number(scalar, cxx),
      c: spelling,
      includes: scope.includes,
      conversion: {
        toCxx: (value) => cast(this.#isCxx, cxx, value),
        toC: (value) => cast(this.#isCxx, spelling, value),
      },
    });
    // An enum of C is as wide as an `int`, so one of another width is spelled as its integer.
    const hasOwnWidth = !/^(unsigned )?int$/.test(declaration.scalar) && chosen === "int";
    if (isLegacy(settings) || hasOwnWidth) return as(scalar);
    const own = { ...as(this.#isCxx ? `enum ${c}` : cxx), f: scalarType("int") };
    return { ...own, headers: this.#isCxx ? [scope.unit.header] : [], forFortran: as(scalar) };
  }

  #typedef({ declaration, c, f, scope }: Entry<Typedef>, typemap: Typemap | undefined): Item {
    const { item } = this.shape(declaration);
    const cxx = typemap?.fields.cxx_type ?? declaration.nativeName;
    const headers = this.#isCxx ? [scope.unit.header] : [];
    const name = f ? { name: f, module: scope.module.name } : undefined;
    if (item.kind === "function") return { ...item, c, cxx, headers, abstract: name };
    if (item.kind === "struct") return { ...item, c, cxx, headers };
    if (item.kind !== "number") return item;
    const withKind = (inner: PlainItem): PlainItem => {
      const { category = "derived", identity = "" } = inner.f ?? {};
      if (!name || category === "derived") return inner;
      // A splicer may give the kind any value.
      const path = `${scope.splicers[0]}typedef.${declaration.name}`;
      const isSpliced =
        settingsOf(declaration).splicer?.f ?? this.#catalog.library.cxx?.splicers?.f.get(path);
      const known = isSpliced ? {} : { identity, underlying: inner.f };
      return { ...inner, f: { ...kindType(category, name), ...known } };
    };
    const forFortran = item.forFortran && withKind(item.forFortran);
    const own = { ...(forFortran ? item : withKind(item)), c, cxx, headers, forFortran };
    return typemap ? overridden(own, typemap) : own;
  }

  /** A type that only a typemap describes: usually a class or struct of another library. */
  #foreign(base: string, typemap: Typemap, value: Value): Item {
    const { fields, headers } = typemap;
    const module = fields.f_module_name;
    const name = fields.f_derived_type;
    const spelled = {
      c: fields.c_type ?? base,
      cxx: fields.cxx_type ?? base,
      headers: [...(headers.wrap_header ?? []), ...(headers.c_header ?? [])],
      includes: [...(headers.cxx_header ?? []), ...(headers.impl_header ?? [])],
      f: name ? derivedType({ name, module }) : undefined,
    };
    if (fields.base === "struct") {
      return { ...spelled, kind: "struct", typeCode: "SH_TYPE_STRUCT" };
    }
    if (fields.base === "shadow") {
      const capsule = { name: fields.f_capsule_data_type ?? "SHROUD_capsule_data", module };
      const member = /%(\w+)$/.exec(fields.f_to_c ?? "")?.[1] ?? "cxxmem";
      return {
        ...spelled,
        kind: "object",
        capsule,
        member,
        entry: undefined,
        root: fields.cxx_root,
      };
    }
    const f = value.kind === "scalar" ? scalarType(value.scalar) : undefined;
    return overridden({ ...spelled, f, kind: "number", typeCode: "SH_TYPE_OTHER" }, typemap);
  }
}

export function cast(isCxx: boolean, type: string, value: string, how = "static"): string {
  return isCxx ? `${how}_cast<${type}>(${value})` : `(${type}) ${value}`;
}

export function number(scalar: Scalar, cxx: string): PlainItem {
  const { category } = scalarFacts(scalar);
  const kind = category === "logical" ? "bool" : category === "character" ? "char" : "number";
  const conversion = cxx.startsWith("std::complex")
    ? {
        toCxx: (value: string) => `ShroudComplex<${cxx} >(${value})`,
        toC: (value: string) => `ShroudComplex<${scalar}>(${value})`,
      }
    : undefined;
  const typeCode = typeCodeOf(scalar);
  return { kind, c: scalar, cxx, f: scalarType(scalar), typeCode, headers: [], conversion };
}

function overridden(item: PlainItem, typemap: Typemap): PlainItem {
  const { fields, headers } = typemap;
  const converter = (template: string | undefined) => (value: string) =>
    template?.replace(/\{c(xx)?_var\}/g, () => value).replaceAll("\t", "") ?? value;
  const converts = fields.c_to_cxx ?? fields.cxx_to_c;
  const category = item.f?.category === "real" ? "real" : "integer";
  return {
    ...item,
    c: fields.c_type ?? item.c,
    f: mappedType(typemap, category) ?? item.f,
    callerType: fields.i_type && fields.f_type !== fields.i_type ? fields.f_type : undefined,
    headers: [...item.headers, ...(headers.c_header ?? [])],
    includes: [...(headers.cxx_header ?? []), ...(headers.impl_header ?? [])],
    conversion: converts
      ? { toCxx: converter(fields.c_to_cxx), toC: converter(fields.cxx_to_c) }
      : item.conversion,
    forFortran: fields.c_type ? undefined : item.forFortran,
  };
}
