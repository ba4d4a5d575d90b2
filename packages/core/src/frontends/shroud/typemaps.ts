import { fail, type Report } from "../../diagnostics/report.ts";
import type { ModuleUses, Typemap } from "../../model/cxx.ts";
import { headers, isBlank, Keys, list, moduleUses, pairs, scalar, warnUnknown } from "./nodes.ts";
import type { Node } from "./yaml-node.ts";

const HEADERS = ["c_header", "cxx_header", "impl_header", "wrap_header"];
const MODULES = ["f_module", "i_module"];

const FIELDS = `base sgroup typedef forward export cpp_if flat_name implied_array idtor
  c_type cxx_type cxx_root ci_type c_to_cxx cxx_to_c cxx_to_ci sh_type cfi_type
  f_type f_kind f_module_name f_derived_type f_capsule_data_type f_cast f_to_c f_class f_return_code
  i_type i_kind i_module_name
  PY_format PY_PyTypeObject PY_PyObject PY_ctor PY_get PY_to_object PY_from_object PY_build_arg
  PY_build_format PY_struct_as py_ctype py_type pytype_to_cxx pytype_to_pyctor cxx_to_pytype
  PYN_typenum PYN_descr LUA_type LUA_pop LUA_push`.split(/\s+/);

const RENAMED = new Map([
  ["f_c_type", "i_type"],
  ["f_c_module", "i_module"],
]);

const BASES = "bool integer real complex string vector struct shadow void unknown".split(" ");

/** The `fields` of a type. */
export function readTypemap(node: Node | undefined, report: Report): Typemap {
  const fields: Record<string, string> = {};
  const included: Record<string, string[]> = {};
  const modules: Record<string, ModuleUses> = {};
  for (const { key, value } of pairs(node, "'fields'")) {
    const name = RENAMED.get(key.text) ?? key.text;
    const what = `'${key.text}'`;
    if (isBlank(value)) continue;
    if (HEADERS.includes(name)) included[name] = headers(value, what);
    else if (MODULES.includes(name)) modules[name] = moduleUses(value, what);
    else if (FIELDS.includes(name)) fields[name] = scalar(value, what).text;
    else if (/^(c|f|py|lua)_(statements|templates)$/i.test(name)) {
      const hint = "convert with 'c_to_cxx' and 'cxx_to_c', or use a function's 'fstatements'";
      fail(key.locate(0), `the typemap field ${what} is not supported`, hint);
    } else warnUnknown(key, `typemap field ${what}`, [...FIELDS, ...HEADERS, ...MODULES], report);
    if (name === "base" && !BASES.includes(fields.base ?? "")) {
      fail(value.locate(0), `'${fields.base}' is not a base`, `use one of: ${BASES.join(", ")}`);
    }
  }
  return { declared: false, fields, headers: included, modules };
}

/** Adds one entry of `typemap`: a type, or a namespace of them as in a `*_types.yaml`. */
export function addTypemaps(
  node: Node,
  into: Map<string, Typemap>,
  report: Report,
  prefix = "",
): void {
  const keys = new Keys(node, "a typemap", ["type", "fields", "namespace", "declarations"], report);
  const namespace = keys.text("namespace");
  if (namespace !== undefined) {
    for (const item of keys.read("declarations", list) ?? []) {
      addTypemaps(item, into, report, `${prefix}${namespace}::`);
    }
    return;
  }
  const name = prefix + keys.required("type").text;
  const typemap = readTypemap(
    keys.read("fields", (fields) => fields),
    report,
  );
  const known = into.get(name);
  into.set(name, {
    declared: false,
    fields: { ...known?.fields, ...typemap.fields },
    headers: { ...known?.headers, ...typemap.headers },
    modules: { ...known?.modules, ...typemap.modules },
  });
}
