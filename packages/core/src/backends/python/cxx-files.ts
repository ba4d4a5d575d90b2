/** The files of a C or C++ library's module, named and split as Shroud's are. */

import { cComment } from "../../emit/literals.ts";
import { Names } from "../../emit/names.ts";
import { Writer } from "../../emit/writer.ts";
import type { Declaration } from "../../model/declaration.ts";
import type { Output } from "../../model/output.ts";
import { expandName } from "../../model/settings.ts";
import { writeClass } from "./classes.ts";
import {
  allClasses,
  allScopes,
  type Context,
  type PyClass,
  type Scope,
  typePath,
} from "./plan/module.ts";
import {
  cFile,
  fileCode,
  initialization,
  NUMPY_INCLUDE,
  runtimeHeader,
  runtimeSource,
  symbolPrefix,
} from "./runtime.ts";
import { enterScope, writeScope } from "./scopes.ts";
import { setupScript } from "./setup-script.ts";
import { guarded, SourceFile } from "./source-file.ts";
import { classSplicers, instanceType, splice } from "./splicers.ts";

const SUPPORT_ONLY = "#define FBPY_SUPPORT_ONLY";

const DEPRECATIONS = [
  "#ifdef __GNUC__ /* Binding a deprecated function is no use of it. */",
  '#pragma GCC diagnostic ignored "-Wdeprecated-declarations"',
  "#endif",
];

interface Placed {
  readonly one: PyClass;
  readonly splicers: string;
}

export function cxxFiles(context: Context, root: Scope): Output {
  const { library, name } = context;
  const isCxx = library.language === "c++";
  const pathOf = (declaration: Declaration, field: string, fallback: string): string =>
    declaration.settings
      ? expandName(declaration.settings, field)
      : `py${fallback}${isCxx ? "pp" : ""}`;
  const types = [...context.bound.values()];
  const reserved = new Names(
    "c",
    types.flatMap((type) => [type.symbol, instanceType(type), `${instanceType(type)}_Type`]),
  );
  const sources = new Map<string, SourceFile>();
  const sourceAt = (path: string): SourceFile => {
    const source = sources.get(path) ?? new SourceFile(context, reserved);
    sources.set(path, source);
    return source;
  };
  const placed: Placed[] = [];
  const visit = (scope: Scope, namespaces: readonly Declaration[]): void => {
    const splicers =
      namespaces.length > 0 ? `namespace.${namespaces.map((one) => one.name).join("::")}.` : "";
    const file = sourceAt(
      pathOf(scope.namespace, "PY_module_filename", `${[name, ...scope.path].join("_")}module.c`),
    );
    const within = (target: SourceFile, fill: () => void): void =>
      guarded(target.body, namespaces, () =>
        guarded(target.startup, namespaces, () => {
          enterScope(target, scope.path, scope.path.length > 0 ? scope.namespace.doc : undefined);
          fill();
        }),
      );
    within(file, () => writeScope(file, scope, splicers));
    for (const one of allClasses(scope)) {
      const { declaration, style } = one.type;
      const hasFile = style.endsWith("class");
      const target = hasFile
        ? sourceAt(pathOf(declaration, "PY_type_filename", `${typePath(one.type).join("_")}type.c`))
        : file;
      const own = classSplicers(context, one.type);
      if (hasFile) placed.push({ one, splicers: own });
      within(target, () => writeClass(target, one, own));
    }
    for (const inner of scope.scopes) visit(inner, [...namespaces, inner.namespace]);
  };
  visit(root, []);

  const header = pathOf(library, "PY_header_filename", `${name}module.h`);
  const usersCode = [...sources.values()].flatMap((source) => source.body.toString()).join("");
  const splicesNumpy = /\bPyArray_\w/.test(
    usersCode + (library.cxx?.splicers?.py.get("C_init_body")?.join("") ?? ""),
  );
  const usesNumpy = splicesNumpy || [...sources.values()].some((source) => source.usesNumpy);
  const copyright = library.cxx?.copyright.length
    ? cComment(library.cxx.copyright.join("\n")).join("\n")
    : "";
  const file: typeof cFile = (path, kind, ...parts) => cFile(path, kind, copyright, ...parts);
  const kind = isCxx ? "c++" : "c";
  const include = `#include "${header}"`;
  const numpy = `#define PY_ARRAY_UNIQUE_SYMBOL ${symbolPrefix(name)}_ARRAY_API\n${NUMPY_INCLUDE}`;
  const startups = new Names("c");
  const parts = [...sources].map(([path, source]) => ({
    path,
    source,
    startup: startups.claim(`${symbolPrefix(name)}_start_${path.replace(/\.\w+$/, "")}`),
  }));
  const compiled = parts.map(({ path, source, startup }, index) => {
    const code = [addedIncludes(context, path), fileCode(source, startup)];
    if (index > 0)
      return file(
        path,
        kind,
        include,
        splicesNumpy ? `#define NO_IMPORT_ARRAY\n${numpy}` : "",
        ...code,
      );
    const start = initialization(
      context,
      parts.map((part) => part.startup),
      splicesNumpy,
    );
    return file(
      path,
      kind,
      `/* The support code comes first, out of reach of the library's macros. */\n${SUPPORT_ONLY}`,
      include,
      usesNumpy ? numpy : "",
      runtimeSource(context, usesNumpy),
      `#undef FBPY_SUPPORT_ONLY\n${include}`,
      ...code,
      start,
    );
  });
  // Makefiles written for Shroud may or may not name this file, so nothing depends on it.
  compiled.push(file(pathOf(library, "PY_utility_filename", `${name}util.c`), kind, include));
  const guard = symbolPrefix(name);
  const declarations = file(
    header,
    "header",
    `#ifndef ${guard}_SUPPORT\n#define ${guard}_SUPPORT`,
    runtimeHeader(context),
    "#endif",
    `#if !defined(${guard}_LIBRARY) && !defined(FBPY_SUPPORT_ONLY)\n#define ${guard}_LIBRARY`,
    headerDeclarations(context, root, placed),
    "#endif",
  );
  const setup = setupScript(
    context,
    compiled.map((one) => one.path),
    usesNumpy,
  );
  return {
    files: [declarations, ...compiled, setup],
    requires: usesNumpy ? ["python", "numpy"] : ["python"],
  };
}

function includeLine(header: string): string {
  // A header's name is no string literal: it has no escapes.
  return `#include ${header.startsWith("<") ? header : `"${header}"`}`;
}

/** What `file_code` adds to one file. */
function addedIncludes({ library }: Context, path: string): string {
  const code = library.cxx?.fileCode?.get(path);
  return [...(code?.cHeaders ?? []), ...(code?.cxxHeaders ?? [])].map(includeLine).join("\n");
}

/** The library's headers, and each type under the names that users' code knows it by. */
function headerDeclarations(context: Context, root: Scope, placed: readonly Placed[]): string {
  const out = new Writer("c");
  const included = new Set<string>();
  const include = (owner: Declaration, headers: readonly string[]): void => {
    const fresh = headers.filter((header) => !included.has(header));
    if (!owner.condition) for (const header of fresh) included.add(header);
    if (fresh.length > 0) guarded(out, [owner], () => out.lines(fresh.map(includeLine)));
  };
  for (const { namespace } of allScopes(root)) include(namespace, namespace.headers);
  for (const { declaration } of context.bound.values())
    include(declaration, declaration.cxx?.headers ?? []);
  splice(out, context, "header.include");
  out.blank().lines(DEPRECATIONS);
  out
    .blank()
    .lines([...context.bound.values()].map((type) => `FBPY_API fbpy_type ${type.symbol};`));
  const defined = new Set(["fbpy_object"]);
  for (const { one, splicers } of placed) {
    const { declaration, symbol } = one.type;
    const name = instanceType(one.type);
    if (defined.has(name) || !declaration.settings) continue;
    defined.add(name);
    guarded(out.blank(), [declaration], () => {
      splice(out, context, `${splicers}C_declaration`);
      out.block("typedef struct {", `} ${name};`, () => {
        out.lines([
          "PyObject_HEAD",
          `${declaration.nativeName} *${declaration.settings?.format.PY_type_obj ?? "obj"};`,
          "FBPY_OBJECT_TAIL",
        ]);
        splice(out, context, `${splicers}C_object`);
      });
      if (declaration.settings)
        out.line(
          `#define ${expandName(declaration.settings, "PY_PyTypeObject")} (*${symbol}.type)`,
        );
    });
  }
  splice(out.blank(), context, "header.C_declaration");
  return out.toString();
}
