import { didYouMean } from "../../diagnostics/nearest.ts";
import { fail, type Report } from "../../diagnostics/report.ts";
import type { Statements } from "../../model/cxx.ts";
import { isScalar } from "../../model/scalar.ts";
import type { Fields } from "../../model/settings.ts";
import type { Form } from "./form.ts";
import { scalarType } from "./fortran-scope.ts";
import { expandCode, field } from "./settings.ts";

const C_FIELDS = [
  ...["c_pre_call", "c_call", "c_post_call", "c_final", "c_return", "c_return_type"],
  ...["c_need_wrapper", "impl_header", "iface_header"],
];
const FORTRAN_FIELDS = [
  ...["f_local_decl", "f_pre_call", "f_call", "f_post_call", "f_result_var", "f_dummy_decl"],
  ...["f_need_wrapper", "f_module"],
];
/** These change nothing that is not worked out anyway. */
const IMPLIED_FIELDS = ["i_result_var", "i_module", "i_import", "helper", "comments", "notes"];

/** Shroud's helpers that wrappers get by mentioning them. */
const HELPERS = [
  "type_defines",
  "array_context",
  "capsule_data_helper",
  "char_copy",
  "char_len_trim",
];

/** Reports the fields of `fstatements` that have no effect here, rather than ignore them. */
export function checkStatements(statements: Statements, key: "c" | "f", report: Report): void {
  const known = [...C_FIELDS, ...IMPLIED_FIELDS, ...(key === "f" ? FORTRAN_FIELDS : [])];
  for (const name of [...Object.keys(statements.fields), ...Object.keys(statements.modules)]) {
    if (known.includes(name)) continue;
    const hint = didYouMean(name, known) ?? "replace the wrapper's body with a splicer";
    report.error(
      statements.location,
      `the field '${name}' of 'fstatements' is not supported`,
      hint,
    );
  }
  for (const helper of statements.fields.helper?.flatMap((line) => line.split(/\s+/)) ?? []) {
    if (HELPERS.includes(helper)) continue;
    const message = `the field 'helper' of 'fstatements' names '${helper}', which is not supported`;
    report.error(statements.location, message, `the helpers are ${HELPERS.join(", ")}`);
  }
}

export function changesC(statements: Statements | undefined): boolean {
  return statements !== undefined && C_FIELDS.some((name) => statements.fields[name]);
}

export function changesFortran(statements: Statements | undefined): boolean {
  return statements !== undefined && FORTRAN_FIELDS.some((name) => statements.fields[name]);
}

/** The format fields that patterns and statements may use. */
export function resultFields(form: Form): Fields {
  const { result, resultSite, frame, invocation, operands } = form;
  const item = resultSite?.shape.item;
  const isPointer = resultSite && resultSite.shape.depth > 0 && !resultSite.shape.isReference;
  const wires = result.wires ?? [];
  const length = wires.find(({ name }) => name.endsWith("_len"))?.name;
  const described = wires.find(({ name }) => name.endsWith("_cfi"))?.name;
  return {
    C_call_function: invocation,
    C_call_list: operands.join(", "),
    CXX_this_call: form.prologue.length > 0 ? `${field(frame.settings, "CXX_this")}->` : "",
    ...(resultSite && {
      cxx_var: result.kept ?? resultSite.c,
      c_var: resultSite.c,
      f_var: resultSite.f,
      c_var_len: length ?? (described ? `${described}->elem_len` : "0"),
      cxx_type: item?.cxx ?? "",
      c_type: item?.c ?? "",
      c_const: resultSite.shape.native.constant ? "const " : "",
      cxx_member: isPointer ? "->" : ".",
    }),
  };
}

/** Reads the fields of one language's `fstatements`, expanded. */
export function reader(
  form: Form,
  statements: Statements | undefined,
  extra: Fields = {},
): (name: string) => string[] | undefined {
  return (name) => {
    const code = statements?.fields[name];
    if (!code) return undefined;
    const settings = { ...form.frame.settings, place: statements.location };
    return expandCode(settings, code, { ...resultFields(form), ...extra });
  };
}

/** What `c_return_type` makes a C function return. */
export function returnType(
  text: string,
  statements: Statements | undefined,
): { c: string; f: string } | undefined {
  if (text === "void") return undefined;
  if (text.endsWith("*")) return { c: text, f: "type(c_ptr)" };
  if (isScalar(text)) return { c: text, f: scalarType(text).spec };
  const message = `the field 'c_return_type' of 'fstatements' cannot be '${text}'`;
  return fail(statements?.location, message, "use void, a pointer or a built-in type");
}
