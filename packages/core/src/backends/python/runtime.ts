/** The C code that every module carries, and the frame around each of its files. */

import { banner } from "../../emit/banner.ts";
import { Helpers } from "../../emit/helpers.ts";
import { cString } from "../../emit/literals.ts";
import { Writer } from "../../emit/writer.ts";
import type { FileKind, GeneratedFile } from "../../model/output.ts";
import { ARITHMETIC_HELPERS } from "../native/expression.ts";
import { docLiteral } from "./describe.ts";
import type { Context } from "./plan/module.ts";
import argumentsCode from "./runtime/arguments.c?raw";
import arrays from "./runtime/arrays.c?raw";
import attributes from "./runtime/attributes.c?raw";
import callbacks from "./runtime/callbacks.c?raw";
import calls from "./runtime/calls.h?raw";
import classes from "./runtime/classes.c?raw";
import cxx from "./runtime/cxx.h?raw";
import dtypes from "./runtime/dtypes.c?raw";
import errors from "./runtime/errors.c?raw";
import exceptions from "./runtime/exceptions.cpp?raw";
import fence from "./runtime/fence.c?raw";
import frames from "./runtime/frames.c?raw";
import guard from "./runtime/guard.c?raw";
import leases from "./runtime/leases.c?raw";
import modules from "./runtime/modules.c?raw";
import noNumpy from "./runtime/no-numpy.c?raw";
import numpy from "./runtime/numpy.c?raw";
import objects from "./runtime/objects.c?raw";
import overloads from "./runtime/overloads.c?raw";
import pointers from "./runtime/pointers.c?raw";
import scalars from "./runtime/scalars.c?raw";
import sequences from "./runtime/sequences.c?raw";
import storedCallbacks from "./runtime/stored-callbacks.c?raw";
import strings from "./runtime/strings.c?raw";
import structs from "./runtime/structs.c?raw";
import types from "./runtime/types.h?raw";
import values from "./runtime/values.h?raw";
import type { SourceFile } from "./source-file.ts";
import { splice } from "./splicers.ts";

const arithmetic = new Helpers(ARITHMETIC_HELPERS);

export const NUMPY_INCLUDE =
  "#define NPY_NO_DEPRECATED_API NPY_1_7_API_VERSION\n#include <numpy/arrayobject.h>";

/** The start of each external name in a module's code. */
export function symbolPrefix(name: string): string {
  return `PYX_${name}`;
}

/** A file of the parts that are not empty. */
export function cFile(path: string, kind: FileKind, ...parts: string[]): GeneratedFile {
  const texts = [banner("/*"), ...parts].filter(Boolean).map((part) => part.trimEnd());
  return { path, kind, text: `${texts.join("\n\n")}\n` };
}

/** The declarations of the support code. */
export function runtimeHeader({ name, library }: Context): string {
  const api = [types, calls, values].join("\n");
  const symbols = [...api.matchAll(/^FBPY_API [^(;]*?\b(fbpy_\w+)[([;]/gm)].map(
    ([, symbol]) => symbol,
  );
  return [
    "/* Several modules may be linked into one program. */",
    ...symbols.map((symbol) => `#define ${symbol} ${symbolPrefix(name)}_${symbol}`),
    "",
    api,
    library.language === "c++" ? cxx : "",
  ].join("\n");
}

export function runtimeSource({ name, library }: Context, usesNumpy: boolean): string {
  return [
    `#define FBPY_MODULE ${cString(name)}`,
    library.stopGuard ? `#define FBPY_FREE ${library.stopGuard.release}\n` : "",
    errors,
    frames,
    argumentsCode,
    scalars,
    strings,
    sequences,
    ...(usesNumpy ? [dtypes, numpy] : [noNumpy]),
    arrays,
    library.language === "fortran" ? fence : "",
    overloads,
    objects,
    leases,
    pointers,
    structs,
    classes,
    storedCallbacks,
    callbacks,
    modules,
    guard,
    attributes,
    library.language === "c++" ? exceptions : "",
  ].join("\n");
}

/** A file's wrappers and tables, and the function named `startup` that adds them to the module. */
export function fileCode(file: SourceFile, startup: string): string {
  const out = new Writer("c");
  const statements = file.startup.toString();
  out.verbatim(file.body.toString()).blank();
  out.line(`FBPY_API int ${startup}(PyObject *module);`).blank();
  out.line(`int ${startup}(PyObject *module FBPY_UNUSED)`).block("{", "}", () => {
    if (statements)
      out.line("PyObject *scope FBPY_UNUSED;").lines(statements.trimEnd().split("\n"));
    out.line("return 1;");
  });
  const code = out.toString();
  return [arithmetic.usedBy(code), code].filter(Boolean).join("\n");
}

/** `PyInit_<name>`, which runs the start-up function of each file. */
export function initialization(
  context: Context,
  startups: readonly string[],
  importsNumpy = false,
  source = docLiteral(context.library.startup?.python),
): string {
  const { name, library } = context;
  const out = new Writer("c");
  out.lines(startups.map((startup) => `FBPY_API int ${startup}(PyObject *module);`)).blank();
  // With -1, a second import copies the first one's dictionary, which lacks the variables. But it
  // also keeps code that others wrote from running twice.
  const runsOnce = library.startup?.python || library.cxx?.splicers?.py.has("C_init_body");
  const rest = `${runsOnce ? -1 : 0}, NULL, NULL, NULL, NULL, NULL`;
  out.block("static PyModuleDef fbpy_definition = {", "};", () => {
    out.line(`PyModuleDef_HEAD_INIT, ${cString(name)},\n${docLiteral(library.doc)},\n${rest}`);
  });
  out
    .blank()
    .line(`PyMODINIT_FUNC PyInit_${name}(void)`)
    .block("{", "}", () => {
      splice(out, context, "C_init_locals");
      out.line("PyObject *m = fbpy_start(&fbpy_definition);").line("if (!m) return NULL;");
      out.line(`int ok = ${importsNumpy ? "fbpy_import_numpy()" : "1"};`);
      out.lines(startups.map((startup) => `ok = ok && ${startup}(m);`));
      if (library.cxx?.splicers?.py.has("C_init_body")) {
        out.line("if (!ok) return fbpy_finish(m, 0, NULL);");
        splice(out, context, "C_init_body");
        out.line("ok = !PyErr_Occurred();");
      }
      out.line(`return fbpy_finish(m, ok, ${source});`);
    });
  return out.toString();
}
