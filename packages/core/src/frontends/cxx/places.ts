/** The settings at each place of a library: Shroud's options and format fields, scope by scope. */

import type { Location } from "../../diagnostics/report.ts";
import { expandName, type Fields, mergeFields, type Settings } from "../../model/settings.ts";
import { apiName, functionFields, underscored } from "../../model/settings-case.ts";
import { DEFAULT_OPTIONS, defaultFormat } from "../../model/settings-defaults.ts";
import type { Description, Overrides } from "./entry.ts";

/** What a scope hands down to the declarations in it. */
export interface Inherited {
  readonly options: Settings["options"];
  readonly format: Fields;
  readonly defaults: Fields;
  /** The namespaces and classes around it, which name its files. */
  readonly path: readonly string[];
}

/** A scope's own settings, and what it hands down. */
export interface ScopeSettings {
  readonly settings: Settings;
  readonly inside: Inherited;
}

/** Fields that name one declaration or its file, and so mean nothing to those inside it. */
const OWN_FIELD = new RegExp(
  `^(${[
    "function_suffix",
    "(C|LUA)_name|(C|F|LUA)_name_api|(F|LUA|PY)_name_impl|i_name_function",
    "F_name_(function|generic|enum|typedef)|C_name_(typedef|shared_api)",
    "C_enum_type|[CF]_enum_member|C_type_name|F_derived_name|F_module_name",
    "C_(header|impl)_filename|F_impl_filename|PY_(module|type)_filename",
    "PY_Py(Type)?Object|PY_struct_array_descr_.*",
    "LUA_(class_reg|ctor_name|metadata|userdata_type)",
  ].join("|")})$`,
);

function handedDown(format: Fields): Fields {
  const kept: Record<string, string> = {};
  for (const name in format) if (!OWN_FIELD.test(name)) kept[name] = format[name] ?? "";
  return kept;
}

function optionsAt(outer: Inherited, own: Overrides): Settings["options"] {
  return own.options ? { ...outer.options, ...own.options } : outer.options;
}

function scopeSettings(
  outer: Inherited,
  own: Overrides,
  fields: Fields,
  place: Location,
  path: readonly string[],
): ScopeSettings {
  const options = optionsAt(outer, own);
  const { defaults } = outer;
  const format = mergeFields(outer.format, fields, own.format);
  return {
    settings: { options, format, defaults, place },
    inside: { options, format: handedDown(format), defaults, path },
  };
}

export function librarySettings(description: Description): ScopeSettings {
  const { name, language, location, format: own } = description;
  const module = own?.PY_module_name ?? name.toLowerCase();
  const standard = Number(description.options?.CXX_standard ?? DEFAULT_OPTIONS.CXX_standard);
  const fields = {
    library: name,
    library_lower: name.toLowerCase(),
    library_upper: name.toUpperCase(),
    C_prefix: `${name.slice(0, 3).toUpperCase()}_`,
    file_scope: name,
    namespace_scope: (description.cxx.namespace ?? []).map((word) => `${word}::`).join(""),
    PY_module_name: module,
    PY_module_scope: module,
    PY_module_init: module,
    PY_ARRAY_UNIQUE_SYMBOL: `SHROUD_${name.toUpperCase()}_ARRAY_API`,
    ...(standard < 2011 && { nullptr: "NULL" }),
  };
  const format = { C_name_scope: "", F_name_scope: "", class_scope: "", cxx_class: "" };
  const outer = { options: DEFAULT_OPTIONS, format, defaults: defaultFormat(language), path: [] };
  return scopeSettings(outer, description, fields, location, []);
}

export function blockSettings(outer: Inherited, own: Overrides): Inherited {
  const format = own.format ? mergeFields(outer.format, handedDown(own.format)) : outer.format;
  return { ...outer, options: optionsAt(outer, own), format };
}

/** The API names of a namespace or a type. Shroud 0.12 split only the names of functions. */
function typeFields(options: Settings["options"], name: string, own: Overrides): Fields {
  const fortran = options.compat === "0.12" ? name.toLowerCase() : apiName(options, "F", name);
  return {
    C_name_api: own.format?.C_name_api ?? apiName(options, "C", name),
    F_name_api: own.format?.F_name_api ?? fortran,
    LUA_name_api: apiName(options, "LUA", name),
  };
}

function within(scope: string | undefined, name: string | undefined): string {
  return `${scope ?? ""}${name ? `${name}_` : ""}`;
}

export function namespaceSettings(
  outer: Inherited,
  name: string,
  own: Overrides,
  place: Location,
): ScopeSettings {
  const { format } = outer;
  const options = optionsAt(outer, own);
  const api = typeFields(options, name, own);
  const module = own.format?.PY_module_name ?? name;
  const path = [...outer.path, name];
  const fields = {
    ...api,
    C_name_scope: within(format.C_name_scope, api.C_name_api),
    F_name_scope: within(format.F_name_scope, options.flatten_namespace ? api.F_name_api : ""),
    file_scope: [format.library, ...path].join("_"),
    namespace_scope: `${format.namespace_scope}${name}::`,
    PY_module_name: module,
    PY_module_scope: `${format.PY_module_scope}.${module}`,
    PY_module_init: `${format.PY_module_init}_${module}`,
  };
  return scopeSettings(outer, own, fields, place, path);
}

export interface ClassNames {
  /** An identifier, such as `vector_int`. */
  readonly name: string;
  /** Unqualified, such as `vector<int>`. */
  readonly type: string;
  /** Whether it is wrapped as plain data. */
  readonly plain: boolean;
}

export function classSettings(
  outer: Inherited,
  { name, type, plain }: ClassNames,
  own: Overrides,
  place: Location,
): ScopeSettings {
  const { format } = outer;
  const options = optionsAt(outer, own);
  const cxx_class = own.format?.cxx_class ?? name;
  const api = typeFields(options, cxx_class, own);
  const scoped = `${format.C_name_scope}${api.C_name_api}`;
  const prefix = own.format?.C_prefix ?? format.C_prefix;
  const path = [...outer.path, name];
  const fields = {
    cxx_class,
    cxx_type: type,
    struct_name: cxx_class,
    class_lower: cxx_class.toLowerCase(),
    class_upper: cxx_class.toUpperCase(),
    class_scope: `${format.class_scope}${type}::`,
    C_name_scope: within(format.C_name_scope, api.C_name_api),
    F_name_scope: within(format.F_name_scope, api.F_name_api),
    C_type_name: `${prefix}${plain ? name.toLowerCase() : scoped}`,
    file_scope: path.join("_"),
    ...api,
  };
  return scopeSettings(outer, own, fields, place, path);
}

/** The settings of the class that holds a smart pointer to the class of `pointee`. */
export function smartPointerSettings(
  outer: Inherited,
  pointee: Settings,
  pointer: { readonly type: string; readonly nativeName: string },
  own: Overrides,
  place: Location,
): Settings {
  const smart_pointer = pointer.type.replace(/^std::|_ptr$/g, "");
  const options = { ...pointee.options, ...own.options };
  const wanted = { ...pointee, options, format: { ...pointee.format, ...own.format } };
  const name = expandName(wanted, "C_name_shared_api", { smart_pointer });
  const { cxx_class: _, C_name_scope: _c, F_name_scope: _f, ...kept } = handedDown(pointee.format);
  const names = { name, type: `${pointer.type}<${pointer.nativeName}>`, plain: false };
  const around = { ...outer, format: { ...outer.format, ...kept, class_scope: "", smart_pointer } };
  return classSettings(around, names, { options, format: own.format }, place).settings;
}

/** The settings of something that holds no declarations. */
export function leafSettings(
  outer: Inherited,
  kind: "function" | "variable" | "enum" | "typedef",
  name: string,
  own: Overrides,
  place: Location,
): Settings {
  const options = optionsAt(outer, own);
  const fields =
    kind === "function"
      ? functionFields(options, name)
      : { ...typeFields(options, name, own), [`${kind}_name`]: name, ...caseFields(kind, name) };
  const format = mergeFields(outer.format, fields, own.format);
  return { options, format, defaults: outer.defaults, place };
}

/** Fields such as `enum_lower`, which templates written for older versions use. */
function caseFields(kind: string, name: string): Fields {
  return { [`${kind}_lower`]: name.toLowerCase(), [`${kind}_upper`]: name.toUpperCase() };
}

export function enumMemberSettings(
  { options, format, defaults }: Settings,
  scoped: boolean,
  name: string,
  value: string | undefined,
  place: Location,
): Settings {
  const fortran = options.compat === "0.14" ? apiName(options, "F", name) : name.toLowerCase();
  const scope = scoped ? format.enum_name : "";
  const fields = {
    enum_member_name: name,
    ...caseFields("enum_member", name),
    underscore_name: underscored(name, options),
    C_name_api: apiName(options, "C", name),
    F_name_api: fortran,
    C_name_scope: within(format.C_name_scope, scope),
    F_name_scope: within(format.F_name_scope, scope?.toLowerCase()),
    ...(value !== undefined && { cxx_value: value }),
  };
  return { options, format: mergeFields(handedDown(format), fields), defaults, place };
}
