/** Checks Shroud's options, and knows their older names and those of its format fields. */

import { didYouMean } from "../../diagnostics/nearest.ts";
import { fail, type Place, type Report } from "../../diagnostics/report.ts";
import { isScalar, scalarFacts } from "../../model/scalar.ts";
import type { OptionValue } from "../../model/settings.ts";
import { API_CASES, COMPAT_VERSIONS } from "../../model/settings-case.ts";
import { DEFAULT_OPTIONS, defaultFormat, TEMPLATE_FIELDS } from "../../model/settings-defaults.ts";

const DEREFS = ["allocatable", "copy", "pointer", "raw", "scalar"];

const CHOICES: Readonly<Record<string, readonly string[]>> = {
  compat: COMPAT_VERSIONS,
  C_API_case: API_CASES,
  F_API_case: API_CASES,
  LUA_API_case: API_CASES,
  F_assignment_api: ["basic", "swig", "rca"],
  F_default_args: ["generic", "optional", "require"],
  PY_array_arg: ["numpy", "list"],
  PY_struct_arg: ["numpy", "list", "class"],
  default_owner: ["library", "caller"],
  return_scalar_pointer: ["pointer", "scalar"],
  wrap_class_as: ["class", "struct"],
  wrap_struct_as: ["struct", "class"],
};

const RENAMED_OPTIONS = new Map([
  ["F_flatten_namespace", "flatten_namespace"],
  ["F_C_name_template", "i_name_function_template"],
  ["C_enum_template", "C_enum_type_template"],
]);

export const RENAMED_FIELDS = new Map([
  ["F_result", "f_result_var"],
  ["F_C_name", "i_name_function"],
  ["F_C_prefix", "i_prefix"],
  ["F_C_call", "f_call_function"],
  ["C_enum", "C_enum_type"],
  ["f_c_suffix", "i_suffix"],
]);

/** Options of older versions that changed nothing which users' code can see. */
const RETIRED_OPTIONS =
  /^(F_auto_reference_count|F_module_per_class|F_capsule_data_type_class_template)$/;

export const KNOWN_FIELDS = [
  ...Object.keys(defaultFormat("c++")),
  ...TEMPLATE_FIELDS,
  ...RENAMED_FIELDS.keys(),
  ..."C_prefix C_name_api F_name_api LUA_name_api C_type_name c_capsule_data_type".split(" "),
  ..."C_name_scope F_name_scope class_scope cxx_class namespace_scope".split(" "),
  ..."function_suffix template_suffix file_scope F_string_result_as_arg".split(" "),
  ..."PY_module_name PY_module_scope PY_module_init PY_ARRAY_UNIQUE_SYMBOL".split(" "),
];

/** Brings the field names in a template up to date. */
export function modernTemplate(text: string): string {
  return text.replace(/\{\{|\{(\w+)\}/g, (match, name: string | undefined) => {
    const renamed = RENAMED_FIELDS.get(name ?? "");
    return renamed ? `{${renamed}}` : match;
  });
}

/** One option, checked against its default's type. An unknown one is warned of. */
export function readOption(
  written: string,
  text: string,
  place: Place,
  report: Report,
): [string, OptionValue][] {
  const name = RENAMED_OPTIONS.get(written) ?? written;
  const usual = Object.hasOwn(DEFAULT_OPTIONS, name) ? DEFAULT_OPTIONS[name] : undefined;
  if (usual === undefined) {
    if (RETIRED_OPTIONS.test(name)) return [];
    const isField = KNOWN_FIELDS.includes(name);
    const known = Object.keys(DEFAULT_OPTIONS);
    const hint = isField ? "it is a format field: put it under 'format'" : didYouMean(name, known);
    report.warning(place, `unknown option '${name}' is ignored`, hint);
    return [];
  }
  const refuse = (wanted: string): never =>
    fail(place, `the option '${written}' must be ${wanted}, not '${text}'`);
  if (typeof usual === "boolean") {
    return [[name, /^[01]?$/.test(text) ? text === "1" : (truth(text) ?? refuse("true or false"))]];
  }
  if (typeof usual === "number") {
    const value = /^\d{1,9}$/.test(text) ? Number(text) : refuse("a whole number");
    return [[name, name.startsWith("F_assumed_rank") && value > 15 ? refuse("at most 15") : value]];
  }
  const value = name === "compat" ? text.replace(/^(\d+\.\d+)\.\d+$/, "$1") : modernTemplate(text);
  const choices = name.startsWith("F_deref_") ? DEREFS : CHOICES[name];
  if (choices && !choices.includes(value)) refuse(`one of ${choices.join(", ")}`);
  if (name === "F_enum_type" && !(isScalar(value) && scalarFacts(value).category === "integer")) {
    refuse("an integer type of C");
  }
  return [[name, value]];
}

/** The booleans of YAML 1.1, which Shroud reads. */
export function truth(text: string): boolean | undefined {
  if (/^(true|yes|on)$/i.test(text)) return true;
  return /^(false|no|off)$/i.test(text) ? false : undefined;
}
