import { banner } from "../../emit/banner.ts";
import { Helpers } from "../../emit/helpers.ts";
import type { Class, Library, Namespace } from "../../model/library.ts";
import type { GeneratedFile } from "../../model/output.ts";
import { KEPT_CALLBACKS } from "../../model/routine.ts";
import { ARITHMETIC_HELPERS } from "../native/expression.ts";
import type { Bound } from "./bind.ts";
import { spellTable } from "./entries.ts";
import aliases from "./runtime/aliases.h?raw";
import arrays from "./runtime/arrays.h?raw";
import call from "./runtime/call.h?raw";
import callbacks from "./runtime/callbacks.h?raw";
import dispatch from "./runtime/dispatch.h?raw";
import fences from "./runtime/fences.h?raw";
import objects from "./runtime/objects.h?raw";
import origins from "./runtime/origins.h?raw";
import scalars from "./runtime/scalars.h?raw";
import strings from "./runtime/strings.h?raw";
import types from "./runtime/types.h?raw";
import { guarded, type Module, type Source } from "./source.ts";

/** A host's own run-time code, each part in the form that `Helpers` reads. */
export interface Runtime {
  /** The lines that include the host's API. */
  readonly includes: string;
  /** Defines `fb_value` and `fb_host`. */
  readonly state: string;
  /** The operations on values that the shared code calls. */
  readonly values: readonly string[];
  /** Defines `fb_open`. Only the module's main file has it. */
  readonly module: readonly string[];
}

export interface MainFile {
  readonly path: string;
  /** What comes before the wrappers, and what comes after them: the host's entry point. */
  readonly start?: string;
  /** Whether `start` includes the library's headers. Some cannot be included twice. */
  readonly includesLibrary?: boolean;
  readonly end: string;
}

const C_HEADERS = [
  "float",
  "limits",
  "stdarg",
  "stdbool",
  "stddef",
  "stdint",
  "stdio",
  "stdlib",
  "string",
];
const CXX_HEADERS = ["memory", "new", "stdexcept", "string", "vector"];

/**
 * The C files of a module. A Fortran library gets one for each unit, which share a header with all
 * of the run-time code. Any other gets one file, with only the helpers that it uses.
 */
export function sourceFiles(
  module: Module,
  bound: Bound,
  runtime: Runtime,
  main: MainFile,
): GeneratedFile[] {
  const { library } = module;
  const shared = [
    runtime.state,
    call,
    types,
    origins,
    ...runtime.values,
    scalars,
    strings,
    arrays,
    fences,
    objects,
    callbacks.replace("KEPT_CALLBACKS", String(KEPT_CALLBACKS)),
    ARITHMETIC_HELPERS,
  ];
  const tables = new Map(
    [...bound.units.keys()].map((unit) => [unit, module.symbol("unit", unit)]),
  );
  const own = `${module.dialect.prefix}entries`;
  const units = [...tables.values()];
  const rows = [own, ...units, "NULL"].map((table) => `    ${table},\n`);
  const code = [
    bound.main.toString(),
    spellTable(`static const fb_entry ${own}[]`, bound.main.entries),
    units.map((table) => `extern FB_HIDDEN const fb_entry ${table}[];\n`).join(""),
    `static const fb_entry *const fb_units[] = {\n${rows.join("")}};\n`,
    "FB_THREAD fb_call *fb_running;\nfb_shared fb_module = {fb_units, 0};\n",
  ];
  const file = (
    path: string,
    kind: GeneratedFile["kind"],
    ...parts: readonly (string | undefined)[]
  ): GeneratedFile => ({
    path,
    kind,
    text: [`${banner("/*")}\n`, ...parts].filter(Boolean).join("\n"),
  });
  if (library.language !== "fortran") {
    const text = [...code, main.end].join("");
    const helpers = new Helpers(...shared, dispatch, aliases, ...runtime.module).usedBy(text);
    const head = preamble(module, runtime, text.includes("std::complex"));
    return [
      file(
        main.path,
        library.language,
        main.includesLibrary ? "" : includeLines(library),
        head,
        main.start,
        helpers,
        ...code,
        main.end,
      ),
    ];
  }
  const header = `${main.path.replace(/\.c$/, "")}.h`;
  const all = new Helpers(...shared);
  const include = `#include "${header}"\n`;
  const unitFile = ([unit, source]: readonly [string, Source]): GeneratedFile => {
    const table = `const fb_entry ${tables.get(unit)}[]`;
    const entries = `extern FB_HIDDEN ${table};\n${spellTable(table, source.entries)}`;
    return file(`${tables.get(unit)}.c`, "c", include, source.toString(), entries);
  };
  return [
    file(header, "header", preamble(module, runtime, false), all.usedBy(all.names.join(" "))),
    file(
      main.path,
      "c",
      include,
      new Helpers(dispatch, aliases, ...runtime.module).usedBy(main.end),
      ...code,
      main.end,
    ),
    ...[...bound.units].map(unitFile),
  ];
}

function preamble(module: Module, runtime: Runtime, hasComplex: boolean): string {
  const { language, stopGuard } = module.library;
  const cxx = language === "c++" ? [...(hasComplex ? ["complex"] : []), ...CXX_HEADERS] : [];
  const headers = [...C_HEADERS.map((name) => `${name}.h`), ...cxx];
  return [
    headers.map((name) => `#include <${name}>\n`).join(""),
    runtime.includes,
    ...(stopGuard ? [stopGuard.declarations] : []),
    ["running", "module"].map((name) => `#define fb_${name} ${module.symbol(name)}\n`).join(""),
  ].join("\n");
}

/** The `#include` lines for everything that a C or C++ library declares. */
export function includeLines(library: Library): string {
  const lines = new Set<string>();
  const always = new Set<string>();
  const visit = (scope: Namespace | Class, outer: readonly (string | undefined)[]): void => {
    const conditions = [...outer, scope.condition];
    const own = "headers" in scope ? scope.headers : (scope.cxx?.headers ?? []);
    for (const header of [
      ...own,
      ...scope.structs.flatMap((struct) => struct.cxx?.headers ?? []),
    ]) {
      if (always.has(header)) continue;
      if (conditions.every((condition) => condition === undefined)) always.add(header);
      lines.add(
        guarded(conditions, `#include ${header.startsWith("<") ? header : `"${header}"`}\n`),
      );
    }
    for (const inner of [...scope.classes, ...("namespaces" in scope ? scope.namespaces : [])]) {
      visit(inner, conditions);
    }
  };
  visit(library, []);
  return [...lines].join("");
}
